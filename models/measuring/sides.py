"""Which faces turn with the output, the input or neither."""

from collections import defaultdict

from cyclo_cad.models.measuring.reading import Reading
from cyclo_cad.models.measuring.view import NEAR, Extent


def sides_of(reading: Reading) -> tuple[str, ...]:
    """Return the side of each patch. A solid whose features are all of one side has that side throughout."""
    extents = reading.view.extents
    known: dict[int, set[str]] = defaultdict(set)
    placed: dict[int, set[str]] = defaultdict(set)
    by_place = [_by_place(reading, extent) for extent in extents]
    for patch, side in reading.sides.items():
        known[extents[patch].solid].update([side] if side else ["output", "housing"])
    for extent, side in zip(extents, by_place, strict=True):
        placed[extent.solid].add(side)
    whole = {solid: min(sides) for solid, places in placed.items() if len(sides := known.get(solid) or places) == 1}
    return tuple(
        whole.get(extent.solid) or reading.sides.get(patch, by_place[patch]) for patch, extent in enumerate(extents)
    )


def _by_place(reading: Reading, extent: Extent) -> str:
    sizes = {**reading.printed.sizes, **reading.sizes}
    if reading.housing_front is None or "output_diameter" not in sizes:
        return ""
    rim = sizes["output_diameter"] / 2
    if extent.back > reading.housing_front - NEAR and extent.front > reading.housing_front + NEAR:
        is_hub = extent.outer < sizes.get("input_diameter", 0) / 2 + NEAR and "through_bore" in sizes
        return "output" if extent.outer < rim + NEAR and not is_hub else ""
    is_outside = extent.inner > rim - NEAR and extent.outer > rim + NEAR
    return "housing" if is_outside and extent.front < reading.housing_front + NEAR else ""
