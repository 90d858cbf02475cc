"""Ways to fit a panel into the 300 pixels that FreeCAD leaves it on a small screen."""

from __future__ import annotations

from PySide import QtCore, QtWidgets

from cyclo_cad_freecad.gui.panel import SPACING, Form


class Pages(QtWidgets.QWidget):
    """Tabs that are as high as the page on show. Qt's own are as high as their highest."""

    def __init__(self) -> None:
        super().__init__()
        self.bar = QtWidgets.QTabBar(objectName="PanelPages", expanding=False)
        self._pages: dict[str, QtWidgets.QWidget] = {}
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SPACING)
        layout.addWidget(self.bar)
        self.bar.currentChanged.connect(self._show_current)

    def add(self, title: str) -> QtWidgets.QFormLayout:
        self._pages[title] = page = QtWidgets.QWidget()
        self.layout().addWidget(page)
        self.bar.addTab(title)
        self._show_current()
        return Form(page)

    @property
    def current(self) -> str:
        return list(self._pages)[int(self.bar.currentIndex())]

    def turn_to(self, title: str) -> None:
        self.bar.setCurrentIndex(list(self._pages).index(title))

    def offer(self, title: str, is_offered: bool, count: int = 0) -> None:
        """Show or hide a page's tab. `count` says how many points it holds."""
        index = list(self._pages).index(title)
        self.bar.setTabText(index, f"{title} ({count})" if count else title)
        self.bar.setTabVisible(index, is_offered)

    def _show_current(self, *_: object) -> None:
        for index, page in enumerate(self._pages.values()):
            page.setVisible(index == self.bar.currentIndex())


def side_by_side(*entries: QtWidgets.QWidget | str) -> QtWidgets.QHBoxLayout:
    layout = QtWidgets.QHBoxLayout()
    layout.setSpacing(2 * SPACING)
    for entry in entries:
        if isinstance(entry, str):
            layout.addWidget(QtWidgets.QLabel(entry))
        else:
            layout.addWidget(entry, 1)
    return layout


def folded(title: str, content: QtWidgets.QWidget) -> QtWidgets.QWidget:
    """Return a title that shows its content after a click."""
    button = QtWidgets.QToolButton(text=title, objectName=title, checkable=True, autoRaise=True)
    button.setToolButtonStyle(QtCore.Qt.ToolButtonTextBesideIcon)
    button.setArrowType(QtCore.Qt.RightArrow)
    button.setIconSize(QtCore.QSize(8, 8))
    button.toggled.connect(content.setVisible)
    button.toggled.connect(lambda shown: button.setArrowType(QtCore.Qt.DownArrow if shown else QtCore.Qt.RightArrow))
    form = Form(holder := QtWidgets.QWidget())
    form.addRow(button)
    form.addRow(content)
    content.hide()
    return holder
