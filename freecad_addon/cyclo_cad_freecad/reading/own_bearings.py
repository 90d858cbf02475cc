"""A joint to an imported solid of the gearbox looks like a second support, and is the gearbox's own bearing."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Drive, Finding, Joint
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.selection import has_bearing
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.reading.joints import PlacedJoint
from cyclo_cad_freecad.reading.matter import in_metres, is_shape, matter_of
from cyclo_cad_freecad.reading.structure import Structure

_BEARINGS = ("revolute", "cylindrical")
# How far a double may differ from our model. What does not overlap the gearbox is outside one of these.
_VOLUME_FACTOR = 2.0
_RADIUS_FACTOR = 1.25  # a ring around it has 1.41 or more
_SHIFT = 0.3  # of its length; what lies in front or behind has 0.5 or more


class OwnBearings:
    def __init__(self, structure: Structure, topology: Topology) -> None:
        self.joints: set[Joint] = set()
        self.findings: list[Finding] = []
        self._unsupported: set[str] = set()
        placed, gearboxes = dict(zip(structure.stated, structure.joints, strict=True)), list(structure.indices)
        # A part that turns on an imported gearbox's output shows that bearing, and is no second support.
        turning = {pick.instance for joint, at in placed.items() if joint.kind in _BEARINGS for pick in at.picks}
        seats: dict[int, list[Joint]] = {
            index: [] for index, at in enumerate(gearboxes) if at.imported and at in turning
        }
        for index, supports in (seats | topology.supports).items():
            drive = topology.drives[index]
            doubles = {joint: at for joint in supports if (at := _double(placed[joint], gearboxes[index]))}
            self.joints.update(doubles)
            for joint, double in ((joint, at) for joint, at in doubles.items() if not at.imported):
                text = f"{quoted(double.label)} fills this gearbox's place, so its joint {quoted(joint.label)} is taken"
                advice = "If it is the gearbox's true shape, select it and run Use as Gearbox."
                self.findings.append(Finding("note", f"{text} as the gearbox's own bearing. {advice}", (drive.name,)))
            if drive.case.output_supported and has_bearing(drive.gearbox) and len(doubles) == len(supports):
                self._unsupported.add(drive.name)
                text = (
                    "OutputSupported is not used, as the joints show no bearing but the gearbox's own. If you have "
                    "another, give it a revolute joint."
                )
                self.findings.append(Finding("warning", text, (drive.name,)))

    def applied_to(self, drives: tuple[Drive, ...]) -> tuple[Drive, ...]:
        return tuple(
            replace(at, case=replace(at.case, output_supported=False)) if at.name in self._unsupported else at
            for at in drives
        )


def _double(joint: PlacedJoint, gearbox: Instance) -> Instance | None:
    """Return the part or container that the joint holds, if it has about the gearbox's size and place."""
    if gearbox.imported and any(pick.instance is gearbox for pick in joint.picks):
        return gearbox
    holders = (at for pick in joint.picks for at in reversed(pick.instance.lineage) if at not in gearbox.lineage)
    return next((at for at in holders if fills_place_of(at, gearbox)), None)


def fills_place_of(holder: Instance, gearbox: Instance) -> bool:
    """Weighing is slow, and a machine's frame is far too large, so sizes are compared first."""
    if not _size_mm(gearbox) or any(_size_mm(leaf) >= 3 * _size_mm(gearbox) for leaf in _shapes(holder)):
        return False
    return _is_like(_volume(holder, gearbox), _volume(gearbox, gearbox))


def _shapes(holder: Instance) -> list[Instance]:
    return [leaf for leaf in holder.leaves() if is_shape(leaf.source)]


def _size_mm(leaf: Instance) -> float:
    return 0.0 if (box := matter_of(leaf.source).box) is None else math.dist(*box)


def _volume(holder: Instance, gearbox: Instance) -> Body:
    """In the gearbox's axes."""
    to_gearbox = np.linalg.inv(gearbox.matrix)
    return combined(matter_of(at.source).whole.placed(in_metres(to_gearbox @ at.matrix)) for at in _shapes(holder))


def _is_like(other: Body, own: Body) -> bool:
    if not own.mass_kg / _VOLUME_FACTOR < other.mass_kg < own.mass_kg * _VOLUME_FACTOR:
        return False
    radii = math.sqrt(other.inertia_kgm2[2, 2] / other.mass_kg / (own.inertia_kgm2[2, 2] / own.mass_kg))
    length_m = math.sqrt(12 * (own.inertia_kgm2.trace() / 2 - own.inertia_kgm2[2, 2]) / own.mass_kg)  # if it were even
    return 1 / _RADIUS_FACTOR < radii < _RADIUS_FACTOR and math.dist(other.centre_m, own.centre_m) < _SHIFT * length_m
