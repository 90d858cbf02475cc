"""Writes a drawing in the format that its file name asks for."""

from pathlib import Path

from cyclo_cad import files
from cyclo_cad.drawing.sheet import draw_sheet
from cyclo_cad.drawing.svg import svg_bytes
from cyclo_cad.errors import InputError
from cyclo_cad.models.envelope import Envelope


def write_drawing(envelope: Envelope, title: str, edition: str, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in (".svg", ".dxf"):
        raise InputError(f"{path}: the name of a drawing must end in .svg or .dxf")
    sheet = draw_sheet(envelope, title, edition)
    if suffix == ".svg":
        files.write_file(path, svg_bytes(sheet))
    else:
        from cyclo_cad.drawing.dxf import dxf_bytes  # ezdxf takes half a second to import

        files.write_file(path, dxf_bytes(sheet))
