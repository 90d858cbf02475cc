"""The sheet of a mating plate: the same three views as a gearbox's, with what its machinist and fitter must know."""

from collections.abc import Iterator
from dataclasses import replace

from cyclo_cad.drawing.dimensioning import fit_caption
from cyclo_cad.drawing.legend import Entry, Legend
from cyclo_cad.drawing.shapes import Layer, Sheet
from cyclo_cad.drawing.sheet import draw_views
from cyclo_cad.models.envelope import Callout
from cyclo_cad.models.mating import figure_text
from cyclo_cad.models.plate import OUTER, PILOT, THICKNESS, MatingPlate

_HOW = (
    "Angles count anticlockwise from the right in the front view. The section turns holes into its plane. "
    "Threads are drawn at their nominal diameter."
)


def draw_plate(plate: MatingPlate) -> Sheet:
    figures, pilot = plate.figures, plate.mating.pilot
    shown = replace(
        plate.envelope,
        solids=(plate.solid,),
        callouts=tuple(_callouts(plate)),
        dimensions=figures,
        fits={PILOT: fit_caption(pilot.fit)} if pilot else {},
    )
    listed = [*plate.unconfirmed, *(name for name, at in plate.mating.figures.items() if at.provenance == "user")]
    legend = Legend(
        kind=f"Plate for the {plate.mating.side} side of",
        title=plate.gearbox.designation,
        adapter=plate.envelope.adapter,
        edition=plate.gearbox.frame.edition.cite,
        last_cell=("Material", "yours to choose"),
        entries=[Entry(name, figure_text(figures[name]), figures[name]) for name in listed],
        paragraphs=list(_paragraphs(plate)),
        notes=[*plate.notes, _HOW],
    )
    bearing, free = "against the gearbox", "away from the gearbox"
    front, back = (free, bearing) if plate.mating.direction > 0 else (bearing, free)
    return draw_views(shown, legend, plate.name, (f"FRONT ({front})", f"BACK ({back})"))


def _callouts(plate: MatingPlate) -> Iterator[Callout]:
    solid, figures = plate.solid, plate.figures
    for prism in (*solid.outside, *solid.inside):
        across = figures[prism.dimension].value
        yield Callout(prism.dimension, "diameter", across, prism.front, prism.back)
        lengths = {OUTER: (THICKNESS,), PILOT: ("Recess depth", "Spigot height")}.get(prism.dimension, ())
        yield from (Callout(name, "length", across, prism.front, prism.back) for name in lengths if name in figures)


def _paragraphs(plate: MatingPlate) -> Iterator[tuple[Layer, str]]:
    figures = plate.figures
    for ring, text in zip(plate.holes, plate.hole_lines, strict=True):
        is_sure = figures[ring.circle_dimension].confirmed and figures[ring.angle_dimension].confirmed
        yield ("SHEET", f"Holes: {text}") if is_sure else ("UNCONFIRMED", f"Holes (not confirmed): {text}")
    if "Keyway width" in figures:
        width, depth = (figure_text(figures[name]) for name in ("Keyway width", "Keyway depth"))
        yield "UNCONFIRMED", f"Keyway (not confirmed): {width} wide, {depth} deep."
    for screws in plate.screws:
        yield "UNCONFIRMED" if screws.remarks else "SHEET", f"Screws: {screws.text}"
    for (_, figure), text in zip(plate.mating.tolerances, plate.tolerance_lines, strict=True):
        yield "SHEET" if figure.confirmed else "UNCONFIRMED", text
    if not plate.mating.tolerances:
        yield "SHEET", "The catalogue prints no coaxiality, parallelism or run-out for this part."
    yield from (("UNCONFIRMED", f"LEFT OUT: {text}") for text in plate.left_out)
