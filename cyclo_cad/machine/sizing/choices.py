"""What may be put on one axis: a gearbox, its motor and their adapter."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from cyclo_cad.cases.load_case import LoadCase, Motor
from cyclo_cad.catalogue.gearbox import Gearbox, series_names
from cyclo_cad.catalogue.type_code import built_like
from cyclo_cad.errors import InputError
from cyclo_cad.machine.input_stages import is_direct
from cyclo_cad.machine.model import IN_OTHER_PARTS, Drive, Machine
from cyclo_cad.machine.result import AxisResult
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.motor_fit import Fit, adapter_for
from cyclo_cad.selection import Filters, exclusions, figure_of, gearboxes_in, size_of


@dataclass(frozen=True)
class Wishes:
    filters: Filters = field(default_factory=Filters)
    kept: tuple[str, ...] = ()  # the labels or names of the drives that stay as they are
    motors: tuple[Motor, ...] = ()  # to pick from
    strict: bool = False
    # What a document allows, by the drives' names:
    alike: tuple[tuple[str, ...], ...] = ()  # each group gets one choice, which holds for all of it
    same_frame: tuple[str, ...] = ()  # only the ratio can change

    @classmethod
    def from_json(cls, content: Mapping[str, Any]) -> Wishes:
        """Take back what `dataclasses.asdict` made, in another process."""
        filters = Filters(**{**content["filters"], "series": tuple(content["filters"]["series"])})
        return cls(filters, tuple(content["kept"]), tuple(Motor(**at) for at in content["motors"]), content["strict"])


class Choice(NamedTuple):
    gearbox: Gearbox
    motor: Motor | None = None  # from the list. None: the drive keeps its own

    @property
    def mass_kg(self) -> float:
        """Infinite where the gearbox's is not printed."""
        return figure_of(self.gearbox, "mass_kg", math.inf) + (self.motor.mass_kg or 0.0 if self.motor else 0.0)

    @property
    def diameter_mm(self) -> float:
        return figure_of(self.gearbox, "outer_diameter_mm", math.inf)


class Offer(NamedTuple):
    choices: list[Choice]  # the smallest frame first, then the smallest motor, then the highest ratio
    left_out: Counter[str]  # why gearboxes are not among them


def offer_for(axis: AxisResult, drive: Drive, wishes: Wishes) -> Offer:
    """`drive` is the one that the user has stated, and `axis` has its speeds."""
    case = replace(axis.loads.case, motor=Motor()) if wishes.motors else axis.loads.case
    if case.ratio is None and drive.case.cycle and drive.case.cycle.depends_on_ratio:
        case = replace(case, ratio=drive.gearbox.ratio)
    machine, left_out = axis.burden.topology.machine, Counter[str]()
    by_frame: dict[str, list[Gearbox]] = {}
    filters, frame = _for_edition(wishes.filters, drive), drive.gearbox.frame
    if keeps_frame := drive.name in wishes.same_frame:
        low, high = filters.min_ratio, filters.max_ratio
        filters = Filters(edition=frame.edition.id, series=(frame.series,), min_ratio=low, max_ratio=high)
    for gearbox in (at for at in _catalogue(drive.gearbox, filters) if not keeps_frame or at.frame is frame):
        if reason := next(_exclusions(gearbox, case, filters, axis), ""):
            left_out[reason] += 1
        else:
            by_frame.setdefault(gearbox.frame.name, []).append(gearbox)
    motors = sorted(wishes.motors, key=lambda motor: (motor.mass_kg or math.inf, motor.rated_torque_nm or math.inf))
    choices = []
    for ratios in by_frame.values():
        fitting = [
            motor for motor in motors if not (fit := _fit(machine, drive, ratios[0], motor)) or not fit.obstacles
        ]
        if motors and not fitting:
            left_out["no listed adapter takes a motor of the list"] += len(ratios)
        ratios.sort(key=lambda gearbox: -gearbox.ratio)
        choices += [Choice(gearbox, motor) for motor in (fitting if motors else [None]) for gearbox in ratios]
    if is_weighed(axis) and any(choice.mass_kg < math.inf for choice in choices):
        unweighed = {choice.gearbox for choice in choices if choice.mass_kg == math.inf}
        left_out.update("mass not printed" for _ in unweighed)
        choices = [choice for choice in choices if choice.gearbox not in unweighed]
    return Offer(choices, left_out)


def is_weighed(axis: AxisResult) -> bool:
    """Whether the mass of what is chosen here loads any gearbox."""
    topology = axis.burden.topology
    return topology.owner(axis.drive.housing) != GROUND and not is_in_other_parts(topology.machine, axis.drive)


def is_in_other_parts(machine: Machine, drive: Drive) -> bool:
    return any((part.name, part.mass_origin) == (drive.housing, IN_OTHER_PARTS) for part in machine.parts)


def adapter_of(machine: Machine, drive: Drive, choice: Choice) -> str | None:
    """Return the listed adapter that takes the motor. For a motor whose flange is not known, the present one stays."""
    if fit := _fit(machine, drive, choice.gearbox, choice.motor or drive.case.motor):
        return None if fit.obstacles else fit.adapter.code
    present = None if choice.motor else drive.envelope.adapter
    return present if present and any(at.code == present for at in adapters_of(choice.gearbox)) else None


def _fit(machine: Machine, drive: Drive, gearbox: Gearbox, motor: Motor) -> Fit | None:
    present = drive.envelope.adapter or ""
    return _adapter_for(gearbox.frame.gearboxes[0], motor, present) if is_direct(machine, drive) else None


_adapter_for = lru_cache(maxsize=8192)(adapter_for)


def _for_edition(filters: Filters, drive: Drive) -> Filters:
    """A drive stays in its edition, unless the filters lead out of it."""
    own = drive.gearbox.frame.edition
    is_own = not filters.edition and all(name in own.series for name in series_names(filters.series))
    return replace(filters, edition=own.id) if is_own else filters


@lru_cache(maxsize=32)
def _catalogue(model: Gearbox, filters: Filters) -> list[Gearbox]:
    found = []
    for gearbox in sorted(gearboxes_in(filters), key=size_of):
        try:
            found.append(built_like(model, gearbox))
        except InputError:  # this size is not made with the model's motor or bearing
            continue
    return list(dict.fromkeys(found))


def _exclusions(gearbox: Gearbox, case: LoadCase, filters: Filters, axis: AxisResult) -> Iterator[str]:
    yield from exclusions(gearbox, case, filters)
    if axis.burden.input_loads and not describe(gearbox.frame.gearboxes[0]).input_face_z:
        yield "no input shaft for the load on it"
