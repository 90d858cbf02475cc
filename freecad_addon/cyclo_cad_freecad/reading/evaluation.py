"""From a document to a load case and a result for each gearbox in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.resolution import PointLoad, over_a_whole_turn, resolve
from cyclo_cad.checks.display import demand_and_limit
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import Check, Result, Verdict, worst_verdict
from cyclo_cad.errors import InputError
from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.reading.demands import motion_demands
from cyclo_cad_freecad.reading.scene import Contribution, Demand, PlacedGearbox, Scene, read_scene
from cyclo_cad_freecad.reading.shares import shares

NO_GEARBOX = "The document holds no gearbox that could be verified."
NO_LOADS = "No load acts on this gearbox's output. Add a force, torque or mass."
_NOTABLY = 1.01
_UNWEIGHED = "All but the annotated ones: no part is joined to the output or listed on it."
_OWN_HOUSING = "The gearbox's own housing and motor, which turn."
_NO_INPUT = "A load acts on the input, but the model has no input shaft from which to measure where."
_INPUT_FACE = "Loads on the input are measured from the model's input shaft end, whose position is not printed."


@dataclass(frozen=True, eq=False)
class Verified:
    placed: PlacedGearbox
    result: Result
    demand: Demand
    loads: tuple[PointLoad, ...]  # each in the frame of its shaft

    @property
    def label(self) -> str:
        return self.placed.label

    @property
    def extra(self) -> AxisLoads | None:
        return self.demand.extra

    def contributions(self, check: Check) -> Sequence[Contribution]:
        """Return the loads that have a share in a check, the largest first."""
        if self.extra and not check.id.startswith("input"):
            return self.extra.contributions(check)
        return shares(self.result, check, self.loads)


@dataclass(frozen=True, eq=False)
class Evaluation:
    scene: Scene
    gearboxes: tuple[Verified, ...]
    problems: tuple[str, ...]

    @property
    def verdict(self) -> Verdict:
        return worst_verdict((verified.result.verdict for verified in self.gearboxes), self.problems)


def evaluate(document: Document, strict: bool = False) -> Evaluation:
    """Verify the document as it stands, trusting no stored result and changing nothing."""
    scene = read_scene(document)
    try:
        demands, problems = motion_demands(scene), scene.problems
    except InputError as error:
        demands, problems = {}, (*scene.problems, str(error))
    gearboxes = tuple(_verify(scene, placed, demands.get(placed.key), problems, strict) for placed in scene.gearboxes)
    return Evaluation(scene, gearboxes, problems if gearboxes else (*problems, NO_GEARBOX))


def _verify(
    scene: Scene, placed: PlacedGearbox, demand: Demand | None, problems: tuple[str, ...], strict: bool
) -> Verified:
    frames = {"output": placed.matrix, "input": placed.input_matrix}
    loads = tuple(load.load.seen_from(frames[load.load.side]) for load in scene.loads_on(placed))
    on_output, on_input = ([load for load in loads if load.side == side] for side in frames)
    demand = demand or Demand(_static_case(placed, on_output))
    case = _with_input_loads(placed, demand, on_input) if on_input else demand.case
    open_items = tuple(dict.fromkeys((*case.open_items, *problems)))
    case = replace(case, open_items=open_items, notes=(*case.notes, *scene.notes))
    return Verified(placed, _checked(placed, case, strict), demand, loads)


def _checked(placed: PlacedGearbox, case: LoadCase, strict: bool = False) -> Result:
    try:
        return check_gearbox(placed.gearbox, case, strict)
    except InputError as error:  # the case settings are for another ratio
        return check_gearbox(placed.gearbox, LoadCase(case.name, open_items=(str(error), *case.open_items)), strict)


def _static_case(placed: PlacedGearbox, loads: list[PointLoad]) -> LoadCase:
    case, point = placed.case, OperatingPoint(placed.gearbox, placed.case)
    if all(load.is_zero for load in loads) and not (case.output_load or case.output_element):
        case = replace(case, open_items=(*case.open_items, NO_LOADS))
    left_out = (_UNWEIGHED, _OWN_HOUSING) if case.fixed == "flange" else (_UNWEIGHED,)
    case = replace(case, masses_left_out=(*case.masses_left_out, *left_out))
    drawn = resolve(case, placed.segment_names, loads, [], point.ratio.number)
    turned = over_a_whole_turn(case, placed.segment_names, loads, point.ratio.number) if point.motion else None
    return _minding_other_poses(drawn, _checked(placed, drawn), _checked(placed, turned)) if turned else drawn


def _minding_other_poses(case: LoadCase, drawn: Result, turned: Result) -> LoadCase:
    """The drawn pose gives the figures. But the output turns, so it cannot pass unless the other poses do."""
    if drawn.verdict == "fail":
        return case
    statuses = {check.id: check.status for check in drawn.checks}
    demands = {check.id: check.demand or 0.0 for check in drawn.checks}
    for check in turned.checks:  # the worst first
        if check.status not in ("pass", statuses.get(check.id)):
            item = f"No range is stated, and {_reaches(check)}. Under Motion, give the real range or the moves."
            return replace(case, open_items=(*case.open_items, item))
    for check in turned.checks:
        if check.status == "pass" and (check.demand or 0.0) > _NOTABLY * demands.get(check.id, 0.0):
            warning = f"The figures are those of the drawn pose; {_reaches(check)}, which still passes."
            return replace(case, warnings=(*case.warnings, warning))
    return case


def _reaches(check: Check) -> str:
    demand, limit = demand_and_limit(check)
    return f"over a whole turn the {check.title.lower()} reaches {demand} against {limit} {check.unit}".strip()


def _with_input_loads(placed: PlacedGearbox, demand: Demand, loads: list[PointLoad]) -> LoadCase:
    case, names = demand.case, placed.segment_names
    if demand.extra and case.cycle and case.cycle.sampled:  # moves have no row each, so a load counts at any instant
        moves = set(demand.extra.tally.axis.segment_names)
        loads, names = [replace(load, segments=()) if moves.issuperset(load.segments) else load for load in loads], ()
    if not placed.envelope.input_face_z:
        case = replace(case, open_items=(*case.open_items, _NO_INPUT))
    case = replace(case, notes=(*case.notes, _INPUT_FACE))
    return resolve(case, names, [], loads, OperatingPoint(placed.gearbox, case).ratio.number)
