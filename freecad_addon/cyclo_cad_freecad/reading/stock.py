"""Sorts the shapes of a document into parts and construction geometry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.consulted import is_visible
from cyclo_cad_freecad.document.features import Role, linked_by, operands_of
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.reading.contact import Boxes, Placed
from cyclo_cad_freecad.reading.matter import is_shape, matter_of
from cyclo_cad_freecad.reading.weights import material_of

_OVERLAP_MM = -0.01


class _Use(NamedTuple):
    feature: Instance
    role: Role


class Stock:
    """`held` are the instances that a joint or a list names, and `marked` those with a typed mass or a load.

    `gearboxes` are those that are verified.
    """

    def __init__(
        self,
        tree: Tree,
        held: Collection[Instance] = (),
        marked: Collection[Instance] = (),
        gearboxes: Collection[Instance] = (),
    ) -> None:
        self.tree, self._held, self._marked, self._gearboxes = tree, held, marked, gearboxes
        self.construction: dict[Instance, str] = {}  # by leaf, with the reason
        self.doubtful: dict[Instance, str] = {}  # parts that may be construction geometry
        self.templates: set[Instance] = set()  # those of them that are hidden, and copied by a link or a feature
        self.successors: list[tuple[Instance, Instance]] = []  # an operand that is held, and what took its place
        self._sources: set[Instance] = set()  # leaves that are kept only to be linked to
        self._is_shape, self._is_empty, self._operands = cache(is_shape), cache(_is_empty), cache(operands_of)
        self._uses: dict[Instance, list[_Use]] = defaultdict(list)
        self._made_of: dict[Instance, list[Instance]] = defaultdict(list)
        for feature in each(tree.instances):
            for operand, role in self._operands_beside(feature):
                self._uses[operand].append(_Use(feature, role))
                if role.gives_matter:
                    self._made_of[feature].append(operand)
        self._gatherers = {feature for feature in list(self._made_of) if len(self._held_in(feature)) > 1}
        for instance in each(tree.instances):
            self._sort(instance)
        shapes = [leaf for leaf in each(tree.leaves) if self._is_shape(leaf.source)]
        self.construction = {leaf: self.construction[leaf] for leaf in shapes if leaf in self.construction}
        self.parts = [leaf for leaf in shapes if leaf not in self.construction]

    def is_part(self, instance: Instance) -> bool:
        """Whether it is one, or holds one."""
        return any(leaf not in self.construction for leaf in _shapes(instance))

    def is_in_place(self, leaf: Instance) -> bool:
        """Whether construction geometry lies where the machine has what was made of it."""
        links = [other for at in leaf.lineage for other in links_to(self.tree, at)]
        if leaf in self._sources:
            return len(links) == 1 and any(np.allclose(links[0].matrix, at.matrix) for at in leaf.lineage)
        uses = (use for at in leaf.lineage for use in self._uses.get(at, ()) if use.role.gives_matter)
        return all(
            role.stays_whole and _lies_on(feature, leaf) and (self.is_part(feature) or self.is_in_place(feature))
            for feature, role in uses
        )

    def _operands_beside(self, feature: Instance) -> Iterator[tuple[Instance, Role]]:
        scope = feature.parent
        if scope is None or feature.step != feature.object.Name:
            return
        holds_only_links = scope.parent and scope.object.isDerivedFrom("Assembly::AssemblyLink")
        for operand, role in (
            at for obj in feature.aliases[: 2 if holds_only_links else 1] for at in self._operands(obj)
        ):
            if not role.is_replaced:
                for at in (at for at in self.tree.showing(operand) if at.object is operand and at.parent is scope):
                    self._suspect(at, f"is hidden, and may be only the original of {quoted(feature.label)}")
            elif beside := scope.counterpart(operand):
                yield beside, role
            elif not feature.is_link:
                for at in (at for at in self.tree.showing(operand) if not _is_linked(at)):
                    if len(at.lineage) == 1 and not is_visible(operand) and at not in self._held:
                        yield at, role  # it was left behind when the feature went into a container
                    elif role.gives_matter and feature not in self._held and _overlap(at, feature):
                        self._doubt(feature, f"is made of {quoted(at.label)}, and may be only a copy or a section")

    def has_held_operands(self, feature: Instance) -> bool:
        return bool(self._held_in(feature))

    def _held_in(self, feature: Instance) -> list[Instance]:
        """Return the operands that have joints of their own, however deep in the feature."""
        operands = self._made_of.get(feature, ())
        return [at for operand in operands for at in ([operand] if operand in self._held else self._held_in(operand))]

    def _sort(self, instance: Instance) -> None:
        if kind_of(instance.source) == "Gearbox":
            return
        if not instance.children and not self._is_stated(instance) and self._is_empty(instance.source):
            self._set_aside(instance, "It is empty.")
        if instance in self._gatherers:
            self._set_aside(instance, "It only gathers parts that are jointed or listed themselves.")
        for feature, role in self._uses.get(instance, ()):
            if not role.gives_matter:
                self._sort_tool(instance, feature)
            elif feature not in self._gatherers:
                self._sort_operand(instance, feature, role)
        if instance not in self._held and not instance.step.isdigit():
            self._sort_source(instance)
        is_binder = instance.source.isDerivedFrom("PartDesign::SubShapeBinder")
        if is_binder and linked_by(instance.source, "Support") and not self._is_stated(instance):
            self._doubt(instance, "is a binder, which may only copy a shape for reference")

    def _sort_tool(self, tool: Instance, feature: Instance) -> None:
        if tool in self._held:
            return
        name, reason = quoted(feature.label), f"{quoted(feature.label)} is made with it."
        if not any(matter_of(leaf.source).shape.countElement("Solid") for leaf in _shapes(tool)):
            self._set_aside(tool, reason)
        elif self._is_stated(tool):
            return
        elif (is_visible(tool.object) and self._stands_out(tool, feature)) or _has_other_material(tool, feature):
            self._doubt(tool, f"is the tool of {name}, and may be a real part too")
        else:
            self._set_aside(tool, reason)

    def _sort_operand(self, operand: Instance, feature: Instance, role: Role) -> None:
        name, is_held = quoted(feature.label), operand in self._held
        is_seen = is_held or (is_visible(operand.object) and self._stands_out(operand, feature))
        is_apart = is_seen and (role.is_around or not _lies_on(feature, operand))
        if is_held and is_apart:
            return
        if is_apart or (is_held and feature in self._held) or (is_seen and self._is_study(feature, operand)):
            self._doubt(operand, f"went into {name}, and may be a real part beside it")
            return
        self._set_aside(operand, f"It went into {name}.")
        if is_held or self._held_in(operand):
            self.successors.append((operand, feature))

    def _is_study(self, feature: Instance, operand: Instance) -> bool:
        """A section or a test for interference has much less than its part, which is shown while the tool is not."""
        if self._is_stated(feature) or all(is_visible(obj) for obj, _ in self._operands(feature.source)):
            return False
        kept, had = (sum(matter_of(leaf.source).whole.mass_kg for leaf in _shapes(at)) for at in (feature, operand))
        return kept < 0.8 * had

    def _sort_source(self, instance: Instance) -> None:
        if not (links := links_to(self.tree, instance)):
            return
        is_inserted = assembly_of(instance) is instance and not any(at in self._gearboxes for at in instance.walk())
        if not is_inserted and any(at in self._held for at in instance.walk()):
            return
        is_outside = is_inserted or not (assembly_of(instance) or any(at in self._held for at in instance.lineage))
        # A section view hides the parts, and cuts links to them.
        standing_in = (link for link in links if not any(at in self._uses for at in link.lineage))
        if (is_outside and any(map(assembly_of, links))) or (
            not is_visible(instance.object) and _overlap(instance, *standing_in)
        ):
            self._sources.update(instance.leaves())
            self._set_aside(instance, "It is kept to be linked to, and counts where the links are.")
        else:
            self._suspect(instance, "is hidden, and may be only the source of its links")

    def _suspect(self, original: Instance, cause: str) -> None:
        if not any(at in self._held for at in (original, *original.walk())) and not is_visible(original.object):
            self._doubt(original, cause)
            self.templates.update(original.leaves())

    def _is_stated(self, instance: Instance) -> bool:
        return any(at in self._held or at in self._marked for at in (instance, *instance.walk()))

    def _stands_out(self, operand: Instance, feature: Instance) -> bool:
        """FreeCAD's commands hide all operands, and a script none. So one that shows needs a second sign."""
        others = [obj for obj, role in self._operands(feature.source) if role.is_replaced]
        has_material = any(material_of(leaf.source).kg_m3 for leaf in _shapes(operand))
        return has_material or len(others) == 1 or not all(is_visible(obj) for obj in others)

    def _set_aside(self, instance: Instance, reason: str) -> None:
        for leaf in instance.leaves():
            if kind_of(leaf.source) != "Gearbox":
                self.construction.setdefault(leaf, reason)

    def _doubt(self, instance: Instance, cause: str) -> None:
        self.doubtful |= {leaf: cause for leaf in instance.leaves() if kind_of(leaf.source) != "Gearbox"}


