"""One axis's angle over time, as pieces of constant jerk, from a designer's moves or from recorded angles."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array, Indices

PROFILES = ("trapezoid", "s-curve")
MAX_MOVES = 1000
SHORTEST_RAMP_S = 1e-6


@dataclass(frozen=True)
class Move:
    """From rest to rest, then a dwell. An S-curve's acceleration rises and falls evenly, to twice a trapezoid's."""

    angle_deg: float = 0.0
    time_s: float = 0.0
    dwell_s: float = 0.0
    ramp_s: float | None = None  # to start, and again to stop; None: a third of the time
    profile: str = "trapezoid"
    process_torque_nm: float = 0.0  # resists the move
    holding_torque_nm: float = 0.0  # acts in the dwell, in the worse direction

    def __post_init__(self) -> None:
        sizes = {
            "time": self.time_s,
            "dwell": self.dwell_s,
            "ramp": self.ramp_s or 0.0,
            "process torque": self.process_torque_nm,
            "holding torque": self.holding_torque_nm,
        }
        for name, size in (sizes | {"angle": abs(self.angle_deg)}).items():
            if not 0 <= size < math.inf:
                raise InputError(f"the {name} {'cannot be negative' if size < 0 else 'is not a finite number'}")
        if self.profile not in PROFILES:
            raise InputError(f"the profile {quoted(self.profile)} is not known. Choose from {', '.join(PROFILES)}.")
        if self.time_s + self.dwell_s == 0 or (self.angle_deg and not self.time_s):
            raise InputError("give an angle with its time, or a dwell")
        if self.angle_deg and not SHORTEST_RAMP_S <= self.used_ramp_s <= self.time_s / 2 * (1 + 1e-9):
            raise InputError(f"the ramp must last more than 0 s and at most half of the move's {self.time_s:g} s")
        if self.holding_torque_nm and not self.dwell_s:
            raise InputError("the holding torque acts in the dwell, and this move has none")
        if self.process_torque_nm and not self.angle_deg:
            raise InputError("a process torque resists a move; at rest, give it as the holding torque")

    @property
    def used_ramp_s(self) -> float:
        return self.time_s / 3 if self.ramp_s is None else self.ramp_s


@dataclass(frozen=True, eq=False)
class Profile:
    """One row for each piece, with the state at its start."""

    durations_s: Array
    angles: Array
    speeds: Array
    accelerations: Array
    jerks: Array
    process_torques_nm: Array
    holding_torques_nm: Array
    moves: Indices  # the move that each piece belongs to
    advance: float  # the angle between start and end

    @property
    def total_s(self) -> float:
        return float(self.durations_s.sum())

    @property
    def starts_s(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self.durations_s)[:-1]])

    @property
    def top_speeds(self) -> Array:
        """Of each piece, the larger size of the speeds at its two ends."""
        _, at_end, _ = self.state(np.arange(len(self.durations_s)), self.durations_s)
        return np.maximum(np.abs(self.speeds), np.abs(at_end))

    def scaled(self, factor: float, shift: float = 0.0) -> Profile:
        """Return the same motion in another coordinate. Its process and holding loads stay as they are."""
        rates = {name: factor * getattr(self, name) for name in ("speeds", "accelerations", "jerks", "advance")}
        return replace(self, angles=factor * self.angles + shift, **rates)

    def state(self, pieces: Indices, elapsed_s: Array) -> tuple[Array, Array, Array]:
        """Return angle, speed and acceleration at these times into these pieces."""
        speed, acceleration, jerk = self.speeds[pieces], self.accelerations[pieces], self.jerks[pieces]
        return (
            self.angles[pieces] + elapsed_s * (speed + elapsed_s * (acceleration / 2 + elapsed_s * jerk / 6)),
            speed + elapsed_s * (acceleration + elapsed_s * jerk / 2),
            acceleration + elapsed_s * jerk,
        )


def profile_of_moves(moves: Sequence[Move], start_deg: float = 0.0) -> Profile:
    if not 0 < len(moves) <= MAX_MOVES:
        raise InputError(f"give from 1 to {MAX_MOVES} moves, not {len(moves)}")
    rows, numbers = [], []
    start = math.radians(start_deg)
    for number, move in enumerate(moves):
        pieces = [piece for piece in _pieces(move, start) if piece[0] > 1e-9 * move.time_s]
        rows += pieces
        numbers += [number] * len(pieces)
        start += math.radians(move.angle_deg)
    durations, angles, speeds, accelerations, jerks, process, holding = np.array(rows).T
    advance = math.radians(math.fsum(move.angle_deg for move in moves))
    return Profile(durations, angles, speeds, accelerations, jerks, process, holding, np.array(numbers), advance)


def _pieces(move: Move, angle: float) -> list[tuple[float, ...]]:
    rows: list[tuple[float, ...]] = []
    end, speed = angle + math.radians(move.angle_deg), 0.0
    for time, acceleration, jerk in _phases(move):
        rows.append((time, angle, speed, acceleration, jerk, move.process_torque_nm, 0.0))
        angle += time * (speed + time * (acceleration / 2 + time * jerk / 6))
        speed += time * (acceleration + time * jerk / 2)
    return [*rows, (move.dwell_s, end, 0.0, 0.0, 0.0, 0.0, move.holding_torque_nm)]


def _phases(move: Move) -> list[tuple[float, float, float]]:
    """Return each phase's time, first acceleration and jerk."""
    if not move.angle_deg:
        return [(move.time_s, 0.0, 0.0)]
    ramp = min(move.used_ramp_s, move.time_s / 2)
    mean = math.radians(move.angle_deg) / (move.time_s - ramp) / ramp
    cruise = (move.time_s - 2 * ramp, 0.0, 0.0)
    if move.profile == "trapezoid":
        return [(ramp, mean, 0.0), cruise, (ramp, -mean, 0.0)]
    half, jerk = ramp / 2, 4 * mean / ramp
    return [(half, 0.0, jerk), (half, 2 * mean, -jerk), cruise, (half, 0.0, -jerk), (half, -2 * mean, jerk)]


