"""Finds the gearboxes that pass for a placed one, and swaps one in."""

from __future__ import annotations

from dataclasses import replace

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.catalogue.type_code import built_like
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.selection import Filters, Selection, select
from cyclo_cad_freecad import live
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified


def candidates(verified: Verified, series: tuple[str, ...] = (), same_ratio: bool = False) -> Selection:
    """Try the edition's gearboxes against the loads as they are now. Only `swap` sees what a change does to them."""
    gearbox, case = verified.drive.gearbox, verified.result.case
    if case.ratio is None and case.cycle and case.cycle.depends_on_ratio:
        case = replace(case, ratio=gearbox.ratio)
    ratio = gearbox.ratio if same_ratio else None
    return select(case, Filters(edition=gearbox.frame.edition.id, series=series, min_ratio=ratio, max_ratio=ratio))


def swap(verified: Verified, gearbox: Gearbox) -> Evaluation:
    """Put the gearbox in, let the joints move what it carries, and verify the whole document again."""
    document = verified.instance.root.Document
    if verified.instance.imported and gearbox.frame.name != (drawn := verified.drive.gearbox.frame.name):
        raise InputError(
            f"{quoted(verified.label)} has the imported geometry of the frame {drawn}, so only its ratio can change "
            f"here. For {gearbox.designation}, import that model in its place and run Use as Gearbox."
        )
    with live.paused():
        set_designation(
            verified.instance.source,
            built_like(verified.drive.gearbox, gearbox).designation,
            edition=gearbox.frame.edition.id,
        )
    return live.current(document)
