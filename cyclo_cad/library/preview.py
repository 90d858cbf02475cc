"""What a frame's page shows of one model. It is a script, since a page opened from a folder may load nothing else.

The shape goes as slices, which the browser extrudes: a few kilobytes, where a mesh would take hundreds.
"""

import json
import math
from itertools import pairwise

from cyclo_cad.library.models import Model
from cyclo_cad.library.rendering import render
from cyclo_cad.models.envelope import Holes, Layer, Solid
from cyclo_cad.models.outlines import Outline


def preview_script(model: Model) -> bytes:
    content = {
        "name": model.name,
        "details": {
            envelope.detail: {
                "solids": [_solid(solid) for solid in envelope.solids],
                "warning": render("unconfirmed.html", envelope=envelope),
            }
            for envelope in (model.mounting, model.keep_out)
            if envelope
        },
        "dimensions": render("dimensions.html", envelope=model.mounting),
    }
    return f"receiveModel({json.dumps(content, separators=(',', ':'))});\n".encode()


def colour_code(solid: Solid) -> str:
    return "#" + bytes(round(255 * share) for share in solid.colour).hex()


def _solid(solid: Solid) -> dict[str, object]:
    stretches: list[Layer | Holes] = [*solid.layers, *solid.holes]
    levels = sorted({round(z, 4) for stretch in stretches for z in (stretch.front, stretch.back)}, reverse=True)
    slices = []
    for front, back in pairwise(levels):
        middle = (front + back) / 2
        layer = next(layer for layer in solid.layers if layer.back <= middle <= layer.front)
        slices.append(
            {
                "front": front,
                "back": back,
                "outside": _outline(layer.outside.outline),
                "inside": _outline(layer.inside.outline) if layer.inside else None,
                "rings": [at for at, ring in enumerate(solid.holes) if ring.back < middle < ring.front],
            }
        )
    rings = [
        {"radius": ring.diameter / 2, "centres": [[round(x, 3), round(y, 3)] for x, y in ring.centres]}
        for ring in solid.holes
    ]
    return {"name": solid.name, "colour": colour_code(solid), "slices": slices, "rings": rings}


def _outline(outline: Outline) -> list[list[float]]:
    """Return [x, y] where a line starts, and [radius, start, sweep] in degrees for an arc about the axis."""
    return [
        [round(number, 4) for number in (side.radius, math.degrees(side.start_angle), math.degrees(side.sweep))]
        if side.radius
        else [round(number, 4) for number in side.start]
        for side in outline.segments
    ]
