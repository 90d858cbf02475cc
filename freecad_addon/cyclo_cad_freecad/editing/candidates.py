"""Which geometry the user may mean as a gearbox, and what its name and its shape say that it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.instances import Instance, Pick, Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.editing.adopting import geometry_object
from cyclo_cad_freecad.editing.fitting import fit
from cyclo_cad_freecad.objects.gearbox import part_number
from cyclo_cad_freecad.reading.stock import Stock
from cyclo_cad_freecad.reading.strays import Stray, name_of, strays_in
from cyclo_cad_freecad.reading.surveying import surveyed

_SELECT = "Select the imported solid or group that is the gearbox, in the tree or in the 3D view."
_MOST_SOLIDS = 200  # of a group that is tried because one of its faces was clicked


class Candidate(NamedTuple):
    whole: Instance
    code: str  # as much of its part number as is known
    gearbox: DocumentObject = None  # that stands for it already

    @property
    def has_ratio(self) -> bool:
        return bool(self.code) and not self.code.endswith("-")


def candidates(tree: Tree, selected: Sequence[Reference]) -> list[Candidate]:
    """Return the likeliest first. Without a selection, they are the gearboxes that are recognised and not checked."""
    found = strays_in(Stock(tree))
    strays = {stray.instance: stray for stray in found if not stray.solids}
    picks = _picks(tree, selected)
    if picks and (own := picks[0].instance).imported:
        geometry_object(own.imported)
        return [Candidate(own.imported, part_number(own.source), own.source)]
    if picks and is_imported(picks[0].instance.source):
        raise InputError(f"{quoted(picks[0].instance.label)} has no geometry. {_SELECT}")
    wholes = _around(picks, strays) if picks else [at for at, stray in strays.items() if stray.is_sure]
    for stray in (stray for stray in found if stray.solids):
        if not wholes or wholes[0] in stray.solids:
            raise InputError(stray.text)
    if not wholes:
        raise InputError(f"No gearbox was recognised by its name. {_SELECT}")
    usable = [whole for whole in wholes if _is_usable(whole)]
    geometry_object((usable or wholes)[0])
    return [Candidate(whole, _code(whole, tree, strays.get(whole))) for whole in usable]


def _picks(tree: Tree, selected: Sequence[Reference]) -> list[Pick]:
    try:
        picks = [tree.pick(reference) for reference in selected]
    except InputError:  # a folder
        raise InputError(_SELECT) from None
    if len({pick.instance for pick in picks}) > 1:
        raise InputError("Select one solid or group. If the gearbox has several solids, put them into a Part first.")
    return picks


def _around(picks: list[Pick], strays: dict[Instance, Stray]) -> list[Instance]:
    """A click in the 3D view picks one solid, and most often means its group."""
    own, element = picks[0]
    geometry_object(next((at for at in own.lineage if at in strays), own))
    groups = list(_groups(own))
    known = [at for at in (*groups, own) if at in strays]
    likely = known or [at for at in groups[:1] if element and _is_gearbox(at)]
    return list(dict.fromkeys([*likely, own, *groups]))


def _groups(own: Instance) -> Iterator[Instance]:
    holders = (at for at in reversed(own.lineage[:-1]) if len(at.leaves()) <= _MOST_SOLIDS)
    yield from list(filter(_is_usable, holders))[:2]


def _is_usable(whole: Instance) -> bool:
    with suppress(InputError):
        return bool(geometry_object(whole))
    return False


def _is_gearbox(whole: Instance) -> bool:
    with suppress(InputError):
        return any(fit(whole, frame.gearboxes[0], None) for frame in surveyed(whole).frames[:1])
    return False


def _code(whole: Instance, tree: Tree, stray: Stray | None) -> str:
    """No shape tells the ratio, so only a name gives one."""
    named = name_of(whole, tree)
    if named and named.number:
        return named.number
    if stray and stray.twin:
        return f"{stray.twin.Size}-"
    frames = [frame.name for frame in surveyed(whole).frames]
    if named and (named.frame in frames or not frames):
        return f"{named.frame}-"
    return f"{frames[0]}-" if len(frames) == 1 else ""
