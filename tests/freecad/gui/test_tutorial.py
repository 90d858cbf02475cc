"""The tutorial, followed in the real window, gives what its page says."""

import math
from pathlib import Path

import pytest
from cyclo_test_gui import press, wait
from cyclo_test_tutorial import draw_and_joint, open_drive_panel, open_mass_panel, open_size_panel

from cyclo_cad_freecad import live

PAGE = (Path(__file__).parents[3] / "docs/tutorial.md").read_text(encoding="utf-8")


def confirm(assembly):
    assert press("OK") == ""
    wait()
    evaluation = live.status_of(assembly.Document).latest
    (axis,) = evaluation.axes
    return evaluation.verdict, axis.result


def test_two_bodies_become_a_sized_jointed_and_verified_axis(tmp_path):
    assembly, arm = draw_and_joint(tmp_path)
    open_drive_panel(assembly)
    verdict, result = confirm(assembly)
    assert (verdict, result.designation, result["fit"].status) == ("pass", "F4CF-DA15-119", "pass")

    open_mass_panel(assembly, arm)
    verdict, result = confirm(assembly)
    mean, peak = result["mean_torque"], result["peak_torque"]
    assert (verdict, result.governing) == ("fail", mean)
    assert f"{mean.demand:.0f} Nm against {mean.limit:.0f} Nm" in PAGE
    arm_kg = 7900 * 0.75 * 0.2 * 0.02
    inertia = 60 * 0.6**2 + arm_kg * (0.275**2 + (0.75**2 + 0.2**2) / 12)
    on_paper = 9.81 * (60 * 0.6 + arm_kg * 0.275) + inertia * math.radians(60) / (1.0 * 0.5)
    assert peak.demand == pytest.approx(on_paper, rel=0.003)  # the holes and screws are not on paper
    assert f"| {peak.demand:.0f} Nm |" in PAGE

    open_size_panel()
    verdict, result = confirm(assembly)
    assert (verdict, result.designation, result["fit"].status) == ("pass", "F4CF-DA25-119", "pass")
    assert "bore of 136 mm" in result["fit"].note and "emergency_torque" in result.not_requested
