"""Edits of what there is, what holds it, and what depends on what."""

import Sketcher
from cyclo_test_edits_document import CARRIED, ON_THE_ARM, add, box
from cyclo_test_edits_kinds import NotNow, any_object, assign, edit, factor, named, of_type
from cyclo_test_edits_values import put_beside
from cyclo_test_support import link_to, placement

from cyclo_cad_freecad.examples.jointing import add_joint, ground
from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.part_mass import add_part_mass

LOOSE = ("Unrelated", "Near", "Crate", "Stored", "Washer", "New")
EXPRESSIONS = (
    ("Rider", "Height", "Unrelated.Height"),
    ("Rider", "Width", "Fence.Width * 3.5"),
    ("Stock", "Height", "Crate.Width * 0.75"),
    ("Force", "Force", "Unrelated.Width / 1 mm * 2 N"),
    # These change no value, and yet what the result says.
    ("Unrelated", ".Placement.Base.x", "3000 mm + 0 * Rider.Placement.Base.x"),
    ("Force", "Force", "200 N + 0 N * Gearbox001.OutputAngle / 1 deg"),
    ("Sizes", "Size", "90 mm + 0 mm * Gearbox001.OutputAngle / 1 deg"),
)


def _assembly(project):
    if not project.jointed:
        raise NotNow
    return named(project, "Root")


def _take_out(obj):
    if (group := obj.getParentGroup() or obj.getParentGeoFeatureGroup()) is not None:
        group.removeObject(obj)


@edit(2)
def create_a_part(project):
    parent = project.chance.choice((project.document, named(project, "Root", "Module", "Shelf", "Gripper")))
    new = box(parent, "New", (0, 0, 4000), (60, 60, 60), project.chance.choice(("Steel-Generic", "")))
    return f"{new.Name} is made in {parent.Name}"


@edit()
def copy_a_part_to_the_arm(project):
    source, target = named(project, "Unrelated", "Near", "Stock"), named(project, *CARRIED)
    is_link = project.chance.random() < 0.5
    new = link_to(project.document, source, "New") if is_link else project.document.copyObject(source)
    try:
        return f"{'a link to' if is_link else 'a copy of'} {source.Name}: {put_beside(project, new, target)}"
    except NotNow:
        return f"{new.Name} is made from {source.Name}"


@edit()
def make_a_far_part_an_operand(project):
    first, second = named(project, "Unrelated", "Near"), named(project, "Washer", "Rider", "Stock")
    kind = project.chance.choice(("Part::Fuse", "Part::Cut"))
    return f"{add(project.document, kind, 'New', Base=second, Tool=first).Name} = {kind}({second.Name}, {first.Name})"


@edit(2)
def delete_what_is_not_jointed(project):
    return _delete(named(project, *LOOSE, "Scan", "Shelf", "Pin", "Motor", "PartMass", "Force", "CycloSettings"))


@edit()
def delete_what_others_need(project):
    return _delete(named(project, "Rider", "Stock", "Drill", "Fence", "Spare", "Jaw", "Sizes", "Motion001", "Joint005"))


def _delete(obj):
    name = obj.Name
    obj.Document.removeObject(name)
    return f"{name} is deleted"


@edit(3)
def regroup(project):
    obj = named(project, *LOOSE, "Pin", "Motor", "Stock", "Scan")
    group = project.find(project.chance.choice(("Root", "Module", "Inner", "Shelf", "Folder", "nowhere")))
    if obj.Document is not project.document or (group and group in obj.OutListRecursive):
        raise NotNow
    _take_out(obj)
    if group:
        group.addObject(obj)
    return f"{obj.Name} goes into {group.Name if group else 'no group'}"


@edit(2)
def relink(project):
    link = named(project, "Pin", "Row", "Bought", "Stored")
    source = named(project, "Stock", "Unrelated", "Crate", "Spare", "Valve")
    if link in source.OutListRecursive:
        raise NotNow
    return assign(link, "LinkedObject", source)


@edit(3)
def add_an_expression(project):
    name, path, expression = project.chance.choice(EXPRESSIONS)
    obj = named(project, name)
    try:
        obj.setExpression(path, expression)
    except RuntimeError as refusal:  # a circle, or a deleted object
        raise NotNow from refusal
    return f"{name}.{path} follows {expression}"


