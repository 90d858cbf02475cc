"""Speeds and accelerations from a table of angles. Only what its noise can explain is smoothed away."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases import angle_peaks as peaks
from cyclo_cad.cases.angle_noise import Noise
from cyclo_cad.cases.angle_peaks import largest_near
from cyclo_cad.cases.trace.standstill import Mask, runs
from cyclo_cad.mechanics.arrays import Array

_TOLERATED = 0.06  # of the largest acceleration: noise that can add more is smoothed
_LARGEST_SPEED_STEP = 0.25  # of the top speed; a ramp of fewer rows hides its acceleration
_MATERIAL = 0.3  # of the largest acceleration
_ENDS_APART = 0.05  # of the top speed
_SHORTEST_PAUSE = 16  # rows
_SETTLING = 0.005  # of the top speed, and of the stroke
_SHORTEST_SETTLING_S = 0.1
_MOST_ROWS = 100_000


class Motion(NamedTuple):
    """In degrees and seconds. The last row is the first of the next cycle, and has no acceleration of its own."""

    times: Array
    angles: Array
    speeds: Array  # from each row to the next
    accelerations: Array
    jumps: Mask  # the rows whose acceleration the table does not show
    ends_meet: bool  # it ends at the speed with which it starts
    smoothed_s: float  # 0 if the rows are taken as they are
    noise_share: float  # the most that noise adds, as a share of the largest acceleration


class _Smoothed(NamedTuple):
    """Evenly spaced rows under a bell curve. Time counts in rows."""

    width: float
    angles: Array
    speeds: Array
    accelerations: Array
    doubt: float  # the most that noise adds to an acceleration
    band: float  # and to the distance between two angles

    @property
    def stride(self) -> int:
        return max(round(self.width), 1)

    @property
    def peak(self) -> float:
        """Away from the ends, which may not meet."""
        edge = 3 * self.stride
        return float(np.abs(self.accelerations[edge:-edge]).max())


def motion_of(times: Array, angles: Array, noise: Noise) -> Motion:
    motion = _measured(times, angles, noise)
    settling = _settling(motion)
    speeds, accelerations = (np.where(settling, 0.0, rows) for rows in (motion.speeds, motion.accelerations))
    return motion._replace(speeds=speeds, accelerations=accelerations)


def _settling(motion: Motion) -> Mask:
    """A servo's last hundredths of a degree are a pause. As motion they would raise the rating."""
    sizes, steps, pushes = np.abs(motion.speeds), np.diff(motion.times), np.abs(motion.accelerations)
    slow = (sizes <= _SETTLING * sizes.max()) & (pushes <= _TOLERATED * pushes.max())
    starts, lengths = runs(slow)
    gets_nowhere = np.add.reduceat(sizes * steps, starts) <= _SETTLING * min(np.ptp(motion.angles), 100)
    return slow & np.repeat(gets_nowhere & (np.add.reduceat(steps, starts) >= _SHORTEST_SETTLING_S), lengths)


def _measured(times: Array, angles: Array, noise: Noise) -> Motion:
    steps = np.diff(times)
    speeds = np.diff(angles) / steps
    before, after = steps[:-1], steps[1:]
    between = (before + after) / 2
    inner = np.diff(speeds) / between
    doubts = noise.bound(np.column_stack([1 / before, 1 / before + 1 / after, 1 / after])) / between
    top = float(np.abs(speeds).max())
    peak = max(float(np.abs(inner).max()), top / times[-1])  # at one speed, there is none to compare the noise with
    if (share := float(doubts.max()) / (peak or 1)) > _TOLERATED:
        return _smoothed_motion(times, angles, noise)
    accelerations = np.concatenate([inner[:1], inner])
    changes = np.abs(np.diff(speeds, prepend=speeds[0]))
    jumps = peaks.too_brief(np.concatenate([inner[-1:], inner]), 1) & (np.abs(accelerations) > _MATERIAL * peak)
    jumps |= (changes > _LARGEST_SPEED_STEP * top) & ~peaks.in_a_wave(accelerations)
    jumps &= changes > 1e-6 * top  # what a calculation leaves at a constant speed
    gained = inner[[0, -1]] * steps[[0, -1]] / 2  # in the half steps at the ends
    apart = abs(speeds[0] - speeds[-1] - gained.sum())
    ends_meet = apart <= min(_ENDS_APART * top + np.abs(gained).sum(), _LARGEST_SPEED_STEP * top)
    still = _pauses(angles[:-1], np.abs(accelerations) <= doubts.max() + 1e-6 * peak, 2 * noise.size_deg, 0)
    accelerations = peaks.with_peaks_between_rows(accelerations) * (1 + share / 2)  # noise can lower a peak too
    speeds, accelerations = _at_rest(still, _without_flicker(speeds, steps, 2 * noise.size_deg), accelerations)
    return Motion(times, angles, speeds, accelerations, jumps, bool(ends_meet), 0.0, share)


