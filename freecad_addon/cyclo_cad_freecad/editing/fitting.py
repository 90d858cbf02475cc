"""Finds where a gearbox lies in imported geometry, the side of each face, and the dimensions that it shows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.measuring.estimates import beyond_estimates, repeats_estimates
from cyclo_cad.models.measuring.override_file import overrides_text
from cyclo_cad.models.measuring.patches import Patch
from cyclo_cad.models.measuring.printed import is_measurable, printed_of
from cyclo_cad.models.measuring.recognise import measure, require_measurable
from cyclo_cad_freecad.document.instances import Instance, as_array
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER, gearbox_of
from cyclo_cad_freecad.reading.imported import SIDES, is_geometry_of, model_name, records_of
from cyclo_cad_freecad.reading.matter import pieces_of
from cyclo_cad_freecad.reading.names import names_our_solids
from cyclo_cad_freecad.reading.solids import is_rigid
from cyclo_cad_freecad.reading.surveying import Surveyed, surveyed

FaceKey = tuple[int, int]  # the index of a piece, and of a face in it

NOT_COMPARED = (
    "The imported geometry was not compared with the catalogue: its output face was picked by hand, and no dimension "
    "was measured."
)
_OURS = (
    "The imported geometry seems to be one of cyclo-cad's own models, and not the maker's. Dimensions that equal our "
    "estimates stay unconfirmed."
)
_FEET = "Its feet are taken to stand on the largest flat face along the shaft."
_NEAR_MM = 0.011
_STAND_IN = 0.03  # by which the width of a shape that lacks printed features may be off


class NoOutputFace(InputError):
    """The shape contradicts nothing, and does not tell where its output is."""


@dataclass(frozen=True, eq=False)
class Fit:
    gearbox: Gearbox
    adapter: str | None
    frame: Array  # the gearbox's axes in those of the geometry, in millimetres
    sides: dict[FaceKey, str] = field(repr=False)  # of the faces whose side is known
    overrides: str = ""
    notes: tuple[str, ...] = ()  # for every result
    remarks: tuple[str, ...] = ()  # for the one who confirms it


def fit(whole: Instance, gearbox: Gearbox, adapter: str | None, output_face: FaceKey | None = None) -> Fit:
    """`output_face` is used only where the shape does not tell."""
    try:
        if not is_rigid(whole.matrix):
            raise InputError("it is scaled or mirrored, which no real gearbox can be.")
        shape = surveyed(whole)
        try:
            found = _recognised(whole, shape, gearbox, adapter)
        except NoOutputFace:
            if output_face is None:
                raise
            found = _picked(shape, gearbox, adapter, output_face)
        overrides = parse_overrides(found.overrides, "the measured dimensions") if found.overrides else None
        _require_nothing_else(whole, shape, found, describe(gearbox, found.adapter, overrides=overrides))
    except InputError as error:
        raise type(error)(f"{quoted(whole.label)}: {error}") from None
    return found


def stored_fit(obj: DocumentObject, whole: Instance) -> Fit | None:
    """Return what the user has confirmed, if it still holds."""
    if not is_geometry_of(obj, whole) or model_name(obj) != obj.ImportedAs:
        return None
    letters = ((index, face) for index, record in enumerate(records_of(obj)) for face in enumerate(record.sides))
    sides = {(index, face): SIDES[letter] for index, (face, letter) in letters if SIDES[letter]}
    adapter, frame = None if obj.Adapter == NO_ADAPTER else obj.Adapter, as_array(obj.ImportedFrame.Matrix)
    return Fit(gearbox_of(obj), adapter, frame, sides, notes=tuple(obj.ImportedNotes))


def _recognised(whole: Instance, shape: Surveyed, gearbox: Gearbox, adapter: str | None) -> Fit:
    pick = "Select its output face, or the shoulder of its output shaft, and press Use Selected Face."
    faces = shape.faces
    if shape.frames and not is_measurable(gearbox):
        others = " and ".join(frame.name for frame in shape.frames)
        if measure(shape.survey, shape.frames[0].gearboxes[0]).placement is not None:
            raise InputError(f"this is not {gearbox.frame.name}. It matches {others}.")
    try:
        require_measurable(gearbox)
        survey = shape.survey
    except InputError as error:
        raise NoOutputFace(f"{str(error).partition('. ')[0].rstrip('.')}. {pick}") from None
    try:
        measurement = measure(survey, gearbox, adapter)
    except InputError as error:
        widest = max((wall.diameter for wall in survey.one.rounds), default=0.0)
        if shape.frames or abs(widest / printed_of(gearbox).sizes["outer_diameter"] - 1) > _STAND_IN:
            raise
        raise NoOutputFace(f"{error} It is as wide, so it may be a simplified stand-in. If so: {pick}") from None
    if (frame := measurement.placement) is None:
        raise NoOutputFace(f"its output face could not be identified. {pick}")
    sides = {key: side for key, side in zip(faces, measurement.sides, strict=True) if side}
    notes: tuple[str, ...] = ()
    if repeats_estimates(measurement) or names_our_solids([leaf.source.Label for leaf in pieces_of(whole)]):
        measurement, notes = beyond_estimates(measurement), (_OURS,)
    text = overrides_text(measurement, _source(whole)) if measurement.values else ""
    remarks = (*measurement.notes, f"Its shape agrees with the printed figures of {gearbox.frame.name}.")
    remarks += (f"Dimensions taken from it: {len(measurement.values)}.",) if text else ()
    return Fit(gearbox, measurement.adapter, frame, sides, text, notes, remarks)


def _source(whole: Instance) -> str:
    return f"measured on the imported {quoted(whole.label)}"


def _picked(shape: Surveyed, gearbox: Gearbox, adapter: str | None, key: FaceKey) -> Fit:
    if (face := shape.faces.get(key)) is None or face.kind != "plane":
        raise NoOutputFace("the output face must be a flat face of a solid. Select it, and press Use Selected Face.")
    frame = _frame_on(face, shape, key)
    rims = {at: _in_axes(patch.rim, frame) for at, patch in shape.faces.items()}
    radius = np.hypot(*rims[key][:, :2].T).max() + _NEAR_MM
    within = {at for at, rim in rims.items() if np.hypot(*rim[:, :2].T).max() < radius}
    own = {at for at, patch in shape.faces.items() if patch.solid == face.solid}
    is_fused = len(own) == len(rims) or not own <= within
    output = {at for at in within if rims[at][:, 2].min() > -_NEAR_MM} | (set() if is_fused else own)
    mount = gearbox.facts.text("housing_mount")
    notes = (NOT_COMPARED, _FEET) if mount and mount.value == "foot" else (NOT_COMPARED,)
    return Fit(gearbox, adapter, frame, dict.fromkeys(output, "output"), notes=notes)


def _frame_on(face: Patch, shape: Surveyed, key: FaceKey) -> Array:
    """The centre is that of the face's outline, which holes and keyways do not shift. Feet are at -Y."""
    piece = shape.pieces[key[0]]
    outline = piece.matter.shape.Faces[key[1]].OuterWire
    arcs = [edge for edge in outline.Edges if edge.Curve.TypeId == "Part::GeomCircle"]
    is_round = sum(edge.Length for edge in arcs) > 0.7 * outline.Length
    centre = max(arcs, key=lambda edge: edge.Length).Curve.Location if is_round else outline.CenterOfMass
    z = face.direction
    along = [at for at in shape.faces.values() if at.kind == "plane" and abs(at.direction @ z) < 1e-4]
    y = -max(along, key=lambda at: at.area).direction if along else np.eye(3)[np.abs(z).argmin()]
    x = np.cross(y, z) / np.linalg.norm(np.cross(y, z))
    frame = np.eye(4)
    frame[:3] = np.column_stack([x, np.cross(z, x), z, (piece.matrix @ (*centre, 1))[:3]])
    return frame


