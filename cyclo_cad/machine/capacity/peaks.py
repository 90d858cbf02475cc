"""The number of torque peaks goes in steps. The peak that would be one too many grows evenly, and stands for it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.peaks import sampled_peaks
from cyclo_cad.checks.result import Check
from cyclo_cad.mechanics.arrays import Array

_WORTH_FINDING = 0.8  # of the rating


class Peaks(NamedTuple):
    rating_nm: float  # a peak above it counts
    allowed: int  # in one cycle

    @staticmethod
    def of(check: Check) -> Peaks | None:
        if check.id != "peak_cycles" or check.limit is None:
            return None
        rating, time, _, life = (term.number for term in check.terms[:4])
        return Peaks(rating, int(check.limit * time / (3600 * life))) if life else None

    def shares(self, torques_nm: Array) -> Array:
        """Take cycles of shape (samples, cycles) to that peak over the rating, or to 0 where it is far below."""
        sizes, found = np.abs(torques_nm) / self.rating_nm, np.zeros(torques_nm.shape[1])
        before, after = (np.roll(torques_nm, way, axis=0) * np.sign(torques_nm) / self.rating_nm for way in (1, -1))
        humps = np.count_nonzero((sizes > _WORTH_FINDING) & (sizes > before + 1e-9) & (sizes >= after - 1e-9), axis=0)
        for at in np.flatnonzero(humps > self.allowed):
            highest = np.sort(sampled_peaks(torques_nm[:, at]))[::-1] / self.rating_nm
            found[at] = highest[self.allowed] if len(highest) > self.allowed else 0.0
        return np.where(found > _WORTH_FINDING, found, 0.0)
