"""Makes models as a maker might deliver them: with sizes of their own, finished, nameless and anywhere."""

import math
import random
import re
from typing import NamedTuple

import cadquery as cq
from OCP.BRepFilletAPI import BRepFilletAPI_MakeChamfer
from OCP.ShapeUpgrade import ShapeUpgrade_ShapeDivideClosed

from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe, measured
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.dimensions.tables import fields
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.measuring.kernel import patches_of
from cyclo_cad.models.measuring.override_file import overrides_text
from cyclo_cad.models.measuring.survey import survey_of
from cyclo_cad.models.outlines import Circle


class Design(NamedTuple):
    sizes: dict  # every size that the catalogue does not print; for an angle, those of all holes
    envelope: object


def overrides(gearbox, adapter, sizes):
    def lines(of_adapter, indent):
        for name, size in sizes.items():
            if (fields()[name].group == "Adapter") == of_adapter:
                typed = f"[{', '.join(f'{at} deg' for at in size)}]" if isinstance(size, list) else f"{size} mm"
                yield f"{indent}{name}: {typed}\n"

    text = f"format: 1\nframe: {gearbox.frame.name}\ndimensions:\n{''.join(lines(False, '  '))}"
    return parse_overrides(
        text + (f"adapters:\n  {adapter}:\n{''.join(lines(True, '    '))}" if adapter else ""), "test"
    )


def design(gearbox, adapter=None, **sizes):
    envelope = describe(gearbox, adapter, "mounting", overrides(gearbox, adapter, sizes))
    angles = {ring.angle_dimension: list(ring.angles) for solid in envelope.solids for ring in solid.holes}
    open_sizes = {name: size.value for name, size in envelope.dimensions.items() if size.provenance != "printed"}
    return Design(open_sizes | angles, envelope)


def random_design(gearbox, seed, adapter=None):
    """Draw one size after the other, each until the model can be built with it."""
    dice, sizes = random.Random(f"{gearbox.frame.name} {adapter} {seed}"), {}
    while True:
        resolver = measured(gearbox, adapter, overrides(gearbox, adapter, sizes))
        absent = [name for name in resolver.absent if "circle" in name or name == "motor_shaft_bore"]
        names = [name for name, size in resolver.values.items() if not size.confirmed] + absent
        if not names:
            return design(gearbox, adapter, **sizes)
        for attempt in range(400):
            size = _drawn(dice, resolver, names[0], attempt)
            try:
                design(gearbox, adapter, **sizes, **{names[0]: size})
            except InputError:
                continue
            sizes[names[0]] = size
            break
        else:
            return random_design(gearbox, seed + 1000, adapter)  # the earlier sizes leave no room for it


def _drawn(dice, resolver, name, attempt):
    if name not in resolver:
        share = dice.uniform(0.05, 0.1) if name == "motor_shaft_bore" else dice.uniform(0.3, 1)
        return round(share * resolver["outer_diameter"], 2)
    size, spread = resolver.values[name], max(1 - attempt / 50, 0)
    if size.unit == "mm":
        reach = min(size.uncertainty, 0.5 * size.value) * spread
        return round(size.value + dice.uniform(-reach, reach), 2)
    uneven, first = dice.choice([0, 0, 2]), dice.uniform(-size.uncertainty, size.uncertainty)
    return [round((at + spread * (first + dice.uniform(-uneven, uneven))) % 360, 3) for at in resolver.angles[name]]


def plain(envelope):
    return {solid.name: cq.Solid(build_solid(solid)).copy() for solid in envelope.solids}


def finished(envelope):
    """With chamfers, counterbores, countersinks, drill points and dowel holes, and every cylinder in pieces."""
    solids = plain(envelope)
    for solid in envelope.solids:
        tools = [*(tool for ring in solid.holes for tool in _counterbores(solid, ring)), *_dowel_holes(solid)]
        cut = solids[solid.name].cut(*tools).Solids()[0] if tools else solids[solid.name]
        cut = _chamfered(cut, [*_chamfers(solid), *(edge for ring in solid.holes for edge in _cones(solid, ring))])
        divider = ShapeUpgrade_ShapeDivideClosed(cut.wrapped)
        divider.SetNbSplitPoints(1)
        divider.Perform()
        solids[solid.name] = cq.Shape.cast(divider.Result())
    return solids


def revolved(*points):
    """The ring with this section, given as (radius, z)."""
    section = cq.Wire.makePolygon([(radius, 0, z) for radius, z in points], close=True)
    return cq.Solid.revolve(section, [], 360, (0, 0, 0), (0, 0, 1))


def drill(diameter, circle, angle, front, back):
    centre = (circle / 2 * math.cos(math.radians(angle)), circle / 2 * math.sin(math.radians(angle)), back)
    return cq.Solid.makeCylinder(diameter / 2, front - back, centre)


def _radius(prism):
    return prism.outline.max_radius if prism else 0


def _chamfers(solid):
    layers = [None, *solid.layers, None]
    for ahead, layer, behind in zip(layers, layers[1:], layers[2:], strict=False):
        for beside, z in ((ahead, layer.front), (behind, layer.back)):
            outer, inner = layer.outside.outline.depth_of(0, 0), _radius(layer.inside)
            for prism, into in ((layer.outside, -1), (layer.inside, 1)):
                if not prism or not isinstance(prism.outline, Circle):
                    continue
                radius = _radius(prism)
                step = into * (_radius(beside.outside if into < 0 else beside.inside) - radius) if beside else math.inf
                walls = [abs(ring.circle / 2 - radius) - ring.diameter / 2 for ring in solid.holes]
                size = min(1, step / 3, (outer - inner) / 3, (layer.front - layer.back) / 3, *(at / 3 for at in walls))
                if size > 0.03:
                    yield (0, 0, z), radius, size


