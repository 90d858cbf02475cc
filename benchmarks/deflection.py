"""The deflection at one marker, on one thread, beside the verdict on the same machine."""

from functools import partial

from mechanisms import Content, Y, Z, drive, four_bar, hinge, mm, palletiser, part  # type: ignore[import-not-found]
from timing import cpu_seconds  # type: ignore[import-not-found]

from cyclo_cad import check_machine, read_machine
from cyclo_cad.machine.deflection.result import deflection_of
from cyclo_cad.machine.topology import Topology

X = [1, 0, 0]


def six_axes() -> Content:
    """It has no brakes, whose stops would make the verdict slower."""
    places = [(Z, 0, 250), (Y, 150, 500), (Y, 150, 1250), (X, 400, 1350), (Y, 1000, 1350), (X, 1100, 1350)]
    names, parts, joints = ["ground", "column", "upper", "elbow", "fore", "wrist", "hand"], {}, {}
    for number, (axis, x, z) in enumerate(places):
        plan = {key: value for key, value in drive(60).items() if key not in ("emergency_stop", "motor")}
        parts[names[number + 1]] = part(20, x + 100, 30, z + 50)
        joints[f"axis {number + 1}"] = hinge(names[number], names[number + 1], axis, x, 0, z) | plan
    return {"parts": parts, "joints": joints}


def main() -> None:
    for build, tip in ((six_axes, "hand"), (four_bar, "rocker"), (palletiser, "fore")):
        plain = read_machine(build())
        marked = read_machine(build() | {"markers": {"tip": {"part": tip, "at": mm(1300, 0, 1400)}}})
        own = cpu_seconds(partial(deflection_of, Topology(marked), marked.markers[0]))
        verdict = cpu_seconds(partial(check_machine, plain))
        print(f"{build.__name__}: {own:.3f} s, {own / verdict:.2f} x the verdict's {verdict:.3f} s")


if __name__ == "__main__":
    main()
