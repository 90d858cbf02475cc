"""A drawn size against the gearbox's: what a difference means, and how both are cited."""

from typing import Literal, NamedTuple

from cyclo_cad.checks.result import Term
from cyclo_cad.models.mating import Side
from cyclo_cad.models.summary import size_text
from cyclo_cad.provenance import Value

# In doubt: it differs from a size that is not known well enough to say which is right. A remark contradicts nothing.
# Consult: it can hardly be assembled, although no single size says so.
Standing = Literal["pass", "fail", "consult", "in doubt", "remark"]


class Outcome(NamedTuple):
    standing: Standing
    side: Side
    text: str  # reads on from the part's label
    z_mm: float
    faces: tuple[int, ...] = ()
    terms: tuple[Term, ...] = ()
    idle: str = ""  # the dimension on which it does not centre: no fault if something else does


def contradiction(size: Value[float], excess_mm: float) -> Standing:
    """Return what follows from missing a size by so much."""
    is_certain = size.confirmed or (size.provenance == "derived" and excess_mm > (size.uncertainty or 0))
    return "fail" if is_certain else "in doubt"


def mm(length: float) -> str:
    return f"{round(length, 2):g} mm"


def cite(size: Value[float]) -> str:
    return f"{size_text(size)} ({f'{size.provenance}, {size.source}' if size.confirmed else size.provenance})"


def compared(symbol: str, drawn: str, drawn_mm: float, title: str, size: Value[float]) -> tuple[Term, Term]:
    """`symbol` is that of the part's size, and with a capital that of the gearbox's."""
    doubt = f" (± {size.uncertainty:g} {size.unit})" if size.uncertainty else ""
    return (
        Term(symbol, drawn, round(drawn_mm, 2), "mm", "supplied"),
        Term(symbol.capitalize(), title[0].upper() + title[1:] + doubt, size.value, "mm", size.provenance, size.source),
    )
