"""Takes moves and ranges that are stated at one joint to the gearbox that drives it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.mechanics.arrays import Array, motionless
from cyclo_cad.mechanics.linkage.closure import Closure
from cyclo_cad.mechanics.linkage.constraints import Constraints
from cyclo_cad.mechanics.linkage.layout import Cluster, Members
from cyclo_cad.mechanics.profiles import Profile

_STEP = math.radians(1)  # of the gearbox or the load, whichever is faster
_LEAST_PIECES = 4
_MOST_PIECES = 20_000


def led_by(cluster: Cluster, leader: int, link: int) -> Cluster:
    """Return the cluster with a passive link as an input, in the place of one."""
    swap = {leader: link, link: leader}
    inputs, passive = (tuple(swap.get(at, at) for at in links) for links in (cluster.inputs, cluster.passive))
    return cluster._replace(inputs=inputs, passive=passive)


class Conversion:
    """From one link's coordinate to that of the input that leads it."""

    def __init__(self, members: Members, cluster: Cluster | None, leader: int, link: int) -> None:
        self.rate, self.is_even, self._closure = 1.0, True, None
        if cluster is None or link == leader:
            return
        swapped = led_by(cluster, leader, link)
        constraints = Constraints(members, swapped)
        slopes = constraints.as_drawn()[:, constraints.rows(swapped.passive)]
        if np.linalg.matrix_rank(slopes, SLACK if cluster.welds else 1e-9) < len(swapped.passive):
            raise InputError("it is drawn at a dead point, from which the gearbox could turn either way")
        closure = Closure(members, swapped)
        self._row, self._column = cluster.links.index(leader), swapped.inputs.index(link)
        self._unit = float(constraints.units[cluster.links.index(link)])
        self.rate, self.is_even = float(closure.rates[self._row, self._column]), leader in closure.geared(link)
        self._closure = None if self.is_even else closure

    def motion(self, motion: Array) -> Array:
        """Both have positions, speeds and accelerations as rows."""
        if self._closure is None:
            return self.rate * motion
        given = np.zeros((3, len(self._closure.cluster.inputs), motion.shape[1]))
        given[:, self._column] = motion
        return self._closure.motion(given)[:, self._row]

    def positions(self, positions: Array) -> Array:
        return np.asarray(self.motion(motionless(positions))[0])

    def profile(self, profile: Profile) -> Profile:
        """An uneven one is cut into short pieces, each with the right acceleration and speed at both ends."""
        if self.is_even:
            return profile.scaled(self.rate)
        every, fastest = np.arange(len(profile.durations_s)), profile.top_speeds
        counts = np.where(fastest > 0, _LEAST_PIECES, 1)
        for _ in range(3):
            pieces = every.repeat(counts)
            durations = (profile.durations_s / counts)[pieces]
            into = (np.arange(len(pieces)) - (np.cumsum(counts) - counts)[pieces]) * durations
            first, last = (self.motion(np.array(profile.state(pieces, at))) for at in (into, into + durations))
            steps = np.maximum(np.abs(last[0] - first[0]), (fastest / self._unit)[pieces] * durations)
            finer = (
                np.ceil(np.maximum.reduceat(steps, np.cumsum(counts) - counts) / _STEP - 0.2).clip(1).astype(int)
                * counts
            )
            if (finer == counts).all() or finer.sum() > _MOST_PIECES:
                break
            counts = finer
        jerks = (last[2] - first[2]) / durations
        return replace(
            profile,
            durations_s=durations,
            angles=first[0],
            speeds=first[1],
            accelerations=(last[1] - first[1]) / durations - jerks * durations / 2,
            jerks=jerks,
            process_torques_nm=profile.process_torques_nm[pieces],
            holding_torques_nm=profile.holding_torques_nm[pieces],
            moves=profile.moves[pieces],
            advance=float(last[0, -1] - first[0, 0]),
        )
