"""What a feature makes of the shapes that it is built from. They stay in the document beside it."""

from __future__ import annotations

from typing import NamedTuple

from cyclo_cad_freecad.document.stored import DocumentObject


class Role(NamedTuple):
    is_replaced: bool  # the feature usually takes the operand's place
    gives_matter: bool  # the feature is made of the operand's stuff
    stays_whole: bool = False  # and has all of it, or nearly, once and where it was
    is_shared: bool = False  # the feature is what the operands have in common
    is_around: bool = False  # it may be a skin, with the operand still inside


STOCK = Role(True, True, True)
COMMON = Role(True, True, True, True)
PATTERN = Role(True, True)  # it is repeated, scaled or divided
CORE = Role(True, True, True, is_around=True)
TOOL = Role(True, False)
ORIGINAL = Role(False, True)

_BY_TYPE = {
    "Part::Cut": {"Base": STOCK, "Tool": TOOL},
    "Part::Common": {"Base": COMMON, "Tool": COMMON},
    "Part::Section": {},
    "Part::Boolean": {"Base": STOCK, "Tool": STOCK},
    "Part::MultiFuse": {"Shapes": STOCK},
    "Part::MultiCommon": {"Shapes": COMMON},
    "Part::Compound": {"Links": STOCK},
    "Part::FilletBase": {"Base": STOCK},
    "Part::Refine": {"Source": STOCK},
    "Part::Reverse": {"Source": STOCK},
    "Part::Thickness": {"Faces": CORE},
    "Part::Scale": {"Base": PATTERN},
    "Part::Offset": {"Source": CORE},
    "Part::Extrusion": {"Base": TOOL},
    "Part::Revolution": {"Source": TOOL},
    "Part::Loft": {"Sections": TOOL},
    "Part::Sweep": {"Sections": TOOL},
    "Part::Mirroring": {"Source": ORIGINAL},
    "PartDesign::Body": {"BaseFeature": STOCK},
    "PartDesign::SubShapeBinder": {"Support": ORIGINAL},
    "Surface::Sewing": {"ShapeList": STOCK},
    "Mesh::FixDefects": {"Source": STOCK},
    "Mesh::SetOperations": {"Source1": STOCK, "Source2": STOCK},
}

# Features written in Python share one type. They are known by a property and its group, also without their module.
_BY_PROPERTY = {
    ("Objects", "Connect"): {"Objects": STOCK},
    ("Objects", "XOR"): {"Objects": STOCK},
    ("Objects", "BooleanFragments"): {"Objects": STOCK},
    ("Objects", "ToleranceSet"): {"Objects": STOCK},
    ("Base", "Embed"): {"Base": STOCK, "Tool": STOCK},
    ("Base", "Cutout"): {"Base": STOCK, "Tool": TOOL},
    ("Base", "Slice"): {"Base": STOCK, "Tools": TOOL},
    ("Base", "CompoundFilter"): {"Base": PATTERN, "Stencil": TOOL},
    ("Objects", "Draft"): {"Objects": ORIGINAL},
}
_ARRAYS = frozenset(("ArrayType", "PathObject", "PointObject"))
_of_type: dict[str, dict[str, Role]] = {}  # for each type that has been met

Operand = tuple[DocumentObject, Role]


def operands_of(feature: DocumentObject) -> list[Operand]:
    found = [(obj, role) for name, role in _roles(feature).items() for obj in linked_by(feature, name)]
    if feature.isDerivedFrom("PartDesign::Body"):
        bases = [obj for obj in feature.Group if obj.TypeId == "PartDesign::FeatureBase" and not feature.BaseFeature]
        fusions = [obj for obj in feature.Group if obj.TypeId == "PartDesign::Boolean" and obj.Type == "Fuse"]
        found += [(obj, ORIGINAL) for clone in bases for obj in linked_by(clone, "BaseFeature")]
        found += [(obj, STOCK) for fusion in fusions for obj in fusion.Group]
    return found


def linked_by(obj: DocumentObject, name: str) -> list[DocumentObject]:
    """Return the objects in a link property of any kind; none if it is something else."""
    if name not in obj.PropertiesList or "Link" not in obj.getTypeIdOfProperty(name):
        return []
    value = obj.getPropertyByName(name)
    entries = value if isinstance(value, list) else [value]
    return [target for entry in entries if (target := entry[0] if isinstance(entry, tuple) else entry) is not None]


def _roles(feature: DocumentObject) -> dict[str, Role]:
    if feature.TypeId != "Part::FeaturePython":
        if feature.TypeId not in _of_type:
            _of_type[feature.TypeId] = next((at for kind, at in _BY_TYPE.items() if feature.isDerivedFrom(kind)), {})
        return _of_type[feature.TypeId]
    names = feature.PropertiesList
    if not _ARRAYS.isdisjoint(names):
        return {"Base": PATTERN}
    for (name, group), roles in _BY_PROPERTY.items():
        if name in names and feature.getGroupOfProperty(name) == group:
            return roles
    return {}
