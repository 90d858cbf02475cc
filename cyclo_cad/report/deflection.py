"""The markers' deflections, for the terminal and for the report."""

from collections.abc import Sequence

from cyclo_cad import blocks, terminal
from cyclo_cad.blocks import Block
from cyclo_cad.checks import rulings
from cyclo_cad.checks.result import Term
from cyclo_cad.machine.deflection.result import RIGID, AxisShare, Deflection
from cyclo_cad.report.markup import Content, Markup, bullets, table, tag, titled
from cyclo_cad.report.wording import amount, badge
from cyclo_cad.units import format_number

ABOUT = (
    RIGID,
    "Shares count along the deflection, so they add up to it, and one that acts against it is negative.",
    rulings.TYPICAL_STIFFNESS,
)
_COLUMNS = (
    ("Axis", 20, ""),
    ("Gearbox", 20, ""),
    ("Wind-up, mm", 15, "number"),
    ("Lost motion, mm", 17, "number"),
    ("Tilt, mm", 14, "number"),
    ("Share, mm", 14, "number"),
)
_TEXT_COLUMNS, _NUMBERS = [title.lower() for title, _, _ in _COLUMNS], (2, 3, 4, 5)
_FIGURES = (("Gearbox", 20, ""), ("Figure", 37, ""), ("", 15, "number"), ("", 10, ""), ("Source", 18, "source"))


def deflection_text(deflections: Sequence[Deflection]) -> str:
    """Return nothing if there are none."""
    if not deflections:
        return ""
    sources = [
        f"{name}: {'; '.join(dict.fromkeys(term.source for term in terms))}"
        for name, terms in _figures(deflections).items()
    ]
    about = terminal.section("Stiffness figures", sources) + terminal.section("About deflections", ABOUT)
    return "\n\n".join(map(_text, deflections)) + about


def deflection_blocks(deflections: Sequence[Deflection]) -> list[Block]:
    """The short form. Without a limit a deflection may be left out, but it never stands without its reservations."""
    found = []
    for one in deflections:
        basis = " Gearboxes only, by their average stiffness." if one.axes else ""
        reservations = [*one.missing, *notes_on(one)]
        turn = blocks.SOON if one.limit_mm is None and reservations else blocks.ALWAYS
        shares = [blocks.row(share_row(axis), blocks.NEVER if turn else blocks.LATER + 1) for axis in one.axes]
        found += [
            blocks.paragraph([" ".join([_status_line(one) + basis, *reservations])], "deflections", turn),
            blocks.table(_TEXT_COLUMNS, shares, "deflection shares", _NUMBERS, spare=(1,)),
        ]
    return found


def deflection_section(deflections: Sequence[Deflection]) -> Markup | None:
    if not deflections:
        return None
    rows = [
        (name, term.label, amount(term.value, term.unit), badge(term.origin), term.source)
        for name, terms in _figures(deflections).items()
        for term in terms
    ]
    return tag(
        "section",
        tag("h2", "Deflection at the markers"),
        tag("p", " ".join(ABOUT)),
        map(_block, deflections),
        titled("Stiffness figures", table(_FIGURES, rows) if rows else None),
        id="deflection",
    )


def _figures(deflections: Sequence[Deflection]) -> dict[str, list[Term]]:
    """Return them by designation, each once."""
    found: dict[str, list[Term]] = {}
    for name, term in dict.fromkeys(
        (axis.designation, term) for at in deflections for axis in at.axes for term in axis.figures
    ):
        found.setdefault(name, []).append(term)
    return found


def _status_line(deflection: Deflection) -> str:
    status = f": {deflection.status.replace('_', ' ').upper()}" if deflection.limit_mm is not None else ""
    return terminal.printable(f"{headline(deflection)}{status}.")


def _text(deflection: Deflection) -> str:
    lines = [_status_line(deflection)]
    if deflection.axes:
        lines += [terminal.printable(pose_text(deflection)), ""]
        lines += [terminal.table([_TEXT_COLUMNS, *map(share_row, deflection.axes)], _NUMBERS)]
    missing, notes = terminal.section("Missing", deflection.missing), terminal.section("Notes", notes_on(deflection))
    return "\n".join(lines) + missing + notes


def _block(deflection: Deflection) -> Content:
    total = "Total of what is known" if deflection.missing else "Total"
    rows = [*map(share_row, deflection.axes), (total, "", "", "", "", _millimetres(deflection.deflection_mm))]
    return tag(
        "div",
        tag("h3", headline(deflection), [" ", badge(deflection.status)] if deflection.limit_mm is not None else None),
        [tag("p", pose_text(deflection)), table(_COLUMNS, rows, "totalled")] if deflection.axes else None,
        titled("Missing", bullets(deflection.missing), "attention"),
        (tag("p", note, class_="note") for note in notes_on(deflection)),
        class_="whole",
        data_marker=deflection.name,
    )


def headline(deflection: Deflection) -> str:
    limit = "" if deflection.limit_mm is None else f", against a limit of {format_number(deflection.limit_mm)} mm"
    return f"Deflection at {deflection.label}: {deflection.amount}{limit}"


def pose_text(deflection: Deflection) -> str:
    return f"It is largest {deflection.pose}."


def notes_on(deflection: Deflection) -> list[str]:
    return [*filter(None, [deflection.undecided]), *deflection.notes]


def share_row(axis: AxisShare) -> tuple[str, ...]:
    parts = (axis.windup_mm, axis.lost_motion_mm, axis.tilt_mm)
    share = None if all(part is None for part in parts) else axis.share_mm
    return axis.label, axis.designation, *map(_millimetres, (*parts, share))


def _millimetres(size: float | None) -> str:
    return "not known" if size is None else f"{round(size, 4) + 0.0:.4f}"
