"""The result panel's page on what the machine can do."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from html import escape

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui, QtSvg, QtWidgets

from cyclo_cad.errors import InputError
from cyclo_cad.machine.capacity.figures import Capacity, Chart
from cyclo_cad.machine.deflection.result import Deflection
from cyclo_cad.report import deflection as wording
from cyclo_cad.report.capacity_chart import chart_file
from cyclo_cad.report.capacity_wording import (
    END_OF_CHART,
    chart_remarks,
    chart_title,
    limit_text,
    stated_text,
    statements,
)
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui import capacities
from cyclo_cad_freecad.gui.command import require_no_dialog
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import COLOURS, button_row, plain_label
from cyclo_cad_freecad.gui.reporting import save_report
from cyclo_cad_freecad.reading.markers import LostMarker

_NOT_YET = "Find shows the largest payload, how much faster the moves may be, and the deflection at each marker."
_CHANGED = "OUT OF DATE. The machine has changed since its capacity was found. Press Find."
_NO_MARKER = "There is no marker. Select a point of a part, and press Add marker."
_ALL_LOST = "No marker can be used; the notes say why. Double-click a marker in the tree to mend it."
_CHART_HEIGHT = 280


class CapacityView(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__(objectName="capacity")
        self.capacity: Capacity | None = None
        self.state, self.chart = plain_label(name="capacityState"), ChartView()
        self.figures, self.limits, self.deflections, self.notes = texts = [
            QtWidgets.QLabel(objectName=f"capacity{name}", wordWrap=True, textFormat=QtCore.Qt.RichText)
            for name in ("Figures", "Limits", "Deflections", "Notes")
        ]
        for label in texts:
            label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
        actions = {
            "Find": _on_document(capacities.find),
            "Payload": _on_document(lambda _: FreeCADGui.runCommand("Cyclo_Payload")),
            "Add marker": _on_document(lambda _: FreeCADGui.runCommand("Cyclo_Marker")),
            "Report": _on_document(lambda document: save_report(*capacities.find(document))),
        }
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(button_row(actions, "capacity "))
        self.setStyleSheet("QPushButton {min-width: 40px}")  # four of FreeCAD's width are wider than the panel
        for widget in (self.state, self.figures, self.chart, self.limits, self.deflections, self.notes):
            layout.addWidget(widget)
        layout.addStretch()
        self._fill(None)

    def showEvent(self, event: QtGui.QShowEvent) -> None:
        self.follow()

    def follow(self) -> None:
        """Figures that may no longer hold are taken away."""
        if not self.isVisible():
            return
        document = FreeCAD.ActiveDocument
        capacity = capacities.current(document) if document else None
        if capacity is not self.capacity:
            self._fill(capacity)
        self.state.setText(_CHANGED if document and capacities.was_found(document) else _NOT_YET)
        self.state.setVisible(capacity is None)

    def _fill(self, capacity: Capacity | None) -> None:
        self.capacity = capacity
        self.chart.show_chart(capacity.shown_chart if capacity else None)
        for label, html_of in (
            (self.figures, _figures_html),
            (self.limits, _limits_html),
            (self.deflections, _deflections_html),
            (self.notes, _notes_html),
        ):
            label.setText(html_of(capacity) if capacity else "")
            label.setVisible(bool(label.text()))


class ChartView(QtWidgets.QWidget):
    """The report's chart, laid out for the width that there is, so that its text keeps its size."""

    def __init__(self) -> None:
        super().__init__(objectName="capacityChart", minimumHeight=_CHART_HEIGHT)
        self.chart: Chart | None = None

    def show_chart(self, chart: Chart | None) -> None:
        self.chart = chart
        self.setVisible(chart is not None)
        self.update()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        if self.chart:
            picture = QtSvg.QSvgRenderer(chart_file(self.chart, (self.width(), self.height())).encode())
            with QtGui.QPainter(self) as painter:
                painter.fillRect(self.rect(), QtGui.QColor("white"))
                picture.render(painter, QtCore.QRectF(self.rect()))


