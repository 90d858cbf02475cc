"""The ways in which the joints of redundant loops can give way, of which the worst bounds a gearbox's bearing loads.

With rigid links and elastic joints, the spare forces solve a weighted least squares problem. Whatever the weights, its
solution lies between those in which just enough forces and moments vanish. A gearbox is stiffer than any other joint.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.linkages.skeleton import Loop, Row, Skeleton
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.layout import Members, Pin, Sharing

MAX_MESHED = 4  # loops that share joints
MAX_MIXES = 6000  # of the ways of all loops

_MOST_WAYS = 700  # of loops that share joints. Where they have more, some are drawn by lot
_DRAWN_WAYS = 160
_FORCE, _MOMENT = 0, 1
_FIRST, _SECOND, _GEARBOX = 1e10, 1e5, 1e-3  # how much they yield, against the other joints

Way = frozenset[tuple[Row, int, float]]


def sharings_of(skeleton: Skeleton, loops: Sequence[Loop], slopes: Array) -> tuple[Sharing, ...]:
    """`slopes` has six rows for each loop, and a column for each passive link."""
    found, members = [], skeleton.members
    for numbers in _meshed(loops):
        rows = list(dict.fromkeys(row for number in numbers for row in loops[number].rows))
        equations = np.vstack([slopes[6 * number : 6 * number + 6] for number in numbers])
        count = len(equations) - int(np.linalg.matrix_rank(equations, SLACK) if equations.size else 0)
        if count and any(map(_is_gearbox, rows)):
            if len(numbers) > MAX_MESHED:
                raise InputError(f"is one of more than the limit of {MAX_MESHED} redundant loops that share joints")
            pins = _pins(skeleton, rows)
            choices = [list(_of_one_loop(members, _giving(loops[number]))) for number in numbers]
            is_drawn = math.prod(map(len, choices)) > _MOST_WAYS and len(numbers) > 1
            ways = (
                _drawn(rows)
                if is_drawn
                else dict.fromkeys(frozenset().union(*at) for at in itertools.product(*choices))
            )
            kindest = np.array([[[_FIRST if _is_gearbox(row) else 1.0] * 2 for row in rows]])
            found.append(
                Sharing(numbers, count, pins, np.array([_yielding(at, rows) for at in ways]), kindest, is_drawn)
            )
    if math.prod(len(at.ways) for at in found) > MAX_MIXES:
        raise InputError(f"is in loops that can share their spare forces in more than the limit of {MAX_MIXES} ways")
    return tuple(found)


def _pins(skeleton: Skeleton, rows: list[Row]) -> tuple[Pin, ...]:
    """A slide on the loops' frame bears where its carriage is."""
    frame = min(end for row in rows for end in skeleton.ends(row))
    holders = (tuple(end for end in skeleton.ends(row) if end != frame) for row in rows)
    return tuple(
        Pin(row.links[-1], skeleton.members[row.links[-1]].frame[:3, 3], ends or (frame,))
        for row, ends in zip(rows, holders, strict=True)
    )


def _is_gearbox(row: Row) -> bool:
    return isinstance(row.step.edge, int)


def _giving(loop: Loop) -> list[Row]:
    return [row for row in loop.rows if not _is_gearbox(row)] or list(loop.rows)


def _meshed(loops: Sequence[Loop]) -> list[tuple[int, ...]]:
    """Group the loops that share a joint that can give way. No force passes from one group to another."""
    groups: list[tuple[int, ...]] = []
    for number, loop in enumerate(loops):
        near = [group for group in groups if any({*_giving(loop)} & {*_giving(loops[at])} for at in group)]
        groups = [*(group for group in groups if group not in near), (*itertools.chain(*near), number)]
    return groups


def _drawn(rows: list[Row]) -> Iterator[Way]:
    """Always the same, in whatever order the joints are stated."""
    named = {min(at.name for at in edge.joints): row for row in rows if isinstance(edge := row.step.edge, Bundle)}
    parts = list(itertools.product([named[name] for name in sorted(named)], (_FORCE, _MOMENT)))
    for weights in _FIRST ** np.random.default_rng(0).random((_DRAWN_WAYS, len(parts))):
        yield frozenset((row, part, weight) for (row, part), weight in zip(parts, weights.tolist(), strict=True))


def _of_one_loop(members: Members, rows: list[Row]) -> Iterator[Way]:
    """One joint floats along its axis and one tilts, or two tilt. A slide has no point about which it would."""
    for first, second in itertools.product(rows, repeat=2):
        slides = [all(members[link].slides for link in row.links) for row in (first, second)]
        yield frozenset([(first, _FORCE, _FIRST), (second, _MOMENT, _SECOND)])
        if first == second and slides[0]:
            yield frozenset([(first, _MOMENT, _FIRST), (first, _FORCE, _SECOND)])
        elif first != second and not any(slides):
            yield frozenset([(first, _MOMENT, _FIRST), (second, _MOMENT, _SECOND)])


def _yielding(way: Way, rows: list[Row]) -> Array:
    weights = np.array([[_GEARBOX if _is_gearbox(row) else 1.0] * 2 for row in rows])
    for row, part, weight in way:
        weights[rows.index(row), part] = max(weight, weights[rows.index(row), part])
    return weights
