"""The joints between two rigid groups of parts, taken together, and the freedom that they leave."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.machine.model import HELD, Joint
from cyclo_cad.mechanics.arrays import Array


class Tie(NamedTuple):
    joint: Joint
    held: Array  # a row for each relative twist that it prevents

    @staticmethod
    def of(joint: Joint, origin: Array) -> Tie:
        return Tie(joint, constraints(joint.frame, origin)[[letter in HELD.get(joint.kind, "") for letter in "xyzXYZ"]])


def constraints(frame: Array, origin: Array) -> Array:
    """Return a row for a force along each of a frame's axes, then for a couple about each, as they meet a twist.

    A twist is an angular velocity, then the velocity at the origin.
    """
    axes = frame[:3, :3].T
    return np.block([[np.cross(frame[:3, 3] - origin, axes), axes], [axes, np.zeros((3, 3))]])


@dataclass(frozen=True, eq=False)
class Bundle:
    groups: tuple[str, str]
    ties: list[Tie]

    @property
    def name(self) -> str:
        return f"joint {' with '.join(quoted(tie.joint.label) for tie in self.ties)}"

    @property
    def joints(self) -> list[Joint]:
        return [tie.joint for tie in self.ties]

    @property
    def held(self) -> Array:
        return np.vstack([tie.held for tie in self.ties])

    @cached_property
    def freedoms(self) -> int:
        return 6 - (int(np.linalg.matrix_rank(held, SLACK)) if len(held := self.held) else 0)

    def across_from(self, group: str) -> str:
        """Return the other of its two groups."""
        first, second = self.groups
        return second if group == first else first

    def turns_about(self, twist: Array) -> bool:
        """Whether it is a bearing on a drive's axis."""
        return self.freedoms <= 3 and all((np.abs(tie.held @ twist) < SLACK).all() for tie in self.ties)
