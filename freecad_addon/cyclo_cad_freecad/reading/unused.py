"""Names the typed masses and loads that do not count where the user meant them to."""

from __future__ import annotations

from collections.abc import Iterator

from cyclo_cad.errors import quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Finding
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad_freecad.document.features import operands_of
from cyclo_cad_freecad.document.instances import containers_of
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.part_mass import weighed_by
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.loose import Loose
from cyclo_cad_freecad.reading.stock import Stock
from cyclo_cad_freecad.reading.touching import TOUCH_MM, Whereabouts


def unused(loose: Loose, every_drive: tuple[str, ...]) -> Iterator[Finding]:
    yield from (Finding("open", fault, every_drive) for fault in _mass_faults(loose))
    yield from (Finding("note", note) for note in (*_overruled(loose), *_not_linked(loose)))
    yield from _not_inserted(loose)
    yield from _without_a_place(loose)
    stock = loose.structure.stock
    for placed in loose.structure.scene.loads:
        load, why = placed.load, stock.construction.get(placed.part)
        if placed.part in stock.templates and loose.topology.owner(placed.part.key) is None:
            why = f"It {stock.doubtful.get(placed.part, 'is hidden')}."
        elif why and stock.is_in_place(placed.part):
            why = None
        if why:
            text = (
                f"The load {quoted(load.label)} sits on {quoted(placed.part.label)}, which is no part of the machine."
            )
            text += f" {why} Put a load on each part that bears one."
            yield Finding("open", explained(text, Cause.LOST_LOAD, placed.object.FullName), (load.drive,))


def _without_a_place(loose: Loose) -> Iterator[Finding]:
    """In a mechanism, a load or a spring does something else on each body."""
    places, topology = loose.places, loose.topology
    for placed in (at for at in loose.structure.scene.loads if at.part in loose.aimed):
        index, placing = topology.indices[placed.load.drive], loose.placings.get(placed.part)
        touched = loose.found.get(placed.part, Whereabouts())
        touches_one = touched.gap_mm == TOUCH_MM and len(touched.owners.keys() - {GROUND}) == 1
        has_choice = any(not places.is_drive(at) for at in places.felt_by(index))
        if has_choice and placing and not (placing.is_sure or touches_one):
            text = f"The load {quoted(placed.load.label)} sits on {quoted(placed.part.label)}, and nothing says which"
            text += " part of the mechanism carries that. Give it a joint."
            yield Finding("open", explained(text, Cause.NO_JOINT, placed.part.key), (placed.load.drive,))
    for spring in loose.structure.springs:
        ends = [(pick.instance, places.of(part)) for pick, part in zip(spring.picks, spring.spring.parts, strict=True)]
        placings = [loose.placings.get(leaf) for leaf, _ in ends]
        near = [*(place for _, place in ends), *(place for at in placings if at for place in at.places)]
        for (leaf, place), placing in zip(ends, placings, strict=True):
            is_settled = placing is not None and (placing.is_sure or not placing.places)
            if place is None and not is_settled and (names := topology.names(places.feeling(near))):
                text = f"The spring {quoted(spring.spring.label)} ends on {quoted(leaf.label)}, which no joint holds."
                text += " Joint or ground that part, and do not exclude it."
                yield Finding("open", explained(text, Cause.NO_JOINT, leaf.key), names)


def _mass_faults(loose: Loose) -> Iterator[str]:
    typed, stock, tree = loose.structure.typed, loose.structure.stock, loose.structure.scene.tree
    for claim, leaves in loose.masses.shares.items():
        if len({loose.places.of(part_name(leaf)) for leaf in leaves} - {None}) > 1:
            yield f"{quoted(claim.holders[0].label)} has one typed mass, but its parts move against each other."
    placed = {claim.typed.object for at, claims in typed.claims.items() if stock.is_part(at) for claim in claims}
    for obj in (obj for obj in typed.objects if obj.Document is tree.document and obj not in placed):
        target = weighed_by(obj)[0][0]
        if not _goes_into(target, stock, set()):
            mass, part = quoted(obj.Label), quoted(target.Label)
            yield f"The part mass {mass} is for {part}, which is no part of the machine. Move it to the real part."
    for claim in dict.fromkeys(claim for claims in typed.claims.values() for claim in claims):
        if len(claim.holders) > 1 and not all(map(stock.is_part, claim.holders)):
            yield f"The part mass {quoted(claim.typed.object.Label)} is shared with a shape that is no part."


def _goes_into(obj: DocumentObject, stock: Stock, seen: set[DocumentObject]) -> bool:
    """Whether a part is made of it, by way of features, links and containers."""
    if obj in seen:
        return False
    seen.add(obj)
    bodies = (at for user in obj.InList for at in containers_of(user)[-1:] if at.isDerivedFrom("PartDesign::Body"))
    users = (*obj.InList, *bodies)
    features = [at for at in users if any(of is obj and role.gives_matter for of, role in operands_of(at))]
    holders = [*containers_of(obj)[-1:], *(at for at in users if at.getLinkedObject(False) is obj)]
    shown = (instance for feature in features for instance in stock.tree.showing(feature))
    return any(map(stock.is_part, shown)) or any(_goes_into(at, stock, seen) for at in (*features, *holders))


def _overruled(loose: Loose) -> Iterator[str]:
    claims, stock = loose.structure.typed.claims, loose.structure.stock
    real = [found for at, found in claims.items() if stock.is_part(at)]
    counting = {claim.typed.object for found in real for claim in found if claim.remoteness == found[0].remoteness}
    for obj in dict.fromkeys(claim.typed.object for found in real for claim in found):
        if obj not in counting:
            yield f"The part mass {quoted(obj.Label)} counts nowhere: each link to its part has a mass of its own."


def _not_linked(loose: Loose) -> Iterator[str]:
    typed, stock = loose.structure.typed, loose.structure.stock
    placed = {claim.typed.object for claims in typed.claims.values() for claim in claims}
    others = (obj for obj in typed.objects if obj.Document is not stock.tree.document and obj not in placed)
    if names := [quoted(obj.Label) for obj in others if not _goes_into(weighed_by(obj)[0][0], stock, set())]:
        yield f"These part masses in other files are for what is not linked here: {few(names)}."


def _not_inserted(loose: Loose) -> Iterator[Finding]:
    """FreeCAD leaves meshes out when it inserts one assembly into another."""
    topology = loose.topology
    for instance in loose.structure.scene.tree.instances:
        if instance.object.isDerivedFrom("Assembly::AssemblyLink") and instance.object is not instance.source:
            shown = {alias for at in instance.walk() for alias in at.aliases}
            lost = [
                quoted(at.Label)
                for at in instance.source.Group
                if at.isDerivedFrom("Mesh::Feature") and at not in shown
            ]
            if lost:
                carriers = topology.all_carriers(topology.owner(part_name(leaf)) for leaf in instance.leaves())
                text = f"FreeCAD has left {few(lost)} out of {quoted(instance.label)}. Put each mesh into a Part there."
                yield Finding("open" if carriers else "note", text, topology.names(carriers))
