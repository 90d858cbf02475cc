"""The ways to say what a piece weighs."""

from functools import cache

from cyclo_test_ways_recipe import OTHER
from cyclo_test_ways_truth import DENSITY, PIECES, kilograms

from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.reading.weights import materials

CARDS = {"steel": "Steel-Generic", "aluminium": "Aluminum-Generic"}


@cache
def card(material):
    found = materials()[CARDS[material]]
    assert round(found.getPhysicalValue("Density").getValueAs("kg/m^3").Value) == DENSITY[material]
    return found


def give(material, *objects):
    for obj in objects:
        obj.ShapeMaterial = card(material)


def weigh(placed, way, materials, gearbox):
    """`materials` are the true ones of the piece's halves."""
    bench, own = placed.bench, materials[0]
    halves = [kilograms(*pair) for pair in zip(PIECES[bench.name].box.halves(), materials, strict=True)]
    shown = _holders_of_material(placed, way)
    if way.misleading_material:
        give(OTHER[own], *shown, *bench.operands)
    match way.mass:
        case "material":
            give(own, *shown)
        case "material on the operands":
            give(own, *bench.operands)
        case "two materials":
            for operand, material in zip(bench.operands, materials, strict=True):
                give(material, operand)
        case "stale material on the result":  # FreeCAD copies an operand's material once, and never again
            give(own, *bench.operands)
            give(OTHER[own], *shown)
        case "stale material on the operands":
            give(OTHER[own], *bench.operands)
            give(own, *shown)
        case "Part Mass":
            add_part_mass(placed.result, sum(halves))
        case "Part Mass on the operands":
            for operand in bench.operands:
                operand.recompute(True)
                add_part_mass(operand, operand.Shape.Volume * DENSITY[own] / 1e9)
        case "Part Mass on the body's feature":
            add_part_mass(placed.result.Tip, sum(halves))
        case "Part Mass on the container":
            add_part_mass(placed.container, sum(halves))
        case "Part Mass on the container and inside it":
            add_part_mass(placed.container, sum(halves))
            add_part_mass(bench.operands[0], halves[0])
        case "Part Mass on the link":
            add_part_mass(placed.top, sum(halves))
        case "annotated mass":
            add_mass(gearbox, (placed.top, ""), sum(halves), f"{bench.name} weight")


def _holders_of_material(placed, way):
    if placed.result.TypeId == "App::Part":
        return placed.result.Group
    return placed.bench.operands if way.making == "link array" else [placed.result]
