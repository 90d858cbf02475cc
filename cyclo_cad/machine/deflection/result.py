"""How far the gearboxes let a marker move from its place, with each axis's share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks.building import within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Term
from cyclo_cad.checks.stiffness import ARCMIN_PER_RADIAN
from cyclo_cad.errors import quoted
from cyclo_cad.machine.assembling import mechanisms_of
from cyclo_cad.machine.deflection.compliance import Compliance, Strain, Yielded
from cyclo_cad.machine.deflection.gaps import Gap, gaps_of, notes_of
from cyclo_cad.machine.deflection.search import Probe, Worst, worst_of
from cyclo_cad.machine.findings import Burden, few
from cyclo_cad.machine.model import Doubt, Marker
from cyclo_cad.machine.topology import Topology
from cyclo_cad.machine.variants import lopsided, singly, swings, variant
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.progress import each
from cyclo_cad.units import format_number

RIGID = (
    "The structure is taken as rigid: only the gearboxes' wind-up, lost motion and tilt count, without shock or "
    "coupling factors and without vibration."
)

Searcher = Callable[[Probe], Worst]

_MOST_MIXES = 6  # of doubts, beside all at their most and all at their least
_NEGLIGIBLE = 0.002  # of a gearbox's peak torque


@dataclass(frozen=True, eq=False)
class AxisShare:
    """What one gearbox adds along the deflection. It is negative where it acts against that, and None if not known."""

    name: str  # the drive's
    label: str
    compliance: Compliance = field(repr=False)
    strain: Strain = field(repr=False)

    @property
    def designation(self) -> str:
        return self.compliance.point.gearbox.designation

    @property
    def figures(self) -> tuple[Term, ...]:
        """Those of the catalogue, each with its source."""
        return self.compliance.figures

    @property
    def yielded(self) -> Yielded:
        return self.compliance.yielded(self.strain)

    @property
    def windup_mm(self) -> float | None:
        return _arc_mm(self.yielded.windup_arcmin, self.yielded.lever_mm)

    @property
    def lost_motion_mm(self) -> float | None:
        return _arc_mm(self.yielded.lost_motion_arcmin, self.yielded.lever_mm)

    @property
    def tilt_mm(self) -> float | None:
        return _arc_mm(self.yielded.tilt_arcmin, self.yielded.tilt_lever_mm)

    @property
    def share_mm(self) -> float:
        """The sum of what is known."""
        return sum(filter(None, (self.windup_mm, self.lost_motion_mm, self.tilt_mm)), 0.0)

    def to_json(self) -> dict[str, object]:
        keys = ("name", "label", "designation", "share_mm", "windup_mm", "lost_motion_mm", "tilt_mm")
        figures = [term.to_json() for term in self.figures]
        return {key: getattr(self, key) for key in keys} | self.yielded._asdict() | {"figures": figures}


@dataclass(frozen=True, eq=False)
class Deflection:
    marker: Marker = field(repr=False)
    deflection_mm: float | None  # None: nothing of it is known. With gaps, it is at least this
    pose: str = ""
    axes: tuple[AxisShare, ...] = ()  # from the base outwards. Their shares add up to the deflection
    gaps: tuple[Gap, ...] = ()
    undecided: str = ""  # why a figure over the limit is no failure
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.marker.name

    @property
    def label(self) -> str:
        return self.marker.label

    @property
    def limit_mm(self) -> float | None:
        return None if self.marker.limit_m is None else 1000 * self.marker.limit_m

    @property
    def missing(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(gap.text for gap in self.gaps))

    @property
    def status(self) -> Literal["pass", "fail", "not_checked", "not_requested"]:
        if self.limit_mm is None:
            return "not_requested"
        if within(self.deflection_mm or 0.0, self.limit_mm):
            return "not_checked" if self.gaps else "pass"
        return "not_checked" if self.undecided else "fail"

    @property
    def amount(self) -> str:
        if self.deflection_mm is None:
            return "not known"
        return f"{'at least ' if self.gaps else ''}{format_number(self.deflection_mm)} mm"

    def share_of(self, drive_name: str) -> float:
        """Return a gearbox's share in mm; 0 if it does not move the marker."""
        return sum((axis.share_mm for axis in self.axes if axis.name == drive_name), 0.0)

    def share_with(self, drive_name: str, gearbox: Gearbox) -> float | None:
        """Estimate that share with another gearbox, in this pose and under these loads. None: it lacks a figure."""
        for axis in (axis for axis in self.axes if axis.name == drive_name):
            other = Compliance(OperatingPoint(gearbox, axis.compliance.point.case), axis.compliance.holding)
            share = replace(axis, compliance=other)
            return None if other.unprinted(share.yielded.torque_nm) else share.share_mm
        return 0.0

    def to_json(self) -> dict[str, object]:
        return {
            "name": self.name,
            "label": self.label,
            "deflection_mm": self.deflection_mm,
            "is_complete": not self.gaps,
            "limit_mm": self.limit_mm,
            "status": self.status,
            "pose": self.pose,
            "axes": [axis.to_json() for axis in self.axes],
            "missing": list(self.missing),
            "notes": [RIGID, *filter(None, [self.undecided]), *self.notes],
        }


