"""From a surveyed shape to the dimensions of the gearbox that it is said to be. It needs no CAD kernel."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from cyclo_cad.catalogue.gearbox import Frame, Gearbox, editions, frames
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of, find_adapter
from cyclo_cad.models.measuring.angles import angles_of, datum_of
from cyclo_cad.models.measuring.extras import overhangs, require_one_gearbox
from cyclo_cad.models.measuring.housing import read_flange, read_outer
from cyclo_cad.models.measuring.input_end import adapter_misfits, motor_face, read_adapter, read_bare_input
from cyclo_cad.models.measuring.output_end import read_output_end
from cyclo_cad.models.measuring.printed import Printed, is_measurable, printed_of
from cyclo_cad.models.measuring.reading import Reading
from cyclo_cad.models.measuring.sides import sides_of
from cyclo_cad.models.measuring.survey import Survey
from cyclo_cad.models.measuring.usable import Values, as_overrides, usable_values
from cyclo_cad.models.measuring.view import AS_PRINTED, MOSTLY, View

_WRONG_UNITS = (25.4, 1 / 25.4, 1000, 0.001, 10, 0.1)


@dataclass(frozen=True, eq=False)
class Measurement:
    gearbox: Gearbox
    adapter: str | None  # as given, or as recognised
    placement: Array | None  # 4 x 4, from the gearbox's axes to the patches'; None if the output face is unknown
    values: Mapping[str, tuple[float, ...]]  # what is identified, and is not printed so
    candidates: Mapping[str, str]  # for dimensions that stay blank
    notes: tuple[str, ...]
    sides: tuple[str, ...]  # of each patch: output, housing, input, or nothing if it is unknown


def measure(survey: Survey, gearbox: Gearbox, adapter: str | None = None) -> Measurement:
    """Raises InputError if the shape contradicts the printed figures."""
    require_measurable(gearbox)
    code = find_adapter(gearbox, adapter).code if adapter else None
    reading, fitting = _best_reading(survey, gearbox, code)
    if reading.contradictions:
        causes = "; ".join(reading.contradictions[:3])
        raise InputError(f"this is not {gearbox.frame.name}: {causes}. {_what_it_is(survey, gearbox)}")
    require_one_gearbox(reading)
    if code and code not in fitting:
        none = "It has none that is printed, or a motor hides it; remove that, or leave the adapter out."
        other = f"It fits {', '.join(fitting)}." if fitting else none
        raise InputError(f"this {gearbox.frame.name} does not have the adapter {code}. {other}")
    if code is None and fitting:
        if len(fitting) == 1:
            code = fitting[0]
            reading.notes.append(f"The shape has the adapter {code}.")
        else:
            choices = ", ".join(fitting)
            reading.notes.append(f"The shape has one of the adapters {choices}. Name yours to have it measured.")
    datum, placement = datum_of(reading), None
    if reading.face:
        cosine, sine = math.cos(math.radians(datum)), math.sin(math.radians(datum))
        placement = reading.view.axes @ np.array(
            [[cosine, -sine, 0, 0], [sine, cosine, 0, 0], [0, 0, 1, reading.face.z], [0, 0, 0, 1]]
        )
    found: Values = {name: (round(float(size), 3) + 0.0,) for name, size in reading.sizes.items()}
    found |= {name: angles_of(reading, name, datum) for name in reading.angles}
    values = usable_values(reading, gearbox, code, found)
    reading.notes += overhangs(reading, describe(gearbox, code, "keep-out", as_overrides(gearbox, code, values)))
    candidates = {name: text for name, text in reading.candidates.items() if name not in values}
    return Measurement(gearbox, code, placement, values, candidates, tuple(reading.notes), sides_of(reading))


def require_measurable(gearbox: Gearbox) -> None:
    if not is_measurable(gearbox):
        raise InputError(f"no outline of {gearbox.frame.name} is printed, so nothing tells its faces apart")


def frames_matching(survey: Survey) -> list[Frame]:
    """Return the frames whose printed figures the shape does not contradict, each name once."""
    found: dict[str, Frame] = {}
    for frame in _frames_as_wide([wall.diameter for wall in survey.one.rounds]):
        if frame.name not in found and not _best_reading(survey, frame.gearboxes[0], None)[0].contradictions:
            found[frame.name] = frame
    return list(found.values())


def read_view(view: View, printed: Printed, unknown_adapter: bool = False) -> Reading:
    """Identify the features, with the view's front as the output."""
    reading = Reading(view, printed)
    motor = motor_face(reading) if "adapter_width" in printed.sizes else None
    if outer := read_outer(reading, motor.z + printed.sizes["adapter_width"] if motor else -math.inf):
        read_output_end(reading, outer)
        if motor is None:
            read_bare_input(reading, outer)
        elif not unknown_adapter:
            read_adapter(reading, outer, motor)
        read_flange(reading, outer)
    return reading


def better_of(one: Reading, other: Reading) -> Reading:
    """Return the reading from the output's end. If neither end shows itself as that, nothing is identified."""
    worse, better = sorted((one, other), key=lambda reading: (reading.evidence, -len(reading.contradictions)))
    if better.face and better.evidence > worse.evidence:
        return better
    blank = Reading(better.view, better.printed)
    blank.contradictions = better.contradictions
    blank.notes.append("No printed feature shows which end is the output, so nothing is measured.")
    return blank


def _best_reading(survey: Survey, gearbox: Gearbox, code: str | None) -> tuple[Reading, list[str]]:
    """Also return the adapters that the shape may have."""
    readings = [_with_adapter(view, gearbox, code) for view in survey]
    best = better_of(*(reading for reading, _ in readings))
    return best, next(fitting for reading, fitting in readings if reading.view is best.view)


def _with_adapter(view: View, gearbox: Gearbox, code: str | None) -> tuple[Reading, list[str]]:
    seated, fitting = {}, []
    for adapter in adapters_of(gearbox):
        if any(abs(wall.diameter - adapter.spigot.value) < AS_PRINTED for wall in view.rounds if wall.is_bore):
            trial = Reading(view, printed_of(gearbox, adapter.code))
            if face := motor_face(trial):
                seated[adapter.code] = trial.printed
                if not adapter_misfits(trial, face):
                    fitting.append(adapter.code)
    if not seated:
        return read_view(view, printed_of(gearbox)), []
    chosen = code if code in fitting else next(iter(fitting or seated))
    widths = {seated[other].sizes["adapter_width"] for other in fitting}
    reading = read_view(view, seated[chosen], unknown_adapter=chosen != code and len(widths) != 1)
    if not fitting:
        reading.notes.append("The shape has a motor adapter that is not printed, so its rear end is not measured.")
    return reading, fitting


def _frames_as_wide(diameters: list[float]) -> Iterator[Frame]:
    for frame in (frame for edition in editions() for frame in frames(edition=edition)):
        if is_measurable(gearbox := frame.gearboxes[0]):
            outer = printed_of(gearbox).sizes["outer_diameter"]
            if any(abs(diameter - outer) < AS_PRINTED for diameter in diameters):
                yield frame


def _what_it_is(survey: Survey, gearbox: Gearbox) -> str:
    if matching := frames_matching(survey):
        return f"It matches {' and '.join(frame.name for frame in matching)}."
    widest = max((wall.diameter for wall in survey.one.rounds if wall.share > MOSTLY), default=0)
    for factor in _WRONG_UNITS:
        if abs(widest * factor - printed_of(gearbox).sizes["outer_diameter"]) < AS_PRINTED:
            return f"It would be as wide if it were scaled by {factor:.4g}, so it may state the wrong unit."
    return "It matches no frame of the catalogues."
