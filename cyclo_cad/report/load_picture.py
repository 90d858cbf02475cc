"""The gearbox from the side, with an arrow for each load of the case."""

from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.checks.operating_point import ShaftLoading
from cyclo_cad.checks.result import Result
from cyclo_cad.models.envelope import Envelope, Solid
from cyclo_cad.report import svg
from cyclo_cad.report.entry import ReportEntry
from cyclo_cad.report.markup import Content, Markup, tag
from cyclo_cad.units import format_number

_WIDTH, _HEIGHT, _CENTRE_X, _AXIS_Y = 680, 250, 305, 128
_MOST_RADIUS, _MOST_LENGTH, _MOST_REACH = 78, 190, 105  # pixels
_BOX = (0, -150, -150, 90)  # front, back, input face and radius of the box that stands for an unknown outline


class _State(NamedTuple):
    """One load state. None is a load that the case does not give."""

    name: str
    radial_n: float | None
    distance_mm: float
    axial_n: float | None
    moment_nm: float  # about the face


class _End(NamedTuple):
    """The output or the input, as drawn."""

    name: str
    suffix: str  # of the catalogue's symbols
    face_x: float
    outward: int  # 1: to the right
    scale: float  # pixels per mm


def load_picture(entry: ReportEntry) -> Markup:
    model, point = entry.model, entry.operating_point
    if model and not any(solid.name == "housing" for solid in model.solids):
        model = None  # a shaft's end alone has no input
    front, back, input_face, radius = (model.front, model.back, model.input_face_z, model.max_radius) if model else _BOX
    scale = min(_MOST_RADIUS / radius, _MOST_LENGTH / (front - back))
    face_x = _CENTRE_X - scale * (front + back) / 2
    output = _End("Output", "2", face_x, 1, scale)
    at_input = _End("Input", "1", face_x + scale * input_face, -1, scale)
    states = [
        _state(entry.result, end, loading)
        for end, loading in ((output, point.output_load), (at_input, point.input_load))
    ]
    drawing = svg.canvas(
        _WIDTH,
        _HEIGHT,
        "The gearbox and its loads",
        _body(model, face_x, scale) if model else _box(at_input.face_x, face_x),
        svg.stroke([[(20, _AXIS_Y), (_WIDTH - 4, _AXIS_Y)]], svg.GREY, 0.6, "14 3 2 3"),
        _loads(
            output, states[0], "forces on an outside bearing" if point.case.output_supported else "forces not given"
        ),
        _loads(at_input, states[1], "forces not given"),
        _torque(entry),
    )
    which = f" Load state at the output: {states[0].name}." if states[0] and states[0].name else ""
    sketch = " The outline is not fully confirmed." if model and model.unconfirmed else ""
    caption = f"The loads without factors, turned into the page's plane; moments by size only.{which}{sketch}"
    return tag("figure", drawing, tag("figcaption", caption))


def fill_of(solid: Solid) -> str:
    """Return a solid's colour, pale enough to draw on."""
    return "#" + "".join(f"{round(255 * (0.55 + 0.45 * part)):02x}" for part in solid.colour)


def _governing_state(result: Result, side: str, states: ShaftLoads) -> int:
    """Return the load state of the most urgent check on this side."""
    rows = (check.state for check in result.checks if check.side == side and check.state is not None)
    return next(rows, int(states.moment_nm(0).argmax()))


def _state(result: Result, end: _End, loading: ShaftLoading | None) -> _State | None:
    if loading is None:
        return None
    states = loading.states
    row = _governing_state(result, end.name.lower(), states)
    return _State(
        states.name_of(row) if len(states.force_n) > 1 else "",
        float(states.radial_n[row]) if states.gives_radial else None,
        float(states.radial_distance_mm[row]),
        float(states.axial_n[row]) if states.gives_axial else None,
        float(states.moment_nm(0)[row]),
    )


def _body(model: Envelope, face_x: float, scale: float) -> list[Markup]:
    blocks = [(step, fill_of(solid)) for solid in model.solids for step in solid.outside]
    shapes = []
    for step, fill in sorted(blocks, key=lambda block: block[0].outline.max_radius):  # the widest hides the others
        low, high = (_AXIS_Y - scale * y for y in step.outline.y_range)
        front, back = face_x + scale * step.front, face_x + scale * step.back
        shapes.append(svg.shape([(back, low), (front, low), (front, high), (back, high)], fill))
    return shapes


