"""Makes a gearbox object stand for imported geometry."""

from __future__ import annotations

import Part
from FreeCAD import Matrix, Placement

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad_freecad.document.imported import is_imported, users_own
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree, containers_of
from cyclo_cad_freecad.document.joints import is_ground, is_joint
from cyclo_cad_freecad.document.stored import IMPORTED_FORMAT, DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.editing.fitting import Fit
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER, add_gearbox, set_designation
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.motion import parts_of, set_parts
from cyclo_cad_freecad.objects.spring import ENDS
from cyclo_cad_freecad.reading.imported import LETTERS, Record, face_count, figures_of, model_name, placed_pieces
from cyclo_cad_freecad.reading.matter import pieces_of
from cyclo_cad_freecad.reading.names import has_type_code
from cyclo_cad_freecad.reading.own_bearings import fills_place_of
from cyclo_cad_freecad.reading.stock import is_assembly

_PICKED = {"Load": ("Reference",), "Spring": ENDS, "Marker": ("Reference",), "Payload": ("Flange",)}


def geometry_object(whole: Instance) -> DocumentObject:
    """Return the object that a gearbox would stand for, or say why none can."""
    name, obj = quoted(whole.label), users_own(whole.aliases)
    if any(kind_of(at.source) == "Gearbox" for at in (whole, *whole.walk())):
        raise InputError(f"{name} is a gearbox of this workbench already, or holds one. Select an imported solid.")
    if is_assembly(whole):
        raise InputError(f"{name} is an assembly. Select the gearbox in it, or put its solids into a Part.")
    if not pieces_of(whole):
        raise InputError(f"{name} has no shape. Select an imported solid or group.")
    if whole.step.isdigit() and whole.parent and obj not in whole.parent.source.ElementList:
        raise InputError(f"{name} is no object of its own. Set ShowElement on its array, and select the element.")
    if obj.Document is not whole.root.Document:
        raise InputError(f"{name} is in the file {quoted(obj.Document.Label)}. Use this command there.")
    return obj


def replaceable(whole: Instance, tree: Tree) -> list[DocumentObject]:
    """Return the gearboxes whose cycle and loads it could take over: one in its place, or one without geometry."""
    own = [leaf for leaf in tree.leaves if kind_of(leaf.object) == "Gearbox" and leaf.object.Document is tree.document]
    in_place = (leaf.object for leaf in own if not is_imported(leaf.object) and fills_place_of(whole, leaf))
    return list(dict.fromkeys([*in_place, *(leaf.object for leaf in own if is_imported(leaf.object))]))


def adopt(whole: Instance, found: Fit, obj: DocumentObject = None) -> DocumentObject:
    """`whole` is the geometry as FreeCAD has it. `obj` is a gearbox to take over, with its cycle, motion and loads."""
    geometry = geometry_object(whole)
    document, designation, edition = geometry.Document, found.gearbox.designation, found.gearbox.frame.edition.id
    if obj is None:
        obj = add_gearbox(document, designation, label=default_label(geometry), edition=edition)
    else:
        require_detached(obj)
        for ground in [user for user in obj.InList if is_ground(user)]:  # the geometry's own joints now say that
            document.removeObject(ground.Name)
    set_designation(obj, designation, found.adapter or NO_ADAPTER, edition)
    records = (
        Record(
            "".join(LETTERS[found.sides.get((index, face), "")] for face in range(face_count(piece.matter))) or "-",
            figures_of(piece),
        )
        for index, piece in enumerate(placed_pieces(whole))
    )
    obj.ImportedPieces, obj.CycloFormat = [record.line for record in records], IMPORTED_FORMAT
    obj.Imported, obj.ImportedFrame = geometry, Placement(Matrix(*found.frame.ravel().tolist()))
    obj.ImportedAs, obj.ImportedNotes = model_name(obj), list(found.notes)
    if found.overrides:
        obj.DimensionOverrides = found.overrides.splitlines()
    obj.Shape, obj.ShapeKey, obj.SolidSides, obj.Detail, obj.Visibility = Part.Shape(), "", [], "Mounting", True
    _put_beside(obj, geometry)
    _drop_from_lists(obj)
    return obj


def default_label(geometry: DocumentObject) -> str:
    """A type code in it would be wrong after a change of ratio."""
    return "Gearbox" if has_type_code(geometry.Label) else f"Gearbox {geometry.Label}"


def require_detached(obj: DocumentObject) -> None:
    """Its own shape goes, and nothing can tell which imported face a reference to that meant."""
    if is_imported(obj):
        return
    links = [user for user in obj.InList if user.getLinkedObject(False) is obj]
    joints = [at for at in obj.Document.Objects if is_joint(at) and any(_is_on(obj, side) for side in _sides(at))]
    annotations = [
        at
        for kind, names in _PICKED.items()
        for at in objects_of(obj.Document, kind)
        if any(_is_on(obj, reference_of(at, name)) for name in names)
    ]
    if users := [quoted(user.Label) for user in (*links, *joints, *annotations)]:
        raise InputError(
            f"The model of {quoted(obj.Label)} would go, and these refer to it: {few(users)}. Move them to the "
            "imported faces or delete them first."
        )


def _sides(joint: DocumentObject) -> list[Reference | None]:
    return [reference_of(joint, name) for name in ("Reference1", "Reference2")]


def _is_on(obj: DocumentObject, reference: Reference | None) -> bool:
    return reference is not None and reference[0].getSubObject(reference[1], retType=1) is obj


def _put_beside(obj: DocumentObject, geometry: DocumentObject) -> None:
    """There a bill of materials lists it, and a linked file loads it."""
    parts = [at for at in containers_of(geometry) if at.isDerivedFrom("App::Part")]
    if (present := obj.getParentGeoFeatureGroup()) is not (wanted := parts[-1] if parts else None):
        if present:
            present.removeObject(obj)
        if wanted:
            wanted.addObject(obj)


def _drop_from_lists(obj: DocumentObject) -> None:
    """What was excluded as a double, or listed on this very gearbox, now is the gearbox."""
    tree = Tree(obj.Document)

    def is_ours(reference: Reference) -> bool:
        try:
            return tree.pick(reference).instance.source is obj and reference[0] is not obj
        except InputError:
            return False

    for motion in objects_of(obj.Document, "Motion"):
        is_own = reference_of(motion, "Gearbox") == (obj, "")
        for name in ("Excludes", "Carries") if is_own else ("Excludes",):
            if any(map(is_ours, parts := parts_of(motion, name))):
                set_parts(motion, name, [part for part in parts if not is_ours(part)])
