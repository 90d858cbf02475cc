"""What a shape has beyond one assembled gearbox, or beyond our model of it."""

import math
from collections.abc import Iterator

from cyclo_cad.errors import InputError
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.measuring.reading import Reading, millimetres
from cyclo_cad.models.measuring.view import AS_PRINTED, NEAR

_WIDEST_GAP = 0.05  # of the outer diameter; a simplified model may leave out a ring or a seal


def require_one_gearbox(reading: Reading) -> None:
    if reading.bolted_on:
        raise InputError(f"another part is bolted onto its {reading.bolted_on}. Give the gearbox alone.")
    first, *others = sorted((extent.back, extent.front) for extent in reading.view.extents)
    reach = first[1]
    for back, front in others:
        if back - reach > _WIDEST_GAP * reading.printed.sizes["outer_diameter"]:
            raise InputError(
                f"its solids lie {millimetres(back - reach)} mm apart along the axis, as in an exploded view. "
                "Give the gearbox alone, and assembled."
            )
        reach = max(reach, front)


def overhangs(reading: Reading, keep_out: Envelope) -> Iterator[str]:
    """Say where the shape needs more room than the model that is built from its dimensions."""
    if reading.face is None:
        return
    extents, face = reading.view.extents, reading.face.z
    beyond = {
        "at the output end": max(at.front for at in extents) - face - keep_out.front,
        "at the input end": keep_out.back - (min(at.back for at in extents) - face),
        "to the side": max(at.outer for at in extents) - keep_out.max_radius,
    }
    for where, size in beyond.items():
        if size > AS_PRINTED + NEAR:
            yield f"The shape stands {math.ceil(10 * size - NEAR) / 10:g} mm out of our keep-out {where}. Leave room."