def profile_of_angles(times_s: Array, angles_deg: Array, rates: tuple[Array, Array] | None = None) -> Profile:
    """Return the motion whose speed changes evenly from the middle of one time step to the middle of the next.

    `rates` take the place of plain differences: each step's speed, and the acceleration at its start, in degrees.
    """
    angles, steps = np.radians(angles_deg), np.diff(times_s)
    durations = np.concatenate([[steps[0] / 2], (steps[:-1] + steps[1:]) / 2, [steps[-1] / 2]])
    speeds = np.radians(rates[0]) if rates else np.diff(angles) / steps
    inner = np.radians(rates[1][1:]) if rates else np.diff(speeds) / durations[1:-1]
    accelerations = np.pad(inner, 1, mode="edge")
    starts = np.concatenate([[speeds[0] - accelerations[0] * durations[0]], speeds])
    # A piece must not overshoot into a reversal that the rows do not show.
    before, after = np.concatenate([speeds[:1], speeds]), np.concatenate([speeds, speeds[-1:]])
    way = np.sign(before + after) * (before * after >= 0)
    starts -= way * np.minimum(np.minimum(way * starts, way * (starts + accelerations * durations)), 0)
    none = np.zeros(len(angles))
    return Profile(
        durations,
        np.concatenate([angles[:1], (angles[:-1] + angles[1:]) / 2]),
        starts,
        accelerations,
        jerks=none,
        process_torques_nm=none,
        holding_torques_nm=none,
        moves=np.zeros(len(angles), dtype=np.intp),
        advance=float(angles[-1] - angles[0]),
    )


def describe_moves(moves: Sequence[Move], unit: str = "deg") -> str:
    """Return the moves in words, with the ramp and the profile that each one got."""
    shown = [_describe(move, unit) for move in moves[:6]]
    return "; ".join(shown) + (f"; and {len(moves) - len(shown)} more" if len(moves) > len(shown) else "")


def _describe(move: Move, unit: str) -> str:
    if not move.angle_deg:
        return f"dwell {move.time_s + move.dwell_s:g} s"
    ramps = f"ramps of {move.used_ramp_s:.3g} s" + (" by default" if move.ramp_s is None else "")
    dwell = f", dwell {move.dwell_s:g} s" if move.dwell_s else ""
    return f"{move.angle_deg:g} {unit} in {move.time_s:g} s ({move.profile}, {ramps}){dwell}"
