"""A sheet as DXF (R2010), with the views at full size and the gearbox's origin in the section at (0, 0).

ezdxf writes the document around the entities: header, tables and objects. That is kept and used again, and the
entities go in as text, because a library of several hundred drawings would spend most of its time in ezdxf's writer.
"""

import io
import itertools
import math
import re
from collections.abc import Iterable
from functools import lru_cache

from ezdxf.filemanagement import new

from cyclo_cad.drawing import shapes
from cyclo_cad.drawing.shapes import PENS, Arc, Dimension, Hatch, Mark, Polyline, Sheet, Text
from cyclo_cad.models.outlines import Point

_STYLE = "CYCLO"
_FIRST_HANDLE, _HANDLE_SEED = 0x1000, 0x100000
_EXTENTS = ("7001.0", "7002.0", "7003.0", "7004.0", "7005.0", "7006.0")  # stand for left, bottom, right, top, centre
_TEXT_ALIGNMENT = {"start": 0, "middle": 1, "end": 2}
_WHAT_VARIES = (
    (r"(\$TD\w*(?:CREATE|UPDATE)\n 40\n).*", r"\g<1>2451545.0"),
    (r"(\$\w+GUID\n  2\n).*", r"\g<1>{00000000-0000-0000-0000-000000000000}"),
    (r"(\n\d[\w.]*) @ \d{4}-.*", r"\1"),
    (r"(?s)  0\nSECTION\n  2\nCLASSES\n.*?  0\nENDSEC\n", ""),  # optional, and in no fixed order
    (r"(\$HANDSEED\n  5\n).*", rf"\g<1>{_HANDLE_SEED:X}"),
)


def dxf_bytes(sheet: Sheet) -> bytes:
    dimensions = [shape for shape in sheet.shapes if isinstance(shape, Dimension)]
    document, model_space, blocks = _document(len(dimensions), sheet.reduction)
    writer = _Writer(sheet)
    low, high = writer.model((0, 0)), writer.model((shapes.SHEET_WIDTH, shapes.SHEET_HEIGHT))
    extents = (*low, *high, (low[0] + high[0]) / 2, (low[1] + high[1]) / 2)
    for mark, extent in zip(_EXTENTS, extents, strict=True):
        document = document.replace(f"\n{mark}\n", f"\n{extent:.3f}\n")

    *before_block_ends, tail = document.split("  0\nENDBLK\n")
    parts = before_block_ends[: len(before_block_ends) - len(blocks)]  # model and paper space
    entities = [writer.mark(shape, model_space) for shape in sheet.shapes if not isinstance(shape, Dimension)]
    for head, dimension, (name, owner) in zip(before_block_ends[len(parts) :], dimensions, blocks, strict=True):
        parts.append(head + "".join(writer.mark(mark, owner) for mark in (*dimension.marks, dimension.label)))
        entities.append(writer.dimension(dimension, name, model_space))
    parts.append(tail.replace("\nENTITIES\n", "\nENTITIES\n" + "".join(entities), 1))
    return "  0\nENDBLK\n".join(parts).encode()


@lru_cache(maxsize=256)
def _document(dimensions: int, reduction: float) -> tuple[str, str, list[tuple[str, str]]]:
    """Return an empty drawing, the handle of its model space, and the name and handle of a block for each dimension."""
    document = new("R2010", units=4)  # millimetres
    document.styles.add(_STYLE, font="arial.ttf")
    dashes = [length * (-1) ** at for at, length in enumerate(shapes.CENTRE_DASHES)]
    document.linetypes.add("CENTRE", [sum(shapes.CENTRE_DASHES), *dashes], description="____ . ____")
    for layer, pen in PENS.items():
        linetype = "CENTRE" if layer == "CENTRE" else "Continuous"
        document.layers.add(layer, color=pen.dxf_colour, linetype=linetype, lineweight=round(pen.width * 100))
    sizes = {"dimscale": reduction, "dimtxt": shapes.TEXT_HEIGHT, "dimasz": shapes.ARROW_LENGTH}
    numbers = {"dimlfac": 1, "dimdec": 3, "dimrnd": 0.001, "dimzin": 8, "dimdsep": ord("."), "dimtad": 1}
    document.dimstyles.add(_STYLE, dxfattribs={"dimtxsty": _STYLE, **sizes, **numbers})
    document.header["$LTSCALE"] = reduction
    left, bottom, right, top, *centre = map(float, _EXTENTS)
    model_space = document.modelspace()
    model_space.reset_extents((left, bottom, 0), (right, top, 0))
    document.set_modelspace_vport(shapes.SHEET_HEIGHT * reduction * 1.1, centre)
    blocks = [document.blocks.new_anonymous_block("D") for _ in range(dimensions)]
    stream = io.StringIO()
    document.write(stream)
    text = stream.getvalue()
    for pattern, fixed in _WHAT_VARIES:
        text = re.sub(pattern, fixed, text)
    return text, model_space.layout_key, [(block.name, block.block_record_handle) for block in blocks]


