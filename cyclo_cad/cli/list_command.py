import argparse

from cyclo_cad.catalogue.gearbox import Frame, frames
from cyclo_cad.cli import options
from cyclo_cad.terminal import print_json, table

EXAMPLE = "cyclo-cad list --series DA"
_COLUMNS = {"outer_diameter_mm": "outer mm", "peak_torque_nm": "peak Nm", "moment_nm": "moment Nm", "mass_kg": "kg"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--series", help="one of A, DA, C, UA, T, ECY or 6000")
    options.add_edition(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    chosen = frames(args.series, args.edition)
    if args.json:
        print_json([_json(frame) for frame in chosen])
        return 0
    columns = [name for name in _COLUMNS if any(_span(frame, name) != "-" for frame in chosen)]
    rows = [("frame", "series", *(_COLUMNS[name] for name in columns), "ratios")]
    for frame in chosen:
        ratios = " ".join(f"{ratio:g}" for ratio in frame.ratios) + ("" if _ratios_confirmed(frame) else " *")
        rows.append((frame.name, frame.series, *(_span(frame, name) for name in columns), ratios))
    print(f"{chosen[0].edition.title}\n\n{table(rows, right=range(2, 2 + len(columns)))}")
    if any("-" in row for row in rows):
        print("\n- not printed")
    if not all(map(_ratios_confirmed, chosen)):
        print("\n* The catalogue does not confirm that the frame is built in each of these ratios.")
    return 0


def _ratios_confirmed(frame: Frame) -> bool:
    return not any(gearbox.facts.text("ratio_doubt") for gearbox in frame.gearboxes)


def _span(frame: Frame, name: str) -> str:
    values = sorted({fact.value for gearbox in frame.gearboxes if (fact := gearbox.facts.number(name))})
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
