"""Whether objects can change in shape, place or material without a difference to the reading of their document."""

from __future__ import annotations

from collections.abc import Iterable

from cyclo_cad_freecad.document.consulted import Consulted, noting
from cyclo_cad_freecad.document.instances import Instance, Tree, containers_of
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.reading.imported import records_of
from cyclo_cad_freecad.reading.matter import stored_face_count


def are_bystanders(changed: Iterable[DocumentObject], tree: Tree, consulted: Consulted) -> bool:
    """They are if the reading looked at them only as neighbours, and they neither were nor are near enough."""
    moved: set[Instance] = set()
    # A shape with as many faces as a piece of an imported gearbox may have become a copy of that.
    imported = {len(record.sides) for at in tree.leaves if at.imported for record in records_of(at.source)}
    for obj in changed:
        if kind_of(obj) or obj in consulted.geometry or (imported and stored_face_count(obj) in imported):
            return False
        shown = next(filter(None, map(tree.showing, (obj, *reversed(containers_of(obj))))), [])
        if not shown and any(_is_read(user, tree, consulted) for user in obj.InListRecursive):
            return False  # in a linked file, behind what is linked
        within = [at for instance in shown for at in (instance, *instance.walk())]
        # A link to a member of a container can follow that container.
        links = {link for at in within for link in tree.showing(at.object)}.difference(within)
        moved.update(within, links, (at for link in links for at in link.walk()))
    if any(at in consulted.geometry or at.source in consulted.geometry for at in moved):
        return False
    with noting(consulted):
        if moved and not all(keep_out(moved) for keep_out in consulted.keeps_out):
            return False
        return not (moved and consulted.contacts) or consulted.contacts.follow(moved)


def _is_read(obj: DocumentObject, tree: Tree, consulted: Consulted) -> bool:
    return bool(tree.showing(obj) or obj in consulted.geometry or is_joint(obj))