class _Writer:
    """Writes entities as group codes and values, on alternate lines."""

    def __init__(self, sheet: Sheet) -> None:
        self._origin = sheet.origin
        self._factor = sheet.reduction
        self._handles = itertools.count(_FIRST_HANDLE)

    def model(self, point: Point) -> Point:
        return (point[0] - self._origin[0]) * self._factor, (point[1] - self._origin[1]) * self._factor

    def mark(self, mark: Mark, owner: str) -> str:
        if isinstance(mark, Polyline):
            kind = "LWPOLYLINE"
            body = f"100\nAcDbPolyline\n90\n{len(mark.points)}\n70\n{mark.closed:d}\n{self._points(mark.points)}"
        elif isinstance(mark, Arc):
            kind = "CIRCLE" if mark.sweep >= 360 else "ARC"
            body = f"100\nAcDbCircle\n{self._point(mark.centre)}40\n{_number(mark.radius * self._factor)}\n"
            if kind == "ARC":
                body += f"100\nAcDbArc\n50\n{_number(mark.start)}\n51\n{_number((mark.start + mark.sweep) % 360)}\n"
        elif isinstance(mark, Text):
            kind, body = "TEXT", self._text(mark)
        elif isinstance(mark, Hatch):
            kind, body = "HATCH", self._hatch(mark)
        else:
            corners = enumerate((*mark.points, mark.points[2]))
            kind, body = "SOLID", "100\nAcDbTrace\n" + "".join(self._point(point, 10 + at) for at, point in corners)
        return self._head(kind, mark.layer, owner) + body

    def dimension(self, dimension: Dimension, block: str, owner: str) -> str:
        first, second = dimension.ends
        if dimension.kind == "diameter":
            kind, point, rest = 3, first, f"100\nAcDbDiametricDimension\n{self._point(second, 15)}40\n0\n"
            pattern = dimension.pattern.replace("Ø<>", "<>")  # the reader adds the sign
        else:
            kind, point, pattern = 0, dimension.line_at, dimension.pattern
            rest = (
                f"100\nAcDbAlignedDimension\n{self._point(first, 13)}{self._point(second, 14)}"
                f"50\n{90 if dimension.kind == 'vertical' else 0}\n100\nAcDbRotatedDimension\n"
            )
        left, bottom, right, top = dimension.label.box
        flags = kind | 32 | 128  # the block is this dimension's alone, and the text stays where it is
        return (
            f"{self._head('DIMENSION', dimension.layer, owner)}100\nAcDbDimension\n280\n0\n2\n{block}\n3\n{_STYLE}\n"
            f"{self._point(point)}{self._point(((left + right) / 2, (bottom + top) / 2), 11)}70\n{flags}\n71\n5\n"
            f"1\n{_literal(pattern)}\n{rest}"
        )

    def _head(self, kind: str, layer: str, owner: str) -> str:
        return f"0\n{kind}\n5\n{next(self._handles):X}\n330\n{owner}\n100\nAcDbEntity\n8\n{layer}\n"

    def _point(self, point: Point, code: int = 10) -> str:
        x, y = self.model(point)
        return f"{code}\n{_number(x)}\n{code + 10}\n{_number(y)}\n"

    def _points(self, points: Iterable[Point]) -> str:
        return "".join(map(self._point, points))

    def _text(self, text: Text) -> str:
        left, bottom, _, _ = text.box
        start = (text.at[0], bottom) if text.upright else (left, text.at[1])
        angle = 90 if text.upright else 0
        return (
            f"100\nAcDbText\n{self._point(start)}40\n{_number(text.height * self._factor)}\n1\n{_literal(text.text)}\n"
            f"50\n{angle}\n7\n{_STYLE}\n72\n{_TEXT_ALIGNMENT[text.align]}\n{self._point(text.at, 11)}"
            "100\nAcDbText\n"
        )

    def _hatch(self, hatch: Hatch) -> str:
        loops = "".join(f"92\n3\n72\n0\n73\n1\n93\n{len(loop)}\n{self._points(loop)}97\n0\n" for loop in hatch.loops)
        spacing, turn = shapes.HATCH_SPACING * self._factor, math.radians(hatch.angle)
        return (
            f"100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\n_USER\n70\n0\n71\n0\n"
            f"91\n{len(hatch.loops)}\n{loops}75\n0\n76\n0\n52\n{hatch.angle}\n41\n{_number(spacing)}\n77\n0\n"
            f"78\n1\n53\n{hatch.angle}\n43\n0\n44\n0\n45\n{_number(-spacing * math.sin(turn))}\n"
            f"46\n{_number(spacing * math.cos(turn))}\n79\n0\n98\n0\n"
        )


def _number(number: float) -> str:
    return f"{round(number, 6) + 0.0:.12g}"


def _literal(text: str) -> str:
    """Return text in which a DXF reader finds no control code."""
    text = re.sub(r"%(?=%)|(?<=%)%", "%%%", text).replace("^", "^ ").replace("Ø", "%%c")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
