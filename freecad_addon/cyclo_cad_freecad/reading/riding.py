"""Finds the element that a marker or a payload names, wherever the assembly shows it, and what that rides on."""

from __future__ import annotations

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad_freecad.document.anchors import DATUMS
from cyclo_cad_freecad.document.instances import Instance, Pick, Reference, Tree, as_drawn
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading.imported import side_at
from cyclo_cad_freecad.reading.loose import Loose

HOLD_IT = "Joint it, or list it as carried under Motion"


def appearances(tree: Tree, reference: Reference) -> tuple[list[Pick], list[Pick]]:
    """Return it where its own container is shown, and then in the links to its part alone."""
    own = [place.picks[0] for place in tree.locate(reference)]
    target, sub = as_drawn(reference)
    holder = target.getParentGeoFeatureGroup()
    if holder and holder.isDerivedFrom("PartDesign::Body"):
        target, sub = holder, f"{target.Name}.{sub}"
    seen = {pick.instance for pick in own}
    shown = (tree.within(instance, sub) for instance in tree.showing(target))
    return own, [pick for pick in shown if pick.instance not in seen]


class Riding:
    def __init__(self, loose: Loose) -> None:
        self.loose, self.structure, self.topology = loose, loose.structure, loose.topology
        self.tree = loose.structure.scene.tree

    def picks(self, reference: Reference) -> list[Pick]:
        """An original that is kept only to be linked to gives way to its links."""
        own, linked = appearances(self.tree, reference)
        if not (own or linked):
            self._require_unrelated(reference[0])
        used = [pick for pick in own if not self._is_kept_aside(pick.instance)]
        return used or [pick for pick in linked if not self._is_kept_aside(pick.instance)] or own

    def place(self, pick: Pick) -> str:
        """Return the machine's name of what it moves with. Raise InputError if that would be a guess."""
        leaf, loose, label = pick.instance, self.loose, quoted(pick.instance.label)
        if (index := self.structure.indices.get(leaf)) is not None:
            drive = self.structure.drives[index]
            if not (side := drive.envelope.detail == "mounting" and pick.element and side_at(pick)):
                raise InputError(f"it does not say which side of {label} it is on. Pick a face of that side")
            return drive.output if side == "output" else drive.housing
        if leaf not in loose.owners:
            return self._of_no_part(leaf)
        placing, aimed = loose.placings.get(leaf), loose.aimed.get(leaf, set())
        if placing is None and loose.owners[leaf] is not None:
            return leaf.key
        if placing and (placing.is_sure or placing.is_likely):
            return loose.places.node(placing.places[0])
        if len(aimed) == 1 and not loose.places.felt_by(*aimed):  # its loads say so, and there is no other choice
            return loose.places.node(*aimed)
        raise InputError(f"nothing says for sure what {label} rides on. {HOLD_IT}")

    def _of_no_part(self, leaf: Instance) -> str:
        """A datum goes with the part that it is attached to, or else with its container."""
        for base in (at for at in self.loose.bases(leaf) if at in self.loose.owners):
            return self.place(Pick(base, ""))
        if self.topology.owner(leaf.key) in (None, GROUND):
            raise InputError(f"{quoted(leaf.label)} is no part of the machine, and is attached to none that moves")
        return leaf.key

    def _require_unrelated(self, target: DocumentObject) -> None:
        """A linked file may hold much that is not in this machine. A datum on what is linked is meant to count."""
        is_datum = any(map(target.isDerivedFrom, DATUMS))
        for shown in filter(self.tree.showing, target.OutListRecursive if is_datum else target.InListRecursive):
            raise InputError(
                f"{quoted(target.Label)} is not linked with {quoted(shown.Label)}. Pick an element of that, or link a "
                "container that holds both"
            )

    def _is_kept_aside(self, instance: Instance) -> bool:
        if any(at.is_link for at in instance.lineage) or instance in self.structure.indices:
            return False
        return not any(map(self._may_ride, instance.leaves()))

    def _may_ride(self, leaf: Instance) -> bool:
        placing = self.loose.placings.get(leaf)
        return bool(
            self.topology.owner(leaf.key) is not None or leaf in self.loose.aimed or (placing and placing.places)
        )
