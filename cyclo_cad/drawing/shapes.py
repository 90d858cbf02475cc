"""What a sheet is made of, in millimetres of paper with y up. The SVG and the DXF writer draw the same shapes."""

from functools import lru_cache
from typing import Literal, NamedTuple

from cyclo_cad.models.outlines import Point

Layer = Literal["OUTLINE", "HATCH", "CENTRE", "DIMENSIONS", "UNCONFIRMED", "SHEET"]
Box = tuple[float, float, float, float]  # left, bottom, right, top

SHEET_WIDTH, SHEET_HEIGHT = 420, 297  # A3
MARGIN = 10
TEXT_HEIGHT = 2.5  # of a capital letter
CAPITAL_HEIGHT = 0.716  # as a share of Arial's font size
ARROW_LENGTH = 2.5
HATCH_SPACING = 1.8
CENTRE_DASHES = (6, 1, 0.6, 1)  # line, gap, line, gap

_LETTER_WIDTHS = {
    letter: width
    for letters, width in (
        (" .,:;!'|ijlftI/()r-", 0.33),
        ("0123456789abcdeghknopqsuvxyzJL_±", 0.56),
        ("ABCDEFGHKNOPQRSTUVXYZØw□", 0.76),
    )
    for letter in letters
}


class Pen(NamedTuple):
    width: float
    colour: str
    dxf_colour: int


PENS: dict[Layer, Pen] = {
    "OUTLINE": Pen(0.35, "#14202b", 7),
    "HATCH": Pen(0.13, "#6b7885", 8),
    "CENTRE": Pen(0.13, "#4a5866", 8),
    "DIMENSIONS": Pen(0.18, "#14202b", 7),
    "UNCONFIRMED": Pen(0.18, "#b4480a", 30),
    "SHEET": Pen(0.25, "#14202b", 7),
}


class Polyline(NamedTuple):
    layer: Layer
    points: tuple[Point, ...]
    closed: bool = False


class Arc(NamedTuple):
    """Anticlockwise, in degrees. A sweep of 360 is a circle."""

    layer: Layer
    centre: Point
    radius: float
    start: float = 0
    sweep: float = 360


class Arrowhead(NamedTuple):
    layer: Layer
    points: tuple[Point, Point, Point]


class Hatch(NamedTuple):
    layer: Layer
    loops: tuple[tuple[Point, ...], ...]
    angle: int


class Text(NamedTuple):
    layer: Layer
    at: Point  # on the baseline
    text: str
    align: Literal["start", "middle", "end"] = "start"
    height: float = TEXT_HEIGHT
    upright: bool = False  # reads from bottom to top

    @property
    def box(self) -> Box:
        width = text_width(self.text, self.height)
        start = {"start": 0, "middle": -width / 2, "end": -width}[self.align]
        (x, y), below, above = self.at, 0.3 * self.height, 1.15 * self.height
        if self.upright:
            return x - above, y + start, x + below, y + start + width
        return x + start, y - below, x + start + width, y + above


Mark = Polyline | Arc | Arrowhead | Hatch | Text


class Dimension(NamedTuple):
    """A measurement between two points, with the marks that show it."""

    layer: Layer
    kind: Literal["horizontal", "vertical", "diameter"]
    ends: tuple[Point, Point]
    line_at: Point  # where the dimension line meets the second end's extension line
    pattern: str  # the label, with <> for the measured size
    label: Text
    marks: tuple[Mark, ...]


Shape = Mark | Dimension


class Sheet(NamedTuple):
    title: str
    reduction: float  # 2 for a scale of 1:2
    origin: Point  # where the gearbox's origin lies in the section
    shapes: tuple[Shape, ...]


@lru_cache(maxsize=2048)
def text_width(text: str, height: float = TEXT_HEIGHT) -> float:
    """Return about the width in Arial, erring on the wide side."""
    return sum(_LETTER_WIDTHS.get(letter, 1.0) for letter in text) * height / CAPITAL_HEIGHT


def line(layer: Layer, *points: Point) -> Polyline:
    return Polyline(layer, points)
