"""Gathers a motor's figures from the places that held them before it was one object, and clears those."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.motor_list import read_motor
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.editing.yaml_text import content_of, rewritten
from cyclo_cad_freecad.objects.duty import case_settings
from cyclo_cad_freecad.objects.motion import motion_of
from cyclo_cad_freecad.objects.motor import FIGURES, figures_of, own_part
from cyclo_cad_freecad.objects.part_mass import add_part_mass, weighed_by
from cyclo_cad_freecad.reading.motors import Motors

_OF_MOTION = {"BrakeTorque": "BrakeTorque", "PeakTorque": "MotorPeakTorque", "InertiaKgCm2": "MotorInertiaKgCm2"}


class Earlier(NamedTuple):
    """A figure of the motor that stands elsewhere."""

    name: str  # of the motor's property
    value: float
    place: str
    expression: str | None = None


def in_settings(gearbox: DocumentObject) -> Motor:
    node = case_settings(gearbox).get("motor")
    return read_motor(node, Path(gearbox.Document.FileName).parent) if node else Motor()


def earlier_figures(gearbox: Instance) -> Iterator[Earlier]:
    settings, place = in_settings(gearbox.source), f"the further settings of {quoted(gearbox.source.Label)}"
    yield from (Earlier(figure.name, figure.of(settings), place) for figure in FIGURES if figure.of(settings))
    if motion := _motion_for(gearbox):
        for name, former in _OF_MOTION.items():
            if value := quantities.read(motion, former):
                yield Earlier(name, value, quoted(motion.Label), quantities.expression_of(motion, former))


def earlier_mass(tree: Tree, part: Instance) -> Earlier | None:
    if not (claims := Motors(tree).claims_on(part)):
        return None
    typed = claims[0].typed
    expression = quantities.expression_of(typed.object, "Mass") if len(claims) == 1 else None
    is_usable = typed.object.Document is tree.document
    total_kg = sum(claim.typed.mass_kg for claim in claims)
    return Earlier("Mass", total_kg, quoted(typed.object.Label), expression if is_usable else None)


def take_over(obj: DocumentObject) -> None:
    """Leave the motor as the one source. What other gearboxes or parts share stays, and must agree with it."""
    tree = Tree(obj.Document)
    gearbox = tree.pick((obj.Gearbox, "")).instance
    if obj.Gearbox is gearbox.source and "motor" in case_settings(gearbox.source):
        lines = gearbox.source.CaseSettings
        others = {key: value for key, value in content_of(lines, "CaseSettings").items() if key != "motor"}
        gearbox.source.CaseSettings = rewritten(lines, others)
    if motion := motion_of(obj.Gearbox):
        for former in _OF_MOTION.values():
            if quantities.shown(motion, former) or quantities.expression_of(motion, former):
                quantities.enter(motion, former, 0.0)
    for earlier in earlier_figures(gearbox):
        if not math.isclose(earlier.value, quantities.read(obj, earlier.name), rel_tol=1e-6):
            figure = next(figure for figure in FIGURES if figure.name == earlier.name)
            raise InputError(
                f"{figure.title} is {format_number(earlier.value)} {figure.kind.unit} in {earlier.place}, which other "
                "links may share. Give the same here, or remove it there."
            )
    _weigh_part(obj, gearbox, Motors(tree))


def _motion_for(gearbox: Instance) -> DocumentObject | None:
    references = (gearbox.reference, *((alias, "") for alias in gearbox.aliases))
    return next(filter(None, map(motion_of, references)), None)


def _weigh_part(obj: DocumentObject, gearbox: Instance, motors: Motors) -> None:
    """The designer's part keeps its Part Mass, with any centre of gravity, and that reads the motor's mass."""
    reference, mass_kg = own_part(obj), figures_of(obj).mass_kg
    if reference is None or mass_kg is None:
        return
    if (part := motors.part_at(gearbox, reference)) is None:
        raise InputError("The part that is to stand for the motor must be in the same file as the motor.")
    claims, expression = motors.claims_on(part), f"{obj.Name}.Mass"
    typed = [claim.typed.object for claim in claims]
    if not any(map(motors.typed.claim_on, part.leaves())):
        quantities.bind(add_part_mass(reference, mass_kg), "Mass", expression)
    elif len(typed) == 1 and weighed_by(typed[0]) == [reference] and len(motors.tree.showing(reference[0])) == 1:
        quantities.bind(typed[0], "Mass", expression)
    elif claims and not math.isclose(total_kg := sum(claim.typed.mass_kg for claim in claims), mass_kg, rel_tol=1e-6):
        raise InputError(
            f"{quoted(typed[0].Label)} gives {format_number(total_kg)} kg, and may be for other parts too. Give the "
            "same mass here, or correct it there first."
        )
