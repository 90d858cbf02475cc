"""The mass of each part: typed in, from the catalogue, or from its shape and material. Unknown is never zero."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Placement

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.anchors import DATUMS
from cyclo_cad_freecad.document.instances import Instance, Tree, as_array
from cyclo_cad_freecad.document.stored import DocumentObject, objects_of
from cyclo_cad_freecad.reading.scene import PlacedGearbox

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


class Weighed(NamedTuple):
    instance: Instance
    body: Body | None  # global; None: unknown
    origin: str  # of the mass, or why it is unknown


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


def weigh(
    leaves: Sequence[Instance], typed: Mapping[Instance, float], gearboxes: Mapping[Instance, PlacedGearbox]
) -> Iterator[Weighed]:
    """Weigh parts that move as one. A mass typed for a container is spread evenly over those of them that it holds."""
    bought: dict[Instance, list[Instance]] = {}
    for leaf in leaves:
        if holder := next((at for at in leaf.lineage if at in typed), None):
            bought.setdefault(holder, []).append(leaf)
        elif leaf in gearboxes:
            printed = gearboxes[leaf].envelope.mass_kg
            yield (
                _spread(leaf, [leaf], printed.value, "catalogue") if printed else Weighed(leaf, None, "no printed mass")
            )
        else:
            yield _by_material(leaf)
    for holder, held in bought.items():
        yield _spread(holder, held, typed[holder], "typed")


def _spread(instance: Instance, leaves: Sequence[Instance], mass_kg: float, origin: str) -> Weighed:
    volumes = [_volume(leaf) or _box(leaf) for leaf in leaves]
    whole = combined(volume for volume in volumes if volume)
    return Weighed(instance, whole.with_mass(mass_kg), origin) if whole.mass_kg else Weighed(instance, None, "no shape")


def _by_material(leaf: Instance) -> Weighed:
    if (volume := _volume(leaf)) is None:
        return Weighed(leaf, None, "no solid")
    material = leaf.source.getPropertyByName("ShapeMaterial")  # asking the attribute would touch the part
    if material.UUID == _DEFAULT_MATERIAL:
        return Weighed(leaf, None, "the default material")
    density = material.getPhysicalValue("Density")
    kg_per_m3 = 0.0 if density is None else density.Value * 1e9
    if not kg_per_m3 > 1.001:
        return Weighed(leaf, None, "a material without density")
    return Weighed(leaf, volume.with_mass(volume.mass_kg * kg_per_m3), material.Name)


class _Geometry:
    """A shape as a key of a cache. Holding it keeps its hash from being used again."""

    def __init__(self, shape: Part.Shape) -> None:
        self.shape = shape

    def __hash__(self) -> int:
        return int(self.shape.hashCode())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Geometry) and self.shape.isEqual(other.shape)


def _volume(leaf: Instance) -> Body | None:
    """Return the leaf's solids where they stand, at a density of 1 kg/m3."""
    if not leaf.source.isDerivedFrom("Part::Feature"):
        return None
    body = _solids(_Geometry(Part.getShape(leaf.source, transform=False)))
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
        shape = Part.getShape(leaf.source, transform=False)
    if not (box := shape.BoundBox).isValid():
        return None
    sides = np.maximum([box.XLength, box.YLength, box.ZLength], 1e-3) / 1e3
    volume = float(sides.prod())
    body = Body(volume, np.array(box.Center) / 1e3, volume / 12 * np.diag(sides @ sides - sides**2))
    return body.placed(in_metres(leaf.matrix))
