"""Finds bodies that cannot move against each other although no one joint says so."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array

SLACK = 1e-4  # of a unit twist, in metres or radians

Pair = tuple[str, str]

_MOST_BODIES = 200  # in loops; the work grows with their cube


def braced_pairs(ties: Sequence[tuple[Pair, Array]]) -> list[Pair]:
    """Each tie is two bodies, with a row for each relative twist that it prevents."""
    ties = _in_loops(ties)
    bodies = {name: at for at, name in enumerate(dict.fromkeys(name for pair, _ in ties for name in pair))}
    if not any(len(held) for _, held in ties) or len(bodies) > _MOST_BODIES:
        return []
    signs = np.eye(len(bodies))
    rows = np.vstack([np.kron(signs[bodies[first]] - signs[bodies[second]], held) for (first, second), held in ties])
    _, sizes, directions = np.linalg.svd(rows)
    motions = directions[np.count_nonzero(sizes > SLACK) :].reshape(-1, len(bodies), 6)
    resting = [
        ((first, second), held)
        for (first, second), held in ties
        if np.abs(motions[:, bodies[first]] - motions[:, bodies[second]]).max() < 10 * SLACK
    ]
    return [pair for pair, _ in _in_loops(resting)]  # one alone only pauses, as a piston does at the end of its stroke


def _in_loops(ties: Sequence[tuple[Pair, Array]]) -> Sequence[tuple[Pair, Array]]:
    while True:
        counts = Counter(name for pair, _ in ties for name in pair)
        inner = [(pair, held) for pair, held in ties if min(counts[name] for name in pair) > 1]
        if len(inner) == len(ties):
            return ties
        ties = inner