def deflection_of(topology: Topology, marker: Marker, search: Searcher = worst_of) -> Deflection:
    owner = topology.owner(marker.part)
    if owner is None:
        text = f"Nothing holds the part of the marker {quoted(marker.label)}, so its deflection is not known."
        return Deflection(marker, None, gaps=(Gap("", text),))
    if owner == GROUND:
        return Deflection(marker, 0.0, notes=("No gearbox moves the part that it is on.",))
    family = next(at for at in topology.families() if owner in at)
    doubts, mixes = _doubts(topology, family, owner)
    topologies = [topology, *(variant(topology.machine, light) for light in mixes)]
    trials = [_Trial(at, family, owner, marker, search) for at in topologies]
    ranked = sorted(
        ((trial.deflection(), trial) for trial in each(trials)), key=lambda pair: pair[0].deflection_mm or 0.0
    )
    (least, kindest), (most, _) = ranked[0], ranked[-1]
    found = least if most.gaps and least.gaps else most
    if doubts:
        sizes = " to ".join(format_number(at.deflection_mm or 0.0) for at in (least, most))
        note = f"It is {sizes} mm with the parts that are in doubt: {few(quoted(at.label) for at in doubts)}."
        if found.status == "fail" and least.status != "fail":
            return replace(found, undecided=f"{note} {topology.machine.advice.doubt}")
        found = replace(found, notes=(*found.notes, note))
    return replace(found, undecided=kindest.excuse()) if found.status == "fail" else found


def probes_of(topology: Topology, marker: Marker) -> Iterator[tuple[Probe, tuple[str, ...]]]:
    """Yield none if no gearbox moves the marker."""
    if (owner := topology.owner(marker.part)) is not None:
        for family in (at for at in topology.families() if owner in at):
            yield from _Trial(topology, family, owner, marker, worst_of).probes()


class _Trial(NamedTuple):
    """A marker in one of the machines that the doubts could make."""

    topology: Topology
    family: list[int]
    owner: int  # the drive that moves it
    marker: Marker
    search: Searcher

    def deflection(self) -> Deflection:
        found = [self._deflection(probe, names) for probe, names in self.probes()]
        gaps = tuple(dict.fromkeys(gap for at in found for gap in at.gaps))
        worst = max(found, key=lambda at: at.deflection_mm or 0.0)
        return replace(worst, gaps=gaps, deflection_mm=worst.deflection_mm or (None if gaps else 0.0))

    def excuse(self) -> str:
        """Return why it may keep its limit after all: what fails only by an assumption is left undecided."""
        sizes, assumed = [], {}
        for probe, _ in self.probes():
            if silent := [quoted(at.label) for at in probe.mechanism.gearboxes if at.plan.is_silent]:
                assumed[f"with {few(silent)} only as drawn"] = f" {self.topology.machine.advice.range}"
            if has_beam := any(at.holding == "beam" for at in probe.compliances.values()):
                assumed["without the tilt that a further support may prevent"] = ""
            kind = replace(probe, mechanism=probe.mechanism.with_silent_axes_held(), is_kind=has_beam)
            sizes.append(self.search(kind).size_mm)
        if not (assumed and within(max(sizes), 1000 * (self.marker.limit_m or 0.0))):
            return ""
        return f"It is {format_number(max(sizes))} mm {' and '.join(assumed)}.{''.join(assumed.values())}"

    def probes(self) -> Iterator[tuple[Probe, tuple[str, ...]]]:
        """Yield it in each mechanism of its family, with the names of that one's drives."""
        topology, part = self.topology, self.marker.part
        for mechanism, drives in mechanisms_of([Burden(topology, index) for index in self.family]):
            link = topology.skeleton.link_of(part) if mechanism.layout else drives.index(self.owner)
            shares = tuple(topology.teams[index].shares[index] for index in drives)
            names = tuple(topology.drives[index].name for index in drives)
            yield Probe(mechanism, link, self.marker.point_m, shares), names

    def _deflection(self, probe: Probe, names: tuple[str, ...]) -> Deflection:
        links = {self.topology.skeleton.drive_link(index) for index in self.family}
        if not probe.compliances or not links.isdisjoint(self.topology.gearing.past_a_limit):
            owner = self.topology.drives[self.owner]
            text = f"How {quoted(owner.label)} moves the marker could not be worked out."
            return Deflection(self.marker, None, gaps=(Gap(owner.name, text),))
        worst = self.search(probe)
        axes = tuple(
            AxisShare(names[index], probe.mechanism.axes[index].label, probe.compliances[index], strain)
            for index, strain in worst.strains.items()
        )
        gaps = tuple(gaps_of(probe, worst, names))
        return Deflection(self.marker, worst.size_mm, worst.pose, axes, gaps, notes=tuple(notes_of(probe)))


def _doubts(topology: Topology, family: list[int], owner: int) -> tuple[list[Doubt], list[frozenset[Doubt]]]:
    """Return those that bear on a marker, and which to try at their least: none, all, then those on one side."""
    doubts: dict[Doubt, None] = {}
    mixes: dict[frozenset[Doubt], None] = dict.fromkeys([frozenset(), frozenset(topology.machine.doubts)])
    for index in (at for at in family if at in topology.carriers(owner) and topology.machine.doubts):
        found, rating = swings(Burden(topology, index)), topology.drives[index].gearbox.facts.number("peak_torque_nm")
        doubts |= dict.fromkeys(swing.doubt for swing in found)
        mixes |= dict.fromkeys(lopsided(found, _NEGLIGIBLE * rating.value if rating else 0.0))
        mixes |= dict.fromkeys(singly(found) if topology.is_linked(index) else ())
    return list(doubts), list(islice(mixes, 2 + _MOST_MIXES)) if doubts else []


def _arc_mm(arcmin: float | None, lever_mm: float) -> float | None:
    return None if arcmin is None else arcmin * lever_mm / ARCMIN_PER_RADIAN + 0.0
