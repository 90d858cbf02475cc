"""Triangle meshes of a model, and STL and glTF files whose bytes depend on nothing but the model."""

import base64
import json
import struct
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Iterator, TopoDS_Shape

from cyclo_cad.models.envelope import Colour, Envelope, Solid
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.summary import properties, title

CHORD_ERROR_MM = 0.1
_ANGLE_RAD = 0.8  # the kernel halves it: 16 sides on a small hole

_FLOAT, _UNSIGNED_INT, _VERTEX_DATA, _INDEX_DATA = 5126, 5125, 34962, 34963  # glTF's constants
_Z_UP_TO_Y_UP = [-(0.5**0.5), 0, 0, 0.5**0.5]


class Mesh(NamedTuple):
    """In millimetres. Faces share no vertices, so edges stay sharp. The arrays are shared and read-only."""

    name: str
    colour: Colour
    vertices: NDArray[np.float32]
    normals: NDArray[np.float32]
    triangles: NDArray[np.uint32]  # anticlockwise as seen from outside


def meshes(envelope: Envelope) -> tuple[Mesh, ...]:
    return tuple(_mesh(solid) for solid in envelope.solids)


@lru_cache(maxsize=64)  # a frame's housing is the same under every adapter
def _mesh(solid: Solid) -> Mesh:
    body, settings = build_solid(solid), IMeshTools_Parameters()
    settings.Deflection, settings.Angle = CHORD_ERROR_MM, _ANGLE_RAD
    settings.InternalVerticesMode = settings.ControlSurfaceDeflection = False  # planes and cylinders need neither
    BRepMesh_IncrementalMesh(body, settings)
    points: list[NDArray[Any]] = []
    corners = []
    for face in _children(_children(body)[0]):
        place = TopLoc_Location()
        part = BRep_Tool.Triangulation_s(TopoDS.Face(face), place)
        shift = place.Transformation().TranslationPart().Coord()  # the holes of a ring are one hole, moved
        indices = (
            np.array([part.Triangle(at + 1).Get() for at in range(part.NbTriangles())]) + sum(map(len, points)) - 1
        )
        corners.append(indices[:, ::-1] if face.Orientation() == TopAbs_REVERSED else indices)
        points.append(np.array([part.Node(at + 1).Coord() for at in range(part.NbNodes())]) + shift)
    vertices, triangles = np.concatenate(points).round(5) + 0.0, np.concatenate(corners)
    normals = np.zeros_like(vertices)
    np.add.at(normals, triangles, _unit(_area_vectors(vertices[triangles]))[:, None])
    mesh = Mesh(solid.name, solid.colour, vertices.astype("<f4"), _unit(normals).astype("<f4"), triangles.astype("<u4"))
    for array in (mesh.vertices, mesh.normals, mesh.triangles):
        array.flags.writeable = False
    return mesh


def _children(shape: TopoDS_Shape) -> list[TopoDS_Shape]:
    found, cursor = [], TopoDS_Iterator(shape)
    while cursor.More():
        found.append(cursor.Value())
        cursor.Next()
    return found


def _area_vectors(corners: NDArray[Any]) -> NDArray[Any]:
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def _unit(vectors: NDArray[Any]) -> NDArray[Any]:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-30)


def stl_bytes(envelope: Envelope, designation: str) -> bytes:
    """Return binary STL in millimetres: one closed shell for each solid."""
    corners = np.concatenate([mesh.vertices[mesh.triangles] for mesh in meshes(envelope)])
    facets = np.zeros(len(corners), dtype=[("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["normal"], facets["corners"] = _unit(_area_vectors(corners)), corners
    header = f"cyclo-cad {title(envelope, designation)}, in mm".encode("ascii", "replace")
    return struct.pack("<80sI", header, len(facets)) + facets.tobytes()


def glb_bytes(envelope: Envelope, designation: str) -> bytes:
    """Return binary glTF. Its root node turns our millimetres and +Z into the format's metres and +Y up."""
    document, buffer = _gltf(envelope, designation)
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(buffer), b"BIN") + buffer
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def gltf_bytes(envelope: Envelope, designation: str) -> bytes:
    """Return glTF as one JSON file."""
    document, buffer = _gltf(envelope, designation)
    document["buffers"][0]["uri"] = f"data:application/octet-stream;base64,{base64.b64encode(buffer).decode()}"
    return json.dumps(document, indent=1).encode()


def _gltf(envelope: Envelope, designation: str) -> tuple[dict[str, Any], bytes]:
    parts = meshes(envelope)
    arrays = [array for mesh in parts for array in (mesh.vertices, mesh.normals, mesh.triangles.ravel())]
    offsets = np.cumsum([0, *(array.nbytes for array in arrays)]).tolist()
    root = {
        "name": title(envelope, designation),
        "children": list(range(1, len(parts) + 1)),
        "rotation": _Z_UP_TO_Y_UP,
        "scale": [0.001] * 3,
        "extras": properties(envelope, designation),
    }
    document = {
        "asset": {"version": "2.0", "generator": "cyclo-cad"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [root, *({"name": mesh.name, "mesh": at} for at, mesh in enumerate(parts))],
        "meshes": [_gltf_mesh(mesh, at) for at, mesh in enumerate(parts)],
        "materials": [_gltf_material(mesh) for mesh in parts],
        "accessors": [_gltf_accessor(array, at) for at, array in enumerate(arrays)],
        "bufferViews": [
            {
                "buffer": 0,
                "byteOffset": offset,
                "byteLength": array.nbytes,
                "target": _INDEX_DATA if array.ndim == 1 else _VERTEX_DATA,
            }
            for array, offset in zip(arrays, offsets[:-1], strict=True)
        ],
        "buffers": [{"byteLength": offsets[-1]}],
    }
    return document, b"".join(array.tobytes() for array in arrays)


def _gltf_mesh(mesh: Mesh, at: int) -> dict[str, object]:
    primitive = {"attributes": {"POSITION": 3 * at, "NORMAL": 3 * at + 1}, "indices": 3 * at + 2, "material": at}
    return {"name": mesh.name, "primitives": [primitive]}


def _gltf_material(mesh: Mesh) -> dict[str, object]:
    linear = [round(((channel + 0.055) / 1.055) ** 2.4, 4) for channel in mesh.colour]  # from sRGB
    surface = {"baseColorFactor": [*linear, 1], "metallicFactor": 0.2, "roughnessFactor": 0.5}
    return {"name": mesh.name, "pbrMetallicRoughness": surface}


def _gltf_accessor(array: NDArray[Any], view: int) -> dict[str, object]:
    accessor: dict[str, object] = {"bufferView": view, "count": len(array)}
    if array.ndim == 1:
        return accessor | {"type": "SCALAR", "componentType": _UNSIGNED_INT}
    bounds = {"min": array.min(axis=0).tolist(), "max": array.max(axis=0).tolist()}
    return accessor | {"type": "VEC3", "componentType": _FLOAT} | bounds
