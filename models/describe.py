"""From a gearbox to the description of its shape."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models import geared_unit, geared_unit_shapes, measures, shapes
from cyclo_cad.models.adapters import Adapter, find_adapter
from cyclo_cad.models.clashes import clashes_in
from cyclo_cad.models.data import dimension_names, fields
from cyclo_cad.models.draft import Clash, Draft
from cyclo_cad.models.envelope import DETAILS, Detail, Envelope
from cyclo_cad.models.keep_out import extreme_sizes, keep_out
from cyclo_cad.models.overrides import Overrides
from cyclo_cad.models.sheet import Sheet


class Construction(NamedTuple):
    measure: Callable[[Sheet], None]  # settles the dimensions
    shape: Callable[[Draft], None]  # turns them into solids, and names a plane InputFace if there is an input


CONSTRUCTIONS = {
    "flange output": Construction(measures.measure_flange_output, shapes.shape_flange_output),
    "shaft output": Construction(measures.measure_shaft_output, shapes.shape_shaft_output),
    "geared unit": Construction(geared_unit.measure_geared_unit, geared_unit_shapes.shape_geared_unit),
}


@lru_cache(maxsize=256)
def describe(
    gearbox: Gearbox,
    adapter: Adapter | str | None = None,
    detail: Detail = "mounting",
    overrides: Overrides | None = None,
) -> Envelope:
    """Return the gearbox's shape, or raise InputError if the overrides make it impossible."""
    if detail not in DETAILS:
        raise InputError(f"there is no level of detail {quoted(str(detail))}. Choose from {', '.join(DETAILS)}.")
    sheet = measured(gearbox, adapter, overrides)
    model = _mounting_model(sheet)
    if detail == "mounting":
        return model
    if not model.has_keep_out:
        raise InputError(f"{gearbox.frame.name} has no keep-out until the overrides give its housing's dimensions")
    return keep_out(model, (solid for sizes in extreme_sizes(sheet.values) for solid in _drafted(sheet, sizes).solids))


def measured(gearbox: Gearbox, adapter: Adapter | str | None, overrides: Overrides | None) -> Sheet:
    """Return the gearbox's dimensions, not yet checked against each other."""
    fitted = find_adapter(gearbox, adapter) if isinstance(adapter, str) else adapter
    sheet = Sheet(gearbox, fitted, (overrides or Overrides()).of(gearbox, fitted.code if fitted else None))
    if not sheet.text("construction"):
        raise InputError(f"there is no model of {gearbox.frame.name}")
    CONSTRUCTIONS[sheet.text("construction")].measure(sheet)
    if sheet.text("caveat"):
        sheet.left_out.append(sheet.text("caveat"))
    for name, entry in sheet.given.items():
        # What describes the bare input is simply not used while an adapter is fitted.
        if name not in sheet and not (fitted and not entry.adapter and name in measured(gearbox, None, overrides)):
            needs = f", unless one of these is given too: {', '.join(sheet.wanted)}" if sheet.wanted else ""
            raise InputError(f"{entry.place}: this dimension has no place in the model of {gearbox.frame.name}{needs}")
    return sheet


def _drafted(sheet: Sheet, sizes: dict[str, float]) -> Draft:
    draft = Draft(sheet, sizes)
    CONSTRUCTIONS[sheet.text("construction")].shape(draft)
    return draft


def _mounting_model(sheet: Sheet) -> Envelope:
    dimensions = {name: sheet.values[name] for name in dimension_names() if name in sheet}
    draft = _drafted(sheet, {name: size.value for name, size in dimensions.items()})
    # Solids can only be sliced once their steps are known to be in order.
    if clashes := draft.clashes or [clash for solid in draft.solids for clash in clashes_in(solid)]:
        raise _refusal(sheet, clashes)
    fits = {name: sheet.text(f"{name}_fit") for name in dimensions if f"{name}_fit" in fields()}
    return Envelope(
        frame=sheet.gearbox.frame.name,
        adapter=sheet.adapter.code if sheet.adapter else None,
        detail="mounting",
        solids=tuple(draft.solids),
        faces=tuple(draft.faces),
        callouts=tuple(draft.callouts.values()),
        input_face_z=next((face.z for face in draft.faces if face.name == "InputFace"), 0),
        mass_kg=sheet.fact("mass_kg"),
        left_out=tuple(sheet.left_out),
        dimensions=dimensions,
        fits={name: fit for name, fit in fits.items() if fit},
    )


def _refusal(sheet: Sheet, clashes: list[Clash]) -> InputError:
    """Report the clash that the user had the most part in."""
    clash = max(clashes, key=lambda clash: len({clash.one, clash.other} & sheet.given.keys()))
    one, other = (
        f"{name} ({sheet[name]:g} {sheet.values[name].unit}, {sheet.values[name].provenance})"
        for name in (clash.one, clash.other)
    )
    places = [sheet.given[name].place for name in (clash.one, clash.other) if name in sheet.given]
    message = f"{one} clashes with {other}: {clash.cause}"
    if places:
        return InputError(f"{places[0]}: {message}")
    return InputError(f"{sheet.gearbox.frame.name}: {message}. This follows from your {', '.join(sheet.given)}.")
