"""Reads a gearbox's motor into its drive, and says where the document has that motor twice or not whole."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from cyclo_cad.cases.load_case import LoadCase, Motor
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Drive
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.motors import seat_z
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.objects.duty import typed_case
from cyclo_cad_freecad.objects.fittings import fittings_of, gearbox_for
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.motion import parts_of
from cyclo_cad_freecad.objects.motor import figures_of, model_of, own_part
from cyclo_cad_freecad.reading.fittings import fittings_on
from cyclo_cad_freecad.reading.masses import box_of
from cyclo_cad_freecad.reading.matter import matter_of
from cyclo_cad_freecad.reading.typed_masses import Claim, TypedMasses

_LEAST_LENGTH_MM = 40  # of what may be a motor
_MOST_SPACING_MM = 100


def motors_for(gearbox: Instance) -> list[DocumentObject]:
    """A link has the motor of its source, unless it has one of its own."""
    return next(filter(None, (fittings_of(alias, "Motor") for alias in gearbox.aliases)), [])


class Motors:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._cases: dict[tuple[DocumentObject, DocumentObject], LoadCase] = {}

    @cached_property
    def typed(self) -> TypedMasses:
        return TypedMasses(self.tree, [])

    def lost(self, ours: list[DocumentObject]) -> Iterator[str]:
        for obj in ours:
            if kind_of(obj) == "Motor" and self.tree.showing(obj):
                try:
                    gearbox_for(obj)
                except InputError as error:
                    yield str(error)

    def case_of(self, gearbox: Instance) -> LoadCase:
        """Return what is typed on the gearbox, with its motor's figures."""
        obj: DocumentObject = next(iter(motors_for(gearbox)), None)
        key = gearbox.source, obj
        if key not in self._cases:
            try:
                self._cases[key] = typed_case(gearbox.source, obj and figures_of(obj))
            except InputError as error:
                case = typed_case(gearbox.source, _name_and_mass(obj))
                fault = explained(str(error), Cause.UNUSABLE, obj.FullName)
                self._cases[key] = replace(case, open_items=(*case.open_items, fault))
        return self._cases[key]

    def fitted(self, gearbox: Instance, drive: Drive, is_alone: bool) -> Drive:
        """Return the drive with its motor's screws, and with what must be said of that motor."""
        if not (motors := motors_for(gearbox)):
            return drive
        obj, label, case = motors[0], quoted(motors[0].Label), drive.case
        try:
            model = model_of(obj)
        except InputError as error:
            return replace(drive, case=replace(case, open_items=tuple(dict.fromkeys((*case.open_items, str(error))))))
        faults, warnings, notes = list[str](), list[str](), list[str]()
        if len(motors) > 1:
            faults.append(f"It has two motors, {label} and {quoted(motors[1].Label)}. Delete one.")
        if _lacks_adapter(obj, gearbox, drive):
            faults.append(
                f"It has no adapter for {label}. Run Motor to pick one; for a flange of your own, turn that off there."
            )
        elif not drive.envelope.adapter:
            warnings.append(f"It has no adapter, so how {label} is mounted and coupled is not checked.")
        elif spacing_mm := obj.Spacing.Value:
            faults.append(
                f"{label} stands {format_number(spacing_mm)} mm off the adapter, out of its pilot. Set its Spacing to "
                "0, or for a flange of your own the gearbox's Adapter to None."
            )
        shown = fittings_on(self.tree, gearbox, "Motor")
        if not shown:
            (warnings if is_alone and case.fixed == "housing" else faults).append(
                f"It has the figures of {label}, but that motor's solid and mass are not beside it. Keep both in one "
                "container and link that, or select this gearbox and run Motor."
            )
        elif reference := own_part(obj):
            faults += self._faults_of_part(gearbox, obj, reference, case.motor)
        else:
            faults += _disagreement(obj, self.typed.claims.get(shown[0], [])[:1], case.motor)
            warnings += [
                f"{quoted(twin.label)} lies where {label} does, and both count. If it is that motor, run Motor and "
                "choose it as the solid."
                for twin in self.likely_parts(gearbox)
            ]
            notes.append(_about_solid(label, model.assumed, case.motor))
        case = replace(
            case,
            open_items=(*case.open_items, *faults),
            warnings=(*case.warnings, *warnings),
            notes=(*case.notes, *filter(None, notes)),
        )
        return replace(drive, case=case, screws=(*drive.screws, *filter(None, [model.screws])))

    def part_at(self, gearbox: Instance, reference: Reference) -> Instance | None:
        """Return the part in the same place as this gearbox."""
        for unit in gearbox.aliases:
            with suppress(InputError):
                for _, (own, other) in self.tree.locate((unit, ""), reference):
                    if own.instance is gearbox:
                        return other.instance
        return None

    def claims_on(self, part: Instance) -> list[Claim]:
        """Return the typed masses that are for this part or its pieces, and not for a container around it."""
        claims = dict.fromkeys(filter(None, map(self.typed.claim_on, part.leaves())))
        return [claim for claim in claims if all(part in holder.lineage for holder in claim.holders)]

    def _faults_of_part(self, gearbox: Instance, obj: DocumentObject, reference: Reference, motor: Motor) -> list[str]:
        if (part := self.part_at(gearbox, reference)) is None:
            return [f"The part that stands for {quoted(obj.Label)} is not beside it. Run Motor and choose its solid."]
        if motor.mass_kg and not any(map(self.typed.claim_on, part.leaves())):
            return [f"{quoted(part.label)} stands for {quoted(obj.Label)}, but lacks its mass. Run Motor and press OK."]
        return _disagreement(obj, self.claims_on(part), motor)

    def likely_parts(self, gearbox: Instance) -> list[Instance]:
        """Return the designer's parts that lie on the axis behind the gearbox, as a motor does."""
        envelope = envelope_of(gearbox.source, "mounting")
        found = dict.fromkeys((*self._jointed_to(gearbox), *self.typed.claims))
        likely = []
        for part in (at for at in found if not kind_of(at.source) and at not in gearbox.lineage):
            if not (leaves := [leaf for leaf in part.leaves() if matter_of(leaf.source).box is not None]):
                continue
            low, high = box_of(leaves, gearbox)
            width, is_behind = max((high - low)[:2]), low[2] < envelope.back - _LEAST_LENGTH_MM
            is_near = envelope.back - _MOST_SPACING_MM < high[2] < seat_z(envelope) / 8
            is_centred = math.hypot(*(high + low)[:2]) / 2 < width / 4 and width < 5 * envelope.max_radius
            if is_behind and is_near and is_centred and not self._is_excluded(part):
                likely.append(part)
        return [part for part in likely if not any(at in likely for at in part.lineage[:-1])]

    def _jointed_to(self, gearbox: Instance) -> Iterator[Instance]:
        joints = (user for alias in gearbox.aliases for user in alias.InList if is_joint(user))
        sides = (reference_of(joint, name) for joint in joints for name in ("Reference1", "Reference2"))
        yield from filter(None, (self.part_at(gearbox, (side[0], "")) for side in sides if side))

    def _is_excluded(self, part: Instance) -> bool:
        motions = (obj for document in self.tree.documents for obj in objects_of(document, "Motion"))
        excluded = {target for obj in motions for target, _ in parts_of(obj, "Excludes")}
        return any(excluded.intersection(at.aliases) for at in part.lineage)


