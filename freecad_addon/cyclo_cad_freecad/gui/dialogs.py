"""Message boxes, and asking for a file's name."""

from __future__ import annotations

import html
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtWidgets

from cyclo_cad import files
from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.named_files import named_files
from cyclo_cad_freecad.gui.key_names import in_words


def tell(text: str) -> None:
    QtWidgets.QMessageBox.warning(FreeCADGui.getMainWindow(), "Cyclo", f"<p>{html.escape(in_words(text))}</p>")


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
    """A file that the document depends on is neither proposed nor accepted."""
    document = FreeCAD.ActiveDocument
    journal = status.journal if (status := live.status_of(document)) else None
    with files.guarding([*named_files(document), *(journal.files_read if journal else ())]):
        proposal = Path(document.FileName or document.Name).with_suffix(suffix)
        while files.input_at(proposal):
            proposal = proposal.with_stem(f"{proposal.stem} {title.lower()}")
        name = QtWidgets.QFileDialog.getSaveFileName(FreeCADGui.getMainWindow(), title, str(proposal), f"*{suffix}")[0]
        if not name:
            return None
        path = Path(name if Path(name).suffix.lower() == suffix else name + suffix)
        files.require_outputs([path])
    if path != Path(name) and path.exists():  # the dialog asked about another name
        raise InputError(f"{path} exists. Choose it by its full name to replace it.")
    return path
