"""The instants at which the motion of one or more axes is evaluated."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.profiles import Profile

MAX_SAMPLES = 500_000
RPM = 30 / math.pi  # of 1 rad/s

_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
_STEPS_IN_A_PHASE = 8
_MANY_PHASES = 2000  # beyond this they are the rows of a recording, and short enough as they are


@dataclass(frozen=True, eq=False)
class Samples:
    """Gauss points, whose durations add up to the cycle's, and both ends of each phase, which have no duration.

    The first give means, the second the exact peaks. All but the first two fields have a row for each axis.
    """

    times_s: Array
    durations_s: Array
    angles: Array
    speeds: Array
    accelerations: Array
    directions: Array  # -1, 0 or 1; at the ends of a move, where the speed is zero, still the move's
    process_torques_nm: Array
    holding_torques_nm: Array
    moves: Indices


def sample(profiles: Sequence[Profile], largest_step: float = math.inf, paces: Array | None = None) -> Samples:
    """Sample axes that start together, until the longest ends; shorter ones repeat.

    No axis turns further than `largest_step` in a step of two samples; with `paces`, no axis's travel times its pace.
    """
    edges = _edges(profiles)
    lengths, middles = np.diff(edges), (edges[:-1] + edges[1:]) / 2
    located = [_locate(profile, middles) for profile in profiles]
    speeds = np.array([profile.top_speeds[pieces] for profile, (_, pieces, _) in zip(profiles, located, strict=True)])
    fastest = (speeds if paces is None else paces[:, None] * speeds).max(axis=0)
    fewest = np.where(fastest > 0, _STEPS_IN_A_PHASE if len(lengths) <= _MANY_PHASES else 1, 1)
    phases, fractions, shares = _points(np.maximum(np.ceil(fastest * lengths / largest_step), fewest))
    from_middle = (fractions - 0.5) * lengths[phases]
    rows = [
        _axis(profile, repeats[phases], pieces[phases], middle_s[phases], from_middle)
        for profile, (repeats, pieces, middle_s) in zip(profiles, located, strict=True)
    ]
    return Samples(middles[phases] + from_middle, shares * lengths[phases], *map(np.array, zip(*rows, strict=True)))


def _require_few(samples: float) -> None:
    if samples > MAX_SAMPLES:
        raise InputError(f"the motion needs more than the limit of {MAX_SAMPLES} samples; give one short cycle of it")


def _edges(profiles: Sequence[Profile]) -> Array:
    """Return every time at which an axis starts a piece, and the end."""
    total = max(profile.total_s for profile in profiles)
    _require_few(4 * max(total / profile.total_s * len(profile.durations_s) for profile in profiles))
    if min(profile.durations_s.min() for profile in profiles) < 1e-10 * total:
        raise InputError(f"a phase of the motion is too short to compute within a cycle of {total:g} s")
    starts = [np.add.outer(np.arange(0, total, profile.total_s), profile.starts_s).ravel() for profile in profiles]
    edges = np.unique(np.minimum(np.concatenate([*starts, [total]]), total))
    return edges[np.diff(edges, prepend=-math.inf) > 1e-13 * total]  # edges that differ by rounding are one


def _locate(profile: Profile, times_s: Array) -> tuple[Array, Indices, Array]:
    """Return for each time the repeats completed, the piece, and the time into it."""
    repeats, into = np.divmod(times_s, profile.total_s)
    starts = profile.starts_s
    pieces = np.searchsorted(starts, into, side="right") - 1
    return repeats, pieces, into - starts[pieces]


def _points(steps: Array) -> tuple[Indices, Array, Array]:
    """Return each sample's phase, how far through it the sample lies, and its share of the phase's time."""
    _require_few(2 * (steps + 1).sum())
    counts = 2 * (steps.astype(np.intp) + 1)
    phases = np.repeat(np.arange(len(counts)), counts)
    inner = np.arange(len(phases)) - (np.cumsum(counts) - counts)[phases] - 1
    fractions = (inner // 2 + _GAUSS_POINTS[inner % 2]) / steps[phases]
    return phases, np.clip(fractions, 0, 1), np.where((fractions > 0) & (fractions < 1), 0.5 / steps[phases], 0.0)


def _axis(profile: Profile, repeats: Array, pieces: Indices, middle_s: Array, from_middle_s: Array) -> tuple:
    angles, speeds, accelerations = profile.state(pieces, middle_s + from_middle_s)
    speeds[np.abs(speeds) < 1e-7 * profile.top_speeds[pieces]] = 0  # rounding at the end of a move is no reversal
    directions = np.sign(np.where(speeds == 0, profile.state(pieces, middle_s)[1], speeds))
    return (
        angles + repeats * profile.advance,
        speeds,
        accelerations,
        directions,
        profile.process_torques_nm[pieces],
        profile.holding_torques_nm[pieces],
        profile.moves[pieces],
    )
