"""From a gearbox to the description of its shape."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cyclo_cad.catalogue.designation import split_part_number
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.constructions import (
    cyclo_6000_dimensions,
    cyclo_6000_solids,
    fine_cyclo_dimensions,
    fine_cyclo_solids,
)
from cyclo_cad.models.constructions.builder import Clash, SolidBuilder
from cyclo_cad.models.constructions.clashes import clashes_in
from cyclo_cad.models.constructions.keep_out import extreme_sizes, keep_out
from cyclo_cad.models.dimensions.adapters import Adapter, find_adapter
from cyclo_cad.models.dimensions.overrides import Overrides
from cyclo_cad.models.dimensions.resolver import DimensionResolver
from cyclo_cad.models.dimensions.tables import dimension_names, fields
from cyclo_cad.models.envelope import DETAILS, Detail, Envelope


class Construction(NamedTuple):
    measure: Callable[[DimensionResolver], None]  # settles the dimensions
    shape: Callable[[SolidBuilder], None]  # turns them into solids, and names a plane InputFace if there is an input


CONSTRUCTIONS = {
    "flange output": Construction(fine_cyclo_dimensions.measure_flange_output, fine_cyclo_solids.shape_flange_output),
    "shaft output": Construction(fine_cyclo_dimensions.measure_shaft_output, fine_cyclo_solids.shape_shaft_output),
    "geared unit": Construction(cyclo_6000_dimensions.measure_geared_unit, cyclo_6000_solids.shape_geared_unit),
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
    resolver = measured(gearbox, adapter, overrides)
    model = _mounting_model(resolver)
    if detail == "mounting":
        return model
    if not model.has_keep_out:
        raise InputError(f"{gearbox.frame.name} has no keep-out until the overrides give its housing's dimensions")
    space = keep_out(
        model, (solid for sizes in extreme_sizes(resolver.values) for solid in _drafted(resolver, sizes).solids)
    )
    return replace(space, left_out=(*space.left_out, *filter(None, [resolver.text("protruding")])))


def find_detail(designation: str, detail: str | None = None) -> str:
    """Return the level of detail that a part number or `detail` names."""
    _, _, is_keep_out = split_part_number(designation)
    if not is_keep_out:
        return DETAILS[0] if detail is None else detail
    if detail not in (None, "keep-out"):
        raise InputError(f"{quoted(designation)} is a keep-out, but {quoted(str(detail))} is given too; keep one")
    return "keep-out"


def measured(gearbox: Gearbox, adapter: Adapter | str | None, overrides: Overrides | None) -> DimensionResolver:
    """Return the gearbox's dimensions, not yet checked against each other."""
    resolver = dimensions_of(gearbox, adapter, overrides)
    for name, entry in resolver.given.items():
        # What describes the bare input is simply not used while an adapter is fitted.
        if name in resolver or (resolver.adapter and not entry.adapter and name in measured(gearbox, None, overrides)):
            continue
        needs = f", unless one of these is given too: {', '.join(resolver.wanted)}" if resolver.wanted else ""
        raise InputError(f"{entry.place}: this dimension has no place in the model of {gearbox.frame.name}{needs}")
    return resolver


def dimensions_of(gearbox: Gearbox, adapter: Adapter | str | None, overrides: Overrides | None) -> DimensionResolver:
    """As `measured`, but an override that has no place in the model is passed over."""
    fitted = find_adapter(gearbox, adapter) if isinstance(adapter, str) else adapter
    resolver = DimensionResolver(
        gearbox, fitted, (overrides or Overrides()).of(gearbox, fitted.code if fitted else None)
    )
    if not resolver.text("construction"):
        raise InputError(f"there is no model of {gearbox.frame.name}")
    CONSTRUCTIONS[resolver.text("construction")].measure(resolver)
    resolver.left_out += filter(None, map(resolver.text, ("caveat", "protruding")))
    return resolver


def clashes_of(resolver: DimensionResolver) -> list[Clash]:
    return _clashes(drafted_with(resolver, {}))


def drafted_with(resolver: DimensionResolver, sizes: dict[str, float]) -> SolidBuilder:
    """Return the solids with some sizes changed, be they possible or not."""
    return _drafted(resolver, {name: size.value for name, size in resolver.values.items()} | sizes)


def _clashes(builder: SolidBuilder) -> list[Clash]:
    # Solids can only be sliced once their prisms are known to be in order.
    return builder.clashes or [clash for solid in builder.solids for clash in clashes_in(solid)]


def _drafted(resolver: DimensionResolver, sizes: dict[str, float]) -> SolidBuilder:
    builder = SolidBuilder(resolver, sizes)
    CONSTRUCTIONS[resolver.text("construction")].shape(builder)
    return builder


def _mounting_model(resolver: DimensionResolver) -> Envelope:
    dimensions = {name: resolver.values[name] for name in dimension_names() if name in resolver}
    builder = _drafted(resolver, {name: size.value for name, size in dimensions.items()})
    if clashes := _clashes(builder):
        raise _refusal(resolver, clashes)
    fits = {name: resolver.text(f"{name}_fit") for name in dimensions if f"{name}_fit" in fields()}
    return Envelope(
        frame=resolver.gearbox.frame.name,
        adapter=resolver.adapter.code if resolver.adapter else None,
        detail="mounting",
        solids=tuple(builder.solids),
        faces=tuple(builder.faces),
        callouts=tuple(builder.callouts.values()),
        input_face_z=next((face.z for face in builder.faces if face.name == "InputFace"), 0),
        mass_kg=resolver.fact("mass_kg"),
        left_out=tuple(resolver.left_out),
        dimensions=dimensions,
        fits={name: fit for name, fit in fits.items() if fit},
    )


def _refusal(resolver: DimensionResolver, clashes: list[Clash]) -> InputError:
    """Report the clash that the user had the most part in."""
    clash = max(clashes, key=lambda clash: len({clash.one, clash.other} & resolver.given.keys()))
    one, other = (
        f"{name} ({resolver[name]:g} {resolver.values[name].unit}, {resolver.values[name].provenance})"
        for name in (clash.one, clash.other)
    )
    places = [resolver.given[name].place for name in (clash.one, clash.other) if name in resolver.given]
    message = f"{one} clashes with {other}: {clash.cause}"
    if places:
        return InputError(f"{places[0]}: {message}")
    return InputError(f"{resolver.gearbox.frame.name}: {message}. This follows from your {', '.join(resolver.given)}.")
