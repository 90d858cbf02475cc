"""The ways to bring a piece to its place: as made, moved, in containers, or through links."""

from dataclasses import dataclass

import FreeCAD
from cyclo_test_ways_recipe import LINKED, MAKINGS
from cyclo_test_ways_shapes import Bench, fill, make
from cyclo_test_ways_truth import PIECES
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.examples.jointing import ground
from cyclo_cad_freecad.examples.parts import add_assembly


@dataclass
class Placed:
    bench: Bench
    result: object  # what the making gave
    top: object  # what stands in the machine
    path: str = ""  # from there to the result
    container: object = None  # one that holds this piece alone


def anywhere(chance, reach=500):
    turn = Rotation(*(chance.gauss(0, 1) for _ in range(4)))
    return Placement(Vector(*(chance.uniform(-reach, reach) for _ in range(3))), turn)


def place(document, parent, name, way, frame, chance, folder, neighbour):
    """Make a piece, and put its corner at `frame` in the axes of `parent`, which may be None."""
    number = list(PIECES).index(name)
    stock = Placement(Vector(6000 + 3000 * number, 0, 0), Rotation()) * anywhere(chance, 100)
    aside = frame * Placement(Vector(0, 0, 400 + 200 * number), Rotation())
    made_at = {"in place": frame, "moved from its operands": aside}.get(way.placing, stock)
    home = document
    if way.placing.startswith("external"):
        home = FreeCAD.newDocument(f"{name}File")
        home.saveAs(str(folder / f"{name}.FCStd"))
    bench = Bench(home, name, PIECES[name].box.size, made_at, folder, neighbour)
    result = make(bench, way)
    placed = Placed(bench, result, result, container=result if MAKINGS[way.making].kind == "container" else None)
    standing = bench.free
    if way.placing in ("nested containers", "link to a container", "external container"):
        _put_in(placed, "App::Part", standing)
    if way.placing == "nested containers":
        turn = anywhere(chance)
        placed.top.Placement, made_at = turn, turn * made_at
        _put_in(placed, "App::Part", [placed.top])
    if way.placing == "link group":
        _put_in(placed, "App::LinkGroup", standing)
    if way.placing in LINKED:
        _link(document, placed, way.visible_stock)
    if way.placing == "link to a link":
        _link(document, placed, visible_source=False)
    if way.placing == "sub-assembly":
        _insert_as_assembly(document, parent, placed)
    if way.placing != "in place":
        placed.top.Placement = frame * made_at.inverse() * placed.top.Placement
    if parent is not None and way.placing != "sub-assembly":
        fill(parent, standing if placed.top is result else [placed.top])
    return placed


def _added(document, type_id, placed, role):
    obj = document.addObject(type_id, type_id.partition("::")[2])
    obj.Label = f"{placed.bench.name} {role}"
    return obj


def _put_in(placed, type_id, members):
    container = _added(placed.top.Document, type_id, placed, "container")
    if type_id == "App::LinkGroup":
        shown = [member.Visibility for member in members]
        container.ElementList = members
        for member, visible in zip(members, shown, strict=True):  # it keeps a list of its own
            container.setElementVisible(member.Name, visible)
    else:
        fill(container, members)
    placed.top, placed.path, placed.container = container, f"{placed.top.Name}.{placed.path}", container


def _link(document, placed, visible_source):
    link = _added(document, "App::Link", placed, "link")
    link.LinkedObject, link.Placement = placed.top, placed.top.Placement
    placed.top.Visibility = visible_source or placed.top.Document is not document
    placed.top = link


def _insert_as_assembly(document, parent, placed):
    source, component = add_assembly(document, "SubAssembly"), placed.top
    source.Label, source.Visibility = f"{placed.bench.name} assembly", False
    source.addObject(component)
    ground(source, component)
    placed.top = _added(document, "Assembly::AssemblyLink", placed, "sub-assembly")
    parent.addObject(placed.top)
    placed.top.LinkedObject, placed.top.Rigid = source, True
    document.recompute([placed.top])
    (copy,) = placed.top.Group
    placed.path = f"{copy.Name}.{placed.path}"
