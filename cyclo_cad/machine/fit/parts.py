"""Judges the parts that lie at one gearbox: which is meant for which side, and whether it fits there."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.fit.holes import held_off, holes_at, judge_holes, missing
from cyclo_cad.machine.fit.jams import Probe, jam_between
from cyclo_cad.machine.fit.pilots import SHIM_MM, TOUCH_MM, Pilot, judge_pilot, pilots_of
from cyclo_cad.machine.fit.seats import Bolting, Seat, interface_of
from cyclo_cad.machine.fit.sizes import Outcome, cite, compared, contradiction, mm
from cyclo_cad.machine.model import Drive, FitFinding, FitStatus
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.mating import SIDES, Side
from cyclo_cad.models.measuring.mates import Mate
from cyclo_cad.models.measuring.view import AS_PRINTED, BACK
from cyclo_cad.motor_fit import adapter_in

_RUBBING_MM = 0.05


@dataclass(frozen=True, eq=False)
class Neighbour:
    """A part on a gearbox's axis. Sizes are in millimetres and the gearbox's axes."""

    name: str
    label: str
    mate: Mate
    front: float
    back: float
    width: float
    is_solid_at: Callable[[float, float, float], bool]
    probe: Probe
    held_by: tuple[Side, ...] = ()  # none: only its shape tells the side that it is meant for
    doubt: str = ""  # why it may be no part of the machine; reads on from "It"

    def fills(self, radius: float, z: float) -> bool:
        """Whether it is solid somewhere on this circle."""
        around = ((radius, 0), (0, radius), (-radius, 0), (0, -radius))
        return self.back < z < self.front and any(self.is_solid_at(x, y, z) for x, y in around)


def judge_parts(drive: Drive, model: Envelope, parts: Sequence[Neighbour]) -> list[FitFinding]:
    """`model` is the mounting model, whatever the drive shows."""
    return list(_Judging(drive, model, parts).findings())


class _Judging:
    def __init__(self, drive: Drive, model: Envelope, parts: Sequence[Neighbour]) -> None:
        self.drive, self.model, self.interface = drive, model, interface_of(drive.gearbox, model)
        self._rear = next((face.z for face in model.faces if face.name == "RearFace"), model.back)
        self.parts = [part for part in parts if not self._is_gearbox(part)]
        self.pilots = {
            part: pilots_of(part.mate, self._seats_for(part), part.width, drive.gearbox) for part in self.parts
        }

    def findings(self) -> Iterator[FitFinding]:
        pilots = list(self._of_pilots())
        holes = [found for bolting in self.interface.boltings for found in self._of_holes(bolting)]
        found = [*pilots, *holes, *((part, outcome) for part in self.parts for outcome in self._shaft_length(part))]
        for part, outcome in found:
            yield from self._finding(part, outcome)
        fitting = [(part, at.side) for part, at in found if at.standing == "pass"]
        for part, outcome in list(self._jams(fitting)) or self._too_thick(fitting):
            yield from self._finding(part, outcome)
        for side in SIDES:
            drawn = {part for part, at in found if at.side == side and at.standing != "remark" and not part.doubt}
            held = [
                part for part in self.parts if side in part.held_by and not part.doubt and self._lies_at(part, side)
            ]
            has_pilot, has_holes = (any(at.side == side for _, at in some) for some in (pilots, holes))
            # A motor's adapter on the rear pilot says nothing of the part that holds the housing.
            is_rear_only = side == "housing" and not has_holes and all(part.back < self._rear for part in drawn)
            if not drawn or (is_rear_only and held and drawn.isdisjoint(held)):
                yield from self._undrawn(side, held)
            elif side != "motor":
                yield from (
                    FitFinding("pass", self.drive.name, "", at) for at in self._lacks(side, has_pilot, has_holes)
                )

    def _seats_for(self, part: Neighbour) -> list[Seat]:
        """What is fixed to the housing must still go over the output, and the reverse."""
        return [at for at in self.interface.seats if not (at.is_bore and part.held_by) or at.side in part.held_by]

    def _is_gearbox(self, part: Neighbour) -> bool:
        """The maker's model may lie over ours for comparison. It is as wide as the housing, and where that is."""
        prisms = (prism for solid in self.model.solids for prism in solid.outside)
        return any(
            abs(wall.diameter - 2 * flange.outline.max_radius) < AS_PRINTED
            and min(wall.front, flange.front) - max(wall.back, flange.back) > (flange.front - flange.back) / 3
            for flange in prisms
            for wall in part.mate.rounds
            if flange.dimension == "outer_diameter" and not wall.is_bore
        )

    def _of_pilots(self) -> Iterator[tuple[Neighbour, Outcome]]:
        found: list[tuple[Neighbour, Pilot, Outcome]] = []
        for part, pilots in self.pilots.items():
            for pilot in pilots:
                is_held = pilot.seat.side in part.held_by
                outcome = judge_pilot(pilot, self.drive.gearbox, self.interface, is_held)
                is_passing_by = (
                    part.held_by and not is_held and outcome and (outcome.idle or outcome.standing == "pass")
                )
                if outcome and not is_passing_by:
                    found.append((part, pilot, outcome))
        used = [(part, pilot.seat) for part, pilot, outcome in found if outcome.standing == "pass" and not part.doubt]
        for part, _, outcome in found:
            on_side = [(other, seat) for other, seat in used if seat.side == outcome.side]
            is_spare = any(
                seat.dimension == outcome.idle
                or outcome.standing == "remark"
                or (other is part and seat.side != "motor")
                for other, seat in on_side
            )
            if not (outcome.idle and is_spare):
                yield part, outcome

    def _of_holes(self, bolting: Bolting) -> Iterator[tuple[Neighbour, Outcome]]:
        holes = {
            part: holes_at(bolting, part.mate, pilots, bool(part.held_by))
            for part, pilots in self.pilots.items()
            if bolting.side in (part.held_by or SIDES) and not any(map(_is_askew, pilots))
        }
        of_all = [hole for part, own in holes.items() if not part.doubt for hole in own]
        found = [
            (part, ring, outcome)
            for part, own in holes.items()
            for ring, outcome in judge_holes(bolting, own, own if part.doubt else of_all, self.drive.gearbox)
        ]
        yield from ((part, outcome) for part, _, outcome in found)
        for part in (part for part, own in holes.items() if part.held_by and not own and not found):
            yield from ((part, outcome) for outcome in held_off(bolting, part.mate, self.drive.gearbox))
        if drilled := next((part for part, _, outcome in found if outcome.standing == "pass"), None):
            yield from ((drilled, outcome) for outcome in self._unopened(drilled, bolting))
            judged = [ring for _, ring, _ in found]
            yield from ((drilled, missing(bolting, ring)) for ring in bolting.rings if ring not in judged)

    def _unopened(self, part: Neighbour, bolting: Bolting) -> Iterator[Outcome]:
        """A part that is drilled for a shoulder must go over what stands on it, be its opening round or not."""
        own = {pilot.seat for pilot in self.pilots[part]}
        for seat in (at for at in self.interface.seats if (at.side, at.end) == (bolting.side, bolting.end)):
            if seat not in own and seat.shoulder is not None and abs(seat.shoulder - bolting.level) < TOUCH_MM:
                holes = holes_at(bolting, part.mate, (), bool(part.held_by))
                face = min((hole.span(seat.end)[0] for hole in holes), default=seat.shoulder)
                radius, z = seat.size.value / 2 - TOUCH_MM, seat.end * (face + TOUCH_MM)
                if part.fills(radius, z):
                    text = f"has the holes, but no opening for the {seat.title} of {cite(seat.size)}."
                    yield Outcome(contradiction(seat.size, math.inf), seat.side, text, z)

    def _jams(self, fitting: Sequence[tuple[Neighbour, Side]]) -> Iterator[tuple[Neighbour, Outcome]]:
        """Yield the parts of the housing that a part of the output lies in."""
        mounts, driven = (
            [at for at in self.parts if not at.doubt and (side in at.held_by or (at, side) in fitting)]
            for side in ("housing", "output")
        )
        for mount in (at for at in mounts if at not in driven):
            for other in (at for at in driven if at not in mounts):
                yield from ((mount, outcome) for outcome in jam_between(mount, other, self.model))

    def _too_thick(self, fitting: Sequence[tuple[Neighbour, Side]]) -> Iterator[tuple[Neighbour, Outcome]]:
        """A mount that is thicker than the housing's pilot is long rubs on the output's part."""
        sizes, z = self.model.dimensions, _RUBBING_MM
        mounts, driven = (dict.fromkeys(at for at, own in fitting if own == side) for side in ("housing", "output"))
        if "housing_pilot_diameter" not in sizes or "flange_offset" not in sizes:
            return
        radius, room = sizes["housing_pilot_diameter"].value / 2 + 2 * TOUCH_MM, sizes["flange_offset"]
        for mount in (at for at in mounts if driven and at.fills(radius, z)):
            for other in (at for at in driven if at is not mount and not at.doubt and at.fills(radius, z)):
                text = f"runs into {quoted(other.label)}: it is thicker than the {cite(room)} up to the output's face."
                yield mount, Outcome("consult" if room.confirmed else "in doubt", "housing", text, z)

    def _shaft_length(self, part: Neighbour) -> Iterator[Outcome]:
        """It counts from the foot of the spigot, which in an imported motor is another part's."""
        pilots = {pilot.seat.dimension: pilot for pilot in self.pilots[part]}
        everyone = (
            at for other in (part, *self.parts) if other is part or not other.doubt for at in self.pilots[other]
        )
        spigot = next((at for at in everyone if at.seat.dimension == "motor_pilot_diameter"), None)
        if not (spigot and "motor_shaft_bore" in pilots and (adapter := adapter_in(self.drive.gearbox, self.model))):
            return
        if part.back > TOUCH_MM - spigot.seat.tip:  # a bush on the shaft
            return
        foot = spigot.wall.reach(BACK)[1]
        foot = spigot.seat.tip if -2 < foot - spigot.seat.tip < TOUCH_MM else foot  # it may have an undercut
        length = foot + max(wall.ends[0] for wall in part.mate.rounds if not wall.is_bore)
        least, most = adapter.min_shaft_length, adapter.max_shaft_length
        limit = least if length < least.value else most
        is_within = least.value - AS_PRINTED <= length <= most.value + AS_PRINTED
        yield Outcome(
            "pass" if is_within else contradiction(limit, abs(length - limit.value)),
            "motor",
            f"has a shaft {mm(length)} long, {'and' if is_within else 'but'} the adapter {adapter.code} takes "
            f"{least.value:g} to {cite(most)}.",
            -foot,
            pilots["motor_shaft_bore"].wall.faces,
            compared("ls", "The motor's shaft length", length, "adapter's shaft length", limit),
        )

    def _finding(self, part: Neighbour, outcome: Outcome) -> Iterator[FitFinding]:
        standing, text = outcome.standing, f"{quoted(part.label)} {outcome.text}"
        if part.doubt:
            if standing == "pass":
                return
            standing, text = "remark", f"{text} It {part.doubt}, so that does not count."
        x, y, z = (self.drive.frame @ (0, 0, outcome.z_mm / 1000, 1))[:3].tolist()
        status: FitStatus = "warning" if standing in ("in doubt", "remark") else standing
        yield FitFinding(status, self.drive.name, part.name, text, (x, y, z), faces=outcome.faces, terms=outcome.terms)
        if standing == "in doubt":
            text = f"The fit of {quoted(part.label)} cannot be confirmed; see the warnings."
            yield FitFinding("not_requested", self.drive.name, part.name, text, (x, y, z))

    def _lacks(self, side: Side, has_pilot: bool, has_holes: bool) -> Iterator[str]:
        if not has_pilot:
            is_known = side in self.interface.centring
            yield f"No pilot for the {side} found yet." if is_known else f"The {side}'s pilot is not printed."
        if not has_holes and side in self.interface.bolted:
            yield f"No holes for the {side} found yet."

    def _undrawn(self, side: Side, held: Sequence[Neighbour]) -> Iterator[FitFinding]:
        is_known = side in self.interface.centring | self.interface.bolted
        if side == "motor" and not (held and self.model.adapter and not self.drive.case.motor.gives_flange):
            return
        if is_known or side == "output":
            who = few(quoted(part.label) for part in held)
            what = "spigot, shaft or holes" if side == "motor" else "pilot or holes"
            text = f"No {what} for the {'adapter' if side == 'motor' else side} found{f' on {who}' if who else ''}."
            yield FitFinding("not_requested", self.drive.name, held[0].name if held else "", text)

    def _lies_at(self, part: Neighbour, side: Side) -> bool:
        """Motor and housing are one link. A motor lies behind, whatever of it reaches in."""
        is_behind = part.back < self._rear - SHIM_MM and part.front < 0.7 * self._rear
        return side == "output" or is_behind == (side == "motor")


def _is_askew(pilot: Pilot) -> bool:
    """Then its holes are off too, which need not be said again."""
    return pilot.has_size and pilot.wall.offset > AS_PRINTED + max(pilot.play_mm, 0) / 2
