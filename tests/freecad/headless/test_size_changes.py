"""Joints and loads on a gearbox's faces and rims, through a change of gearbox."""

import math
import re
import shutil
from pathlib import Path

import FreeCAD
import Part
import pytest
from cyclo_test_support import add_joint, block_at, ground, link_to, placement, reopened
from FreeCAD import Vector

from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad_freecad import live
from cyclo_cad_freecad.objects.attachments import Attachments
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, set_designation
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.shape import build_shape, element, shape_key

RELEASED = Path(__file__).parents[1] / "data" / "format-1-rims.FCStd"


def pilots(envelope):
    """Each pilot's diameter, the level of its rim at the mating face, and that of its other rim."""
    faces, found = {face.name: face for face in envelope.faces}, {}
    for side in ("Housing", "Output", "Motor"):
        if pilot := faces.get(f"{side}Pilot"):
            level = faces[f"{side}Face"].z
            found[side] = pilot.diameter, level, 2 * pilot.z - level
    return found


def circle_of(edge):
    return pytest.approx((2 * edge.Curve.Radius, *edge.Curve.Center), abs=1e-6)


def rim(shape, diameter, z):
    circles = ((n, edge) for n, edge in enumerate(shape.Edges, 1) if isinstance(edge.Curve, Part.Circle))
    return next(f"Edge{n}" for n, edge in circles if circle_of(edge) == (diameter, 0, 0, z))


def own_number(shape, face, edge):
    """What a joint calls an edge when it is picked through a face."""
    return next(
        f"Edge{n}" for n, own in enumerate(shape.getElement(face).Edges, 1) if own.isSame(shape.getElement(edge))
    )


def grounded(document, designation="F4CF-DA25-119", adapter="H50G"):
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.Type = "Assembly"
    gearbox = add_gearbox(document, designation, adapter, assembly)
    document.recompute()
    ground(assembly, gearbox)
    return assembly, gearbox


def block_on(assembly, target, first, second=None):
    """Joint a block's origin to an element. Return the block and the joint."""
    block = block_at(assembly.Document, 0, 0, 0, assembly)
    block.recompute()
    return block, add_joint(assembly, "Fixed", [target, [first, second or first]], [block, ["Vertex2", "Vertex2"]])


def change(gearbox, designation, adapter=None):
    set_designation(gearbox, designation, adapter)
    gearbox.Document.recompute()


def test_both_rims_of_every_pilot_of_every_frame_are_named_first_by_a_role():
    for frame in (frame for edition in editions() for frame in frames(edition=edition)):
        gearbox = frame.gearboxes[0]
        envelope = describe(gearbox, next((adapter.code for adapter in adapters_of(gearbox)), None))
        shape = build_shape(envelope)
        for side, (diameter, *levels) in pilots(envelope).items():
            for name, z in zip(("NearRim", "FarRim"), levels, strict=True):
                (number,) = (at for key, at in shape.ElementMap.items() if re.fullmatch(f"{side}Pilot.*{name}", key))
                edge = shape.getElement(number)
                assert circle_of(edge) == (diameter, 0, 0, z), (frame.name, side, name)
                assert edge.Curve.Rotation.isSame(placement().Rotation, 1e-9), (frame.name, side, name)
                assert "_" not in shape.getElementMappedName(number), (frame.name, side, name)