def _box(left: float, right: float) -> list[Markup]:
    top, bottom = _AXIS_Y - _MOST_RADIUS, _AXIS_Y + _MOST_RADIUS
    corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    words = svg.text("outline not printed", (left + right) / 2, top + 20, "middle", svg.GREY)
    return [svg.stroke([corners], svg.GREY, 1, "5 3"), words]


def _loads(end: _End, state: _State | None, without: str) -> list[Content]:
    edge, anchor = (_WIDTH - 4, "end") if end.outward > 0 else (4, "start")
    shapes: list[Content] = [svg.text(end.name, edge, 14, anchor, font_weight="bold")]
    if state is None:
        return [*shapes, svg.text(without, edge, 29, anchor, svg.GREY)]
    lines = [
        _line(f"FR{end.suffix}", "radial", state.radial_n, "N"),
        _line(f"FA{end.suffix}", "axial", state.axial_n, "N"),
    ]
    if state.radial_n and state.radial_n > 1e-6:
        shapes.append(_radial(end, state))
    if state.axial_n and abs(state.axial_n) > 1e-6:
        near, far = (end.face_x + end.outward * reach for reach in (_MOST_REACH + 15, _MOST_REACH + 70))
        line = [(near, _AXIS_Y), (far, _AXIS_Y)]
        shapes.append(svg.arrow(line if state.axial_n > 0 else line[::-1], svg.RED))
        shapes.append(svg.text(f"FA{end.suffix}", (near + far) / 2, _AXIS_Y - 9, "middle", svg.RED))
    has_couple = not np.isclose(state.moment_nm, abs((state.radial_n or 0) * state.distance_mm) / 1000, 1e-4, 1e-6)
    if has_couple and end.outward > 0:
        lines.append(_line("M", "total at the face", state.moment_nm, "Nm"))
        turn = np.radians(np.linspace(-110, 110, 16))
        left = end.face_x + _MOST_REACH + 85
        shapes.append(svg.arrow(np.column_stack([left + 20 * np.cos(turn), _AXIS_Y + 20 * np.sin(turn)]), svg.RED, 1.5))
        shapes.append(svg.text("M", left + 26, _AXIS_Y - 9, "start", svg.RED))
    return [*shapes, *(svg.text(line, edge, 29 + 14 * at, anchor, svg.RED) for at, line in enumerate(lines))]


def _line(symbol: str, words: str, value: float | None, unit: str) -> str:
    return f"{symbol}, {words}: " + ("not given" if value is None else f"{format_number(round(value, 6))} {unit}")


def _radial(end: _End, state: _State) -> list[Content]:
    """Return the force's arrow and the dimension of its distance, cut short where it would leave the picture."""
    true_reach = state.distance_mm * end.scale
    reach = min(max(true_reach, -_MOST_REACH / 2), _MOST_REACH)
    x, below = end.face_x + end.outward * reach, _AXIS_Y + _MOST_RADIUS + 16
    distance = f"{format_number(round(state.distance_mm, 6))} mm{'' if reach == true_reach else ', not to scale'}"
    guides = [[(end.face_x, _AXIS_Y), (end.face_x, below + 4)], [(x, _AXIS_Y), (x, below + 4)]]
    return [
        svg.arrow([(x, _AXIS_Y - _MOST_RADIUS - 22), (x, _AXIS_Y)], svg.RED),
        svg.text(f"FR{end.suffix}", x, _AXIS_Y - _MOST_RADIUS - 27, "middle", svg.RED),
        svg.stroke([*guides, [(end.face_x, below), (x, below)]], svg.GREY, 0.7),
        svg.text(distance, end.face_x, below + 17, "start" if end.outward > 0 else "end"),
    ]


def _torque(entry: ReportEntry) -> list[Content]:
    peak = entry.operating_point.peak_torque
    if peak is None or not np.isfinite(peak.number):
        return []
    turn = np.radians(np.linspace(-150, 130, 24))
    ring = np.column_stack([_WIDTH - 28 + 10 * np.cos(turn), _AXIS_Y + 40 * np.sin(turn)])
    return [
        svg.arrow(ring, svg.BLUE, 1.5),
        svg.text("T2A", _WIDTH - 28, _AXIS_Y + 56, "middle", svg.BLUE),
        svg.text(_line("T2A", "peak torque", peak.number, "Nm"), _WIDTH - 4, _HEIGHT - 11, "end", svg.BLUE),
    ]
