"""A machine file whose joint follows a table of angles."""

import math

import pytest
import yaml

from cyclo_cad import check_machine, read_machine
from cyclo_cad.errors import InputError
from cyclo_cad.machine.writer import machine_text

MACHINE = """
parts: {table: {mass: 20 kg, centre: [0 mm, 0 mm, 50 mm], inertia: [9 kg m2, 9 kg m2, 16 kg m2]}}
joints:
  axis: {between: [ground, table], at: [0 mm, 0 mm, 0 mm], axis: [0, 0, 1], gearbox: F4CF-DA25-119,
         angles: {file: path.csv, unit: rad, time_unit: ms}}
"""


def written(tmp_path, header, drift=0.0):
    """Four swings of 1 rad in 20 s each, then a pause."""
    phases = ((ms, math.pi * min(ms, 80_000) / 80_000) for ms in range(0, 90_001, 10))
    rows = (f"{ms},{(1 - math.cos(8 * at) + drift * (1 - math.cos(at))) / 2:.10f}" for ms, at in phases)
    (tmp_path / "path.csv").write_text("\n".join([header, *rows]))
    (tmp_path / "m.yaml").write_text(MACHINE)
    return tmp_path / "m.yaml"


def test_a_long_recording_that_ends_near_its_start_passes_with_a_note(tmp_path):
    (axis,) = check_machine(written(tmp_path, "time,J1", math.radians(0.3))).axes
    assert axis.result.verdict == "pass"
    assert axis.result["peak_torque"].demand == pytest.approx(16 * (math.pi / 10) ** 2 / 2, rel=1e-2)
    assert "ends 0.3 deg from its start, and is taken as one cycle" in " ".join(axis.result.case.notes)


def test_the_units_are_saved_and_must_agree_with_the_file(tmp_path):
    (joint,) = yaml.safe_load(machine_text(read_machine(written(tmp_path, "time,J1")), tmp_path))["joints"].values()
    assert joint["angles"] == {"file": "path.csv", "unit": "rad", "time_unit": "ms"}
    with pytest.raises(InputError, match=r"m\.yaml.*in deg, not in rad"):
        read_machine(written(tmp_path, "time,J1 [deg]"))
