"""Reads a document into plain data: each gearbox and each load, wherever it really stands. Nothing is changed."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cyclo_cad import yamlio
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Drive
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import each
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.consulted import is_visible
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.restoring import require_whole
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of, require_readable
from cyclo_cad_freecad.objects.cycle import SEGMENTS
from cyclo_cad_freecad.objects.gearbox import envelope_of, gearbox_of
from cyclo_cad_freecad.objects.settings import DEFAULT_GRAVITY, gravity_of
from cyclo_cad_freecad.reading import faults
from cyclo_cad_freecad.reading.imported import mismatch, without_geometry
from cyclo_cad_freecad.reading.loads import PlacedLoad, carriers_of, place_load
from cyclo_cad_freecad.reading.matter import in_metres
from cyclo_cad_freecad.reading.motors import Motors
from cyclo_cad_freecad.reading.stock import assembly_of


@dataclass(frozen=True, eq=False)
class Scene:
    document: Document
    tree: Tree
    gravity_ms2: Array
    gearboxes: dict[Instance, Drive]  # still without what their Motion objects say
    loads: tuple[PlacedLoad, ...]
    problems: tuple[str, ...]  # they belong to no one gearbox, and keep all from passing
    notes: tuple[str, ...]


def read_scene(document: Document) -> Scene:
    """Raises InputError only for a document that cannot be read at all. Lesser faults are open items."""
    require_whole(document)
    tree = Tree(document)
    ours = [obj for source in tree.documents for obj in source.Objects if kind_of(obj)]
    for obj in ours:
        require_readable(obj)
    problems, notes = list(faults.document_faults(tree)), []
    try:
        if (stated := gravity_of(document)) is None:
            notes.append("The document has no gravity setting; standard gravity along -Z is the default.")
    except InputError as error:
        stated = None
        problems.append(str(error))
    gravity = np.array(stated or DEFAULT_GRAVITY)

    open_items: dict[str, list[str]] = defaultdict(list)
    loads = [
        placed
        for obj in each(ours)
        if kind_of(obj) == "Load"
        for placed in _placed_or_reported(obj, tree, open_items, problems)
    ]
    instances = [instance for instance in tree.leaves if kind_of(instance.source) == "Gearbox"]
    lost = [instance for instance in instances if is_imported(instance.source) and not instance.imported]
    problems += map(without_geometry, lost)
    instances = [instance for instance in instances if instance not in lost]
    templates = list(_templates(instances, tree, loads, open_items))
    notes += [f"{quoted(at.label)} is only the source of links, and is verified where they are." for at in templates]
    instances = [instance for instance in instances if instance not in templates]
    for instance, fault in faults.instance_faults(tree, instances, loads):
        open_items[instance].append(fault)
    motors = Motors(tree)
    problems += motors.lost(ours)
    gearboxes = dict(_drives(instances, motors, open_items, problems))
    keys = {instance.key for instance in gearboxes}
    carried = tuple(load for load in loads if load.load.drive in keys)
    return Scene(document, tree, gravity, gearboxes, carried, tuple(dict.fromkeys(problems)), tuple(notes))


def _placed_or_reported(
    obj: DocumentObject, tree: Tree, open_items: dict[str, list[str]], problems: list[str]
) -> list[PlacedLoad]:
    try:
        carriers = carriers_of(obj, tree)
    except InputError as error:
        problems.append(explained(str(error), Cause.LOST_LOAD, obj.FullName))
        return []
    try:
        if found := place_load(obj, tree):
            return found
        # It is in another document, and what is linked from there does not hold both its gearbox and its part.
        carriers = carriers or tree.showing(obj.Gearbox[0].getSubObject("".join(obj.Gearbox[1]), retType=1))
        fault = (
            f"The load {quoted(obj.Label)} in {quoted(obj.Document.Label)} acts on this gearbox through a part that "
            "is not linked with it. Link a container that holds both."
        )
    except InputError as error:
        fault = str(error)
    for carrier in carriers:
        open_items[carrier.key].append(explained(fault, Cause.LOST_LOAD, obj.FullName))
    return []


def _templates(
    instances: list[Instance], tree: Tree, loads: list[PlacedLoad], open_items: dict[str, list[str]]
) -> Iterator[Instance]:
    """Yield the gearboxes that are kept only to be linked to: hidden, or left outside the assembly that shows them."""

    def is_stock(instance: Instance) -> bool:
        for at in instance.lineage:
            links = [] if at.is_link else [other for other in tree.showing(at.object) if other.is_link]
            if links and not is_visible(at.object):
                return True
            if any(map(assembly_of, links)) and not assembly_of(instance):
                return True
        return False

    stock = {instance.key: instance for instance in instances if is_stock(instance)}
    elsewhere = Counter(load.object for load in loads if load.load.drive not in stock)
    reported = {fault for key, found in open_items.items() if key not in stock for fault in found}
    for key, instance in stock.items():
        own_loads = any(load.load.drive == key and not elsewhere[load.object] for load in loads)
        if not own_loads and reported.issuperset(open_items.get(key, ())):
            yield instance


def _drives(
    instances: list[Instance], motors: Motors, open_items: dict[str, list[str]], problems: list[str]
) -> Iterator[tuple[Instance, Drive]]:
    for instance in each(instances):
        obj, case = instance.source, motors.case_of(instance)
        try:
            gearbox, envelope = gearbox_of(obj), envelope_of(obj)
        except InputError as error:
            problems.append(str(error))
            continue
        if instance.imported and (fault := mismatch(instance)):
            open_items[instance.key].append(fault)
        overrides = "\n".join(obj.DimensionOverrides)
        drive = Drive(
            instance.key,
            instance.label,
            gearbox,
            envelope,
            _rigid_frame(instance.matrix),
            replace(case, open_items=(*case.open_items, *open_items[instance.key])),
            SEGMENTS.names(obj),
            drawn_angle=math.radians(quantities.shown(obj, "OutputAngle")),
            overrides=yamlio.parse(overrides, "DimensionOverrides").plain() if overrides.strip() else None,
        )
        yield instance, motors.fitted(instance, drive, is_alone=len(instances) == 1)


def _rigid_frame(matrix_mm: Array) -> Array:
    """A scaled or mirrored gearbox never passes, but its figures are still those of a real one in its place."""
    frame = in_metres(matrix_mm)
    axes, stretch = np.linalg.qr(frame[:3, [2, 0]])
    z, x = (axes * np.sign(stretch.diagonal())).T
    frame[:3, :3] = np.column_stack([x, np.cross(z, x), z])
    return frame
