"""A machine with other gearboxes, and with all that they change: masses, motors, and the place of what they carry."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import yaml

from cyclo_cad import yamlio
from cyclo_cad.machine.input_stages import is_direct
from cyclo_cad.machine.model import Doubt, Drive, FitFinding, Joint, Machine, Part
from cyclo_cad.machine.sizing.choices import Choice, adapter_of, is_in_other_parts
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.overrides import overrides_from
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.motors import describe_motor, seat_z

FROM_MOTOR_LIST = "the motor list, as an even box"


def with_choices(machine: Machine, choices: Mapping[str, Choice]) -> Machine:
    """`choices` are by the drive's name."""
    for name, choice in choices.items():
        old = next(drive for drive in machine.drives if drive.name == name)
        new = _fitted(machine, old, choice)
        machine = replace(machine, drives=tuple(new if drive is old else drive for drive in machine.drives))
        if new.model_name != old.model_name:
            machine = _reseated(_without_stale(machine, old, new), old, new)
        machine = _with_motor(machine, old, next(drive for drive in machine.drives if drive.name == name), choice)
    return machine


def _fitted(machine: Machine, drive: Drive, choice: Choice) -> Drive:
    gearbox, adapter = choice.gearbox, adapter_of(machine, drive, choice)
    case = replace(drive.case, motor=choice.motor) if choice.motor else drive.case
    if gearbox.frame is drive.gearbox.frame and adapter == drive.envelope.adapter:
        return replace(drive, gearbox=gearbox, case=case, unsized="")
    overrides = drive.overrides and overrides_from(yamlio.parse(yaml.safe_dump(dict(drive.overrides)), drive.label))
    overrides = overrides if overrides and overrides.covers(gearbox) else None
    envelope = describe(gearbox, adapter, "mounting", overrides)
    if envelope.has_keep_out and drive.envelope.detail != envelope.detail:
        envelope = describe(gearbox, adapter, drive.envelope.detail, overrides)
    content = drive.overrides if overrides else None
    return replace(drive, gearbox=gearbox, envelope=envelope, case=case, overrides=content, screws=(), unsized="")


def _without_stale(machine: Machine, old: Drive, new: Drive) -> Machine:
    """What was weighed or compared for one model says nothing of another."""
    if old.envelope.frame != new.envelope.frame and not (old.unsized or is_in_other_parts(machine, old)):
        machine = _without_part(machine, old.housing)
    if not any(at.drive == old.name for at in machine.fits or ()):
        return machine
    others = (at for at in machine.fits or () if at.drive != old.name)
    return replace(machine, fits=(*others, FitFinding.stale(old.name, old.model_name, new.model_name)))


def _without_part(machine: Machine, name: str) -> Machine:
    parts, doubts = (at for at in machine.parts if at.name != name), (at for at in machine.doubts if at.part != name)
    return replace(machine, parts=tuple(parts), doubts=tuple(doubts))


def _with_motor(machine: Machine, old: Drive, new: Drive, choice: Choice) -> Machine:
    """The part that stands for the motor follows the gearbox's rear, or is the listed motor."""
    if not is_direct(machine, new):
        return machine
    if not choice.motor:
        by = _motor_seat_m(new) - _motor_seat_m(old)
        is_moved = by.any() and not old.unsized
        parts = (
            replace(at, body=_moved(at.body, by)) if is_moved and at.name == new.motor_part else at
            for at in machine.parts
        )
        return replace(machine, parts=tuple(parts))
    if is_in_other_parts(machine, new):
        return machine
    mounting = describe(new.gearbox, new.envelope.adapter)
    body = describe_motor(choice.motor, new.gearbox, mounting, 0.0, False).body
    origin = FROM_MOTOR_LIST if body else "no mass in the motor list"
    part = Part(new.motor_part, f"{new.label}.motor", body and body.placed(new.frame), origin)
    machine = _without_part(machine, part.name)
    joints = (
        () if new.motor_part in machine.jointed else (Joint(part.name, part.label, "fixed", (part.name, new.housing)),)
    )
    drives = (replace(at, has_motor=True) if at is new else at for at in machine.drives)
    return replace(machine, parts=(*machine.parts, part), joints=(*machine.joints, *joints), drives=tuple(drives))


def _motor_seat_m(drive: Drive) -> Array:
    return np.asarray(drive.frame[:3] @ [0, 0, seat_z(drive.envelope) / 1000, 1])


def _level_mm(envelope: Envelope, name: str) -> float | None:
    return next((face.z for face in envelope.faces if face.name == name), None)


def _reseated(machine: Machine, old: Drive, new: Drive) -> Machine:
    """Where a face of the housing is held, a longer gearbox pushes out all that it carries."""
    before, after = (_level_mm(drive.envelope, old.mounted_by) for drive in (old, new))
    if before is None or after is None or before == after or machine.couplings:
        return machine
    topology = Topology(machine)
    index = topology.indices[new.name]
    if any(map(topology.is_linked, carried := topology.carried(index))):
        return machine  # a loop would be torn open
    sense = -1 if topology.housing_turns(index) else 1
    by = sense * (before - after) / 1000 * new.frame[:3, 2]

    def shift(place: str) -> Array:
        return by if topology.owner(place) in carried and place != new.motor_part else np.zeros(3)

    def of_drive(drive: Drive) -> Array:
        return shift(drive.output) if drive.name == new.name else shift(drive.housing)

    def doubts() -> Iterator[Doubt]:
        for doubt in machine.doubts:
            move = _translation(shift((*doubt.on, doubt.part)[0]))
            yield replace(doubt, least=_moved(doubt.least, shift(doubt.part)), most=doubt.most.placed(move))

    payload = machine.payload
    if payload and payload.flange is not None:
        places = (*payload.parts, *(load.part for load in machine.loads if load.label in payload.loads))
        payload = replace(payload, flange=_translation(shift(places[0])) @ payload.flange)
    on_input = {drive.name: of_drive(drive) for drive in machine.drives}
    return replace(
        machine,
        parts=tuple(replace(at, body=_moved(at.body, shift(at.name))) for at in machine.parts),
        joints=tuple(
            replace(at, frame=_translation(by) @ at.frame) if all(shift(place).any() for place in at.parts) else at
            for at in machine.joints
        ),
        drives=tuple(replace(at, frame=_translation(of_drive(at)) @ at.frame) for at in machine.drives),
        loads=tuple(
            replace(at, point_m=at.point_m + (on_input[at.drive] if at.side == "input" else shift(at.part)))
            for at in machine.loads
        ),
        springs=tuple(replace(at, ends_m=at.ends_m + np.array([*map(shift, at.parts)])) for at in machine.springs),
        markers=tuple(replace(at, point_m=at.point_m + shift(at.part)) for at in machine.markers),
        doubts=tuple(doubts()),
        payload=payload,
    )


def _translation(by: Array) -> Array:
    frame = np.eye(4)
    frame[:3, 3] = by
    return frame


def _moved(body: Body | None, by: Array) -> Body | None:
    return body.placed(_translation(by)) if body and by.any() else body
