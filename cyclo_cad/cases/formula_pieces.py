"""Cuts a formula into pieces of constant jerk, which have its exact speeds at their ends."""

from __future__ import annotations

import numpy as np

from cyclo_cad.cases.formula import Term, switches
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.profiles import Profile
from cyclo_cad.progress import pulse

MAX_PIECES = 20_000

_LOOKS = 4096  # even steps, so that no narrow pulse is passed over
_PROBES = np.array([0.0, 0.2361, 0.5, 0.8541, 1.0])  # in each piece; uneven, so that no wave can hide between them
_TOLERANCES = np.array([1e-5, 1e-4, 5e-4])  # of the stroke, the top speed and the largest acceleration
_SHORTEST = 1e-8  # of the whole time


def pieces_of(term: Term, start_s: float, end_s: float) -> tuple[Profile, Array]:
    """Return the profile, and the formula's position, speed and acceleration at the end of each piece."""
    looks = np.linspace(start_s, end_s, _LOOKS + 1)
    edges, shortest = _branch_edges(term, looks), _SHORTEST * (end_s - start_s)
    while len(edges) <= MAX_PIECES:
        pulse()
        durations, middles, count = np.diff(edges), (edges[:-1] + edges[1:]) / 2, len(edges) - 1
        pieces = np.concatenate([np.tile(np.arange(count), len(_PROBES)), np.searchsorted(edges, looks[1:-1]) - 1])
        times = np.concatenate([*(edges[:-1] + np.outer(_PROBES[:-1], durations)), edges[1:], looks[1:-1]])
        exact = term.at(times, middles[pieces])
        if not (is_finite := (np.abs(exact) < 1e30).all(axis=0)).all():
            raise InputError(f"has no finite position, speed or acceleration at {times[~is_finite].min():.4g} s")
        first, last = exact[:, :count], exact[:, (len(_PROBES) - 1) * count : len(_PROBES) * count]
        profile = _profile(durations, first, last)
        errors = np.abs(np.array(profile.state(pieces, times - edges[pieces])) - exact)
        # Sampling finds the top speed only at the end of a piece.
        errors[1] = np.maximum(errors[1], np.abs(exact[1]) - np.maximum(np.abs(first[1]), np.abs(last[1]))[pieces])
        sizes = np.array([np.ptp(exact[0]), *np.abs(exact[1:]).max(axis=1)])
        rough = np.unique(pieces[(errors > (_TOLERANCES * sizes + 1e-9)[:, None]).any(axis=0)])
        if not len(rough):
            return profile, last
        if durations[rough].min() < 2 * shortest:
            raise InputError(f"changes too abruptly at {middles[rough[durations[rough].argmin()]]:.4g} s")
        edges = np.sort(np.concatenate([edges, middles[rough]]))
    raise InputError(f"has too many waves for the limit of {MAX_PIECES} pieces. Give one short cycle of it")


def _branch_edges(term: Term, looks: Array) -> Array:
    found = [looks[:1]]
    for argument, value in dict.fromkeys(switches(term)):
        if argument.kind == "time":
            found.append(np.array([value]))
            continue
        pulse()
        is_below = argument.at(looks)[0] < value
        steps = np.flatnonzero(is_below[:-1] != is_below[1:])
        early, late = looks[steps], looks[steps + 1]
        for _ in range(44 if len(steps) else 0):
            middle = (early + late) / 2
            is_early = (argument.at(middle)[0] < value) == is_below[steps]
            early, late = np.where(is_early, middle, early), np.where(is_early, late, middle)
        found.append(late)
    edges, shortest = np.unique(np.concatenate(found)), _SHORTEST * (looks[-1] - looks[0])
    edges = edges[(edges >= looks[0]) & (edges < looks[-1] - shortest)]
    return np.append(edges[np.diff(edges, prepend=-np.inf) > shortest], looks[-1])


def _profile(durations: Array, first: Array, last: Array) -> Profile:
    """What rounding leaves of a speed in a pause would count as motion."""
    speeds = np.array([first[1], last[1]])
    speeds[np.abs(speeds) < 1e-9 * np.abs(speeds).max()] = 0
    jerks, none = (last[2] - first[2]) / durations, np.zeros(len(durations))
    accelerations = (speeds[1] - speeds[0]) / durations - jerks * durations / 2
    advance = float(last[0, -1] - first[0, 0])
    return Profile(durations, first[0], speeds[0], accelerations, jerks, none, none, none.astype(np.intp), advance)