def _in_axes(points: Array, frame: Array) -> Array:
    return (points - frame[:3, 3]) @ frame[:3, :3]


def _require_nothing_else(whole: Instance, shape: Surveyed, found: Fit, envelope: Envelope) -> None:
    """All of the geometry weighs the catalogue's mass, so an arm or a motor in it would weigh nothing."""
    pieces = pieces_of(whole)
    surfaces = set(range(len(pieces))) - {index for index, _ in shape.faces}
    meshes = [index for index in surfaces if pieces[index].source.isDerivedFrom("Mesh::Feature")]
    for index in (*meshes, *_beyond(shape, found.frame, envelope)):
        which = "it" if pieces[index] is whole else quoted(pieces[index].source.Label)
        raise InputError(
            f"{which} is not within the {found.gearbox.frame.name}, and would weigh nothing as a piece of it. Select "
            "the gearbox alone; if its solids lie among others, first put them into a Part of their own."
        )


def _beyond(shape: Surveyed, frame: Array, envelope: Envelope) -> Iterator[int]:
    """Yield the pieces with a solid that is clearly none of the gearbox's, whose lengths may be estimates."""
    solids: dict[tuple[int, int], list[Array]] = defaultdict(list)
    for (index, _), patch in shape.faces.items():
        solids[index, patch.solid].append(patch.rim)
    length, has_shaft = envelope.front - envelope.back, any(solid.name == "key" for solid in envelope.solids)
    for (index, _), rims in solids.items():
        points = _in_axes(np.vstack(rims), frame)
        radius, front, back = np.hypot(*points[:, :2].T).max(), points[:, 2].max(), points[:, 2].min()
        is_on_output = back > -_NEAR_MM and not (has_shaft and radius < 0.75 * envelope.front)
        is_ahead = front > envelope.front + 0.3 * length
        is_behind = back < envelope.back - 0.75 * length or front < envelope.back + _NEAR_MM
        if is_on_output or is_ahead or (envelope.has_keep_out and (is_behind or radius > 1.3 * envelope.max_radius)):
            yield index
