"""One gearbox in one load case: the figures that several checks share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from cyclo_cad.cases.cycle import Cycle, Side
from cyclo_cad.cases.emergency_stop import StopTorque
from cyclo_cad.cases.input_stage import InputStage
from cyclo_cad.cases.load_case import DriveElement, LoadCase
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.catalogue.tables import Facts
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import cited, cited_if, derived, factor, supplied, within
from cyclo_cad.checks.result import Term
from cyclo_cad.checks.stage_force import force_terms, with_thrust

LONGEST_CYCLE_S = 600
NO_CYCLE = "The case has no cycle."
NO_MOTION = "Nothing moves in this cycle."


@dataclass(frozen=True, eq=False)
class OperatingPoint:
    gearbox: Gearbox
    case: LoadCase
    element_at_peak: bool = False  # in place of the catalogue's mean torque

    @property
    def facts(self) -> Facts:
        return self.gearbox.facts

    def fact(self, symbol: str, name: str) -> Term | None:
        return cited_if(symbol, self.facts.fields[name].label, self.facts.number(name))

    def stated(self, symbol: str, label: str, value: float, unit: str) -> Term:
        """Return a figure of the case that is typed in a case file, but computed for an assembly."""
        if self.case.basis == "typed":
            return supplied(symbol, label, value, unit)
        return derived(symbol, label, value, unit, "the assembly's loads")

    def method(self, name: str) -> str:
        fact = self.facts.text(name)
        return fact.value if fact else ""

    @cached_property
    def ratio(self) -> Term:
        term = self.fact("i", "exact_ratio") or Term("i", "Ratio", self.gearbox.ratio, "", "printed", "designation")
        if self.case.fixed == "flange" and (offset := self.facts.number("housing_ratio_offset")):
            formula = f"{term.number:g} {'+' if offset.value > 0 else '-'} {abs(offset.value):g}"
            return derived("i", "Ratio with the housing turning", term.number + offset.value, "", formula)
        return term

    @cached_property
    def ratio_rulings(self) -> tuple[str, ...]:
        exact = (rulings.EXACT_RATIO,) if self.gearbox.exact_ratio != self.gearbox.ratio else ()
        return (*exact, rulings.HOUSING_TURNS) if self.case.fixed == "flange" else exact

    @cached_property
    def cycle(self) -> Cycle | None:
        """The case's cycle, if it can be computed with."""
        cycle = self.case.cycle
        return cycle if cycle and cycle.is_sound else None

    @cached_property
    def motion(self) -> Cycle | None:
        """The cycle, if anything moves in it."""
        return self.cycle if self.cycle and self.cycle.wear(self.ratio.number, 0) > 0 else None

    @property
    def why_no_motion(self) -> str:
        return NO_MOTION if self.cycle else NO_CYCLE

    @property
    def rated_by_life(self) -> bool:
        return self.method("rating_method") == "life"

    @cached_property
    def speed_terms(self) -> tuple[Term, ...]:
        """The steps to the mean input speed, which is the last of them; none without motion."""
        if not self.motion:
            return ()
        turns = derived("Σtn", "Time x input speed", self.motion.wear(self.ratio.number, 0), "s rpm", "sum of t x |n1|")
        time = self.counted_time(self.motion) if self.rated_by_life else self.moving_time(self.motion)
        mean = derived("n1m", "Mean input speed", turns.number / time.number, "rpm", f"Σtn / {time.symbol}")
        return self.ratio, turns, time, mean

    @staticmethod
    def cycle_time(cycle: Cycle) -> Term:
        return derived("tC", "Cycle time", cycle.total_s, "s", "sum of t")

    @classmethod
    def counted_time(cls, cycle: Cycle) -> Term:
        """Return the cycle's time as the duty counts it: a long pause cools no better than a shorter one."""
        if within(cycle.total_s / cycle.repeats, LONGEST_CYCLE_S):
            return cls.cycle_time(cycle)
        seconds = max(LONGEST_CYCLE_S * cycle.repeats, cycle.moving_s)
        each = f" of each of its {cycle.repeats} repeats" if cycle.repeats > 1 else ""
        return derived(
            "tC10", "Cycle time as counted", seconds, "s", f"with the pauses shortened to make 10 minutes{each}"
        )

    @property
    def cycle_rulings(self) -> tuple[str, ...]:
        is_long = self.motion and not within(self.motion.total_s / self.motion.repeats, LONGEST_CYCLE_S)
        return (rulings.LONG_CYCLE,) if is_long else ()

    @staticmethod
    def moving_time(cycle: Cycle) -> Term:
        return derived("tM", "Time in motion", cycle.moving_s, "s", "sum of t without the pauses")

    @cached_property
    def mean_input_speed(self) -> Term:
        if self.speed_terms:
            return self.speed_terms[-1]
        return derived("n1m", "Mean input speed", 0, "rpm", "nothing moves")

    @cached_property
    def mean_output_speed(self) -> Term:
        return derived("n2m", "Mean output speed", self.mean_input_speed.number / self.ratio.number, "rpm", "n1m / i")

    def mean_torque_nm(self, cycle: Cycle, exponent: float) -> float:
        """Return the mean torque, weighted by turns, without the shock factor."""
        ratio = self.ratio.number
        return float((cycle.wear(ratio, exponent) / cycle.wear(ratio, 0)) ** (1 / exponent))

    @cached_property
    def top_speed(self) -> Term | None:
        """The highest input speed that the case states or implies."""
        case, ratio, label = self.case, self.ratio.number, "Top input speed"
        found = []
        if case.max_input_speed_rpm is not None:
            found.append(supplied("n1max", label, case.max_input_speed_rpm, "rpm"))
        if (at_output := case.max_output_speed_rpm) is not None:
            found.append(derived("n1max", label, at_output * ratio, "rpm", f"{at_output:g} rpm at the output x i"))
        if self.cycle and not any(within(self.cycle.fastest_input_rpm(ratio), term.number) for term in found):
            return derived("n1max", label, self.cycle.fastest_input_rpm(ratio), "rpm", "the cycle's fastest step")
        return max(found, key=lambda term: term.number, default=None)

    @cached_property
    def peak_torque(self) -> Term | None:
        found = []
        if self.cycle:
            peak = self.cycle.peak_torque_nm * self.cycle.torque_scale(self.ratio.number)
            found.append(derived("T2A", "Peak torque", peak, "Nm", "the cycle's largest |T|"))
        if self.case.peak_torque_nm is not None:
            found.append(self.stated("T2A", "Peak torque", abs(self.case.peak_torque_nm), "Nm"))
        return max(found, key=lambda term: term.number, default=None)

    @cached_property
    def computed_stop(self) -> StopTorque | None:
        if not self.case.emergency_stop:
            return None
        return self.case.emergency_stop.torque(self.case, self.ratio.number, self.input_inertia_kgm2)

    @property
    def input_inertia_kgm2(self) -> float | None:
        own = self.facts.number("input_inertia_kgm2")
        return own.value if own else None

    @cached_property
    def stop_terms(self) -> tuple[Term, ...]:
        """The steps to the emergency stop torque, which is the last of them."""
        found: list[tuple[Term, ...]] = []
        if (stated := self.case.emergency_stop_torque_nm) is not None:
            found.append((self.stated("T2S", "Emergency stop torque", abs(stated), "Nm"),))
        if self.computed_stop and self.computed_stop.torque_nm is not None:
            by_motor = self.case.emergency_stop and self.case.emergency_stop.by
            gear = (self.ratio, self.fact("JG", "input_inertia_kgm2")) if by_motor else ()
            found.append((*filter(None, gear), *(Term(*row) for row in self.computed_stop.terms)))
        return max(found, key=lambda terms: terms[-1].number, default=())

    @property
    def stop_torque(self) -> Term | None:
        return self.stop_terms[-1] if self.stop_terms else None

    @cached_property
    def output_factors(self) -> tuple[Term, Term]:
        given = self.case.factors
        shock = factor("Bf2", "Shock factor", given.shock)
        if given.named_shock and (own := self.facts.number(f"{given.named_shock}_shock_factor")):
            shock = cited("Bf2", f"Shock factor for '{given.named_shock}'", own)
        return factor("Cf2", "Coupling factor", given.coupling), shock

    @cached_property
    def stage(self) -> InputStage:
        """What is between the motor and the input. Without anything, one that changes nothing."""
        return self.case.input_stage or InputStage(1.0, 1.0, 0.0, 0.0)

    def stage_terms(self, *symbols: str) -> tuple[Term, ...]:
        rows = self.case.input_stage.rows if self.case.input_stage else ()
        return tuple(Term(*row) for row in rows if row[0] in symbols)

    @cached_property
    def motor_speed(self) -> tuple[Term, ...]:
        """The steps to the motor's top speed, which is the last of them."""
        if not (self.top_speed and self.case.input_stage):
            return (self.top_speed,) if self.top_speed else ()
        rpm, formula = self.top_speed.number * self.stage.ratio, f"{self.top_speed.symbol} x u"
        return self.top_speed, *self.stage_terms("u"), derived("nM", "Top speed of the motor", rpm, "rpm", formula)

    @cached_property
    def input_factors(self) -> tuple[Term, Term]:
        own, general = self.case.input_factors, self.case.factors
        return (
            factor("Cf1", "Coupling factor at the input", general.coupling if own.coupling is None else own.coupling),
            factor("Bf1", "Shock factor at the input", general.shock if own.shock is None else own.shock),
        )

    @cached_property
    def running_torque(self) -> Term | None:
        """The torque from which the catalogue finds a drive element's force: the mean, or at rest the peak."""
        exponent = self.facts.number("load_exponent")
        if not self.motion or not exponent or self.element_at_peak:
            return self.peak_torque
        mean = self.mean_torque_nm(self.motion, exponent.value)
        return derived("T2m", "Mean torque without shock", mean, "Nm", "as in the mean torque check")

    @cached_property
    def output_load(self) -> ShaftLoading | None:
        if self.case.output_supported:
            return None
        torque = self.running_torque if self.method("output_bearing") == "shaft" else self.peak_torque
        return _loading("output", self.case.output_load, self.case.output_element, (torque,) if torque else ())

    @cached_property
    def input_load(self) -> ShaftLoading | None:
        steps: tuple[Term, ...] = ()
        efficiency = self.facts.number("efficiency")
        if self.case.input_element and self.running_torque and efficiency:
            torque = self.running_torque.number / (efficiency.value * self.ratio.number)
            at_input = derived("T1", "Input torque", torque, "Nm", f"{self.running_torque.symbol} / (η x i)")
            steps = (self.running_torque, cited("η", "Efficiency", efficiency), self.ratio, at_input)
        return _loading("input", self.case.input_load, self.case.input_element, steps, self.case.input_stage)


