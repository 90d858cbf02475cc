"""A coil or gas spring between two picked points. It is no part, and has no mass."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.anchors import anchor_of
from cyclo_cad_freecad.document.instances import Pick, Reference, Tree, as_reference
from cyclo_cad_freecad.document.stored import MECHANISMS_FORMAT, DocumentObject, Property, Stored
from cyclo_cad_freecad.objects.load import loads_folder, set_reference

# The kind says which way it acts, so that no figure has a sign.
TENSION, COMPRESSION, GAS, GAS_TRACTION = KINDS = [
    "Tension spring",
    "Compression spring",
    "Gas spring",
    "Gas traction spring",
]
PULLING = (TENSION, GAS_TRACTION)
ENDS = ("First", "Second")

_LINK = "App::PropertyLinkSubHidden"
_OFFSET = "App::PropertyVectorDistance"


class Spring(Stored):
    """Its force is stored with a length, so that it stays the same spring when its parts are moved."""

    KIND = "Spring"
    FORMAT = MECHANISMS_FORMAT
    PROPERTIES = (
        Property("App::PropertyEnumeration", "Kind", "Spring", "Tension and traction pull; the others push", KINDS),
        Property("App::PropertyForce", "Force", "Spring", "How hard it pulls or pushes at AtLength. Never negative"),
        Property("App::PropertyDistance", "AtLength", "Spring", "Between its points. With no Force, its free length"),
        Property("App::PropertyStiffness", "Rate", "Spring", "By how much the force changes with the length"),
        Property(_LINK, "First", "Ends", "The vertex, edge, face, datum or solid that holds one end"),
        Property(_OFFSET, "FirstOffset", "Ends", "From that element, in its part's axes"),
        Property(_LINK, "Second", "Ends", "The vertex, edge, face, datum or solid that holds the other end"),
        Property(_OFFSET, "SecondOffset", "Ends", "From that element, in its part's axes"),
    )


def add_spring(
    first: DocumentObject | Reference,
    second: DocumentObject | Reference,
    kind: str,
    newtons: float = 0.0,
    rate_n_per_mm: float = 0.0,
    at_length_mm: float | None = None,
    label: str = "",
    **properties: Any,
) -> DocumentObject:
    """Add a spring that has this force at this length, which by default is the one as drawn."""
    ends = as_reference(first), as_reference(second)
    obj = Spring.create(ends[0][0].Document, "Spring")
    loads_folder(obj.Document).addObject(obj)
    obj.Kind, obj.Label = kind, label or kind
    for name, end in zip(ENDS, ends, strict=True):
        set_reference(obj, name, end)
    for name, value in properties.items():
        setattr(obj, name, value)
    if at_length_mm is None:
        at_length_mm = math.dist(*ends_mm(obj, list(map(Tree(obj.Document).pick, ends))))
    for name, size in (("Force", newtons), ("AtLength", at_length_mm), ("Rate", rate_n_per_mm)):
        quantities.write(obj, name, size)
    return obj


def ends_mm(obj: DocumentObject, picks: list[Pick]) -> Array:
    """Return its two points, in global terms."""
    offsets = (quantities.read_vector(obj, f"{name}Offset") for name in ENDS)
    return np.array([point_at(pick, np.array(offset)) for pick, offset in zip(picks, offsets, strict=True)])


def point_at(pick: Pick, offset_mm: Array) -> Array:
    turn = pick.drawn.instance.matrix[:3, :3]
    return np.asarray(anchor_of(pick).point_mm + turn / np.linalg.norm(turn, axis=0) @ offset_mm)
