"""The markers' deflections, for the terminal and for the report."""

from collections.abc import Sequence

from cyclo_cad import terminal
from cyclo_cad.checks import rulings
from cyclo_cad.machine.deflection import RIGID, AxisShare, Deflection
from cyclo_cad.report.markup import Content, Markup, bullets, table, tag, titled
from cyclo_cad.report.wording import amount, badge
from cyclo_cad.units import format_number

_ABOUT = (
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
_FIGURES = (("Axis", 20, ""), ("Figure", 37, ""), ("", 15, "number"), ("", 10, ""), ("Source", 18, "source"))


def deflection_text(deflections: Sequence[Deflection]) -> str:
    """Return nothing if there are none."""
    if not deflections:
        return ""
    return "\n\n".join(map(_text, deflections)) + terminal.section("About deflections", _ABOUT)


def deflection_section(deflections: Sequence[Deflection]) -> Markup | None:
    if not deflections:
        return None
    figures = dict.fromkeys((axis.label, term) for at in deflections for axis in at.axes for term in axis.figures)
    rows = [(label, at.label, amount(at.value, at.unit), badge(at.origin), at.source) for label, at in figures]
    return tag(
        "section",
        tag("h2", "Deflection at the markers"),
        tag("p", " ".join(_ABOUT)),
        map(_block, deflections),
        titled("Stiffness figures", table(_FIGURES, rows) if rows else None),
        id="deflection",
    )


def _text(deflection: Deflection) -> str:
    status = f": {deflection.status.replace('_', ' ').upper()}" if deflection.limit_mm is not None else ""
    lines = [terminal.printable(f"{_headline(deflection)}{status}.")]
    if deflection.axes:
        rows = [(*_row(axis), "; ".join(dict.fromkeys(at.source for at in axis.figures))) for axis in deflection.axes]
        heading = ("axis", "gearbox", "wind-up", "lost motion", "tilt", "share", "source")
        lines += [terminal.printable(f"{_pose(deflection)} Shares in mm:"), ""]
        lines += [terminal.table([heading, *rows], right=(2, 3, 4, 5))]
    missing, notes = terminal.section("Missing", deflection.missing), terminal.section("Notes", _notes(deflection))
    return "\n".join(lines) + missing + notes


def _block(deflection: Deflection) -> Content:
    rows = [*map(_row, deflection.axes), ("Total", "", "", "", "", _millimetres(deflection.deflection_mm))]
    return tag(
        "div",
        tag("h3", _headline(deflection), [" ", badge(deflection.status)] if deflection.limit_mm is not None else None),
        [tag("p", _pose(deflection)), table(_COLUMNS, rows, "totalled")] if deflection.axes else None,
        titled("Missing", bullets(deflection.missing), "attention"),
        (tag("p", note, class_="note") for note in _notes(deflection)),
        class_="whole",
        data_marker=deflection.name,
    )


def _headline(deflection: Deflection) -> str:
    limit = "" if deflection.limit_mm is None else f", against a limit of {format_number(deflection.limit_mm)} mm"
    return f"Deflection at {deflection.label}: {deflection.amount}{limit}"


def _pose(deflection: Deflection) -> str:
    return f"It is largest {deflection.pose}."


def _notes(deflection: Deflection) -> list[str]:
    return [*filter(None, [deflection.undecided]), *deflection.notes]


def _row(axis: AxisShare) -> tuple[str, ...]:
    parts = (axis.windup_mm, axis.lost_motion_mm, axis.tilt_mm)
    share = None if all(part is None for part in parts) else axis.share_mm
    return axis.label, axis.designation, *map(_millimetres, (*parts, share))


def _millimetres(size: float | None) -> str:
    return "not known" if size is None else f"{round(size, 4) + 0.0:.4f}"
