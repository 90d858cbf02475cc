"""The bill of materials of a checked machine: what its gearboxes need, and the user's own parts."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import MAKER
from cyclo_cad.machine.model import FROM_CATALOGUE, IN_OTHER_PARTS, Drive, Machine
from cyclo_cad.machine.result import AxisResult, MachineResult
from cyclo_cad.models.describe import describe
from cyclo_cad.models.mating import mating_of, sides_of
from cyclo_cad.models.screws import NUT_STANDARD, STANDARD, Screws, screws_for
from cyclo_cad.provenance import Value
from cyclo_cad.spreadsheet import Cell
from cyclo_cad.units import format_number

HEADINGS = ("Item", "Quantity", "Part number", "Description", "Mass each (kg)", "Used on", "Verdict", "Remarks")

_SCREW = "Socket head screw"
_NOMINAL = "The mass is from nominal sizes."
_PINNED = re.compile(r"(?P<bolts>\d+) x M\d+ and (?P<pins>\d+) pins of (?P<diameter>\d+) mm")


class Line(NamedTuple):
    description: str
    quantity: int | None = 1
    part_number: str = ""
    mass_kg: float | None = None  # of one; None: not known, which is never zero
    used_on: str = ""
    verdict: str = ""
    remarks: tuple[str, ...] = ()  # sentences
    identity: Hashable = None  # tells lines apart that read alike, and are not known to be alike


class OwnParts(NamedTuple):
    lines: Sequence[Line]
    gearboxes_kg: Mapping[str, float]  # by drive, where the user has typed its mass
    motors_kg: Mapping[str, float]  # by drive, where a part stands for its motor, and has no line for that


def bill_of(result: MachineResult, own: OwnParts | None = None) -> list[Sequence[Cell]]:
    """Return the headings and the rows. A reader that knows more of the parts than the machine does gives `own`."""
    own = own or _stated(result.machine)
    gearboxes = (_gearbox(axis, own.gearboxes_kg.get(axis.drive.name)) for axis in result.axes)
    adapters = (line for axis in result.axes for line in _adapter(axis))
    motors = (line for axis in result.axes for line in _motor(axis, own.motors_kg.get(axis.drive.name)))
    kinds = (_screws, _input_screws, _nuts, _pins, _lubricant)
    sundries = (line for kind in kinds for axis in result.axes for line in kind(axis))
    lines = _merged((*gearboxes, *adapters, *motors, *sundries, *_springs_and_belts(result), *own.lines))
    lines += (Line("This bill may be incomplete", None, remarks=(problem,)) for problem in result.problems)
    return [HEADINGS, *(_row(item, line) for item, line in enumerate(lines, 1))]


def _merged(lines: Iterable[Line]) -> list[Line]:
    alike: dict[Line, list[Line]] = {}
    for line in lines:
        alike.setdefault(line._replace(quantity=None, used_on="", mass_kg=_rounded(line.mass_kg)), []).append(line)
    return [
        line._replace(
            quantity=sum(one.quantity or 0 for one in group) or None,
            used_on="; ".join(dict.fromkeys(one.used_on for one in group if one.used_on)),
        )
        for line, group in alike.items()
    ]


def _rounded(mass_kg: float | None) -> float | None:
    """To the gram, but a light part is not rounded to nothing."""
    if mass_kg is None:
        return None
    return round(float(mass_kg), 3) if mass_kg >= 0.1 else float(f"{mass_kg:.3g}")


def _row(item: int, line: Line) -> Sequence[Cell]:
    remarks = " ".join(filter(None, line.remarks))
    return item, line.quantity, line.part_number, line.description, line.mass_kg, line.used_on, line.verdict, remarks


def _gearbox(axis: AxisResult, typed_kg: float | None) -> Line:
    drive, mass = axis.drive, axis.drive.envelope.mass_kg
    remarks = [f"{MAKER}, catalogue {drive.gearbox.frame.edition.cite}."]
    if typed_kg:
        remarks.append("The mass is typed" + (f", in place of the catalogue's {mass.value:g} kg." if mass else "."))
    elif mass is None:
        remarks.append("No mass is printed.")
    elif not mass.confirmed:
        remarks.append(f"The mass is {mass.provenance}.")
    listed = {screws.side for screws in _all_screws(drive)}
    if "housing" not in listed:
        remarks.append("The catalogue prints no screws for its housing, so none are listed.")
    if drive.case.dowel_pins and not any(_pinned(drive, side) for side in listed):
        remarks.append("The catalogue prints no dowel pins for it, so none are listed.")
    if axis.result.motor and not drive.has_motor and not _lists_motor(drive):
        remarks.append("Its motor has no name or mass, and is listed only if it is one of your parts.")
    if not any(_lubricant(axis)):
        remarks.append("The catalogue prints no lubricant for it as it is mounted.")
    mass_kg = typed_kg or (mass.value if mass else None)
    return Line("Gearbox", 1, drive.gearbox.designation, mass_kg, axis.label, axis.result.verdict, tuple(remarks))


def _adapter(axis: AxisResult) -> Iterator[Line]:
    if code := axis.drive.envelope.adapter:
        remarks = ("Order it with the gearbox.", "No mass is printed, and the gearbox's does not cover it.")
        yield Line(f"Motor adapter for {axis.drive.gearbox.frame.name}", 1, code, None, axis.label, remarks=remarks)


def _motor(axis: AxisResult, part_kg: float | None) -> Iterator[Line]:
    if _lists_motor(axis.drive):
        motor, status = axis.drive.case.motor, axis.result.motor.status if axis.result.motor else ""
        mass_kg = motor.mass_kg or part_kg
        remarks = ("" if motor.name else "No name is given.", "" if mass_kg else "No mass is given.")
        yield Line("Motor", 1, motor.name, mass_kg, axis.label, status, remarks, identity=motor)


def _lists_motor(drive: Drive) -> bool:
    """Without a name or a mass it is only figures, and one of the user's parts may be the thing itself."""
    return bool(drive.case.motor.name or drive.case.motor.mass_kg)


