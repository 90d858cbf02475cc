"""What the terminal, the report and the workbench must show alike."""

from collections import Counter
from collections.abc import Iterable

from cyclo_cad.checks.result import Check, MotorResult, Result
from cyclo_cad.units import format_number, percent

NEAR_LIMIT = 0.85


def requested(result: Result) -> list[Check]:
    return [check for check in result.checks if check.status != "not_requested"]


def left_open(result: Result) -> dict[str, str]:
    """Return what must stand beside the verdict, under its headings."""
    return {heading: ", ".join(titles) for heading, titles in _left_open_titles(result).items()}


def left_open_counts(results: Iterable[Result]) -> dict[str, Counter[str]]:
    """Return the same for several gearboxes, with how many have each title."""
    counts: dict[str, Counter[str]] = {}
    for result in results:
        for heading, titles in _left_open_titles(result).items():
            counts.setdefault(heading, Counter()).update(titles)
    return counts


def _left_open_titles(result: Result) -> dict[str, list[str]]:
    unasked = [result[name].title.lower() for name in result.not_requested]
    named = {"Not requested": unasked, "Unanswered": [f"required {name}" for name in result.unanswered]}
    return {heading: titles for heading, titles in named.items() if titles}


def demand_and_limit(check: Check, missing: str = "-") -> tuple[str, str]:
    demand, limit = (
        missing if number is None else format_number(number, check.unit) for number in (check.demand, check.limit)
    )
    return demand, limit


def is_near_limit(check: Check) -> bool:
    """Tell whether the check passes with little to spare."""
    return check.status == "pass" and (check.utilisation or 0.0) >= NEAR_LIMIT


def rests_on_estimate(check: Check) -> bool:
    return any(term.origin == "estimated" for term in check.terms)


def rests_on_own_rating(check: Check) -> bool:
    """Whether the user has typed a limit that the catalogue does not print."""
    return check.limit is not None and any(term.origin == "user" for term in check.terms)


def motors_not_passing(statuses: Iterable[str]) -> str:
    """Return what must stand beside a machine's verdict, which counts the motors only when it is strict."""
    counts = Counter(statuses)
    return ", ".join(f"{counts[status]} {status}" for status in ("fail", "inconclusive") if counts[status])


def motor_title(motor: MotorResult) -> str:
    return motor.name if "motor" in motor.name.casefold() else f"Motor {motor.name}".strip()


def motor_reason(motor: MotorResult) -> str:
    """Return what decides the motor's status, in a few words."""
    check = motor.governing
    what = check.title.removeprefix("Motor's ")
    if check.status in ("pass", "fail"):
        return f"{what} at {percent(check.utilisation)}"
    return f"{what}: {check.status.replace('_', ' ')}"
