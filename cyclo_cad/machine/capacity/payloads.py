"""The same machine with another payload: lighter or heavier, and with its centre elsewhere."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import NO_MASS_KG, TURNED_OVER, AppliedLoad, Doubt, Machine, Part, Payload
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined

LIGHTEST_KG, HEAVIEST_KG = 0.001, 1e6  # that are tried
FIRST_KG = 10.0  # where nothing tells better


@dataclass(frozen=True, eq=False)
class Carried:
    """A machine's payload as one rigid body. Its pieces keep their proportions, and inertia goes with mass."""

    machine: Machine
    payload: Payload

    @cached_property
    def pieces(self) -> list[Part | AppliedLoad]:
        masses = (load for load in self.machine.loads if load.kind == "mass" and load.side == "output")
        return [
            *(part for part in self.machine.parts if part.name in self.payload.parts),
            *(load for load in masses if load.label in self.payload.loads),
        ]

    @property
    def stated_kg(self) -> float | None:
        """None if any piece's mass is unknown or in doubt."""
        bodies = [_body(piece) for piece in self.pieces]
        is_doubtful = any(doubt.part in self.payload.parts and doubt.range_kg for doubt in self.machine.doubts)
        return None if is_doubtful or not all(bodies) else sum(body.mass_kg for body in bodies if body)

    @cached_property
    def shapes(self) -> list[Body] | None:
        """Each piece, for 1 kg in all. None if nothing says where the payload's centre is."""
        most = {doubt.part: doubt.most for doubt in self.machine.doubts if doubt.range_kg}
        found = []
        for piece in self.pieces:
            body = _body(piece)
            if isinstance(piece, Part) and not (body and body.mass_kg > NO_MASS_KG):
                body = most.get(piece.name, body)
            if body is None:
                return None
            found.append(body)
        if total_kg := sum(body.mass_kg for body in found):
            return [Body(body.mass_kg / total_kg, body.centre_m, body.inertia_kgm2 / total_kg) for body in found]
        # A part without mass need not give its centre, which is then the origin.
        is_placed = len(found) == 1 and (isinstance(self.pieces[0], AppliedLoad) or found[0].centre_m.any())
        return [Body.point(1.0, found[0].centre_m)] if is_placed else None

    @cached_property
    def unit(self) -> Body:
        """The whole of it at 1 kg; a point on the flange if its shape is unknown."""
        return combined(self.shapes) if self.shapes else Body.point(1.0, self.flange[0][:3, 3])

    @cached_property
    def flange(self) -> tuple[Array, str]:
        """The frame from which offsets count, and what it is in words."""
        if self.payload.flange is not None:
            return self.payload.flange, "the payload's flange"
        topology, piece = Topology(self.machine), self.pieces[0]
        skeleton = topology.skeleton
        link = skeleton.link_of(piece.name if isinstance(piece, Part) else piece.part)
        drives = [drive for index, drive in enumerate(self.machine.drives) if skeleton.drive_link(index) == link]
        if not drives and link in skeleton.members:
            frame, name = skeleton.members[link].frame, "the last joint before the payload"
        else:  # an applied mass needs no joint to its gearbox
            named = (at for at in self.machine.drives if isinstance(piece, AppliedLoad) and at.name == piece.drive)
            drive = next(iter([*drives, *named, *self.machine.drives[-1:]]))
            frame, name = drive.frame, f"the output face of {quoted(drive.label)}"
        is_behind = self.shapes and (combined(self.shapes).centre_m - frame[:3, 3]) @ frame[:3, 2] < -1e-9
        return frame @ TURNED_OVER if is_behind else frame, name

    def on(self, machine: Machine, mass_kg: float, centre_m: Array | None = None) -> Machine:
        """Return a machine with this much of the payload. A doubt about where a piece rides stays."""
        shift = 0.0 if centre_m is None else centre_m - self.unit.centre_m
        shapes = self.shapes or [self.unit.with_mass(1 / len(self.pieces))] * len(self.pieces)
        bodies = {
            piece: Body(mass_kg * at.mass_kg, at.centre_m + shift, mass_kg * at.inertia_kgm2)
            for piece, at in zip(self.pieces, shapes, strict=True)
        }
        by_name = {piece.name: body for piece, body in bodies.items() if isinstance(piece, Part)}
        doubts = (_doubt_with(at, by_name[at.part]) if at.part in by_name else at for at in machine.doubts)
        return replace(
            machine,
            parts=tuple(_part_with(at, bodies[at]) if at in bodies else at for at in machine.parts),
            loads=tuple(_load_with(at, bodies[at]) if at in bodies else at for at in machine.loads),
            doubts=tuple(filter(None, doubts)),
        )


def _body(piece: Part | AppliedLoad) -> Body | None:
    if isinstance(piece, Part):
        return piece.body
    return Body(piece.mass_kg, piece.point_m, np.zeros((3, 3)) if piece.inertia_kgm2 is None else piece.inertia_kgm2)


def _part_with(part: Part, body: Body) -> Part:
    return replace(part, body=body, mass_origin="tried as the payload", excluded=False)


def _load_with(load: AppliedLoad, body: Body) -> AppliedLoad:
    inertia = None if load.inertia_kgm2 is None else body.inertia_kgm2
    return replace(load, mass_kg=body.mass_kg, point_m=body.centre_m, inertia_kgm2=inertia)


def _doubt_with(doubt: Doubt, body: Body) -> Doubt | None:
    return replace(doubt, least=doubt.least and body, most=body) if doubt.on else None
