import argparse
from collections.abc import Sequence

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.catalogue.gearbox import Edition, Frame, frames_of
from cyclo_cad.cli import options
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.terminal import print_json, table

EXAMPLE = "cyclo-cad list --series DA,C"
_COLUMNS = {"outer_diameter_mm": "outer mm", "peak_torque_nm": "peak Nm", "moment_nm": "moment Nm", "mass_kg": "kg"}
_DOUBT = "* The catalogue does not confirm that the frame is built in each of these ratios."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_series(parser, "DA,C; of A, DA, C, UA, T, ECY and 6000")
    options.add_edition(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    chosen = frames_of(args.series, args.edition)
    if args.json:
        print_json([_json(frame) for frame in chosen])
        return 0
    by_edition: dict[Edition, list[Frame]] = {}
    for frame in chosen:
        by_edition.setdefault(frame.edition, []).append(frame)
    short = _frame_blocks if args.series else _series_blocks
    full = "\n\n".join(map(_text, by_edition.values()))
    print_answer(full, [block for frames in by_edition.values() for block in short(frames)], args.full)
    return 0


def _text(frames: Sequence[Frame]) -> str:
    rows = _frame_rows(frames)
    return "\n\n".join([frames[0].edition.title, table(rows, right=range(2, len(rows[0]) - 1)), *_legend(rows)])


def _frame_blocks(frames: Sequence[Frame]) -> list[Block]:
    """Whoever names a series wants all its frames, even if they scroll."""
    head, *rows = _frame_rows(frames)
    listed = blocks.table(head, map(blocks.row, rows), right=range(2, len(head) - 1))
    return [blocks.paragraph([frames[0].edition.title]), listed, blocks.paragraph(_legend(rows))]


def _series_blocks(frames: Sequence[Frame]) -> list[Block]:
    names, rows = _printed(frames, ("outer_diameter_mm", "peak_torque_nm")), []
    for series in dict.fromkeys(frame.series for frame in frames):
        own = [frame for frame in frames if frame.series == series]
        rows.append([series, *(_span(own, name) for name in names), " ".join(frame.name for frame in own)])
    head = ["series", *(_COLUMNS[name] for name in names), "frames"]
    return [
        blocks.paragraph([frames[0].edition.title]),
        blocks.table(head, map(blocks.row, rows), right=range(1, len(head) - 1)),
        blocks.paragraph(_legend(rows)),
        blocks.not_shown(f"each frame's figures and ratios, which --series {frames[0].series} gives for one series"),
    ]


def _frame_rows(frames: Sequence[Frame]) -> list[list[str]]:
    names = _printed(frames, tuple(_COLUMNS))
    rows = [["frame", "series", *(_COLUMNS[name] for name in names), "ratios"]]
    for frame in frames:
        ratios = " ".join(f"{ratio:g}" for ratio in frame.ratios) + ("" if _ratios_confirmed(frame) else " *")
        rows.append([frame.name, frame.series, *(_span([frame], name) for name in names), ratios])
    return rows


def _legend(rows: Sequence[Sequence[str]]) -> list[str]:
    legend = ["- not printed"] if any("-" in row for row in rows) else []
    return [*legend, _DOUBT] if any(row[-1].endswith("*") for row in rows) else legend


def _printed(frames: Sequence[Frame], names: Sequence[str]) -> list[str]:
    return [name for name in names if _span(frames, name) != "-"]


def _ratios_confirmed(frame: Frame) -> bool:
    return not any(gearbox.facts.text("ratio_doubt") for gearbox in frame.gearboxes)


def _span(frames: Sequence[Frame], name: str) -> str:
    gearboxes = (gearbox for frame in frames for gearbox in frame.gearboxes)
    values = sorted({fact.value for gearbox in gearboxes if (fact := gearbox.facts.number(name))})
    return "..".join(f"{value:g}" for value in dict.fromkeys(values[:1] + values[-1:])) or "-"


def _json(frame: Frame) -> dict[str, object]:
    return {
        "frame": frame.name,
        "series": frame.series,
        "edition": frame.edition.id,
        "ratios": [int(ratio) if ratio.is_integer() else ratio for ratio in frame.ratios],
        "ratios_confirmed": _ratios_confirmed(frame),
        "designations": [gearbox.designation for gearbox in frame.gearboxes],
    }