@edit()
def remove_an_expression(project):
    obj = any_object(project, lambda obj: obj.ExpressionEngine and obj.Name != "Sheet")
    path, _ = obj.ExpressionEngine[0]
    obj.setExpression(path, None)
    return f"{obj.Name}.{path} follows nothing"


@edit(2)
def attach_a_far_part_where_it_is(project):
    obj, support = named(project, "Unrelated", "Near"), named(project, "Arm", "Hand", "Base")
    if obj.AttachmentSupport:
        obj.AttachmentSupport, obj.MapMode = [], "Deactivated"
        return f"{obj.Name} is detached"
    obj.AttachmentOffset = support.Placement.inverse() * obj.Placement
    obj.AttachmentSupport, obj.MapMode = [(support, "")], "ObjectXY"
    return f"{obj.Name} is attached to {support.Name}"


@edit()
def fasten_a_far_part_as_a_screw(project):
    obj, base = named(project, "Unrelated", "Near"), named(project, "Arm")
    if hasattr(obj, "BaseObject"):
        obj.removeProperty("BaseObject")
        return f"{obj.Name} loses its BaseObject"
    obj.addProperty("App::PropertyXLinkSub", "BaseObject", "Parameters")
    obj.BaseObject = (base, ["Face6"])
    return f"{obj.Name} gets Arm as its BaseObject"


@edit(2)
def weigh_or_load_a_loose_part(project):
    obj, gearbox = named(project, *LOOSE, "Shelf", "Stock", "Module"), named(project, "Gearbox")
    kilograms = 5 * factor(project)
    if obj.Document is not project.document or project.chance.random() < 0.7:
        return f"{add_part_mass(obj, kilograms).Name} gives {obj.Name} {kilograms} kg"
    return f"{add_mass(gearbox, (obj, ''), kilograms).Name} puts {kilograms} kg on {obj.Name}"


@edit(2)
def list_or_exclude(project):
    motion, obj = named(project, "Motion", "Motion001"), named(project, *LOOSE, *ON_THE_ARM)
    if obj.Document is not project.document:
        raise NotNow
    name = project.chance.choice(("Carries", "Excludes"))
    listed = getattr(motion, name)
    others = [entry for entry in listed if entry[0] is not obj]
    setattr(motion, name, others if others != listed else [*listed, (obj, "")])
    return f"{obj.Name} {'leaves' if others != listed else 'joins'} {motion.Name}.{name}"


@edit(2)
def suppress_or_restore_a_joint(project):
    joint = any_object(project, lambda obj: hasattr(obj, "JointType"))
    return assign(joint, "Suppressed", not joint.Suppressed)


@edit()
def shift_a_joint(project):
    joint = any_object(project, lambda obj: hasattr(obj, "JointType"))
    return assign(joint, "Offset2", joint.Offset2 * placement(40 * (factor(project) - 1)))


@edit(2)
def ground_or_joint_a_loose_part(project):
    assembly, obj, arm = _assembly(project), named(project, "Unrelated", "Near", "Washer"), named(project, "Arm")
    _take_out(obj)
    assembly.addObject(obj)
    if project.chance.random() < 0.5:
        ground(assembly, obj)
        return f"{obj.Name} is grounded"
    add_joint(assembly, "Fixed", (arm, ""), (obj, ""))
    return f"{obj.Name} is jointed to Arm"


@edit()
def unground_the_fence(project):
    return _delete(any_object(project, lambda obj: getattr(obj, "ObjectToGround", 0) is project.find("Fence")))


@edit()
def suppress_or_restore_a_pad(project):
    pad = of_type(project, "PartDesign::Pad")
    return assign(pad, "Suppressed", not pad.Suppressed)


@edit(2)
def break_or_mend_a_box(project):
    """A feature that fails keeps its shape, so only its state tells."""
    broken = [obj for at in project.documents for obj in at.findObjects("Part::Box") if not obj.Length.Value]
    if broken:
        return assign(broken[0], "Length", 60)
    return assign(named(project, "Blank", "Stock", "Unrelated", "Crate", "Fence", "Jaw", "Rider"), "Length", 0)


@edit()
def break_or_mend_a_sketch(project):
    sketch = named(project, "ToolSketch", "ValveSketch")
    if sketch.ConstraintCount > 1:
        sketch.delConstraint(1)
        return f"{sketch.Name} is mended"
    sketch.addConstraint(Sketcher.Constraint("Radius", 0, 77))
    return f"{sketch.Name} gets a second radius"
