"""The mass of each part: typed in, or from its shape and material. Unknown is never zero."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np
from FreeCAD import Placement
from Part import Shape, getShape

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Part
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.anchors import DATUMS
from cyclo_cad_freecad.document.instances import Instance, Tree, as_array
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.reading.loads import part_name

_DEFAULT_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"  # 1 kg/m3, which FreeCAD gives every new or imported part

# Features that take the place of their operands, which stay in the container beside them.
_OPERANDS = {
    "Part::Boolean": ("Base", "Tool"),
    "Part::MultiFuse": ("Shapes",),
    "Part::MultiCommon": ("Shapes",),
    "Part::Compound": ("Links",),
    "Part::FilletBase": ("Base",),
    "Part::Extrusion": ("Base",),
    "Part::Revolution": ("Source",),
    "Part::Loft": ("Sections",),
    "Part::Sweep": ("Sections",),
    "Part::Offset": ("Source",),
    "Part::Refine": ("Source",),
    "Part::Scale": ("Base",),
    "Part::Thickness": ("Faces",),
    "PartDesign::Body": ("BaseFeature",),
}


def in_metres(matrix_mm: Array) -> Array:
    matrix = matrix_mm.copy()
    matrix[:3, 3] /= 1000
    return matrix


def is_part(leaf: Instance, jointed: bool) -> bool:
    """Whether a leaf stands for matter: not a sketch, a datum, a joint or what another feature was made from.

    What a joint holds is a part, whatever was made from it.
    """
    source = leaf.source
    if not source.isDerivedFrom("Mesh::Feature"):
        if not source.isDerivedFrom("Part::Feature") or any(map(source.isDerivedFrom, (*DATUMS, "Part::Part2DObject"))):
            return False
        if not source.Shape.isNull() and not source.Shape.countElement("Face"):
            return False
    return jointed or not any(map(_is_operand, leaf.lineage))


def _is_operand(instance: Instance) -> bool:
    scope = instance.parent
    mirrored = scope and scope.parent and scope.object.isDerivedFrom("Assembly::AssemblyLink")  # it holds only links
    own = instance.aliases[: 2 if mirrored else 1]
    for user in (user for obj in own for user in obj.InList):
        names = next((names for kind, names in _OPERANDS.items() if user.isDerivedFrom(kind)), ())
        for name in ("Base",) if "ArrayType" in user.PropertiesList else names:
            value = getattr(user, name, None)
            operands = value if isinstance(value, list | tuple) else [value]
            if scope and scope.counterpart(user) and any(obj in operands for obj in own):
                return True
    return False


def typed_masses(tree: Tree, faults: list[str]) -> dict[Instance, float]:
    """Return the masses that are typed in. One for a link counts before one for the part that the link shows."""
    found: dict[Instance, list[tuple[int, float]]] = {}
    for obj in (obj for document in tree.documents for obj in objects_of(document, "PartMass")):
        try:
            for instance, remoteness, mass_kg in _typed(obj, tree):
                found.setdefault(instance, []).append((-remoteness, mass_kg))
        except InputError as error:
            faults.append(f"The part mass {quoted(obj.Label)} cannot be used: {str(error).rstrip('.')}.")
    return {instance: max(masses)[1] for instance, masses in found.items()}


def _typed(obj: DocumentObject, tree: Tree) -> Iterator[tuple[Instance, int, float]]:
    if not obj.Part or obj.Part[0] is None:
        raise InputError("its Part is empty, or has been deleted")
    if (mass_kg := quantities.read(obj, "Mass")) <= 0:
        raise InputError("its Mass must be above 0 kg")
    target, subs = obj.Part
    if any(subs):
        yield from ((place.picks[0].instance, 0, mass_kg) for place in tree.locate((target, subs[0])))
    else:
        yield from ((instance, instance.aliases.index(target), mass_kg) for instance in tree.showing(target))


def weigh(leaves: Sequence[Instance], typed: Mapping[Instance, float]) -> Iterator[Part]:
    """Weigh parts that move as one. A mass typed for a container is spread evenly over those of them that it holds.

    A gearbox without a typed mass is left to bring its own.
    """
    bought: dict[Instance, list[Instance]] = {}
    for leaf in leaves:
        if holder := next((at for at in leaf.lineage if at in typed), None):
            bought.setdefault(holder, []).append(leaf)
        elif kind_of(leaf.source) != "Gearbox":
            yield Part(leaf.key, leaf.label, *_by_material(leaf))
    for holder, held in bought.items():
        first, *others = sorted(held, key=lambda leaf: kind_of(leaf.source) == "Gearbox")
        whole = combined(volume for leaf in held if (volume := _volume(leaf) or _box(leaf)))
        body = whole.with_mass(typed[holder]) if whole.mass_kg else None
        yield Part(part_name(first), holder.label, body, "typed" if body else "no shape")
        yield from (Part(part_name(leaf), leaf.label, Body.point(0.0)) for leaf in others)


def _by_material(leaf: Instance) -> tuple[Body | None, str]:
    """Return the body with its material's name, or why it is unknown."""
    if (volume := _volume(leaf)) is None:
        return None, "no solid"
    material = leaf.source.getPropertyByName("ShapeMaterial")  # asking the attribute would touch the part
    if material.UUID == _DEFAULT_MATERIAL:
        return None, "the default material"
    density = material.getPhysicalValue("Density")
    kg_per_m3 = 0.0 if density is None else density.Value * 1e9
    if not kg_per_m3 > 1.001:
        return None, "a material without density"
    return volume.with_mass(volume.mass_kg * kg_per_m3), material.Name


class _Geometry:
    """A shape as a key of a cache. Holding it keeps its hash from being used again."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape

    def __hash__(self) -> int:
        return int(self.shape.hashCode())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Geometry) and self.shape.isEqual(other.shape)


def _volume(leaf: Instance) -> Body | None:
    """Return the leaf's solids where they stand, at a density of 1 kg/m3."""
    if not leaf.source.isDerivedFrom("Part::Feature"):
        return None
    body = _solids(_Geometry(getShape(leaf.source, transform=False)))
    return body.placed(in_metres(leaf.matrix)) if body.mass_kg else None


@lru_cache(maxsize=4096)
def _solids(geometry: _Geometry) -> Body:
    bodies = (
        Body(solid.Volume / 1e9, np.array(solid.CenterOfMass) / 1e3, as_array(solid.MatrixOfInertia)[:3, :3] / 1e15)
        for solid in geometry.shape.Solids
    )
    return combined(body.with_mass(abs(body.mass_kg)) for body in bodies if body.mass_kg)  # inside out is negative


def _box(leaf: Instance) -> Body | None:
    """Stand in for a mesh or a loose surface by the box around it."""
    if leaf.source.isDerivedFrom("Mesh::Feature"):
        shape = leaf.source.getPropertyByName("Mesh").copy()
        shape.Placement = Placement()
    else:
        shape = getShape(leaf.source, transform=False)
    if not (box := shape.BoundBox).isValid():
        return None
    sides = np.maximum([box.XLength, box.YLength, box.ZLength], 1e-3) / 1e3
    volume = float(sides.prod())
    body = Body(volume, np.array(box.Center) / 1e3, volume / 12 * np.diag(sides @ sides - sides**2))
    return body.placed(in_metres(leaf.matrix))