@pytest.mark.parametrize("through_face", [False, True])
def test_joints_and_loads_stay_on_both_rims_of_each_pilot(document, through_face):
    assembly, gearbox = grounded(document)
    held = {}
    for side, (diameter, *levels) in pilots(envelope_of(gearbox)).items():
        for end, z in enumerate(levels):
            edge, face = rim(gearbox.Shape, diameter, z), element(gearbox, f"{side}Pilot")
            picked = (face, own_number(gearbox.Shape, face, edge)) if through_face else (edge,)
            held[side, end] = *block_on(assembly, gearbox, *picked), add_force(gearbox, (gearbox, edge), 100)
    assert len(held) == 6

    for choice in (("F4CF-DA35-119",), ("F4CF-DA35-59",), ("F4CF-DA35-59", "N60G"), ("F4CF-DA45-119", "N60G")):
        change(gearbox, *choice)
        assert_held(gearbox, held)
    ua = next(frame.gearboxes[0] for frame in frames("UA") if adapters_of(frame.gearboxes[0]))
    attachments = Attachments(gearbox)
    change(gearbox, ua.designation, adapters_of(ua)[0].code)
    _, *floor = held.pop(("Output", 1))  # its output is centred by the outside, and has no recess
    assert set(attachments.follow()) == set(floor)
    assert not floor[0].isValid()
    document.removeObject(floor[0].Name)
    document.recompute()
    assert_held(gearbox, held)


def about_the_axis(shape):
    """Yield each face and rim about the axis with its level, and for a plane the way that it faces."""
    for number, face in enumerate(shape.Faces, 1):
        if math.hypot(face.CenterOfMass.x, face.CenterOfMass.y) < 0.5:
            yield f"Face{number}", (round(face.CenterOfMass.z, 3), round(face.normalAt(0, 0).z))
    for number, edge in enumerate(shape.Edges, 1):
        if isinstance(edge.Curve, Part.Circle) and math.hypot(edge.Curve.Center.x, edge.Curve.Center.y) < 1e-6:
            yield f"Edge{number}", (round(edge.Curve.Center.z, 3), 0)


def test_through_any_other_type_a_load_is_lost_or_keeps_its_sense_and_comes_back_to_its_level(document):
    for frame in {(frame.series, frame.type): frame for frame in frames()}.values():
        gearbox = add_gearbox(document, "F4CF-DA25-119")
        gearbox.recompute()
        first = dict(about_the_axis(gearbox.Shape))
        loads = {add_force(gearbox, (gearbox, number), 100): place for number, place in first.items()}
        with live.paused():
            change(gearbox, frame.gearboxes[0].designation)
            there = dict(about_the_axis(gearbox.Shape))
            for load, (level, facing) in loads.items():
                if found := there.get(load.Reference[1][0]):
                    assert found[1] == facing, (frame.name, level)
                    assert level not in (-2.5, -5) or found[0] > -15, (frame.name, level)  # the recess, 5 mm deep
            change(gearbox, "F4CF-DA25-119")
        kept = {load: first[load.Reference[1][0]] for load in loads if "?" not in load.Reference[1][0]}
        assert len(kept) >= 4 and kept == {load: loads[load] for load in kept}, frame.name
        for obj in (*loads, gearbox):
            document.removeObject(obj.Name)


def test_all_sizes_of_a_type_give_their_pilots_the_same_names():
    kinds = {}
    for frame in frames():
        for adapter in (None, *(adapter.code for adapter in adapters_of(frame.gearboxes[0])[:1])):
            envelope = describe(frame.gearboxes[0], adapter)
            names = {name for name in build_shape(envelope).ElementMap if name.endswith("FarRim")}
            drawn = frozenset(name for name in envelope.dimensions if "pilot" in name)
            assert kinds.setdefault((frame.series, frame.type, drawn), names) == names, frame.name


def assert_held(gearbox, held):
    for (side, end), (block, joint, load) in held.items():
        diameter, *levels = pilots(envelope_of(gearbox))[side]
        assert joint.isValid(), (gearbox.Designation, side, end)
        assert block.Placement.isSame(placement(0, 0, levels[end]), 1e-6), (gearbox.Designation, side, end)
        assert circle_of(gearbox.getSubObject(load.Reference[1][0])) == (diameter, 0, 0, levels[end])


