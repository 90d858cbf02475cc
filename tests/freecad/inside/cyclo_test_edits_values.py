"""Edits of sizes, places, materials, names and visibility."""

import FreeCAD
import Part
from cyclo_test_edits_document import CARRIED, material, pocketed
from cyclo_test_edits_kinds import NotNow, any_object, assign, edit, factor, named, of_type, one_of
from cyclo_test_support import placement
from FreeCAD import Vector

FAR = ("Unrelated", "Shelf", "Crate", "Scan", "Stored")
GAPS_MM = (0, 0, 0.4, 0.6, 15, 25, 140, 160)  # either side of each distance at which a loose part changes its class


def bounds(obj):
    """In global axes."""
    shape = Part.makeBox(80, 80, 80, Vector(-40, -40, -40)) if obj.Name == "Scan" else Part.getShape(obj)
    if shape.isNull():
        raise NotNow
    own = obj.Placement if obj.Name == "Scan" else FreeCAD.Placement()
    return shape.BoundBox.transformed((_around(obj) * own).Matrix)


def shift(obj, by):
    obj.Placement = placement(*_around(obj).Rotation.inverted().multVec(by)) * obj.Placement


def put_beside(project, obj, target):
    own, other, gap = bounds(obj), bounds(target), project.chance.choice(GAPS_MM)
    by = other.Center - own.Center
    if project.chance.random() < 0.5:
        by.y = other.YMin - gap - own.YMax
    else:
        by.z = other.ZMax + gap - own.ZMin
    shift(obj, by)
    return f"{obj.Name} goes {gap} mm from {target.Name}"


def _around(obj):
    container = obj.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else FreeCAD.Placement()


@edit(3)
def resize(project):
    obj = of_type(project, "Part::Box", "Part::Cylinder", "PartDesign::Pad")
    name = one_of(project, (name for name in ("Length", "Width", "Height", "Radius") if hasattr(obj, name)))
    return assign(obj, name, factor(project) * getattr(obj, name).Value or 50)


@edit(2)
def resize_a_source_or_an_operand(project):
    return assign(named(project, "Stock", "Drill", "Spare", "Jaw", "Palm"), "Height", 60 * factor(project))


@edit(2)
def change_a_constraint(project):
    sketch, radius = named(project, "ToolSketch", "ValveSketch"), 30 * factor(project)
    if sketch.ConstraintCount != 1:
        raise NotNow
    sketch.setDatum(0, FreeCAD.Units.Quantity(f"{radius} mm"))
    return f"{sketch.Name} gets the radius {radius}"


@edit()
def replace_a_shape_by_one_much_like_it(project):
    cover, x = named(project, "Cover"), project.chance.choice((5, 45))
    shape = pocketed(x)
    shape.Placement = cover.Placement
    cover.Shape = shape
    return f"Cover gets a pocket at {x}"


@edit(2)
def move(project):
    obj = named(project, *CARRIED, "Root", "Inner", "Motor", "Pin", "Drill", "Blank", "Stock", "Jaw", "Valve", "Base")
    by = project.chance.choice(
        (placement(25), placement(-40, 5), placement(0.05), placement(axis=(0, 1, 0), degrees=8))
    )
    return assign(obj, "Placement", by * obj.Placement)


@edit(2)
def move_a_container_or_a_link(project):
    """Unlike a shape's, its move changes no other property."""
    obj = named(project, "Inner", "Pin", "Sensor")
    return assign(obj, "Placement", placement(20 * factor(project)) * obj.Placement)


@edit(4)
def bring_a_far_part_close(project):
    return put_beside(project, named(project, *FAR), named(project, *CARRIED, "Near", "Washer", "Fence", "Base"))


@edit(2)
def grow_a_far_box_towards_the_machine(project):
    obj, target = named(project, "Unrelated"), named(project, "Arm", "Hand", "Fence", "Near")
    reach, gap = bounds(target), project.chance.choice(GAPS_MM)
    if bounds(obj).XMax > -1000:  # a box grows only along +X, so it first has to stand on the other side
        return assign(obj, "Placement", placement(-3000, reach.YMin, reach.ZMin))
    return assign(obj, "Length", max(1, reach.XMin - gap - bounds(obj).XMin))


@edit(3)
def move_a_loose_part_away(project):
    obj, by = named(project, *FAR, "Near", "Washer"), project.chance.choice(((0, 0, 30), (0, -10, 0), (0, 0, 2500)))
    shift(obj, Vector(*by))
    return f"{obj.Name} moves by {by}"


@edit(3)
def move_the_fence_to_or_from_a_loose_part(project):
    fence, loose = named(project, "Fence"), named(project, "Near", "Near", "Near", "Unrelated")
    own, other = bounds(fence), bounds(loose)
    gap = project.chance.choice((10, 100, 2000)) if abs(own.YMin - other.YMax) < 0.5 else 0
    shift(fence, Vector(other.XMax - own.XMax, other.YMax + gap - own.YMin, other.ZMax - own.ZMax))
    return f"Fence goes {gap} mm from {loose.Name}"


