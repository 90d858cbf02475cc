"""Finds each gearbox's motor and screws in the tree, wherever a container or a link shows them together."""

from __future__ import annotations

from cyclo_cad_freecad.document.imported import users_own
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.objects.fittings import fittings_of


def fittings_on(tree: Tree, gearbox: Instance, kind: str = "") -> list[Instance]:
    """A link to a gearbox alone does not bring them, and a link to one of them is a part like any other."""
    unit = gearbox.source if gearbox.imported else users_own(gearbox.aliases)
    shown = (at for obj in fittings_of(unit, kind) for at in tree.showing(obj) if users_own(at.aliases) is obj)
    return [at for at in shown if at.parent is gearbox.parent]