def _all_screws(drive: Drive) -> list[Screws]:
    """Return those of every bolt circle, without a length where the mating part is not known."""
    gearbox, model = drive.gearbox, drive.envelope
    model = model if model.detail == "mounting" else describe(gearbox, model.adapter)
    found = []
    for mating in (mating_of(gearbox, model, side) for side in sides_of(gearbox, model)):
        known = [screws for screws in drive.screws if screws.side == mating.side]
        found += known or [screws_for(mating, ring, None) for ring in mating.rings]
    return found


def _pinned(drive: Drive, side: str) -> re.Match[str] | None:
    pattern = drive.gearbox.facts.text(f"{side}_pins") if drive.case.dowel_pins and side != "motor" else None
    return _PINNED.fullmatch(pattern.value) if pattern else None


def _count(drive: Drive, screws: Screws) -> int:
    """Pins take the place of some screws."""
    return int(pinned["bolts"]) if (pinned := _pinned(drive, screws.side)) else screws.ring.bolts


def _screws(axis: AxisResult) -> Iterator[Line]:
    for screws in _all_screws(axis.drive):
        count, used_on = _count(axis.drive, screws), f"{axis.label}, {screws.side}"
        remarks = (
            "" if screws.ring.grade else "No grade is printed.",
            _tightening(screws.ring.tightening_nm),
            *screws.remarks,
            _NOMINAL if screws.length else "",
            f"Dowel pins take the place of {screws.ring.bolts - count}." if count != screws.ring.bolts else "",
        )
        identity = None if screws.length else (axis.drive.name, screws.side, screws.ring.circle)
        yield Line(_SCREW, count, screws.designation, screws.screw_kg, used_on, remarks=remarks, identity=identity)


def _input_screws(axis: AxisResult) -> Iterator[Line]:
    """They hold a pulley or gear on a hollow input shaft, which is no side that we mate to."""
    facts = axis.drive.gearbox.facts
    if bolts := facts.text("input_bolts"):
        count, thread = bolts.value.split(" x ")
        number = f"{STANDARD} {thread}{f' - {grade.value}' if (grade := facts.text('bolt_grade')) else ''}"
        unknown = "Their length is not known without the mating part's thickness."
        remarks = (_tightening(facts.text("input_bolt_tightening")), unknown)
        yield Line(_SCREW, int(count), number, None, f"{axis.label}, input", remarks=remarks, identity=axis.drive.name)


def _tightening(torque: Value[float] | Value[str] | None) -> str:
    if torque is None:
        return "No tightening torque is printed."
    return f"Tighten to {float(torque.value):g} Nm{'' if torque.confirmed else f' ({torque.provenance})'}."


