"""Finds imported gearboxes that nothing checks. Names come first, as a document may have thousands of parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Finding
from cyclo_cad.progress import pulse
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.reading.contact import Placed
from cyclo_cad_freecad.reading.imported import is_geometry_of, records_of
from cyclo_cad_freecad.reading.matter import matter_of, pieces_of, stored_face_count
from cyclo_cad_freecad.reading.names import Named, family_of, has_type_code, named_in, names_our_solids
from cyclo_cad_freecad.reading.own_bearings import fills_place_of
from cyclo_cad_freecad.reading.stock import Stock, is_assembly

_USE = "Select it and run Use as Gearbox in FreeCAD's Cyclo workbench"
_GATHER = "Put all its solids into a Part."


class Stray(NamedTuple):
    instance: Instance
    named: Named | None
    frames: tuple[str, ...] = ()  # that its shape matches
    twin: DocumentObject = None  # a gearbox that stands for the same geometry elsewhere
    solids: tuple[Instance, ...] = ()  # that make it up, if they have no container of their own

    @property
    def parts(self) -> tuple[Instance, ...]:
        return self.solids or (self.instance,)

    @property
    def is_sure(self) -> bool:
        """Whether it is a gearbox, or has no other name than one's."""
        return bool(self.frames or self.twin or (self.named and self.named.is_all))

    @property
    def text(self) -> str:
        name = quoted(self.instance.label)
        if self.solids:
            names, frame = few(quoted(at.label) for at in self.solids), " or ".join(self.frames[:3])
            return f"{names} together have the shape of the gearbox {frame}, and are not checked. {_GATHER} {_USE}."
        if self.twin:
            return f"{name} has the geometry of the gearbox {quoted(self.twin.Label)}, and is not checked. {_USE}."
        if self.frames:
            frame = self.named.frame if self.named and self.named.frame in self.frames else " or ".join(self.frames[:3])
            return f"{name} has the shape of the gearbox {frame}, and is not checked. {_USE}."
        return (
            f"{name} is named as a gearbox is, but its shape does not confirm that, and it is not checked. If it is "
            f"one: {_USE}. If not, rename it."
        )


def unchecked_gearboxes(
    stock: Stock, excluded: Collection[Instance], gearboxes: Collection[Instance]
) -> Iterator[Finding]:
    """A solid that lies where a gearbox of ours does is checked by that."""
    for stray in strays_in(stock):
        is_excluded = all(leaf in excluded for part in stray.parts for leaf in pieces_of(part))
        if not is_excluded and not any(fills_place_of(part, at) for part in stray.parts for at in gearboxes):
            text = explained(stray.text, Cause.UNCHECKED_GEARBOX, *(part.key for part in stray.parts))
            yield Finding("open" if stray.is_sure else "warning", text)


def strays_in(stock: Stock) -> list[Stray]:
    return list(_Search(stock).within(stock.tree.top))


def name_of(instance: Instance, tree: Tree) -> Named | None:
    """Return the most that its labels say: its own, its source's, and those of members that took its name."""
    own = (*instance.drawn.aliases, *(child.object for child in instance.drawn.children))
    labels = {obj.Label for document in tree.documents for obj in document.Objects}
    found = [named for obj in own if (named := named_in(obj.Label, labels))]
    return max(found, key=lambda named: bool(named.number), default=None)


class _Search:
    def __init__(self, stock: Stock) -> None:
        self.stock, self.tree = stock, stock.tree
        imported = (leaf.source for leaf in self.tree.leaves if leaf.imported)
        self._twins = {obj: [len(record.sides) for record in records_of(obj)] for obj in imported}
        self._face_count, self._has_type_code = cache(stored_face_count), cache(lambda obj: has_type_code(obj.Label))
        self._family_of = cache(lambda obj: family_of(obj.Label))

    def within(self, container: Instance) -> Iterator[Stray]:
        single = list(self._each_in(container))
        scattered = list(self._scattered(container, {stray.instance for stray in single if stray.is_sure}))
        solids = {leaf for stray in scattered for part in stray.parts for leaf in part.leaves()}
        yield from (stray for stray in single if stray.instance not in solids)
        yield from scattered

    def _scattered(self, container: Instance, known: set[Instance]) -> Iterator[Stray]:
        """Some programs export a machine flat, so that a gearbox's solids lie among the other parts."""
        families: dict[str, list[Instance]] = defaultdict(list)
        for leaf in (at for at in container.children if not at.children and at not in known):
            if (family := self._family_of(leaf.source)) and self._may_be_one(leaf):
                families[family].append(leaf)
        for solids in (solids for solids in families.values() if len(solids) > 1):
            from cyclo_cad_freecad.reading.surveying import surveyed_together

            found = surveyed_together([Placed(matter_of(at.source), at.matrix) for at in solids]).frames
            if frames := tuple(dict.fromkeys(frame.name for frame in found)):
                if container.parent and len(solids) == len(container.children) and self._may_be_one(container):
                    yield Stray(container, name_of(container, self.tree), frames)
                else:
                    yield Stray(solids[0], None, frames, solids=tuple(solids))

    def _each_in(self, container: Instance) -> Iterator[Stray]:
        for instance in container.children:
            pulse()
            twin = next((obj for obj in self._twins if self._is_copy(instance, obj)), None)
            is_likely = twin or (self._is_named(instance) and not self._holds_more(instance))
            if is_likely and self._may_be_one(instance):
                yield from self._confirmed(instance, twin)
            elif instance.children:
                yield from self.within(instance)

    def _confirmed(self, instance: Instance, twin: DocumentObject) -> Iterator[Stray]:
        from cyclo_cad_freecad.reading.surveying import surveyed  # few documents need the recogniser

        frames = () if twin else tuple(dict.fromkeys(frame.name for frame in surveyed(instance).frames))
        stray = Stray(instance, name_of(instance, self.tree), frames, twin)
        if stray.is_sure or (stray.named and stray.named.number):
            yield stray
        else:
            yield from self.within(instance)

    def _is_named(self, instance: Instance) -> bool:
        if any(map(self._has_type_code, instance.aliases)):
            return True
        return names_our_solids([child.source.Label for child in instance.children])

    def _may_be_one(self, instance: Instance) -> bool:
        is_ours = instance in self._around_gearboxes or is_assembly(instance)
        return not is_ours and self.stock.is_part(instance)

    def _holds_more(self, instance: Instance) -> bool:
        """A container may be named after the gearbox in it. FreeCAD may also name each solid after their product."""
        named = [at for at in instance.walk() if self._is_named(at)]
        return any(at.children for at in named) or 0 < len(named) < len(pieces_of(instance))

    def _is_copy(self, instance: Instance, gearbox: DocumentObject) -> bool:
        """Counting faces is quick, and rules out nearly all."""
        counts = [count for leaf in instance.leaves() if (count := self._face_count(leaf.source))]
        is_likely = counts == self._twins[gearbox] or (instance.is_link and gearbox.Imported in instance.aliases)
        return is_likely and not instance.imported and is_geometry_of(gearbox, instance)

    @cached_property
    def _around_gearboxes(self) -> set[Instance]:
        return {at for leaf in self.tree.leaves if kind_of(leaf.source) == "Gearbox" for at in leaf.lineage}
