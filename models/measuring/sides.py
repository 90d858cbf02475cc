"""Which faces turn with the output, the input or neither."""

from collections import defaultdict

from cyclo_cad.models.measuring.reading import Reading
from cyclo_cad.models.measuring.view import NEAR, Extent


def sides_of(reading: Reading) -> tuple[tuple[str, ...], dict[int, str]]:
    """Return the side of each patch and of each solid. A solid is on the side of the features that it has."""
    extents = reading.view.extents
    known: dict[int, set[str]] = defaultdict(set)
    placed: dict[int, set[str]] = defaultdict(set)
    by_place = [_by_place(reading, extent) for extent in extents]
    for patch, side in reading.sides.items():
        known[extents[patch].solid].update([side] if side else ["output", "housing"])
    for extent, side in zip(extents, by_place, strict=True):
        placed[extent.solid].add(side)
    solids = {}
    for solid, places in placed.items():
        sides = known.get(solid) or places
        if len(sides) == 1:
            solids[solid] = next(iter(sides))
        else:
            solids[solid] = "both" if solid in known else ""
    patches = tuple(
        side if (side := solids[extent.solid]) not in ("both", "") else reading.sides.get(patch, by_place[patch])
        for patch, extent in enumerate(extents)
    )
    return patches, solids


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