@dataclass(frozen=True)
class ShaftLoading:
    """A shaft's load states, with the steps that gave a drive element's share."""

    side: Side
    states: ShaftLoads
    terms: tuple[Term, ...] = ()

    @property
    def index(self) -> int:
        """The digit in this side's symbols."""
        return 1 if self.side == "input" else 2


def _loading(
    side: Side,
    states: ShaftLoads | None,
    element: DriveElement | None,
    torque: tuple[Term, ...],
    stage: InputStage | None = None,
) -> ShaftLoading | None:
    if states and not states.is_sound:
        return None  # the procedure reports it, and nothing passes
    if not element or not torque:
        return ShaftLoading(side, states) if states else None
    radius = supplied("r0", "Pitch radius", element.pitch_radius_mm, "mm")
    newtons = 1000 * torque[-1].number / radius.number
    force = derived("Fe", "Force of the drive element", newtons, "N", f"1000 x {torque[-1].symbol} / r0")
    states = states or replace(ShaftLoads.of([0, 0, 0], [0, 0], 0), gives_axial=False)
    forces = force_terms(stage, force) if stage else (force,)
    loaded = replace(states, loose_radial=(forces[-1].number, element.distance_mm), gives_radial=True)
    loaded = with_thrust(loaded, stage, newtons, radius.number) if stage else loaded
    return ShaftLoading(side, loaded, (*torque, radius, *forces))
