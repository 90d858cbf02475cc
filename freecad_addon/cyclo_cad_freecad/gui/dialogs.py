"""Message boxes, and asking for a file's name."""

from __future__ import annotations

import html
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtWidgets

from cyclo_cad.errors import InputError


def tell(text: str) -> None:
    QtWidgets.QMessageBox.warning(FreeCADGui.getMainWindow(), "Cyclo", f"<p>{html.escape(text)}</p>")


def inform(title: str, *paragraphs: str) -> None:
    text = "".join(f"<p>{html.escape(paragraph)}</p>" for paragraph in paragraphs if paragraph)
    QtWidgets.QMessageBox.information(FreeCADGui.getMainWindow(), title, text)


def tell_fault(error: Exception) -> None:
    FreeCAD.Console.PrintError("".join(traceback.format_exception(error)))
    tell(
        f"An internal fault stopped this, and its changes were taken back: {error!r}. "
        "Please report it, with the details in the report view."
    )


def ask_open(title: str, patterns: str) -> str:
    folder = str(Path(FreeCAD.ActiveDocument.FileName).parent)
    return str(QtWidgets.QFileDialog.getOpenFileName(FreeCADGui.getMainWindow(), title, folder, patterns)[0])


def ask_save(title: str, suffix: str) -> Path | None:
    document = FreeCAD.ActiveDocument
    proposal = Path(document.FileName or document.Name).with_suffix(suffix)
    name = QtWidgets.QFileDialog.getSaveFileName(FreeCADGui.getMainWindow(), title, str(proposal), f"*{suffix}")[0]
    if not name or Path(name).suffix.lower() == suffix:
        return Path(name) if name else None
    if (path := Path(name + suffix)).exists():  # the dialog asked about another name
        raise InputError(f"{path} exists. Choose it by its full name to replace it.")
    return path
