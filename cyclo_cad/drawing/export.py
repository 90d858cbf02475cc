"""Writes a drawing in the format that its file name asks for."""

from pathlib import Path

from cyclo_cad import files
from cyclo_cad.drawing.shapes import Sheet
from cyclo_cad.drawing.sheet import draw_sheet
from cyclo_cad.drawing.svg import svg_bytes
from cyclo_cad.errors import InputError
from cyclo_cad.models.envelope import Envelope

DRAWING_SUFFIXES = (".svg", ".dxf")


def write_drawing(envelope: Envelope, title: str, edition: str, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in DRAWING_SUFFIXES:
        raise InputError(f"{path}: the name of a drawing must end in .svg or .dxf")
    files.write_file(path, sheet_bytes(draw_sheet(envelope, title, edition), suffix))


def sheet_bytes(sheet: Sheet, suffix: str) -> bytes:
    if suffix == ".svg":
        return svg_bytes(sheet)
    from cyclo_cad.drawing.dxf import dxf_bytes  # ezdxf takes half a second to import

    return dxf_bytes(sheet)