@edit(2)
def change_a_material(project):
    obj = of_type(project, "Part::Box", "Part::Cylinder", "Part::Cut", "Part::Feature", "PartDesign::Body")
    name = project.chance.choice(("Steel-Generic", "Aluminum-Generic", "Default"))
    obj.ShapeMaterial = material(name)
    return f"{obj.Name} is of {name}"


@edit()
def change_only_a_density(project):
    obj, density = named(project, "Rider", "Stock", "Cover", "Jaw"), f"{7900 * factor(project)} kg/m^3"
    card = obj.ShapeMaterial
    if not card.hasPhysicalProperty("Density"):
        raise NotNow
    card.setPhysicalValue("Density", density)
    obj.ShapeMaterial = card
    return f"{obj.Name} has {density}"


@edit(3)
def rename(project):
    obj = any_object(project, lambda obj: True)
    return assign(obj, "Label", project.chance.choice(("Arm", "Zeta", "Alpha", f"{obj.Label} 2")))


@edit(2)
def rename_what_a_result_names(project):
    names = ("Gearbox", "Gearbox001", "Mass", "Force", "Washer", "Near", "Module", "Unrelated", "Stock", "Jaw", "Root")
    obj = named(project, *names)
    return assign(obj, "Label", f"{project.chance.choice('AZ')} {obj.Label}")


@edit(2)
def hide_or_show(project):
    obj = any_object(project, lambda obj: True)
    return assign(obj, "Visibility", not obj.Visibility)


@edit(4)
def hide_or_show_where_it_may_count(project):
    names = ("Drill", "Blank", "Stock", "Washer", "Near", "Cover", "Motor", "Inner", "Pin", "Jaw", "Unrelated", "Shelf")
    obj = named(project, *names)
    return assign(obj, "Visibility", not obj.Visibility)


@edit()
def hide_or_show_a_cutting_tool(project):
    return assign(drill := named(project, "Drill"), "Visibility", not drill.Visibility)


@edit()
def hide_or_show_a_loose_part_on_the_arm(project):
    return assign(washer := named(project, "Washer"), "Visibility", not washer.Visibility)


@edit()
def hide_or_show_an_element(project):
    row = named(project, "Row")
    index = one_of(project, range(row.ElementCount))
    name = row.ElementList[index].Name if row.ElementList else str(index)
    row.setElementVisible(name, shown := not row.isElementVisible(name))
    return f"element {index} of Row is {'shown' if shown else 'hidden'}"


@edit(2)
def change_a_link(project):
    row, link = named(project, "Row"), named(project, "Pin", "Bought", "Stored")
    places = [placement(35 * factor(project) * index) for index in range(row.ElementCount)]
    choices = [(row, "ElementCount", project.chance.randint(1, 4)), (row, "ShowElement", not row.ShowElement)]
    choices += [(link, "Scale", factor(project)), (link, "LinkTransform", not link.LinkTransform)]
    choices += [(row.ElementList[-1], "Placement", places[-1]) if row.ElementList else (row, "PlacementList", places)]
    return assign(*project.chance.choice(choices))


@edit(2)
def change_a_parameter(project):
    obj, size = named(project, "Sheet", "Sizes", "BoughtSizes"), 80 * factor(project)
    if obj.Name != "Sheet":
        return assign(obj, "Size", size)
    obj.set("A1", str(size))
    return f"Sheet.A1 = {size}"


@edit(3)
def change_a_typed_figure(project):
    by = factor(project)
    name, figure, value = project.chance.choice(
        (
            ("PartMass", "Mass", f"{3 * by} kg"),
            ("Force", "Force", f"{200 * by} N"),
            ("Force", "Reversed", by > 1),
            ("Mass", "Offset", Vector(40 * (by - 1), 0, 0)),
            ("CycloSettings", "Gravity", f"{9.8 + (by - 1) / 3} m/s^2"),
            ("Motion001", "Move1Time", 3 * by),
            ("Gearbox", "ShockFactor", max(1, by)),
            ("Gearbox", "Ratio", "89" if by > 1 else "119"),
            ("Gearbox001", "OutputAngle", 20 * by),
        )
    )
    return assign(named(project, name), figure, value)


@edit()
def change_a_part_mass_in_the_library(project):
    return assign(one_of(project, filter(None, [project.library.getObject("PartMass")])), "Mass", 4 * factor(project))


@edit(2)
def rewrite_the_angles_file(project):
    stroke = project.chance.choice((20, 40, 41, 170))
    project.write_angles(stroke)
    project.unseen_change = True
    return f"angles.csv gets a stroke of {stroke}"


@edit()
def rewrite_the_trace(project):
    named(project, "Gearbox002")
    project.write_trace(torque := project.chance.choice((90, 110, 2000)))
    project.unseen_change = True
    return f"trace.csv gets a torque of {torque}"
