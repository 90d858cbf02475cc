"""Re-verifies 50 gearboxes and 500 loads in a real FreeCAD. Goal: under a second of CPU time, and no shape rebuilt.

The gearboxes lie at many angles to gravity, so each is also checked over a whole turn. With --tenfold it shows that
ten times the assembly costs about ten times as much.
"""

import os
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any
from unittest import mock

ROOT = Path(__file__).resolve().parent.parent
GEARBOXES, LOADS_EACH, REPEATS = 50, 10, 7
MOST_SECONDS = 1.0
SIZES = ("F4CF-DA25-119", "F4CF-DA35-89", "F4C-C25-119")


def build(count: int) -> Any:
    import FreeCAD
    from FreeCAD import Placement, Rotation, Vector

    from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
    from cyclo_cad_freecad.objects.gearbox import add_gearbox
    from cyclo_cad_freecad.objects.load import add_load

    document = FreeCAD.newDocument()
    cycle = [Segment("Start", 0.3, 900, 300), Segment("Run", 2, 1800, 90), Segment("Rest", 3, 0, 0)]
    for number in range(count):
        station = document.addObject("App::Part", "Station")
        station.Placement = Placement(Vector(400 * number, 0, 0), Rotation(Vector(1, 1, 0), 7 * number + 3))
        gearbox = add_gearbox(document, SIZES[number % len(SIZES)], container=station)
        set_cycle(gearbox, cycle)
        block = station.newObject("Part::Box", "Block")
        block.Placement.Base = Vector(100, 0, 50)
        for index in range(LOADS_EACH):
            kind, size = (("Force", 60), ("Torque", 5), ("Mass", 4))[index % 3]
            segments = ["Run"] if index % 4 == 0 else []
            add_load(kind, gearbox, (block, f"Face{index % 6 + 1}"), size, "", Segments=segments)
    document.recompute()
    return document


def measure(count: int) -> float:
    """Return the time to move every gearbox, recompute, and have every verdict again."""
    from FreeCAD import Vector

    from benchmarks.timing import cpu_seconds
    from cyclo_cad_freecad import live
    from cyclo_cad_freecad.document.stored import objects_of
    from cyclo_cad_freecad.objects.shape import build_shape

    document = build(count)
    gearboxes = objects_of(document, "Gearbox")

    def move_all() -> None:
        for gearbox in gearboxes:
            gearbox.Placement.Base += Vector(1, 0, 0)
        document.recompute()

    with mock.patch("cyclo_cad_freecad.objects.gearbox.build_shape", wraps=build_shape) as builder:
        with live.paused():
            plain = cpu_seconds(move_all, REPEATS)
        verified = cpu_seconds(move_all, REPEATS)
    passing = sum(gearbox.Verdict == "pass" for gearbox in gearboxes)
    print(
        f"{count} gearboxes, {count * LOADS_EACH} loads: moved, recomputed and verified in {verified:.3f} s "
        f"(recompute alone {plain:.3f} s); {passing} pass; {builder.call_count} shapes rebuilt",
        file=sys.__stderr__,
        flush=True,
    )
    return verified if passing == count and not builder.call_count else float("inf")


def inside_freecad() -> None:
    status = 1
    try:
        seconds = measure(GEARBOXES)
        if os.environ["CYCLO_CAD_TENFOLD"]:
            print(f"tenfold: {measure(10 * GEARBOXES) / seconds:.1f} times the time", file=sys.__stderr__, flush=True)
        status = int(seconds >= MOST_SECONDS)
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    os._exit(status)


def main() -> int:
    from cyclo_cad.host.locate import find_freecad
    from cyclo_cad.host.process import freecad_environment

    with tempfile.TemporaryDirectory() as home:
        own = {"FREECAD_USER_HOME": home, "CYCLO_CAD_TENFOLD": "yes" if "--tenfold" in sys.argv else ""}
        command = [str(find_freecad()), "-M", str(ROOT), str(Path(__file__).resolve())]
        return subprocess.call(command, env=freecad_environment() | own, stdout=subprocess.DEVNULL)


if "FreeCAD" in sys.modules:
    inside_freecad()
elif __name__ == "__main__":
    sys.exit(main())
