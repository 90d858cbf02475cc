"""What must hold for every gearbox and every case."""

import ast
import dataclasses
import json
import math
import operator
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclo_cad
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.load_case import Factors, Limits
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.cases.writer import case_text

EDITIONS = ("eu-2021", "f-jp", "c-jp", "f2c-c")
GEARBOXES = [(name, edition) for edition in EDITIONS for name in cyclo_cad.designations(edition=edition)]
METRIC = {"s": ("s", 1), "rpm": ("rpm", 1), "Nm": ("Nm", 1), "N": ("N", 1), "mm": ("mm", 1), "h": ("h", 1)}
OTHER_UNITS = [
    {"s": ("ms", 1e3), "rpm": ("deg/s", 6), "Nm": ("lbf in", 8.850745791327184), "N": ("lbf", 0.22480894309971047)}
    | {"mm": ("in", 1 / 25.4), "h": ("min", 60)},
    {"s": ("min", 1 / 60), "rpm": ("r/min", 1), "Nm": ("kgf m", 1 / 9.80665), "N": ("kgf", 1 / 9.80665)}
    | {"mm": ("m", 1e-3), "h": ("s", 3600)},
]


def sizes(top):
    """Spread over three decades, so that small and large gearboxes both meet their limits."""
    return st.sampled_from([0, *(round(top * 0.8**step, 3) for step in range(30))])


def signed(top):
    return st.builds(operator.mul, sizes(top), st.sampled_from([1, -1]))


gearboxes = st.sampled_from(GEARBOXES)
duties = st.fixed_dictionaries(
    {
        "steps": st.lists(st.tuples(st.floats(0.1, 5), signed(5000), signed(6000)), min_size=1, max_size=4),
        "pause": st.floats(0.1, 20),
        "stop": sizes(9000),
        "output": st.tuples(sizes(20000), st.integers(-150, 500), signed(9000), sizes(2000)),
        "input": st.tuples(sizes(900), st.integers(0, 45), signed(900), st.just(0)),
        "shock": st.sampled_from([1, 1.2, 1.6]),
    }
)


def case_of(duty, units=METRIC):
    def q(value, unit):
        return f"{value * units[unit][1]!r} {units[unit][0]}"

    def load(radial, distance, axial, moment):
        return {"radial": q(radial, "N"), "distance": q(distance, "mm"), "axial": q(axial, "N")} | {
            "moment": q(moment, "Nm")
        }

    steps = [*duty["steps"], (duty["pause"], 0, 0)]
    return {
        "cycle": [{"time": q(t, "s"), "input_speed": q(n, "rpm"), "torque": q(m, "Nm")} for t, n, m in steps],
        "emergency_stop_torque": q(duty["stop"], "Nm"),
        "output_load": load(*duty["output"]),
        "input_load": load(*duty["input"]),
        "factors": {"shock": duty["shock"], "coupling": 1.25},
        "required_life": q(5000, "h"),
    }


def run(gearbox, case):
    return cyclo_cad.check(gearbox[0], case, edition=gearbox[1])


def assert_same(one, other):
    assert {check.id: check.status for check in one.checks} == {check.id: check.status for check in other.checks}
    for check in one.checks:
        for found, expected in ((other[check.id].demand, check.demand), (other[check.id].limit, check.limit)):
            assert found == (None if expected is None else pytest.approx(expected, rel=1e-9, abs=1e-7))


@settings(max_examples=250)
@given(gearboxes, duties, st.sampled_from(["torque", "stop", "output", "input", "shock"]), st.floats(1, 3))
def test_more_load_never_improves_a_check(gearbox, duty, what, more):
    heavier = dict(duty)
    if what == "torque":
        heavier["steps"] = [(t, n, m * more) for t, n, m in duty["steps"][:1]] + duty["steps"][1:]
    elif what in ("output", "input"):
        radial, distance, axial, moment = duty[what]
        heavier[what] = (radial * more, distance, axial * more, moment * more)
    else:
        heavier[what] = duty[what] * more
    before, after = run(gearbox, case_of(duty)), run(gearbox, case_of(heavier))
    assert before.verdict != "fail" or after.verdict == "fail"
    assert before.verdict == "pass" or after.verdict != "pass"
    statuses = {check.id: check.status for check in after.checks}
    assert [check.id for check in before.checks if check.status == "fail" and statuses.get(check.id) == "pass"] == []


@given(gearboxes, duties, st.floats(0.05, 0.95))
def test_splitting_a_segment_changes_nothing(gearbox, duty, share):
    (time, speed, torque), *rest = duty["steps"]
    split = duty | {"steps": [(time * share, speed, torque), (time * (1 - share), speed, torque), *rest]}
    assert_same(run(gearbox, case_of(duty)), run(gearbox, case_of(split)))


