"""What is said of a gearbox whose angles count left-handed, as many of a URDF's do."""

import pytest
from cyclo_test_rigs import deg, move, result_of, upright


@pytest.mark.parametrize("is_reversed", [False, True])
def test_moves_that_leave_the_range_are_warned_of(is_reversed):
    machine = upright(moves=[move(40, 1, 2), move(-40, 1, 2)], range=deg(-10, 30), reversed=is_reversed)
    text = "The moves of 'drive' leave its range of -10 deg to 30 deg. It is checked from -10 deg to 40 deg."
    assert text in result_of(machine).warnings


@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_rounded_cycle_ends_a_positive_way_from_its_start(is_reversed):
    machine = upright(moves=[move(100, 1, 2), move(-99.9, 1, 2)], reversed=is_reversed)
    assert "The cycle of 'drive' ends 0.1 deg from its start." in " ".join(result_of(machine).notes)
