"""The blocks of our own model and screws, as they are built and at the ends of their uncertainties."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.machine.model import Drive
from cyclo_cad.mechanics.blocks import FAR, Block, with_runs
from cyclo_cad.models.constructions.cyclo_6000_solids import Footed
from cyclo_cad.models.constructions.keep_out import extreme_sizes
from cyclo_cad.models.describe import describe, dimensions_of, drafted_with
from cyclo_cad.models.dimensions.overrides import Overrides, parse_overrides
from cyclo_cad.models.envelope import Envelope, Face, Holes, Prism, Solid
from cyclo_cad.models.outlines import Keyed, Plate, Rectangle
from cyclo_cad.models.screws import Screws
from cyclo_cad.progress import each

_NAMES = {"housing_front": "housing", "housing_rear": "housing", "input": "input shaft", "input_key": "input key"}
_AROUND_A_HOLE_MM = 1.0
_MOST_LENGTHS = 5


class Draft(NamedTuple):
    """The model with one choice of its unconfirmed sizes."""

    solids: tuple[Solid, ...]
    faces: tuple[Face, ...]
    sign: int = 0  # of the sizes that are not varied one by one

    def level(self, *names: str) -> float:
        """Return that of the first of these faces that there is, or else of the output's."""
        return next((face.z for name in names for face in self.faces if face.name == name), 0.0)

    def holes(self, name: str) -> Holes | None:
        return next((ring for solid in self.solids for ring in solid.holes if ring.name == name), None)


def mounting_model(drive: Drive) -> Envelope:
    if drive.envelope.detail == "mounting":
        return drive.envelope
    return describe(drive.gearbox, drive.envelope.adapter, "mounting", _parsed(json.dumps(drive.overrides)))


def drafts_of(drive: Drive) -> tuple[Draft, ...]:
    """Return every mix of the ends of the lengths that move its outside, with all other sizes low and then high."""
    return _drafts(drive.gearbox, drive.envelope.adapter, json.dumps(drive.overrides))


@lru_cache(maxsize=256)
def _parsed(overrides: str) -> Overrides | None:
    return None if overrides == "null" else parse_overrides(overrides, "overrides")


@lru_cache(maxsize=256)
def _drafts(gearbox: Gearbox, adapter: str | None, overrides: str) -> tuple[Draft, ...]:
    resolver = dimensions_of(gearbox, adapter, _parsed(overrides))
    ends = extreme_sizes({name: size for name, size in resolver.values.items() if not size.confirmed})

    def levels(sizes: dict[str, float]) -> list[float]:
        solids = (solid for solid in drafted_with(resolver, sizes).solids if solid.name != "input")
        return [z for solid in solids for prism in solid.outside for z in (prism.front, prism.back)]

    built = levels({})
    lengths = [name for name, size in ends[1].items() if levels({name: size}) != built]
    lengths = sorted(lengths, key=lambda name: ends[0][name] - ends[1][name])[:_MOST_LENGTHS]
    found = []
    for rest, *mix in each(list(product((0, 1), repeat=len(lengths) + 1))):
        chosen = {name: ends[end][name] for name, end in zip(lengths, mix, strict=True)}
        builder = drafted_with(resolver, ends[rest] | chosen)
        found.append(Draft(tuple(builder.solids), tuple(builder.faces), 2 * rest - 1))
    return tuple(found)


@lru_cache(maxsize=4096)
def blocks_of(solid: Solid, is_mated: bool) -> tuple[Block, ...]:
    """What is mated to it may fill its holes and keyways."""
    name = _NAMES.get(solid.name, solid.name)
    if is_mated and name.endswith("key"):
        return ()
    prisms, layers, others = (*solid.outside, *solid.inside), [], []
    for front, back in pairwise(sorted({z for prism in prisms for z in (prism.front, prism.back)}, reverse=True)):
        outside, inside = (
            next((prism for prism in among if prism.front >= front and prism.back <= back), None)
            for among in (solid.outside, solid.inside)
        )
        for block in _sections(outside, is_mated) if outside else ():
            if block.y:
                others.append(block._replace(back=back, front=front, name=name))
            else:
                inner = inside.outline.max_radius if inside else -FAR
                layers.append(block._replace(back=back, front=front, inner=inner, name=name))
    blocks = [*with_runs([layer for layer in layers if not layer.is_empty]), *others]
    return without_holes(blocks, solid.holes) if is_mated else tuple(blocks)


def _sections(prism: Prism, is_mated: bool) -> list[Block]:
    def oblong(width: float, low: float, high: float) -> Block:
        across, up = width / 2, (high - low) / 2
        return Block(0, 0, -FAR, math.hypot(across, up), -across, across, -up, up, 0, low + up)

    outline = prism.outline
    if isinstance(outline, Rectangle):
        return [oblong(outline.width, outline.y_min, outline.y_max)]
    if isinstance(outline, Footed):
        sole = -outline.centre_height
        stand, foot = oblong(outline.diameter, sole, 0), oblong(outline.width, sole, sole + outline.thickness)
        return [Block(0, 0, -FAR, outline.diameter / 2), stand, foot]
    if isinstance(outline, Plate):
        half = outline.side / 2
        return [Block(0, 0, -FAR, outline.diameter / 2, -half, half, -half, half)]
    return [Block(0, 0, -FAR, outline.floor if is_mated and isinstance(outline, Keyed) else outline.max_radius)]


def without_holes(blocks: Sequence[Block], rings: Iterable[Holes]) -> tuple[Block, ...]:
    """Take out the whole ring in which holes lie: whether a part's screws or pins match them is not a clash."""
    for ring in rings:
        inner, outer = (ring.circle / 2 + sign * (ring.diameter / 2 + _AROUND_A_HOLE_MM) for sign in (-1, 1))
        left = []
        for at in blocks:
            if at.front <= ring.back or at.back >= ring.front or at.outer <= inner or at.inner >= outer:
                left.append(at)
            else:
                left += [at._replace(outer=inner), at._replace(inner=outer)]
                left += [at._replace(front=ring.back), at._replace(back=ring.front)]
        blocks = [block for block in left if not block.is_empty]
    return tuple(blocks)


def screw_blocks(screws: Screws, draft: Draft, is_mated: bool) -> Iterator[Block]:
    """Shanks are in holes of what is mated. A nut counts as the circle within its flats."""
    ring, size, built = screws.ring, screws.size, screws.ring.holes
    if screws.length is None or built is None or (holes := draft.holes(built.name)) is None:
        return
    moved_front, moved_back = holes.front - built.front, holes.back - built.back
    head_z = screws.head_z + (moved_front if built.seen_from == "front" else moved_back)
    spans = [(head_z, head_z - screws.pointing * ring.thread_mm, size.head_mm)]
    if screws.nut_z is not None:
        nut_z = screws.nut_z + moved_front
        spans.append((nut_z, nut_z + screws.pointing * size.nut_height_mm, size.nut_flats_mm))
    if not is_mated and not (draft.sign and screws.length.provenance == "estimated"):
        spans.append((head_z, head_z + screws.pointing * screws.length.value, ring.thread_mm))
    turn = draft.sign * ((ring.first_angle.uncertainty or 0) if ring.first_angle else 0)
    for angle in (math.radians(degrees + turn) for degrees in built.angles):
        x, y = (round(holes.circle / 2 * share, 6) for share in (math.cos(angle), math.sin(angle)))
        for *ends, diameter in spans:
            yield Block(min(ends), max(ends), -FAR, diameter / 2, x=x, y=y, name=f"{screws.side} screws")