@given(gearboxes, duties, st.sampled_from(OTHER_UNITS))
def test_units_change_nothing(gearbox, duty, units):
    assert_same(run(gearbox, case_of(duty)), run(gearbox, case_of(duty, units)))


@given(gearboxes, duties)
def test_a_saved_case_gives_the_same_result(gearbox, duty):
    case = cyclo_cad.read_case(case_of(duty))
    assert_same(run(gearbox, case), run(gearbox, parse_case(case_text(case))))


def _spoilers(bad):
    for at in range(3):
        columns = np.array([[1.0, 1], [600, 0], [10, 0]])
        columns[at, 1] = bad
        yield {"cycle": Cycle.of(*columns, "input")}
    for side in ("output_load", "input_load"):
        yield {side: ShaftLoads.of([0, 0, bad], [0, 0], 0)}
        yield {side: ShaftLoads.of([1, 0, 0], [bad, 0], 0)}
        yield {side: ShaftLoads.of([1, 0, 0], [0, 0], bad)}
    for name in ("max_input_speed_rpm", "max_output_speed_rpm", "peak_torque_nm", "emergency_stop_torque_nm"):
        yield {name: bad}
    yield {"required_life_h": bad}
    yield {"ambient_c": (20.0, bad)}
    yield {"factors": Factors(coupling=bad)}
    yield {"input_factors": Factors(shock=bad)}
    yield {"limits": Limits(windup_arcmin=bad)}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@settings(max_examples=25)
@given(gearboxes, st.sampled_from([math.nan, math.inf, -math.inf]))
def test_no_nan_or_infinity_passes(gearbox, bad):
    light = {"steps": [(1, 300, 5)], "pause": 1, "stop": 9, "output": (0, 0, 0, 0), "input": (0, 0, 0, 0), "shock": 1}
    case = cyclo_cad.read_case(case_of(light))
    for spoiled in _spoilers(bad):
        result = run(gearbox, dataclasses.replace(case, **spoiled))
        assert result.verdict != "pass", spoiled
        json.dumps(result.to_json(), allow_nan=False)


def test_a_program_cannot_lower_a_load_by_a_factor_or_a_negative_time():
    case = cyclo_cad.read_case(
        {"cycle": [{"time": "1 s", "input_speed": f"{n} rpm", "torque": "5 Nm"} for n in (9, 0)]}
    )
    assert cyclo_cad.check("F4C-C25-119", case).verdict == "pass"
    for spoiled in (
        {"factors": Factors(shock=0.99)},
        {"input_factors": Factors(coupling=0.5)},
        {"cycle": Cycle.of([2, -0.5, 9], [600, 600, 0], [5, 500, 0], "input")},
        {"output_load": ShaftLoads.of([], [], 0)},
    ):
        assert cyclo_cad.check("F4C-C25-119", dataclasses.replace(case, **spoiled)).verdict == "inconclusive"


def test_every_gearbox_of_every_edition_passes_a_light_duty_and_fails_a_crushing_one(cycle):
    light = cyclo_cad.read_case({"cycle": cycle((1, 300, 5), (1, 0, 0))})
    crushing = cyclo_cad.read_case({"cycle": cycle((1, 300, 50000), (1, 0, 0))})
    undecided = {
        (gearbox[1], result.gearbox.frame.type, result.governing.id)
        for gearbox in GEARBOXES
        if (result := run(gearbox, light)).verdict != "pass"
    }
    assert undecided == set()
    assert {run(gearbox, crushing).verdict for gearbox in GEARBOXES} == {"fail"}


_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_OPERATORS[ast.Pow] = operator.pow


def _calculate(node, known):
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](_calculate(node.left, known), _calculate(node.right, known))
    if isinstance(node, ast.Call):
        values = [_calculate(argument, known) for argument in node.args]
        return {"abs": lambda v: abs(v[0]), "min": min, "max": max}[node.func.id](values)
    return node.value if isinstance(node, ast.Constant) else known[node.id]


def _by_formula(term, known):
    """None where the source is a sentence and not a formula in earlier symbols."""
    formula = re.sub(r"\|(\w+)\|", r"abs(\1)", term.source).replace(" x ", " * ").replace("^", "**")
    try:
        return _calculate(ast.parse(formula, mode="eval").body, known)
    except (SyntaxError, KeyError, AttributeError, ZeroDivisionError):
        return None


@settings(max_examples=150)
@given(gearboxes, duties)
def test_each_shown_formula_gives_the_number_shown(gearbox, duty):
    followed = 0
    for check in run(gearbox, case_of(duty)).checks:
        known = {}
        for term in check.terms:
            if term.origin == "derived" and (value := _by_formula(term, known)) is not None:
                assert value == pytest.approx(term.value, rel=1e-6, abs=1e-5), (check.id, term)
                followed += 1
            known[term.symbol] = term.value
    assert followed >= 2
