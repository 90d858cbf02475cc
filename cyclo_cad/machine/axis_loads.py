"""What was found for one gearbox: its load case, its result, and the instants behind them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.load_measures import bearing_depth_mm
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.errors import InputError
from cyclo_cad.machine.contributions import Share, items_in, shares
from cyclo_cad.machine.input_loads import InputLoads
from cyclo_cad.machine.worst_loads import State, WorstLoads


@dataclass(frozen=True, eq=False)
class AxisLoads:
    found: LoadCase  # with all that acts on the output
    worst: WorstLoads
    trials: tuple[tuple[str, LoadCase], ...] = ()  # open items that a gearbox would not have if it passed that case
    hardest: Result | None = None  # with the parts in doubt as they use most of a limit, if that is more

    @cached_property
    def case(self) -> LoadCase:
        found, ratio = self.found, self.worst.axis.operating_point.ratio.number
        case = self.on_input.added_to(found, ratio) if self.on_input else found
        said = {key: tuple(dict.fromkeys(getattr(case, key))) for key in ("open_items", "masses_left_out", "notes")}
        return replace(case, **said)  # type: ignore[arg-type]

    @cached_property
    def result(self) -> Result:
        gearbox, case = self.worst.axis.gearbox, self.case
        try:
            return check_gearbox(gearbox, case)
        except InputError as error:  # the typed figures are for another ratio
            return check_gearbox(gearbox, LoadCase(case.name, open_items=(str(error), *case.open_items)))

    def state_of(self, check: Check) -> State | None:
        """Return the instant that decides a check, if one does."""
        worst = self.worst
        if not worst.states or check.side == "input":
            return None
        if check.stop_state is not None:
            return worst.stop_bearing_states[check.stop_state] if worst.stop_bearing_states else None
        if check.quantity == "stop torque":
            return worst.stop_state
        if check.quantity in ("torque", "mean torque"):
            return None if check.quantity == "mean torque" and worst.cycle else worst.states[0]
        return None if check.state is None else worst.states[check.state]

    def contributions(self, check: Check) -> list[Share]:
        """Return the parts and loads that have a share in a check, the largest first."""
        if check.quantity is None:
            return []
        if check.side == "input" and self.on_input and check.state is not None:
            wrenches = self.on_input.wrenches.T * self.on_input.acting[check.state]
            return shares([load.label for load in self.on_input.loads], wrenches, check.quantity, 0)
        if (state := self.state_of(check)) is None:
            return []
        labels, wrenches = items_in(state, self.worst.mechanism, self.worst.link)
        return shares(labels, wrenches, check.quantity, bearing_depth_mm(self.worst.axis.operating_point))

    def noted(self, *notes: str) -> AxisLoads:
        return replace(self, found=replace(self.found, notes=(*self.found.notes, *notes)))

    def warned(self, warning: str) -> AxisLoads:
        return replace(self, found=replace(self.found, warnings=(warning, *self.found.warnings)))

    def doubted(self, *items: str) -> AxisLoads:
        return replace(self, found=replace(self.found, open_items=(*self.found.open_items, *items)))

    def tried(self, item: str, *cases: LoadCase) -> AxisLoads:
        """Leave the verdict open, as it is another in one of these cases."""
        return replace(self.doubted(item), trials=(*self.trials, *((item, case) for case in cases)))

    @property
    def every_case(self) -> list[LoadCase]:
        """The cases that another gearbox would have to pass, as far as this one has brought them up."""
        return [self.case, *(case for _, case in self.trials), *([self.hardest.case] if self.hardest else [])]

    @cached_property
    def on_input(self) -> InputLoads | None:
        """Moves have no row each, so with them a load on the input counts at any instant."""
        axis = self.worst.axis
        segments = () if axis.plan.profile else axis.segment_names
        return InputLoads(axis.input_loads, segments, axis.input_estimates) if axis.input_loads else None
