"""Finds a machine's capacity. The judge of every figure is `check_machine`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from cyclo_cad.errors import quoted
from cyclo_cad.machine.capacity.chart import chart_of
from cyclo_cad.machine.capacity.edges import Edge, Line
from cyclo_cad.machine.capacity.figures import Capacity, Figure, IfAgreed
from cyclo_cad.machine.capacity.judge import Judge
from cyclo_cad.machine.capacity.payloads import FIRST_KG, HEAVIEST_KG, LIGHTEST_KG, Carried
from cyclo_cad.machine.capacity.questions import agreed_to, standing
from cyclo_cad.machine.capacity.speeds import has_motion, highest_factor, plans_of, sped_up
from cyclo_cad.machine.capacity.trials import Trial
from cyclo_cad.machine.doubts import badness
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.result import MachineResult
from cyclo_cad.progress import Step, as_one_step

SLOWEST, FASTEST = 0.01, 100.0

_NEAR_LIMIT = 0.8  # of a gauge: beyond this, poses that stand in are not trusted to show a pass
_NO_PAYLOAD = "No payload is named."
_NO_CENTRE = "The payload's mass is not given, so its centre is unknown. Give it any mass, and its centre."
_NO_CHART = "The machine does not pass with the payloads that were tried at the centre of the flange."
_NO_MOVES = "No axis has moves. A typed cycle cannot be sped up, as its torques would change in an unknown way."


def capacity_of(machine: Machine, strict: bool = False) -> Capacity:
    judge = Judge(strict)
    with as_one_step(Step("Checking the machine as stated", 0, 3)):
        stated = judge.checked(machine)
    carried = Carried(machine, machine.payload) if machine.payload else None
    carried = carried if carried and carried.pieces and machine.drives else None
    speeds, payloads = _speeds(judge, stated), _payloads(judge, carried, stated)
    speed, payload = _figures(speeds, payloads)
    speed = speed or Figure(None, missing=_NO_MOVES)
    chart = chart_of(judge, carried, payload.value if payload else None) if carried else None
    lacking = (None if speed.value else speeds), (None if payload and payload.value else payloads)
    agreed = _if_agreed(judge, stated, *lacking, has_chart=bool(chart))
    return Capacity(
        stated,
        machine.payload.label if machine.payload else None,
        carried.stated_kg if carried else None,
        payload or Figure(None, missing=_NO_CENTRE if carried else _NO_PAYLOAD),
        speed,
        chart,
        "" if chart else _NO_CHART if carried else _NO_PAYLOAD,
        tuple(_notes(stated, carried, agreed.speed if agreed and agreed.speed else speed)),
        agreed,
    )


def _figures(speeds: Line | None, payloads: Line | None) -> tuple[Figure | None, Figure | None]:
    with as_one_step(Step("Finding the top speed", 1, 3)):
        speed = _figure(speeds, "It passes at no speed that was tried.") if speeds else None
    with as_one_step(Step("Finding the largest payload", 2, 3)):
        payload = _figure(_with_lightest(payloads), "It passes with no payload that was tried.") if payloads else None
    return speed, payload


def _if_agreed(
    judge: Judge, stated: MachineResult, speeds: Line | None, payloads: Line | None, has_chart: bool
) -> IfAgreed | None:
    """The lines are those on which nothing passed.

    The questions are answered within each check of a gearbox, since some doubts are only looked into once it passes.
    """
    searches = ([trial.result for trial in line.trials.values()] for line in (speeds, payloads) if line)
    if not (questions := standing(stated, searches)):
        return None
    with as_one_step(Step("Supposing that the maker agrees", 0, 3)):
        stated = judge.checked(machine := agreed_to(stated.machine, questions))
    carried = Carried(machine, machine.payload) if payloads and machine.payload else None
    found = _figures(speeds and _speeds(judge, stated), _payloads(judge, carried, stated))
    speed, payload = (figure if figure and figure.value else None for figure in found)
    chart = chart_of(judge, carried, payload.value) if carried and payload and not has_chart else None
    chart = chart and replace(chart, only_if_maker_agrees=True)
    return IfAgreed(tuple(questions.values()), payload, speed, chart) if payload or speed else None


def _speeds(judge: Judge, stated: MachineResult) -> Line | None:
    machine = stated.machine
    if not has_motion(machine):
        return None
    line = Line(lambda factor: judge.trial(sped_up(machine, factor), True), SLOWEST, highest_factor(machine, FASTEST))
    line.trials[1.0] = Trial(stated)
    return line


def _payloads(judge: Judge, carried: Carried | None, stated: MachineResult) -> Line | None:
    if not (carried and carried.shapes):
        return None

    def trial(in_full: bool) -> Callable[[float], Trial]:
        return lambda mass_kg: judge.trial(carried.on(stated.machine, mass_kg), in_full)

    line = Line(trial(False), LIGHTEST_KG, HEAVIEST_KG, trial(True))
    if (stated_kg := carried.stated_kg) and LIGHTEST_KG < stated_kg < HEAVIEST_KG:
        line.trials[stated_kg] = Trial(stated)
    return line


def _with_lightest(line: Line) -> Line:
    if not line.trials:
        line.tried(FIRST_KG)
    lightest = line.tried(LIGHTEST_KG)
    assert line.confirm
    if lightest.passes and not lightest.is_full and max(lightest.gauges.values(), default=0.0) > _NEAR_LIMIT:
        line.trials[LIGHTEST_KG] = line.confirm(LIGHTEST_KG)
    return line


def _figure(line: Line, missing: str) -> Figure:
    if not (top := line.top()):
        nearest = min(line.trials.values(), key=_badness)
        return Figure(None, nearest.limit, missing)
    is_gapless = all(trial.passes for value, trial in line.trials.items() if value < top.value)
    bottom = None if is_gapless else line.bottom(top.value)
    motor = None
    if top.passing.motor_limit and not line.trials[top.value].counts_motors:
        motor = _figure(_with_motors(line, top), "The motor gives out at every figure that was tried.")
    return replace(_of_edge(top), least=bottom and _of_edge(bottom), motor=motor)


def _of_edge(edge: Edge) -> Figure:
    return Figure(edge.value, edge.limit)


def _with_motors(line: Line, top: Edge) -> Line:
    def counted(judge: Callable[[float], Trial]) -> Callable[[float], Trial]:
        return lambda value: replace(judge(value), counts_motors=True)

    known = {value: replace(trial, counts_motors=True) for value, trial in line.trials.items() if value <= top.value}
    return Line(counted(line.judge), line.least, top.value, line.confirm and counted(line.confirm), known)


def _badness(trial: Trial) -> tuple[int, int, float]:
    return max((badness(axis.result) for axis in trial.result.axes), default=(0, 0, 0.0))


def _notes(stated: MachineResult, carried: Carried | None, speed: Figure) -> Iterator[str]:
    machine, plans = stated.machine, plans_of(stated.machine)
    if carried and not (carried.shapes and carried.unit.inertia_kgm2.any()):
        yield "The payload counts as a point mass: it has no inertia about its own centre."
    if carried and carried.shapes and carried.stated_kg is None:
        yield "The payload's mass is unknown or in doubt. Its shape is taken at an even density."
    if speed.value:
        yield "The speed factor divides every time of the moves: ramps and dwells too. Emergency stops keep theirs."
        if any(plan.recording for plan in plans):
            yield "Recorded positions and formulas are played faster by the same factor."
        if any(joint.plan and joint.plan.profile for joint in machine.joints):
            yield "The moves of joints without a gearbox are sped up too. What else drives them is not checked."
        if any(at.case.max_input_speed_rpm or at.case.max_output_speed_rpm for at in machine.drives):
            yield "A typed top speed says what an axis reaches, and is no limit. For one, give the motor's max_speed."
        if typed := [quoted(at.label) for at in machine.drives if at.case.cycle and not at.plan.profile]:
            yield f"The typed cycle of {few(typed)} stays as it is."
    motors = [(axis, motor) for axis in stated.axes if (motor := axis.result.motor) and not axis.result.strict]
    if undecided := [quoted(axis.label) for axis, motor in motors if motor.status == "inconclusive"]:
        yield f"The motor of {few(undecided)} is inconclusive as stated, so it may give out earlier than is shown."
    if bare := [quoted(axis.label) for axis in stated.axes if not axis.result.motor]:
        yield f"No motor is stated for {few(bare)}, and a motor may give out before its gearbox."