def _nuts(axis: AxisResult) -> Iterator[Line]:
    for screws in (screws for screws in axis.drive.screws if screws.nut_z is not None):
        remarks = ("Take a grade that suits the screws'.", _NOMINAL)
        number, used_on = f"{NUT_STANDARD} {screws.ring.thread}", f"{axis.label}, {screws.side}"
        yield Line("Hexagon nut", _count(axis.drive, screws), number, screws.nut_kg, used_on, remarks=remarks)


def _pins(axis: AxisResult) -> Iterator[Line]:
    material = axis.drive.gearbox.facts.text("pin_material")
    remarks = (f"{material.value}." if material else "", "No length is printed, so the mass is not known.")
    for side in ("housing", "output"):
        if pinned := _pinned(axis.drive, side):
            name, used_on = f"Dowel pin, {pinned['diameter']} mm", f"{axis.label}, {side}"
            yield Line(name, int(pinned["pins"]), used_on=used_on, remarks=remarks, identity=(axis.drive.name, side))


def _lubricant(axis: AxisResult) -> Iterator[Line]:
    facts = axis.drive.gearbox.facts
    if grease := facts.text("grease"):
        state, amount = facts.text("grease_state"), facts.text("grease_quantity")
        remarks = (
            _delivered(state.value) if state else "Whether the gearbox comes filled is not printed.",
            f"Quantity: {amount.value}. {amount.note}".strip() if amount else "No quantity is printed.",
        )
        yield Line("Grease, one filling", 1, grease.value, used_on=axis.label, remarks=remarks)
    elif oil := [term for term in axis.result.figures if term.symbol.startswith("oil ")]:
        told = tuple(f"{term.label}: {f'{term.value} {term.unit}'.strip()}." for term in oil)
        yield Line("Oil, one filling", 1, used_on=axis.label, remarks=told)


def _delivered(state: str) -> str:
    if state == "filled":
        return "The gearbox comes filled, so this is needed only for service."
    if state == "dry":
        return "The gearbox ships dry: fill it before it first runs."
    return f"The gearbox is {state}: fill a dry one before it first runs."


def _springs_and_belts(result: MachineResult) -> Iterator[Line]:
    """Wheels, racks and screws are parts. These are not, unless the user has drawn them too."""
    twice = "No mass is given. If it is also one of your parts, order it once."
    for at in result.ledger.springs:
        figures = (
            f"As drawn it is {format_number(at.length_mm)} mm long and {'pushes' if at.pull_n < 0 else 'pulls'} with "
            f"{format_number(abs(at.pull_n))} N, at a rate of {format_number(at.rate_n_per_mm)} N/mm."
        )
        yield Line(f"Spring: {at.label}", used_on=f"{at.first}; {at.second}", remarks=(figures, twice))
    for belt in (stage for stage in result.ledger.stages if stage.kind == "belt"):
        radii = f"For a pitch radius of {' and of '.join(f'{format_number(at)} mm' for at in belt.radii_mm)}."
        yield Line(f"Belt: {belt.label}", used_on=f"{belt.first}; {belt.second}", remarks=(radii, twice))


def _stated(machine: Machine) -> OwnParts:
    stated = (part for part in machine.parts if part.mass_origin not in (FROM_CATALOGUE, IN_OTHER_PARTS))
    typed = {part.name: part.body.mass_kg for part in stated if part.body}
    gearboxes_kg = {drive.name: typed[drive.housing] for drive in machine.drives if drive.housing in typed}
    lines, motors_kg = list(_stated_parts(machine)), dict[str, float]()
    for drive in filter(_lists_motor, machine.drives):
        names = {name.casefold() for name in (drive.case.motor.name, f"{drive.label} motor", drive.motor_part)}
        if part := next((line for line in lines if line.description.casefold() in names), None):
            lines.remove(part)
            if part.mass_kg:
                motors_kg[drive.name] = part.mass_kg
    return OwnParts(lines, gearboxes_kg, motors_kg)


def _stated_parts(machine: Machine) -> Iterator[Line]:
    housings, doubts = {drive.housing for drive in machine.drives}, {doubt.part: doubt for doubt in machine.doubts}
    for part in (part for part in machine.parts if part.name not in housings):
        if doubt := doubts.get(part.name):
            yield Line(part.label, remarks=(f"The mass is in doubt: it {doubt.cause}.",))
        elif part.body is None:
            yield Line(part.label, remarks=(f"The mass is not known: it has {part.mass_origin}.",))
        elif part.body.mass_kg:
            yield Line(part.label, mass_kg=part.body.mass_kg)
        else:
            yield Line(part.label, remarks=("It is given as having no mass.",))
