"""A machine's result for people and for `cyclo-cad verify`, whichever reader the machine came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from cyclo_cad.machine.findings import few
from cyclo_cad.machine.governing_states import added_torques, governing_states
from cyclo_cad.machine.ledger import Ledger
from cyclo_cad.machine.model import AppliedLoad
from cyclo_cad.machine.movers import LINKAGE, Ways
from cyclo_cad.machine.result import AxisResult, MachineResult
from cyclo_cad.mechanics.linkage.layout import ancestry
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.report.deflection import deflection_section, deflection_text
from cyclo_cad.report.drawn_section import drawn_section
from cyclo_cad.report.entry import Arrow, Picture, ReportEntry, SourceFile, Vector
from cyclo_cad.report.ledger_wording import ledger_counts
from cyclo_cad.report.linkage_arrows import coil_m, linkage_forces, springs_on
from cyclo_cad.report.markup import Content
from cyclo_cad.report.overview import overview_blocks
from cyclo_cad.report.text import result_text

Outlines = Sequence[Sequence[Vector]]

_MAX_WEIGHTS = 10


def machine_outputs(result: MachineResult) -> dict[str, Any]:
    """Return plain JSON, which can come out of another process."""
    texts = [result_text(axis.result) for axis in result.axes]
    counts = _counts(result.ledger) if result.axes else ""
    found: dict[str, Any] = {
        "result": result.to_json(),
        "texts": texts,
        "counts": counts,
        "csv": result.parts_csv().decode("utf-8"),
    }
    found["blocks"] = overview_blocks(result)
    return found | {"marker_text": deflection_text(result.deflections)} if result.deflections else found


def machine_report(
    result: MachineResult,
    source: SourceFile,
    outlines: Sequence[Outlines] = (),
    png: bytes | None = None,
    foreword: Content = None,
) -> str:
    """`outlines` has the edges of the parts around each gearbox, in its frame. Without them, lines stand for levers."""
    from cyclo_cad.report.html import report_html

    entries = []
    for number, axis in enumerate(result.axes):
        picture, envelope = picture_of(axis, png, outlines[number] if outlines else None), axis.drive.envelope
        states, torques = governing_states(axis.loads), list(added_torques(axis.loads))
        entries.append(ReportEntry(axis.result, axis.label, picture, None, envelope.adapter, envelope, states, torques))
    ledger = result.ledger if result.axes else None
    chapters = [deflection_section(result.deflections), drawn_section(result.axes)]
    return report_html(
        entries, source=source, problems=result.problems, ledger=ledger, chapters=chapters, foreword=foreword
    )


def _counts(ledger: Ledger) -> str:
    others = {"stage": len(ledger.stages), "spring": len(ledger.springs)}
    named = (f"{count} {name}{'s' if count > 1 else ''}" for name, count in others.items() if count)
    return "; ".join((ledger_counts(ledger), *named))


def picture_of(axis: AxisResult, png: bytes | None, outlines: Outlines | None) -> Picture:
    """Show the applied loads and the weights of the parts that rest on the gearbox, in its frame."""
    burden, drive, ways = axis.burden, axis.drive, Ways(axis.burden.topology)
    topology, frame = burden.topology, drive.frame

    def through(place: str) -> str | None:
        """What a stage moves rests on bearings of its own, though it may still weigh on a gearbox further in."""
        links = ancestry(topology.skeleton.members, topology.skeleton.link_of(place))
        if topology.skeleton.drive_link(burden.index) not in links and topology.owner(place) is not None:
            return ways.of(place).through or (LINKAGE if topology.is_linked(burden.index) else None)
        return ways.of(place).through if topology.owner(place) in topology.teams[burden.index].drives else None

    weights = [
        AppliedLoad(part.label, "mass", drive.name, part.name, part.body.centre_m, mass_kg=part.body.mass_kg)
        for part in burden.parts
        if part.body and not burden.is_typed
    ]
    beyond = [load.label for load in weights if load.mass_kg and through(load.part)]
    weights = sorted((load for load in weights if not through(load.part)), key=lambda load: -load.mass_kg)
    direct = [*(load for load in burden.loads if not through(load.part)), *burden.input_loads, *_listed(weights)]
    passed_on = (replace(at, label=f"{at.label}, through {way}") for at in burden.loads if (way := through(at.part)))
    levered, others = _arrows(axis, direct), _arrows(axis, (*linkage_forces(axis), *passed_on))
    lines = [[(0, 0, 0), arrow.point_mm] for arrow in levered] if outlines is None else outlines
    coils = [(1000 * (coil_m(spring) - frame[:3, 3]) @ frame[:3, :3]).tolist() for spring in springs_on(axis)]
    caption = "The assembly as drawn."
    if beyond:
        caption += f" These reach the gearbox only through a stage or a linkage, and have no arrow: {few(beyond)}."
    if (beam := topology.beams.get(burden.index)) and beam.distances_m:
        caption += " A further support on its axis takes a part of these loads."
    return Picture(png, [*lines, *coils], (*levered, *others), caption)


def _listed(weights: list[AppliedLoad]) -> list[AppliedLoad]:
    """Return the heaviest, and all others as one weight at their common centre."""
    rest = [load for load in weights[_MAX_WEIGHTS:] if load.mass_kg]
    if len(rest) < 2:
        return weights
    body = combined(Body.point(load.mass_kg, load.point_m) for load in rest)
    label = f"The other {len(rest)} parts, together"
    return [*weights[:_MAX_WEIGHTS], replace(rest[0], label=label, point_m=body.centre_m, mass_kg=body.mass_kg)]


def _arrows(axis: AxisResult, loads: Sequence[AppliedLoad]) -> list[Arrow]:
    return [
        Arrow(load.caption, tuple(1000 * load.point_m), tuple(vector), "torque" if load.kind == "torque" else "force")
        for load in (load.at_rest(axis.burden.topology.machine.gravity_ms2, axis.drive.frame) for load in loads)
        if (vector := load.force_n + load.couple_nm).any()
    ]
