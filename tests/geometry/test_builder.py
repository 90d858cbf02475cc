import math

import arris
import cadquery as cq
import numpy as np
import pytest

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.envelope import Prism, Solid
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.formats.step import step_bytes
from cyclo_cad.models.generator import build_assembly, make_part
from cyclo_cad.models.outlines import Circle, Keyed, Plate, Rectangle
from cyclo_cad.models.solid_properties import properties_of

ONE_OF_EACH = [
    ("FC-A15G-59", None),
    ("F1C-A25-59", None),
    ("F3C-A35G-89", None),
    ("F4CF-DA25-119", "H50G"),
    ("F4CF-C15-59", None),
    ("F4CF-UA15-60", "C06G"),
    ("F2C-T255-81", None),
    ("ECY-103-50", None),
]


@pytest.mark.parametrize(("designation", "adapter"), ONE_OF_EACH)
def test_the_fast_builder_agrees_with_booleans(designation, adapter):
    for solid in describe(find_gearbox(designation), adapter).solids:
        fast, plain = cq.Solid(build_solid(solid)), make_part(solid).val()
        assert fast.isValid()
        assert len(fast.Faces()) == len(plain.Faces())
        assert fast.Area() == pytest.approx(plain.Area())
        assert not fast.cut(plain).Solids()
        assert not plain.cut(fast).Solids()


def distinct_solids():
    """Of every frame of every edition: bare, and with its last adapter."""
    found = {}
    for frame in (frame for edition in editions() for frame in frames(None, edition)):
        gearbox = frame.gearboxes[0]
        for adapter in (None, *adapters_of(gearbox)[-1:]):
            found |= dict.fromkeys(describe(gearbox, adapter).solids, frame.name)
    return found


def face_table(shape):
    return np.array([(face.geomType() == "PLANE", face.Area(), *face.Center().toTuple()) for face in shape.Faces()])


def test_the_fast_builder_the_generator_and_the_closed_forms_agree_on_every_frame():
    for solid, frame in distinct_solids().items():
        fast, fluent, where = cq.Solid(build_solid(solid)), make_part(solid).val(), (frame, solid.name)
        ours, theirs = face_table(fast), face_table(fluent)
        alike = np.abs(ours[:, None] - theirs).max(axis=2) < 1e-4
        assert alike.sum(axis=0).tolist() == alike.sum(axis=1).tolist() == [1] * len(ours), where
        volume, area, centroid = properties_of(solid)
        assert (volume, area) == pytest.approx((fluent.Volume(), theirs[:, 1].sum())), where
        assert centroid == pytest.approx(fluent.Center().toTuple(), abs=1e-5), where


@pytest.mark.parametrize(("designation", "adapter"), ONE_OF_EACH)
def test_another_kernel_passes_the_file_in_its_full_check(designation, adapter):
    envelope, model = describe(find_gearbox(designation), adapter), arris.Model()
    read = model.read_step(step_bytes(envelope, designation).decode(), heal=False)
    for solid, found in zip(envelope.solids, read.solids, strict=True):
        report = model.check(found.body, "full")
        assert not report.violations
        assert not report.unchecked
        assert model.mass_properties(found.body).volume == pytest.approx(solid.volume_mm3)


@pytest.mark.parametrize(
    ("outline", "area"),
    [
        (Circle(10), 25 * math.pi),
        (Rectangle(4, -30, -20), 40),
        (Plate(10, 8), 25 * math.pi - 4 * (25 * math.acos(0.8) - 12)),
        (Keyed(10, 6, 7), 25 * math.pi + 18 - (25 * math.acos(0.8) - 12)),
        (Keyed(10, 6, 3), 25 * math.pi - 6 - (25 * math.acos(0.8) - 12)),
    ],
)
def test_each_outline_has_the_volume_worked_out_on_paper(outline, area):
    solid = Solid("part", (0, 0, 0), False, (Prism(outline, 1, -2),))
    assert solid.volume_mm3 == pytest.approx(3 * area)
    assert cq.Solid(build_solid(solid)).Volume() == pytest.approx(3 * area)


