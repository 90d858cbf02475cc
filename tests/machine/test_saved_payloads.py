"""A saved machine keeps its markers, its payload, and what it says of its drives' own masses."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import yaml
from cyclo_test_rigs import CUBE_KG, UPPER_KG, G, cube, deg, mass, mm, two_axes
from pytest import approx

from cyclo_cad import check_machine, read_machine
from cyclo_cad.machine.bill import bill_of
from cyclo_cad.machine.model import IN_OTHER_PARTS
from cyclo_cad.machine.writer import machine_text

HELD = {"range": deg(0, 1)}
INCLUDED = {"mass": "0 kg", "source": IN_OTHER_PARTS}


def saved(machine):
    return read_machine(yaml.safe_load(machine_text(machine, Path())))


def test_markers_and_a_payload_follow_their_renamed_parts():
    content = two_axes(HELD, HELD, mass((600, 0, 250), 3, "hand"))
    content["parts"]["tool"] = {"mass": "0 kg", "fixed_to": "hand"}
    content["markers"] = {"tip": {"part": "tool", "at": mm(700, 0, 250), "limit": "2 mm"}}
    content["payload"] = {"part": ["tool", "load 1"], "at": mm(550, 0, 250), "axis": [1, 0, 0], "x_axis": [0, 0, 1]}
    machine = read_machine(content)
    again = saved(replace(machine, parts=tuple(replace(part, label="load 1") for part in machine.parts)))
    (marker,) = again.markers
    assert (marker.name, marker.part, marker.limit_m) == ("tip", "load 1 (2)", approx(0.002))
    assert marker.point_m == approx([0.7, 0, 0.25])
    assert (again.payload.parts, again.payload.loads) == (("load 1 (3)",), ("load 1 (4)",))
    assert again.payload.flange[:3] == approx(np.array([[0, 0, 1, 0.55], [0, -1, 0, 0], [1, 0, 0, 0.25]]))


def test_a_drive_that_is_counted_in_other_parts_adds_nothing_and_is_not_called_left_out():
    content = two_axes(HELD, HELD)
    content["parts"] |= {"upper.housing": INCLUDED, "drive.housing": INCLUDED}
    machine = saved(read_machine(content))
    assert {part.name for part in machine.parts if part.mass_origin == IN_OTHER_PARTS} == {
        "upper.housing",
        "drive.housing",
    }
    result = check_machine(machine)
    lower = result.axes[0].result
    assert lower["output_axial"].demand == approx(2 * CUBE_KG * G)
    assert lower.case.masses_left_out == ()
    assert any("gearbox and motor of 'upper' are taken to be in those masses" in note for note in lower.case.notes)
    assert next(at for at in result.ledger.parts if at.name == "upper.housing").source == IN_OTHER_PARTS
    row = next(row for row in bill_of(result) if "F4CF-DA15-119" in row)
    assert UPPER_KG in row and "typed" not in str(row)


def test_a_part_named_as_a_motor_is_the_drives_motor_under_any_label():
    content = two_axes(HELD, HELD | {"gearbox": "auto"})
    content["parts"]["upper.motor"] = cube(0, 0, 100) | {"fixed_to": "arm"}
    machine = read_machine(content)
    again = saved(replace(machine, drives=tuple(replace(at, label=at.label.title()) for at in machine.drives)))
    assert [(at.name, at.has_motor, bool(at.unsized)) for at in again.drives] == [
        ("Drive", False, False),
        ("Upper", True, True),
    ]
