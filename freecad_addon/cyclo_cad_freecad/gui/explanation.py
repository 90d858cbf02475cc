"""A result in words, as rich text for the result panel."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from cyclo_cad.checks.result import Check, Result, Term
from cyclo_cad.machine.deflection.check import DEFLECTION
from cyclo_cad.machine.finding_list import other_notes
from cyclo_cad.machine.fit.check import FIT
from cyclo_cad.units import format_number
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.reading.evaluation import Verified

_BASIS = {
    "typed": "The loads are those typed on the gearbox.",
    "static": "The loads are those at rest, in the pose as drawn.",
    "swept": "The loads are the worst at rest, over the range of poses.",
    "dynamic": "The loads are the worst over the moves.",
}
_MOST_LOADS = 5
_SEE_FINDINGS = "See the findings above."


def check_html(check: Check, verified: Verified) -> str:
    contributions = verified.loads.contributions(check)[:_MOST_LOADS]
    loads = [(label, f"{format_number(share, unit)} {unit}") for label, share, unit in contributions]
    shares = [(term.label.rpartition(":")[0], _amount(term)) for term in check.terms if term.symbol.startswith("δ_")]
    return "".join(
        [
            f"<p><b>{escape(check.title)}</b> &nbsp; {escape(check.formula)}<br>",
            f"{escape(in_words(_note(check, verified.result)))} <i>{escape(check.source)}</i></p>",
            _table("Loads that contribute most", loads),
            _table("Shares of the axes", shares if check.id == DEFLECTION else []),
            _table("Numbers", [(f"{term.symbol}: {term.label}", _amount(term), term.origin) for term in check.terms]),
            _paragraph("Rulings", check.rulings),
        ]
    )


def _note(check: Check, result: Result) -> str:
    """Leave out what the list of findings says."""
    if check.id in ("loads", FIT):
        return _SEE_FINDINGS
    of_motor = " ".join(result.case.motor_open_items)
    return check.note.replace(of_motor, _SEE_FINDINGS) if of_motor else check.note


def remarks_html(verified: Verified) -> str:
    result = verified.result
    sections = {
        "Notes": [_BASIS[result.case.basis], *other_notes(verified)],
        "Figures": [f"{term.label}: {_amount(term).strip()} ({term.origin})" for term in result.figures],
        "Installation": result.installation,
    }
    return "".join(_paragraph(title, lines) for title, lines in sections.items())


def _paragraph(title: str, lines: Sequence[str]) -> str:
    return f"<p><b>{title}</b><br>{'<br>'.join(escape(in_words(line)) for line in lines)}</p>" if lines else ""


def _amount(term: Term) -> str:
    return f"{term.value if isinstance(term.value, str) else format_number(term.value, term.unit)} {term.unit}"


def _table(title: str, rows: Sequence[Sequence[str]]) -> str:
    body = "".join(
        f"<tr><td>{escape(name)}</td><td align=right style='white-space: pre'>{escape(amount)}</td>"
        + "".join(f"<td>&nbsp; <i>{escape(cell)}</i></td>" for cell in rest)
        + "</tr>"
        for name, amount, *rest in rows
    )
    return f"<p style='margin-bottom: 0'><b>{title}</b></p><table width='100%'>{body}</table>" if rows else ""
