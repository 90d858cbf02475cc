"""What a report is about: results, the files that they came from, and what is known of the assembly."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Result
from cyclo_cad.errors import InputError
from cyclo_cad.machine.governing_states import AddedTorque, GoverningState
from cyclo_cad.models.describe import describe
from cyclo_cad.models.envelope import Envelope

Vector = Sequence[float]  # x, y, z in the gearbox's frame


class SourceFile(NamedTuple):
    """The file that was checked. A project, revision or author that nobody gave is left blank."""

    name: str
    sha256: str = ""
    revision: str = ""
    note: str = ""  # such as "unsaved changes"
    project: str = ""
    author: str = ""
    saved: str = ""  # when, if the file says so

    @staticmethod
    def of(path: Path, **title_block: str) -> SourceFile:
        try:
            with path.open("rb") as file:
                return SourceFile(path.name, hashlib.file_digest(file, "sha256").hexdigest(), **title_block)
        except OSError as error:
            raise InputError(f"{path}: cannot read the file: {error.strerror}") from None


class Arrow(NamedTuple):
    label: str
    point_mm: Vector
    vector: Vector  # in N or Nm
    kind: Literal["force", "torque"] = "force"


class Picture(NamedTuple):
    """The assembly around a gearbox: a screenshot, or outlines of its parts with the loads on them."""

    png: bytes | None = None
    outlines: Sequence[Sequence[Vector]] = ()  # polylines, in mm
    arrows: Sequence[Arrow] = ()
    caption: str = ""


@dataclass(frozen=True, eq=False)
class ReportEntry:
    """One gearbox of a report."""

    result: Result
    label: str = ""
    picture: Picture | None = None
    source: SourceFile | None = None  # where it is not the whole report's
    adapter: str | None = None
    envelope: Envelope | None = None  # where the user's own dimensions went into it
    states: Sequence[GoverningState] = ()  # of a machine
    added_torques: Sequence[AddedTorque] = ()

    @property
    def title(self) -> str:
        return f"{self.label}: {self.result.designation}" if self.label else self.result.designation

    @cached_property
    def operating_point(self) -> OperatingPoint:
        return OperatingPoint(self.result.gearbox, self.result.case)

    @cached_property
    def model(self) -> Envelope | None:
        """The gearbox's shape. A verdict does not need one, so a type without a model still gets its report."""
        try:
            return self.envelope or describe(self.result.gearbox, self.adapter)
        except InputError:
            return None

    @property
    def adapter_code(self) -> str | None:
        return self.adapter or (self.envelope.adapter if self.envelope else None)
