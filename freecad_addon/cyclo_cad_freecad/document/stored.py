"""What every object of ours has in common. All state is in properties, so it survives a save without the add-on."""

from __future__ import annotations

import pkgutil
from typing import Any, ClassVar, NamedTuple, TypeAlias

import FreeCAD

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.windowless import attach_late, has_window, show_as_saved

Document: TypeAlias = Any  # FreeCAD's classes have no type information
DocumentObject: TypeAlias = Any

DOCUMENT_FORMAT = 2  # it adds properties to format 1, whose defaults change nothing
# An object has a later format only if it needs one, so that earlier releases read all else.
IMPORTED_FORMAT = 3  # a gearbox that stands for imported geometry
FITTINGS_FORMAT = 4  # motors and mating features
MECHANISMS_FORMAT = 5  # springs, the settings of joints, and a motion with a share or a simulation
NEWEST_FORMAT = CAPACITY_FORMAT = 6  # markers and the payload
_PYTHON_TYPES = ("App::FeaturePython", "Part::FeaturePython")

# Flags of addProperty.
READ_ONLY = 1
HIDDEN = 4
OUTPUT = 8  # changing it does not ask for a recompute
RESULT = READ_ONLY | OUTPUT


class Kind(NamedTuple):
    proxy: str
    view: str


# Saved documents name these modules and classes, so they can never be renamed.
KINDS = {
    "Gearbox": Kind("cyclo_cad_freecad.objects.gearbox:Gearbox", "cyclo_cad_freecad.gui.views:GearboxView"),
    "Load": Kind("cyclo_cad_freecad.objects.load:Load", "cyclo_cad_freecad.gui.views:LoadView"),
    "Settings": Kind("cyclo_cad_freecad.objects.settings:Settings", "cyclo_cad_freecad.gui.views:SettingsView"),
    "Motion": Kind("cyclo_cad_freecad.motion.objects:Motion", "cyclo_cad_freecad.motion.gui.views:MotionView"),
    "PartMass": Kind("cyclo_cad_freecad.motion.objects:PartMass", "cyclo_cad_freecad.motion.gui.views:PartMassView"),
    "Motor": Kind("cyclo_cad_freecad.objects.motor:Motor", "cyclo_cad_freecad.gui.views:MotorView"),
    "Mating": Kind("cyclo_cad_freecad.objects.mating:Mating", "cyclo_cad_freecad.gui.views:MatingView"),
    "Spring": Kind("cyclo_cad_freecad.objects.spring:Spring", "cyclo_cad_freecad.gui.views:SpringView"),
    "Hinge": Kind("cyclo_cad_freecad.objects.joint_settings:Hinge", "cyclo_cad_freecad.gui.views:JointMotionView"),
    "Slide": Kind("cyclo_cad_freecad.objects.joint_settings:Slide", "cyclo_cad_freecad.gui.views:JointMotionView"),
    "Stage": Kind("cyclo_cad_freecad.objects.joint_settings:Stage", "cyclo_cad_freecad.gui.views:StageView"),
    "Marker": Kind("cyclo_cad_freecad.objects.marker:Marker", "cyclo_cad_freecad.gui.views:MarkerView"),
    "Payload": Kind("cyclo_cad_freecad.objects.payload:Payload", "cyclo_cad_freecad.gui.views:PayloadView"),
}


class Property(NamedTuple):
    type: str
    name: str
    group: str
    tooltip: str
    default: Any = None  # for an enumeration, its choices
    flags: int = 0

    def add_to(self, obj: DocumentObject) -> None:
        if self.name not in obj.PropertiesList:
            obj.addProperty(self.type, self.name, self.group, self.tooltip, self.flags)
            if self.default is not None:
                setattr(obj, self.name, self.default)