def test_a_joint_stays_on_the_mounting_face_through_every_series(document):
    assembly, gearbox = grounded(document, adapter=None)
    faces = {name: element(gearbox, name) for name in ("HousingFace", "OutputFace")}
    rims = {"HousingFace": rim(gearbox.Shape, 136, -26), "OutputFace": rim(gearbox.Shape, 65, 0)}
    blocks = [(name, *block_on(assembly, gearbox, rims[name])) for name in faces]
    blocks += [(name, *block_on(assembly, gearbox, faces[name], "Edge1")) for name in faces]
    for frame in {(frame.series, frame.type): frame for frame in frames() if frame.series != "ECY"}.values():
        change(gearbox, frame.gearboxes[0].designation)
        levels = {face.name: face.z for face in envelope_of(gearbox).faces}
        for name, block, joint in blocks:
            assert joint.isValid(), (frame.name, name)
            assert block.Placement.isSame(placement(0, 0, levels[name]), 1e-6), (frame.name, name)


def test_every_face_that_can_be_seen_about_the_axis_keeps_its_load(document):
    gearbox = add_gearbox(document, "F4CF-DA25-119", "H50G")
    document.recompute()

    def faces():
        """The planes and cylinders of the outline, from the dimensions."""
        solids = {solid.name: solid for solid in envelope_of(gearbox).solids}
        prisms = [*solids["housing"].outside, solids["output"].outside[0], solids["output"].inside[0]]
        prisms += [solids["adapter"].inside[-1], solids["input"].inside[0]]
        housing, (recess, *_), (*_, seat) = solids["housing"].outside, solids["output"].inside, solids["adapter"].inside
        levels = [*(prism.front for prism in housing), 0, recess.back, seat.front, seat.back]
        return [(p.outline.max_radius, (p.front + p.back) / 2) for p in prisms] + [(0, z) for z in levels]

    def measured(face):
        radius = face.Surface.Radius if isinstance(face.Surface, Part.Cylinder) else 0
        return pytest.approx((radius, face.CenterOfMass.z), abs=1e-6)

    everything = list(enumerate(gearbox.Shape.Faces, 1))
    numbers = [max((face.Area, n) for n, face in everything if measured(face) == wanted)[1] for wanted in faces()]
    loads = [add_force(gearbox, (gearbox, f"Face{number}"), 100) for number in numbers]
    change(gearbox, "F4CF-DA40-119")
    assert [measured(gearbox.getSubObject(load.Reference[1][0])) for load in loads] == faces()


def test_what_has_no_counterpart_is_named_and_marked_as_lost(document):
    assembly, gearbox = grounded(document)
    shape, face = gearbox.Shape, element(gearbox, "HousingFace")
    hole = next(f"Edge{n}" for n, edge in enumerate(shape.getElement(face).Edges, 1) if edge.Curve.Radius < 10)
    joints = {
        "a hole's centre on a face": block_on(assembly, gearbox, face, hole)[1],
        "a hole's rim": block_on(assembly, gearbox, "Edge7")[1],
        "the seam": block_on(assembly, gearbox, "Edge1")[1],
        "the motor's pilot": block_on(assembly, gearbox, rim(shape, 110, -108))[1],
    }
    assert shape.Edge7.Curve.Radius < 10
    kept = block_on(assembly, gearbox, rim(shape, 65, 0))[1]
    attachments = Attachments(gearbox)
    change(gearbox, "F4CF-DA35-119", "None")
    assert set(attachments.follow()) == set(joints.values())
    assert [name for name, joint in joints.items() if joint.isValid()] == []
    assert kept.isValid()

    change(gearbox, "F4CF-DA25-119", "H50G")
    assert attachments.follow() == []
    document.recompute()
    assert [name for name, joint in joints.items() if not joint.isValid()] == []
    assert joints["a hole's centre on a face"].Reference1[1] == [face, hole]


def test_a_bolt_hole_that_stays_where_it_was_keeps_its_joint(document):
    assembly, gearbox = grounded(document, adapter=None)
    block, joint = block_on(assembly, gearbox, "Edge7")
    before = block.Placement
    gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA25", "dimensions:", "  housing_setback: 4 mm"]
    document.recompute()
    assert gearbox.Shape.Solids[0].BoundBox.ZMax == pytest.approx(-4)
    assert joint.isValid()
    assert block.Placement.Base.x == pytest.approx(before.Base.x)