def _on_document(action: Callable[[Document], object]) -> Callable[[], object]:
    def run() -> None:
        if FreeCAD.ActiveDocument is None:
            raise InputError("Open a document first.")
        require_no_dialog()
        action(FreeCAD.ActiveDocument)

    return run


def _figures_html(capacity: Capacity) -> str:
    """A reservation stands beside its figure. Other remarks wait until after the chart."""
    blocks = [_paragraph("", [stated_text(capacity), *capacity.stated.problems])]
    for one in statements(capacity):
        lines = [*([f"Limited by {one.limit}."] if one.limit else []), *([] if one.is_plain else one.remarks)]
        blocks.append(_paragraph(f"{one.title}: {one.amount}", lines))
    chart = capacity.shown_chart
    return "".join(blocks) + _paragraph(chart_title(chart), [] if chart else [capacity.chart_missing])


def _limits_html(capacity: Capacity) -> str:
    if not (chart := capacity.shown_chart):
        return ""
    rows = []
    for curve in chart.curves:
        limits = dict.fromkeys(limit_text(at.limit) if at.limit else END_OF_CHART for at in curve.points)
        rows.append((f"{curve.mass_kg:g} kg", "; ".join(limits)))
    return _table(("Curve", "Limited by, from the flange's axis outwards"), rows, text_column=1)


def _deflections_html(capacity: Capacity) -> str:
    if not (found := capacity.stated.deflections):
        has_lost = any(isinstance(at, LostMarker) for at in capacity.stated.machine.findings)
        return _paragraph("Deflection", [_ALL_LOST if has_lost else _NO_MARKER])
    return "".join(map(_deflection_html, found)) + _paragraph("", wording.ABOUT)


def _deflection_html(deflection: Deflection) -> str:
    colour = COLOURS.get(deflection.status, COLOURS["inconclusive"])
    words = deflection.status.replace("_", " ").upper()
    status = f" <span style='background: {colour}; color: white'>&nbsp;{words}&nbsp;</span>"
    heading = f"<p><b>{escape(wording.headline(deflection))}{status if deflection.limit_mm else ''}</b></p>"
    rows = [(label, *shares) for label, _, *shares in map(wording.share_row, deflection.axes)]
    said = [*([wording.pose_text(deflection)] if rows else []), *deflection.missing, *wording.notes_on(deflection)]
    return heading + _table(("In mm", "Wind-up", "Lost motion", "Tilt", "Share"), rows) + _paragraph("", said)


def _notes_html(capacity: Capacity) -> str:
    sections = {f"About the {one.title.lower()}": one.remarks for one in statements(capacity) if one.is_plain}
    sections |= {"About the chart": list(chart_remarks(capacity.shown_chart)) if capacity.shown_chart else []}
    sections |= {"Notes": list(capacity.notes)}
    return "".join(_paragraph(title, lines) for title, lines in sections.items() if lines)


def _paragraph(title: str, lines: Iterable[str]) -> str:
    parts = [*([f"<b>{escape(title)}</b>"] if title else []), *(escape(in_words(line)) for line in lines)]
    return f"<p>{'<br>'.join(parts)}</p>" if parts else ""


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], text_column: int = 0) -> str:
    """The columns after the one with text hold numbers. Only that one wraps."""

    def cell(column: int, text: str) -> str:
        style = "" if column == text_column else " style='white-space: pre'"
        return f"<td align={'right' if column > text_column else 'left'}{style}>{text}</td>"

    lines = [[f"<i>{escape(text)}</i>" for text in headings], *([escape(text) for text in row] for row in rows)]
    body = "".join(f"<tr>{''.join(cell(*pair) for pair in enumerate(line))}</tr>" for line in lines)
    return f"<table width='100%' cellpadding=2>{body}</table>" if rows else ""
