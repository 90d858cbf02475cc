"""The assembly around a gearbox: a screenshot, or its outlines seen from a corner with the loads numbered."""

import base64
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.envelope import Envelope, Prism
from cyclo_cad.report import svg
from cyclo_cad.report.entry import Arrow, Picture, ReportEntry, Vector
from cyclo_cad.report.load_picture import fill_of
from cyclo_cad.report.markup import Content, Markup, table, tag
from cyclo_cad.report.wording import figure

MOST_ARROWS = 20
MOST_POINTS = 40_000

_WIDTH, _HEIGHT, _MARGIN, _ARROW_LENGTH = 680, 280, 58, 42

ToPage = Callable[[ArrayLike], Array]


def assembly_picture(entry: ReportEntry) -> Content:
    picture = entry.picture
    if picture is None:
        return None
    arrows = [arrow for arrow in picture.arrows if np.isfinite([*arrow.point_mm, *arrow.vector]).all()]
    caption = picture.caption or "The assembly as drawn."
    if picture.png:
        drawing = tag("img", src="data:image/png;base64," + base64.b64encode(picture.png).decode(), alt="The assembly")
    elif (outlines := _longest(picture)) or arrows:
        drawing = _drawing(entry.model, outlines, arrows[:MOST_ARROWS], _view(entry.result.case.gravity))
        if len(arrows) > MOST_ARROWS:
            caption += f" Only the first {MOST_ARROWS} loads have an arrow."
    else:
        return None
    return [tag("figure", drawing, tag("figcaption", caption)), _load_table(arrows) if arrows else None]


def _load_table(arrows: Sequence[Arrow]) -> Content:
    def triple(vector: Vector) -> str:
        return ", ".join(figure(round(float(part), 3)) for part in vector)

    rows = (
        [
            str(at),
            arrow.label,
            triple(arrow.point_mm),
            f"{triple(arrow.vector)} {'Nm' if arrow.kind == 'torque' else 'N'}",
        ]
        for at, arrow in enumerate(arrows, 1)
    )
    columns = (("", 6, ""), ("Load", 40, ""), ("At x, y, z in mm", 26, "vector"), ("Along x, y, z", 28, "vector"))
    axes = "In the gearbox's frame: from the centre of the output's face, with z pointing out of it. "
    axes += "These are the loads at rest, as drawn; the checks take those of the governing load states."
    return [table(columns, rows, "arrows"), tag("p", axes, class_="source")]


def _longest(picture: Picture) -> list[Array]:
    """Return the outlines, without the smallest where there are too many for a page."""
    lines = [np.asarray(line, dtype=float) for line in picture.outlines if len(line) > 1]
    lines = sorted((line for line in lines if np.isfinite(line).all()), key=lambda line: -np.ptp(line, axis=0).max())
    return lines[: np.searchsorted(np.cumsum([len(line) for line in lines]), MOST_POINTS, "right")]


def _view(gravity: Sequence[float] | None) -> Array:
    """Return the page's right, its down and the way to the viewer, who sees the output's side from above."""
    up = -np.array(gravity or (0.0, -1.0, 0.0))
    front = np.array([0.0, 0, 1] if abs(up[2]) < 0.9 else [0.0, -1, 0])
    front = _unit(front - up * (front @ up))
    eye = _unit(0.8 * front + 0.5 * np.cross(up, front) + 0.4 * up)
    right = _unit(np.cross(up, eye))
    return np.array([right, np.cross(right, eye), eye])


def _unit(vector: Array) -> Array:
    return vector / (np.linalg.norm(vector) or 1)


def _drawing(model: Envelope | None, outlines: list[Array], arrows: Sequence[Arrow], view: Array) -> Markup:
    prisms = [(prism, fill_of(solid)) for solid in model.solids for prism in solid.outside] if model else []
    rims = [_rim(prism, z) for prism, _ in prisms for z in (prism.front, prism.back)]
    flat = np.vstack([*outlines, *rims, *(arrow.point_mm for arrow in arrows)]) @ view[:2].T
    low, high = flat.min(axis=0), flat.max(axis=0)
    size = np.array([_WIDTH, _HEIGHT])
    scale = ((size - 2 * _MARGIN) / np.maximum(high - low, 1e-6)).min()

    def to_page(points: ArrayLike) -> Array:
        return size / 2 + scale * (np.asarray(points) @ view[:2].T - (low + high) / 2)

    towards = view[2, 2] > 0
    prisms.sort(key=lambda entry: (entry[0].front if towards else -entry[0].back, entry[0].outline.max_radius))
    return svg.canvas(
        _WIDTH,
        _HEIGHT,
        "The assembly and its loads",
        [_prism(prism, fill, to_page, towards) for prism, fill in prisms],
        svg.stroke(map(to_page, outlines), svg.GREY, 0.7),
        [_arrow(number, arrow, to_page(arrow.point_mm), view) for number, arrow in enumerate(arrows, 1)],
    )


def _rim(prism: Prism, z: float) -> Array:
    points = []
    for side in prism.outline.segments:
        turn = side.start_angle + np.linspace(0, side.sweep, 2 + int(8 * side.sweep))
        points.append(side.radius * np.column_stack([np.cos(turn), np.sin(turn)]) if side.radius else [side.start])
    flat = np.vstack(points)
    return np.column_stack([flat, np.full(len(flat), z)])


def _prism(prism: Prism, fill: str, to_page: ToPage, front_is_nearer: bool) -> list[Markup]:
    levels = (prism.back, prism.front) if front_is_nearer else (prism.front, prism.back)
    far, near = (to_page(_rim(prism, z)) for z in levels)
    shift = near[0] - far[0]
    sideways = far @ np.array([-shift[1], shift[0]])
    one, other = sideways.argmin(), sideways.argmax()
    return [
        svg.shape(far, fill),
        svg.shape([far[one], near[one], near[other], far[other]], fill, fill),
        svg.stroke([[far[one], near[one]], [far[other], near[other]]], svg.INK, 0.8),
        svg.shape(near, fill),
    ]


def _arrow(number: int, arrow: Arrow, start: Array, view: Array) -> list[Content]:
    """Return a force as an arrow from its point, and a torque as an arrow around its axis."""
    axis = _unit(np.asarray(arrow.vector, dtype=float))
    if arrow.kind == "torque":
        first = _unit(np.cross(axis, np.eye(3)[np.abs(axis).argmin()]))
        turn = np.linspace(0, 5, 24)[:, None]
        line = start + 24 * (np.cos(turn) * first + np.sin(turn) * np.cross(axis, first)) @ view[:2].T
    else:
        line = np.array([start, start + _ARROW_LENGTH * view[:2] @ axis])
    colour = svg.BLUE if arrow.kind == "torque" else svg.RED
    x, y = line[-1] + 8 * _unit(line[-1] - start)
    return [
        tag("circle", cx=start[0], cy=start[1], r=2.5, fill=colour),
        svg.arrow(line, colour) if axis.any() else None,
        tag("circle", cx=x, cy=y, r=7, fill="white", stroke=colour),
        svg.text(str(number), x, y + 3.3, "middle", colour, font_size="9"),
    ]