def _name_and_mass(obj: DocumentObject) -> Motor:
    """What the bill can still say of a motor whose figures are refused."""
    mass_kg = 0.0
    with suppress(InputError):
        mass_kg = quantities.read(obj, "Mass")
    return Motor(name=obj.Model.strip() or obj.Label, mass_kg=mass_kg if mass_kg > 0 else None)


def _lacks_adapter(obj: DocumentObject, gearbox: Instance, drive: Drive) -> bool:
    """As after a change of size while the motor's file was closed."""
    picks = obj.PicksAdapter and drive.case.motor.gives_flange and not gearbox.imported
    return bool(picks and adapters_of(drive.gearbox) and not envelope_of(gearbox.source, "mounting").adapter)


def _disagreement(obj: DocumentObject, claims: list[Claim], motor: Motor) -> list[str]:
    typed_kg = sum(claim.typed.mass_kg for claim in claims)
    if not (claims and motor.mass_kg) or math.isclose(typed_kg, motor.mass_kg, rel_tol=1e-6):
        return []
    return [
        f"{quoted(obj.Label)} weighs {format_number(motor.mass_kg)} kg, but {quoted(claims[0].typed.object.Label)} "
        f"gives it {format_number(typed_kg)} kg. Correct the wrong one."
    ]


def _about_solid(label: str, assumed: tuple[str, ...], motor: Motor) -> str:
    sizes = f"These sizes of {label} are assumed: {', '.join(assumed)}. " if assumed else ""
    mass = "is taken as evenly spread over its body" if motor.mass_kg else "is not given"
    return f"{sizes}The mass of {label} {mass}."