def test_undo_takes_a_joint_back_to_its_old_rim(document):
    assembly, gearbox = grounded(document, adapter=None)
    block, joint = block_on(assembly, gearbox, rim(gearbox.Shape, 136, -26))
    document.recompute()
    document.openTransaction("Change")
    change(gearbox, "F1C-A25-119")
    document.commitTransaction()
    assert block.Placement.Base.z != pytest.approx(-26)
    document.undo()
    document.recompute()
    assert (joint.Reference1[1][0], block.Placement.Base.z) == (rim(gearbox.Shape, 136, -26), pytest.approx(-26))


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("designation", ["F4CF-DA40-119", "F1C-A25-119"])
def test_joints_follow_a_gearbox_in_another_file(document, tmp_path, closed, designation):
    library = FreeCAD.newDocument("Library")
    gearbox = add_gearbox(library, "F4CF-DA25-119")
    library.recompute()
    library.saveAs(str(tmp_path / "library.FCStd"))
    document.saveAs(str(tmp_path / "machine.FCStd"))
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.Type = "Assembly"
    link = link_to(document, gearbox, container=assembly)
    document.recompute()
    ground(assembly, link)
    kept = 2 if "DA" in designation else 1  # an F1C's housing pilot is of another kind, and has another far rim
    rims = [(diameter, z) for diameter, *levels in pilots(envelope_of(gearbox)).values() for z in levels[:kept]]
    names = [block_on(assembly, link, rim(gearbox.Shape, *circle))[0].Name for circle in rims]
    document.recompute()
    if closed:
        document.save()
        FreeCAD.closeDocument(document.Name)
    change(gearbox, designation)
    library.save()
    if closed:
        document = FreeCAD.openDocument(str(tmp_path / "machine.FCStd"))
        document.Link.touch()  # as FreeCAD does itself, unless both saves fell within one second
    document.recompute()
    levels = [z for _, *levels in pilots(envelope_of(gearbox)).values() for z in levels[:kept]]
    assert [document.getObject(name).Placement.Base.z for name in names] == pytest.approx(levels, abs=1e-6)


def test_the_digests_are_those_of_the_first_release(document):
    """Documents store them, so no renaming of the envelope's classes or fields may change them."""
    released = {
        "F4CF-DA25-119": ("15d1a0b6f7", {"housing_13349dda20", "input_1b657e1d50", "output_be7a3e8004"}),
        "F3C-A25G-119": (
            "d9ea801c87",
            {"housing_1d14b69226", "input_30492b7480", "key_3f199a7f37", "output_705af5ed10"},
        ),
    }
    for designation, (key, solids) in released.items():
        envelope = envelope_of(add_gearbox(document, designation))
        assert shape_key(envelope, 0.0) == f"{key} 0.0"
        assert {name.rpartition("_")[0] for name in build_shape(envelope).ElementMap} - {""} == solids


@pytest.mark.parametrize("turned_first", [False, True])
def test_joints_that_the_first_release_stored_follow_too(tmp_path, turned_first):
    document = FreeCAD.openDocument(shutil.copy(RELEASED, tmp_path))
    if turned_first:  # a new shape of the same gearbox, in which the stored names must be found
        document.Gearbox.OutputAngle = 5
        document.recompute()
        document = reopened(document, tmp_path / "turned.FCStd")
        assert circle_of(document.Gearbox.getSubObject(";output_165d137d48_Edge13;:H,E")) == (65, 0, 0, 0)
        assert document.OutputJoint.Reference1[1][0] == "Edge76"
    change(document.Gearbox, "F4CF-DA35-119")
    assert [obj.Name for obj in document.Objects if not obj.isValid()] == []
    for side, (_, z, _) in pilots(envelope_of(document.Gearbox)).items():
        assert document.getObject(side).Placement.Base.distanceToPoint(Vector(0, 0, z)) < 1e-6
    assert circle_of(document.Gearbox.getSubObject(document.Force.Reference[1][0])) == (80, 0, 0, -6)