def _chamfered(shape, chamfers):
    maker = BRepFilletAPI_MakeChamfer(shape.wrapped)
    circles = [
        (edge.arcCenter().toTuple(), edge.radius(), edge) for edge in shape.Edges() if edge.geomType() == "CIRCLE"
    ]
    for centre, radius, size in chamfers:
        (edge,) = (edge for at, own, edge in circles if math.dist(at, centre) + abs(own - radius) < 1e-6)
        maker.Add(size, edge.wrapped)
    return cq.Shape.cast(maker.Shape()) if chamfers else shape


def _room(solid, ring):
    """The thinnest wall around the ring's holes."""
    layers = [at for at in solid.layers if at.back <= ring.front and at.front >= ring.back]
    edges = [abs(at.outside.outline.depth_of(*centre)) for at in layers for centre in ring.centres]
    edges += [abs(ring.circle / 2 - _radius(at.inside)) for at in layers]
    others = [
        (math.dist(centre, there) - (other.diameter + ring.diameter) / 2) / 2
        for other in solid.holes
        for there in other.centres
        for centre in ring.centres
        if centre != there
    ]
    return min(min(edges) - ring.diameter / 2, *others)


def _widening(solid, ring):
    return min(_room(solid, ring) / 2, 0.3 * ring.diameter, (ring.front - ring.back) / 4)


def _is_drilled_deeper(solid, ring):
    return ring.seen_from == "front" and ring.back - solid.back > ring.diameter


def _counterbores(solid, ring):
    """Also the tap's drill, below the thread."""
    for angle in ring.angles:
        if ring.name in ("housing_bolts", "output_bolts"):
            wide = ring.diameter + 2 * _widening(solid, ring)
            yield drill(wide, ring.circle, angle, ring.front, ring.front - (ring.front - ring.back) / 4)
        if _is_drilled_deeper(solid, ring):
            yield drill(0.85 * ring.diameter, ring.circle, angle, ring.back, ring.back - ring.diameter / 2)


def _cones(solid, ring):
    """Countersinks and drill points."""
    for x, y in ring.centres:
        if ring.name != "output_bolts":
            yield (
                (x, y, ring.front if ring.seen_from == "front" else ring.back),
                ring.diameter / 2,
                _widening(solid, ring),
            )
        if _is_drilled_deeper(solid, ring):
            yield (x, y, ring.back - ring.diameter / 2), 0.425 * ring.diameter, 0.3 * ring.diameter


def _dowel_holes(solid):
    """Two between the bolts, on their circle and as wide if there is room, but shallower."""
    for ring in solid.holes[:1] if solid.name in ("housing", "output") else ():
        angles = sorted(ring.angles)
        between = [(angles[at] + angles[at + 1]) / 2 for at in (0, len(angles) // 2)]
        for diameter in (ring.diameter, ring.diameter / 2, ring.diameter / 4):
            probe = (
                drill(diameter, ring.circle, between[0], 1, 0).Center(),
                drill(diameter, ring.circle, between[1], 1, 0).Center(),
            )
            gaps = (
                math.dist((at.x, at.y), centre) - 0.8 * other.diameter
                for at in probe
                for other in solid.holes
                for centre in other.centres
            )
            if min(gaps) > diameter / 2 + 0.1:
                return [
                    drill(diameter, ring.circle, angle, ring.front, (ring.front + ring.back) / 2) for angle in between
                ]
    return []


def somewhere(seed):
    dice = random.Random(seed)
    return cq.Location(*(dice.uniform(-2000, 2000) for _ in range(3)), *(dice.uniform(-180, 180) for _ in range(3)))


def compound(solids, place=None):
    whole = cq.Compound.makeCompound(list(solids.values() if isinstance(solids, dict) else solids))
    return whole.moved(place) if place else whole


def surveyed(solids, place=None):
    return survey_of(patches_of(compound(solids, place).wrapped))


def write_nameless(shape, path):
    shape.exportStep(str(path), write_pcurves=False)
    path.write_text(re.sub(r"PRODUCT\('[^']*',\s*'[^']*'", "PRODUCT('',''", path.read_text()))
    return path


def remeasured(measurement):
    """The model that a measurement's override file gives."""
    given = parse_overrides(overrides_text(measurement, "maker.step"), "measured.yaml")
    return describe(measurement.gearbox, measurement.adapter, "mounting", given)


def errors(design, envelope):
    """Return the sizes of a design that a model does not have to 0.01 mm, whichever way it is turned as a whole."""
    rings = {ring.angle_dimension: ring for solid in envelope.solids for ring in solid.holes}
    found = {name: size.value for name, size in envelope.dimensions.items() if size.provenance == "user"}
    wrong = {name: (None, size) for name, size in found.items() if name not in design.sizes}
    for name, size in design.sizes.items():
        if name not in found or (name not in rings and abs(found[name] - size) > 0.01):
            wrong[name] = (size, found.get(name))
    if rings and not wrong:
        first = next(iter(rings))
        is_keyed = "input_keyway_width" in design.sizes
        turns = [angle - rings[first].angles[0] for angle in design.sizes[first]]
        turns = [0] if is_keyed else [0, 90, 180, 270] if "adapter_square" in envelope.dimensions else turns
        if not any(all(_is_turned(ring, design.sizes[name], turn) for name, ring in rings.items()) for turn in turns):
            wrong = {name: (design.sizes[name], ring.angles) for name, ring in rings.items()}
    return wrong


def _is_turned(ring, angles, turn):
    misses = (min(abs(math.remainder(own + turn - angle, 360)) for own in ring.angles) for angle in angles)
    return math.radians(max(misses)) * ring.circle / 2 < 0.01