def is_assembly(instance: Instance) -> bool:
    return bool(instance.source.isDerivedFrom("Assembly::AssemblyObject"))


def assembly_of(instance: Instance) -> Instance | None:
    """Return the outermost assembly that an instance is, or is in."""
    return next(filter(is_assembly, instance.lineage), None)


def links_to(tree: Tree, instance: Instance) -> list[Instance]:
    others = (other for other in tree.showing(instance.object) if other is not instance)
    return [other for other in others if other.object is not instance.object or other.step.isdigit()]


def _is_empty(obj: DocumentObject) -> bool:
    """One that lost its shape in a failed recompute is not."""
    return bool(
        obj.isDerivedFrom("Part::Feature")
        and obj.getPropertyByName("Shape").isNull()
        and all(at.isValid() for at in (obj, *obj.OutListRecursive))
    )


def _is_linked(instance: Instance) -> bool:
    return any(at.is_link for at in instance.lineage)


def _shapes(instance: Instance) -> list[Instance]:
    return [leaf for leaf in instance.leaves() if is_shape(leaf.source)]


def _lies_on(feature: Instance, operand: Instance) -> bool:
    """Whether a feature is still where its operand put it."""
    homes = (operand.matrix, operand.parent.matrix if operand.parent else np.eye(4))
    return any(np.allclose(feature.drawn.matrix, home, atol=1e-6) for home in homes) and _overlap(operand, feature)


def _overlap(first: Instance, *others: Instance) -> bool:
    """Whether it overlaps any of the others. What has no shape may."""
    ours, theirs = _shapes(first), [_shapes(other) for other in others]
    if not (ours and theirs and all(theirs)):
        return bool(others)
    boxes = Boxes([Placed(matter_of(leaf.source), leaf.matrix) for leaf in each([*ours, *chain(*theirs)])])
    return any((boxes.around(index, _OVERLAP_MM) >= len(ours)).any() for index in each(range(len(ours))))


def _has_other_material(tool: Instance, feature: Instance) -> bool:
    """Nobody gives a mere cutter a material of its own."""
    own: list[DocumentObject] = [
        feature.source,
        *(obj for obj, role in operands_of(feature.source) if role.gives_matter),
    ]
    known = {None, *(material_of(obj).kg_m3 for obj in own)}
    return any(material_of(leaf.source).kg_m3 not in known for leaf in _shapes(tool))
