"""Measures a built document with FreeCAD's own means, so that a slip of the generator is not blamed on the product."""

import math

import numpy as np
import Part
from cyclo_test_ways_truth import AXES, PIECES
from FreeCAD import Vector

TOLERANCE_MM = 1e-3


class Survey:
    """Keeps names only, so that it outlives the closing of the document."""

    def __init__(self, machine):
        self.to_machine, self.flange_fixed = machine.world.inverse(), machine.recipe.flange_fixed
        tops = {name: placed.top for name, placed in machine.pieces.items()} | machine.gearboxes
        chains = {name: (machine.root, machine.units.get(name), top) for name, top in tops.items()}
        chains["Pedestal"] = (machine.root, machine.base)
        self.paths = {name: [obj.Name for obj in chain if obj is not None] for name, chain in chains.items()}
        untidy = [machine.pieces[name] for name, way in machine.recipe.pieces.items() if way.visible_operands]
        self.scrap = {obj.Label for placed in untidy for obj in placed.bench.scrap}

    def shapes(self, document, name):
        """Return what is seen of a piece or gearbox in the machine's axes, without operands that were left visible."""
        first, *rest = self.paths[name]
        root = document.getObject(first)
        found = self._visible(root, "".join(f"{step}." for step in rest))
        return [shape.transformed(self.to_machine.Matrix) for shape in found]

    def require_the_true_machine(self, document):
        for source in document.getDependentDocuments(False):
            broken = {obj.Label: obj.getStatusString() for obj in source.Objects if "Invalid" in obj.State}
            assert not broken, broken
        for name, piece in PIECES.items():
            shapes = self.shapes(document, name)
            points = np.array([vertex.Point for shape in shapes for vertex in shape.Vertexes])
            assert len(points), f"nothing is seen of {name}"
            off = np.abs([points.min(axis=0) - piece.box.corner, np.ptp(points, axis=0) - piece.box.size]).max()
            assert off < TOLERANCE_MM, f"{name} is off by {off:g} mm"
            share = sum(Part.Solid(shell).Volume for shape in shapes for shell in shape.Shells) / math.prod(
                piece.box.size
            )
            assert abs(share - 1) < 1e-5, f"{name} has {share:g} of its volume"
        for name, axis in AXES.items():
            first, *rest = self.paths[name]
            frame = self.to_machine * document.getObject(first).getSubObject("".join(f"{s}." for s in rest), retType=3)
            face, rear = axis.z if name in self.flange_fixed else axis.z[::-1]
            for depth, z in ((0, face), (abs(face - rear), rear)):
                off = frame.multVec(Vector(0, 0, -depth)).distanceToPoint(Vector(axis.x, 0, z))
                assert off < TOLERANCE_MM, f"{name} is off by {off:g} mm"

    def _visible(self, root, path):
        obj = root.getSubObject(path, retType=1)
        source = obj.getLinkedObject(True)
        if source.isDerivedFrom("App::Part") or source.isDerivedFrom("App::LinkGroup"):
            for step in obj.getSubObjects():
                member = root.getSubObject(path + step, retType=1)
                shown = obj.isElementVisible(step[:-1])  # negative if the container leaves it to the member
                if (member.Visibility if shown < 0 else shown) and member.Label not in self.scrap:
                    yield from self._visible(root, path + step)
        elif source.isDerivedFrom("Mesh::Feature"):
            shape = Part.Shape()
            shape.makeShapeFromMesh(source.Mesh.Topology, 1e-4)
            _, matrix = obj.getLinkedObject(True, root.getSubObject(path, retType=4), False)
            yield Part.Shell(shape.Faces).transformed(matrix * source.Placement.inverse().Matrix)
        else:
            yield Part.getShape(root, path)
