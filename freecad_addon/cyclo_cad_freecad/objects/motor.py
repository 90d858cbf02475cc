"""The motor of a gearbox: its data sheet, its solid with four screws, and the choice of the adapter."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, NamedTuple

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad import units
from cyclo_cad.cases import keys, load_case
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.models.dimensions.adapters import find_adapter
from cyclo_cad.models.motors import MotorModel, describe_motor
from cyclo_cad.motor_fit import adapter_for, adapter_in, fit_adapter
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.instances import Reference, as_reference
from cyclo_cad_freecad.document.stored import HIDDEN, RESULT, DocumentObject, Property, is_being_edited, kind_of, put
from cyclo_cad_freecad.objects.fittings import Fitting, fittings_of, gearbox_for, unit_of
from cyclo_cad_freecad.objects.gearbox import envelope_of, gearbox_of
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.screw_shapes import screw_solids
from cyclo_cad_freecad.objects.shape import build_solid

KG_CM2 = units.Kind("moment of inertia", "kg cm2", {unit: size * 1e4 for unit, size in units.INERTIA.factors.items()})
RATINGS, FLANGE, BODY = "Ratings", "Flange", "Body"

_TYPES = {"Nm": "App::PropertyMoment", "mm": "App::PropertyDistance", "kg": "App::PropertyMass"}


class Figure(NamedTuple):
    """A property, and the key of a case's motor that it holds."""

    name: str
    key: str
    group: str
    kind: units.Kind  # in whose unit it is stored

    @property
    def title(self) -> str:
        return self.key.replace("_", " ").capitalize()

    @property
    def attribute(self) -> str:
        return keys.MOTOR[self.key].attribute

    @property
    def scale(self) -> float:
        return 1e-4 if self.kind is KG_CM2 else 1.0

    def of(self, motor: load_case.Motor) -> float:
        return float(getattr(motor, self.attribute) or 0.0) / self.scale

    @property
    def definition(self) -> Property:
        unit = "" if self.kind.unit in _TYPES else f", in {self.kind.unit}"
        tooltip = f"{keys.MOTOR[self.key].description}{unit}. 0: not given"
        return Property(_TYPES.get(self.kind.unit, "App::PropertyFloat"), self.name, self.group, tooltip)


FIGURES = (
    Figure("RatedTorque", "rated_torque", RATINGS, units.TORQUE),
    Figure("PeakTorque", "peak_torque", RATINGS, units.TORQUE),
    Figure("MaxSpeedRpm", "max_speed", RATINGS, units.SPEED),
    Figure("InertiaKgCm2", "inertia", RATINGS, KG_CM2),
    Figure("BrakeTorque", "brake_torque", RATINGS, units.TORQUE),
    Figure("StartingTorque", "starting_torque", RATINGS, units.TORQUE),
    Figure("ShaftDiameter", "shaft_diameter", FLANGE, units.LENGTH),
    Figure("ShaftLength", "shaft_length", FLANGE, units.LENGTH),
    Figure("Spigot", "spigot", FLANGE, units.LENGTH),
    Figure("BoltCircle", "bolt_circle", FLANGE, units.LENGTH),
    Figure("BoltHole", "bolt_hole", FLANGE, units.LENGTH),
    Figure("Mass", "mass", BODY, units.MASS),
    Figure("FlangeSize", "flange_size", BODY, units.LENGTH),
    Figure("FlangeThickness", "flange_thickness", BODY, units.LENGTH),
    Figure("BodyLength", "body_length", BODY, units.LENGTH),
)
_CHOOSING = ("PicksAdapter", *(figure.name for figure in FIGURES if figure.group == FLANGE))


class Motor(Fitting):
    KIND = "Motor"
    PROPERTIES = (
        *Fitting.PROPERTIES,
        Property("App::PropertyString", "Model", "Motor", "What one would order"),
        Property("App::PropertyBool", "PicksAdapter", "Motor", "Give the gearbox the adapter that takes it", True),
        Property("App::PropertyDistance", "Spacing", "Motor", "What a flange of your own adds behind the gearbox"),
        Property("App::PropertyLinkSubHidden", "Part", "Motor", "A part of your own that stands for its solid"),
        *(figure.definition for figure in FIGURES),
        Property("App::PropertyStringList", "Assumed", "Motor", "Sizes of the solid that were not given", flags=RESULT),
        Property("App::PropertyString", "Screws", "Motor", "Those that hold it to the adapter", flags=RESULT),
        Property("App::PropertyString", "PickedFor", "Base", "The frame whose adapter was picked", flags=HIDDEN),
    )

    is_being_filled = False

    def describe(self, obj: DocumentObject) -> object:
        model = model_of(obj)
        return None if own_part(obj) else (model.solid, model.turn_deg), model.screws

    def build(self, obj: DocumentObject) -> Part.Shape:
        model = model_of(obj)
        turn = Placement(Vector(), Rotation(Vector(0, 0, 1), model.turn_deg)).Matrix
        try:
            motor = [] if own_part(obj) else [build_solid(model.solid).transformed(turn)]
        except (ValueError, Part.OCCError):
            raise InputError(f"{quoted(obj.Label)}: its sizes make no solid. Check their units.") from None
        return Part.makeCompound([*motor, *(screw_solids(model.screws) if model.screws else ())])

    def body(self, obj: DocumentObject) -> tuple[Body, str] | None:
        with suppress(InputError):  # the reading names that
            model = model_of(obj)
            screws = [model.screws.body] if model.screws and model.screws.body else []
            if own_part(obj):
                return combined(screws), "its screws alone"
            if model.body:
                return combined([model.body, *screws]), "typed, with its screws" if screws else "typed"
        return None

    def execute(self, obj: DocumentObject) -> None:
        super().execute(obj)
        model = model_of(obj)
        put(obj, "Assumed", [] if own_part(obj) else list(model.assumed))
        put(obj, "Screws", model.screws.text if model.screws else "")

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name in _CHOOSING and is_being_edited(obj) and not self.is_being_filled:
            with suppress(InputError):  # the recompute tells
                pick_adapter(obj)

    def unsetupObject(self, obj: DocumentObject) -> None:
        """The designer's part keeps its mass when the motor is deleted."""
        for user in obj.InList:
            if kind_of(user) == "PartMass" and quantities.expression_of(user, "Mass") == f"{obj.Name}.Mass":
                quantities.bind(user, "Mass", None)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        super().onDocumentRestored(obj)
        _start_watching()


