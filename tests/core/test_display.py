import pytest

from cyclo_cad.checks.display import demand_and_limit, is_near_limit
from cyclo_cad.checks.result import Check
from cyclo_cad.report.wording import amount
from cyclo_cad.units import format_number


def moment(demand, status="pass"):
    return Check("output_moment", "Tilting moment", status, "Nm", demand, 1000.0)


@pytest.mark.parametrize(
    ("demand", "status", "is_near"),
    [
        (50, "pass", False),
        (849, "pass", False),
        (850, "pass", True),
        (1000, "pass", True),
        (1001, "fail", False),
        (900, "not_checked", False),
        (None, "pass", False),
    ],
)
def test_only_a_pass_with_little_to_spare_is_near_its_limit(demand, status, is_near):
    assert is_near_limit(moment(demand, status)) == is_near


@pytest.mark.parametrize(
    ("number", "unit", "shown"),
    [
        (1.572e-13, "", "0"),
        (-1.572e-13, "Nm", "0"),
        (-0.0, "", "0"),
        (3e-8, "N", "0"),
        (2e-5, "Nm", "2e-05"),
        (3e-7, "mm", "3e-07"),
        (7e-11, "kg m2", "7e-11"),
    ],
)
def test_rounding_noise_is_shown_as_zero_and_a_small_quantity_is_not(number, unit, shown):
    assert format_number(number, unit) == shown


def test_noise_is_hidden_from_readers_and_kept_for_programs():
    check = moment(1.572e-13)
    assert demand_and_limit(check) == ("0", "1000")
    assert amount(check.demand, "Nm") == "0 Nm"
    assert check.to_json()["demand"] == 1.572e-13