def _smoothed_motion(times: Array, angles: Array, noise: Noise) -> Motion:
    """Smooth until the noise is small beside the largest acceleration, but less wherever that would lose motion."""
    count = int(np.clip(round(times[-1] / np.median(np.diff(times))), len(times) - 1, _MOST_ROWS))
    even, step = np.linspace(0, times[-1], count + 1, retstep=True)
    angles = np.interp(even, times, angles)
    if len(even) != len(times) or np.abs(even - times).max() > 1e-3 * step:  # straight lines cut the curve's corners
        cut = _smooth(angles, min(2.0, count / 16), noise).peak * (np.quantile(np.diff(times), 0.9) / step) ** 2 / 8
        noise = noise._replace(step_deg=noise.step_deg + float(cut))
    levels = [_smooth(angles, 0.0, noise)]
    while levels[-1].doubt > _TOLERATED * levels[-1].peak and (width := 2 ** (len(levels) / 2 - 1.5)) < count / 16:
        levels.append(_smooth(angles, width, noise))
    widest = levels[-1]
    speeds, accelerations = np.zeros((2, count))
    brief, detailed = np.zeros((2, count), dtype=bool)
    highest, lowest = (way * largest_near(way * widest.accelerations, 3 * widest.stride) for way in (1, -1))
    for level in reversed(levels):
        lost = np.maximum(level.accelerations - highest, lowest - level.accelerations) > level.doubt + widest.doubt
        rows = (largest_near(lost.astype(float), 6 * level.stride) > 0) | (level is widest)
        if rows.any():
            wider, reach = _smooth(angles, max(2 * level.width, 0.8), noise), 4 * level.stride
            speeds[rows] = peaks.with_peaks_unsmoothed(level.speeds, wider.speeds, reach)[rows]
            accelerations[rows] = peaks.with_peaks_unsmoothed(level.accelerations, wider.accelerations, reach)[rows]
            is_real = np.abs(level.accelerations) > max(1.5 * level.doubt, _MATERIAL * widest.peak)
            brief = np.where(rows, peaks.too_brief(level.accelerations, level.stride) & is_real, brief)
            brief |= lost & (np.abs(level.accelerations) > widest.peak) & (level.doubt > level.peak / 2)
            detailed |= rows & (level is not widest)

    edge = 2 * widest.stride
    ends_meet = not (brief[:edge].any() or brief[-edge:].any())
    if not ends_meet:  # what the jump from end to start would take is no load of the real cycle
        edge = min(3 * edge, count // 2 - 1)
        accelerations, brief = np.pad(accelerations[edge:-edge], edge), np.pad(brief[edge:-edge], edge)
    quiet = ~detailed & (np.abs(widest.accelerations) <= widest.doubt + _TOLERATED * widest.peak)
    speeds = _without_flicker(speeds, np.ones(count), widest.band * ~detailed)
    speeds, accelerations = _at_rest(_pauses(widest.angles, quiet, widest.band, widest.width), speeds, accelerations)
    share = widest.doubt / max(widest.peak, widest.doubt)
    smoothed_s = max(4 * widest.width, 1) * float(step)
    return Motion(even, angles, speeds / step, accelerations / step**2, brief, ends_meet, smoothed_s, share)


def _smooth(angles: Array, width: float, noise: Noise) -> _Smoothed:
    """The bell has no negative weight, so it never rings, and it runs on into the next cycle."""
    reach, count = math.ceil(4.5 * width), len(angles) - 1
    offsets = np.arange(-reach, reach + 1)
    bell = np.exp(-0.5 * (offsets / width) ** 2) if width else np.ones(1)
    bell /= bell.sum()
    around = np.zeros(count)
    np.add.at(around, offsets % count, bell)
    advance = _end(angles[::-1], width, noise) - _end(angles, width, noise)
    trend = advance / count * np.arange(count)
    smooth = np.fft.irfft(np.fft.rfft(angles[:-1] - trend) * np.fft.rfft(around), count) + trend
    speeds = np.diff(smooth, append=smooth[0] + advance)
    doubt = float(noise.bound(np.diff(np.pad(bell, 2), 2)))
    return _Smoothed(width, smooth, speeds, speeds - np.roll(speeds, 1), doubt, 2 * float(noise.bound(bell)))


def _end(angles: Array, width: float, noise: Noise) -> float:
    """Return the first angle with less of its scatter, which would be a step between one cycle and the next."""
    rows = np.arange(min(4 + round(3 * width), len(angles)))
    fitted = np.polynomial.polynomial.polyfit(rows, angles[rows], 2)[0]
    scatter = noise._replace(step_deg=0.0).size_deg
    return float(np.clip(fitted, angles[0] - scatter, angles[0] + scatter))


def _pauses(angles: Array, quiet: Mask, band: float, width: float) -> Mask:
    """Return the stretches that stay within the noise. Creep does so for a while, but in the end it gets somewhere."""
    still = np.zeros(len(angles), dtype=bool)
    band = 1.01 * band + 1e-9 * float(np.ptp(angles))
    reach = max(_SHORTEST_PAUSE // 2, round(3 * width))
    while 2 * reach < len(angles):
        padded = np.pad(angles, reach, mode="edge")
        travel = (largest_near(padded, reach) + largest_near(-padded, reach))[reach:-reach]
        middles = np.pad(travel <= band, reach).astype(float)
        level = quiet & (largest_near(middles, reach)[reach:-reach] > 0)
        starts, lengths = runs(level)
        spread = np.maximum.reduceat(angles, starts) - np.minimum.reduceat(angles, starts)
        still |= level & np.repeat((spread <= 3 * band) & (lengths > reach), lengths)
        reach *= 4
    return still


def _at_rest(still: Mask, speeds: Array, accelerations: Array) -> tuple[Array, Array]:
    speeds = np.where(still & np.append(still[1:], True), 0.0, speeds)
    stands = (speeds == 0) & (np.concatenate([speeds[:1], speeds[:-1]]) == 0)
    return speeds, np.where(stands, 0.0, accelerations)


def _without_flicker(speeds: Array, steps: Array, band: float | Array) -> Array:
    """A swing to one side that gets no further than the noise is no reversal."""
    starts, lengths = runs(np.sign(speeds))
    travel = np.repeat(np.abs(np.add.reduceat(speeds * steps, starts)), lengths)
    return np.where((travel <= 1.01 * band) | (np.abs(speeds) < 1e-9 * np.abs(speeds).max()), 0.0, speeds)