def add_motor(
    gearbox: DocumentObject | Reference,
    motor: load_case.Motor | None = None,
    part: DocumentObject | Reference | None = None,
    picks_adapter: bool = True,
) -> DocumentObject:
    """`part` is the designer's own solid of it."""
    unit = unit_of(gearbox)
    if others := fittings_of(unit, "Motor"):
        raise InputError(f"{quoted(unit.Label)} has the motor {quoted(others[0].Label)} already.")
    obj = Motor.add_to(gearbox, "Motor")
    label = f"{unit.Label} motor"
    obj.Label = f"{label} data" if obj.Document.getObjectsByLabel(label) else label
    _start_watching()
    with filling(obj):
        obj.PicksAdapter = picks_adapter
        if part is not None:
            set_reference(obj, "Part", as_reference(part))
        if motor:
            set_figures(obj, motor)
    return obj


def set_figures(obj: DocumentObject, motor: load_case.Motor) -> None:
    with filling(obj):
        obj.Model = motor.name
        for figure in FIGURES:
            quantities.enter(obj, figure.name, figure.of(motor))


@contextmanager
def filling(obj: DocumentObject) -> Iterator[None]:
    """Pick the adapter once, for the motor as it is at the end."""
    was_being_filled, obj.Proxy.is_being_filled = obj.Proxy.is_being_filled, True
    try:
        yield
    finally:
        obj.Proxy.is_being_filled = was_being_filled
    if not was_being_filled:
        pick_adapter(obj)


def figures_of(obj: DocumentObject) -> load_case.Motor:
    values: dict[str, Any] = {at.attribute: float(f"{_size(obj, at.name) * at.scale:.12g}") or None for at in FIGURES}
    motor = load_case.Motor(name=obj.Model.strip() or obj.Label, **values)
    if motor.contradiction:
        raise InputError(f"{quoted(obj.Label)}: {motor.contradiction}.")
    return motor


def _size(obj: DocumentObject, name: str) -> float:
    if (size := quantities.read(obj, name)) < 0:
        raise InputError(f"{quoted(obj.Label)}: {name} cannot be negative.")
    return size


def own_part(obj: DocumentObject) -> Reference | None:
    return reference_of(obj, "Part")


def model_of(obj: DocumentObject) -> MotorModel:
    source, motor = gearbox_for(obj), figures_of(obj)
    gearbox, envelope = gearbox_of(source), envelope_of(source, "mounting")
    misses = fit_adapter(adapter, motor).misses if (adapter := adapter_in(gearbox, envelope)) else ()
    fits = not any(miss.is_certain for miss in misses)
    return describe_motor(motor, gearbox, envelope, _size(obj, "Spacing"), fits)


def pick_adapter(obj: DocumentObject) -> None:
    """Imported geometry has the adapter that it was drawn with."""
    source = gearbox_for(obj)
    gearbox = gearbox_of(source)
    put(obj, "PickedFor", gearbox.frame.name)
    if obj.PicksAdapter and not is_imported(source):
        motor, present = figures_of(obj), adapter_in(gearbox, envelope_of(source, "mounting"))
        is_overridden = present and fit_adapter(find_adapter(gearbox, present.code), motor).obstacles
        if present and is_overridden and not fit_adapter(present, motor).obstacles:
            return  # it fits by the user's own dimensions
        fit = adapter_for(gearbox, motor, source.Adapter)
        if fit and fit.adapter.code != source.Adapter:
            source.Adapter = fit.adapter.code
            how = "nearest to" if fit.obstacles else "for"
            FreeCAD.Console.PrintMessage(f"{source.Label} now has the adapter {source.Adapter}, {how} {obj.Label}.\n")


class _SizeWatcher:
    """A gearbox sets its Designation last of all when it becomes another."""

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name == "Designation" and kind_of(obj) == "Gearbox" and is_being_edited(obj):
            for motor in (user for user in obj.InListRecursive if kind_of(user) == "Motor"):
                with suppress(InputError):
                    if gearbox_for(motor) is obj and motor.PickedFor != gearbox_of(obj).frame.name:
                        pick_adapter(motor)


@cache
def _start_watching() -> None:
    FreeCAD.addDocumentObserver(_SizeWatcher())