class Stored:
    """The base of our proxies."""

    KIND: ClassVar[str]
    TYPE: ClassVar[str] = "App::FeaturePython"
    FORMAT: ClassVar[int] = DOCUMENT_FORMAT
    PROPERTIES: ClassVar[tuple[Property, ...]] = ()

    @classmethod
    def create(cls, document: Document, name: str) -> DocumentObject:
        obj = document.addObject(cls.TYPE, name)
        cls._add_properties(obj)
        obj.Proxy = cls()
        attach_view(obj)
        return obj

    @classmethod
    def _add_properties(cls, obj: DocumentObject) -> None:
        markers = (
            Property("App::PropertyString", "CycloType", "Base", "What this object is", cls.KIND, RESULT | HIDDEN),
            Property("App::PropertyInteger", "CycloFormat", "Base", "Its format", cls.FORMAT, RESULT | HIDDEN),
            Property("App::PropertyMap", "CycloConfirmed", "Base", "Small values that are meant", flags=HIDDEN),
        )
        for definition in (*markers, *cls.PROPERTIES):
            definition.add_to(obj)
            obj.setPropertyStatus(definition.name, "LockDynamic")  # the property editor would let it be removed

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        if getattr(obj, "CycloFormat", DOCUMENT_FORMAT) <= NEWEST_FORMAT:
            self._add_properties(obj)
            if obj.CycloFormat < DOCUMENT_FORMAT:  # an earlier release would pass over what the new properties say
                obj.CycloFormat = DOCUMENT_FORMAT

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None


def has_property(obj: DocumentObject, name: str, *types: str) -> bool:
    """Whether it has this property with one of these types. `hasattr` would take any add-on's, and ask its proxy."""
    try:
        return obj.getTypeIdOfProperty(name) in types
    except AttributeError:
        return False


def put(obj: DocumentObject, name: str, value: object) -> None:
    """Set a property, but leave untouched what already has the value."""
    present = getattr(obj, name)
    if getattr(present, "Value", present) != value:
        setattr(obj, name, value)


def kind_of(obj: DocumentObject) -> str:
    """Return which of our kinds the object is, or "". A link answers for its source's properties, so mind the type."""
    if obj.TypeId not in _PYTHON_TYPES:
        return ""
    marked = has_property(obj, "CycloType", "App::PropertyString")
    return obj.CycloType if marked and has_property(obj, "CycloFormat", "App::PropertyInteger") else ""


def objects_of(document: Document, kind: str) -> list[DocumentObject]:
    return [obj for obj in document.Objects if kind_of(obj) == kind]


def require_readable(obj: DocumentObject) -> None:
    if obj.CycloFormat > NEWEST_FORMAT or obj.CycloType not in KINDS:
        raise InputError(
            f"{quoted(obj.Label)} was saved by a later release (format {obj.CycloFormat}; this one reads "
            f"{NEWEST_FORMAT}). Update cyclo-cad."
        )


def is_being_edited(obj: DocumentObject) -> bool:
    """Whether a change comes from the user, and not from opening, pasting, undo or redo."""
    document = obj.Document
    return not ("Restore" in obj.State or document.Restoring or document.Importing or document.Transacting)


def is_frozen(obj: DocumentObject) -> bool:
    """FreeCAD tells of no change to a frozen object, although a dialog, a script and Undo can all make one."""
    return bool(obj.getStatusString() == "Freezed")


def attach_view(obj: DocumentObject) -> None:
    if FreeCAD.GuiUp and obj.ViewObject is not None:
        view = pkgutil.resolve_name(KINDS[obj.CycloType].view)
        if obj.ViewObject.Proxy is None:
            obj.ViewObject.Proxy = view()
        elif not isinstance(obj.ViewObject.Proxy, view):
            attach_late(obj.ViewObject, view)


def _has_our_view(obj: DocumentObject) -> bool:
    if obj.TypeId not in _PYTHON_TYPES or obj.ViewObject is None:
        return False
    view = type(getattr(obj.ViewObject, "Proxy", None))
    return any(kind.view == f"{view.__module__}:{view.__name__}" for kind in KINDS.values())


def repair(document: Document) -> None:
    """Give our objects back what a save without the add-on, or without a display, has dropped."""
    if FreeCAD.GuiUp:
        if not has_window(document):
            return
        show_as_saved(document)
    for obj in document.Objects:
        if kind_of(obj) not in KINDS:
            if FreeCAD.GuiUp and not kind_of(obj) and _has_our_view(obj):
                obj.ViewObject.Proxy = None  # FreeCAD did not get to this object, so the view has nothing to show
            continue
        proxy = pkgutil.resolve_name(KINDS[obj.CycloType].proxy)
        if not isinstance(obj.Proxy, proxy):
            obj.Proxy = proxy()
            obj.Proxy.onDocumentRestored(obj)
            obj.touch()
        attach_view(obj)