def test_steps_with_the_same_outline_become_one_face():
    solid = Solid("part", (0, 0, 0), False, (Prism(Circle(10), 0, -2), Prism(Circle(10), -2, -5)))
    assert len(cq.Solid(build_solid(solid)).Faces()) == 3


def test_every_named_face_is_one_face_of_its_solid():
    gearboxes = [(frame.gearboxes[0], None) for frame in frames()] + [(find_gearbox("F4CF-DA25-119"), "H50G")]
    for gearbox, adapter in gearboxes:
        envelope = describe(gearbox, adapter)
        assert {"OutputFace", "HousingFace", "RearFace", "InputFace"} <= {face.name for face in envelope.faces}
        built = {solid.name: cq.Solid(build_solid(solid)).Faces() for solid in envelope.solids}
        boxes = {name: [(face.geomType().lower(), face.BoundingBox()) for face in built[name]] for name in built}
        for face in envelope.faces:
            found = [
                box
                for kind, box in boxes[face.solid]
                if kind == face.kind
                and abs(box.center.z - face.z) < 1e-4
                and abs(box.xlen - (120 if face.name == "MotorFace" else face.diameter)) < 1e-4
                and abs(box.center.x) < 1e-4
            ]
            assert len(found) == 1, (gearbox, face)


@pytest.mark.parametrize(
    ("designation", "diameter"),
    [("F4CF-DA25-59", 65), ("F4C-C25-59", 133), ("F4CF-UA15-60", 90), ("F2C-T155-81", 23.5), ("ECY-103-50", None)],
)
def test_the_output_pilot_is_the_printed_one(designation, diameter):
    assert {face.name: face.diameter for face in describe(find_gearbox(designation)).faces}.get(
        "OutputPilot"
    ) == diameter


def test_the_assembly_lies_behind_its_output_face_and_says_what_turns():
    assembly = build_assembly(describe(find_gearbox("F4CF-DA25-119"), "H50G"), "F4CF-DA25-119")
    parts = {child.name: child for child in assembly.children}
    assert [name for name, part in parts.items() if part.metadata["turns_with_output"]] == ["output"]
    assert len({part.color.toTuple() for part in parts.values()}) == 4
    assert parts["output"].obj.BoundingBox().zmax == pytest.approx(0, abs=1e-6)
    assert parts["adapter"].obj.BoundingBox().zmin == pytest.approx(-(139 - 2 * 30.5) - 30)
    assert assembly.metadata["mass_kg"] == 7.6
    assert "length" in assembly.metadata["unconfirmed"]


def test_the_motor_bore_takes_the_longest_shaft_and_the_holes_are_empty():
    parts = {c.name: c.obj for c in build_assembly(describe(find_gearbox("F4CF-DA25-119"), "H50G"), "x").children}
    motor_face = parts["adapter"].BoundingBox().zmin
    shaft = cq.Solid.makeCylinder(7, 48.5, (0, 0, motor_face))
    spigot = cq.Solid.makeCylinder(55, 6, (0, 0, motor_face))
    assert not any(part.intersect(motor).Solids() for part in parts.values() for motor in (shaft, spigot))
    assert parts["input"].isInside((0, 0, motor_face + 49))
    assert not parts["output"].isInside((42.5, 0, -5))
    assert parts["output"].isInside((42.5 * math.cos(math.pi / 18), 42.5 * math.sin(math.pi / 18), -5))


def test_a_printed_keyway_is_in_the_bore():
    [shaft] = [c.obj for c in build_assembly(describe(find_gearbox("FC-A15G-59")), "x").children if c.name == "input"]
    z = shaft.BoundingBox().zmin + 1
    assert [shaft.isInside((0, y, z)) for y in (-5.51, -5.49, 12.79 - 5.5, 12.81 - 5.5)] == [True, False, False, True]
