"""No limit that a case sets is passed over in silence."""

import pytest

import cyclo_cad
from cyclo_cad.cases.keys import LIMITS

CYCLE = [
    {"time": "1 s", "output_speed": "5 rpm", "torque": "10 Nm"},
    {"time": "2 s", "output_speed": "0 rpm", "torque": "0 Nm"},
]
UNREACHABLE = {
    "windup": "0.0001 arcmin",
    "tilt": "0.0001 arcmin",
    "frequency": "100000 Hz",
    "starting_time": "0.0001 s",
    "static_safety": 1e6,
}


@pytest.mark.parametrize("limit", LIMITS)
@pytest.mark.parametrize("supported", [False, True])
@pytest.mark.parametrize("gearbox", ["F4CF-DA25-119", "F1C-A25-119", "ECY-107-50", "F3C-A35G-89", "CHH-6135-29"])
def test_a_limit_that_nothing_can_keep_adds_a_check_that_does_not_pass(gearbox, supported, limit):
    case = {"cycle": CYCLE, "output_load": {"radial": "500 N", "distance": "30 mm"}, "output_supported": supported}
    without, limited = (cyclo_cad.check(gearbox, case | more) for more in ({}, {"limits": {limit: UNREACHABLE[limit]}}))

    def troubled(result):
        return {check.id for check in result.checks if check.status in ("fail", "not_checked")}

    assert troubled(limited) - troubled(without)
