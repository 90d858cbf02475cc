"""What the live verdict costs on a jointed arm of 6 axes and 1000 parts, against one pass of FreeCAD's `Volume`.

Every step is taken in a fresh FreeCAD with the live verdict, and in one without. The goals are for the difference, in
CPU time, and are meant for 1000 parts. It needs a POSIX system, and on Linux `xvfb-run`.
"""

import argparse
import importlib
import json
import os
import shutil
import sys
import tempfile
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
REQUEST, LONGEST_S = "CYCLO_LIVE_BENCHMARK", 3600
WITHOUT_EFFECT = ["unrelated box", "grounded fence", "rename", "hiding", "nothing changed"]
CARRIED = ["carried box", "tool's sketch"]
GOALS = {"without effect": 0.01, "carried": 0.15, "first verdict": 2.5, "window": 0.02, "tenfold": 12}
SECTIONS = ("edits", "first", "roomy", "window", "tenfold")


class Row(NamedTuple):
    work: str
    ratio: float
    goal: float | None
    detail: str

    @property
    def misses(self) -> bool:
        return self.goal is not None and self.ratio > self.goal

    def __str__(self) -> str:
        goal = "" if self.goal is None else f"goal {self.goal:g} x"
        return f"{self.work:46}{self.ratio:8.3f} x  {goal:12}{'MISSED' if self.misses else '':8}{self.detail}"


class Pair(NamedTuple):
    """The same steps with the live verdict and without."""

    on: dict[str, Any]
    off: dict[str, Any]

    def ours(self, step: str) -> float:
        return max(0.0, float(self.on[step] - self.off[step]))

    def row(self, work: str, step: str, goal: float | None) -> Row:
        detail = f"{self.ours(step):.3f} s, besides FreeCAD's own {self.off[step]:.3f} s"
        return Row(work, self.ours(step) / self.off["volume"], goal, detail)


class Benchmark:
    def __init__(self, folder: Path, parts: int) -> None:
        self.folder, self.parts = folder, parts
        self._measured: dict[tuple[int, bool, bool], Pair] = {}

    def edits(self) -> Iterator[Row]:
        pair = self._headless(self.parts, distinct=False)
        for steps, goal in ((WITHOUT_EFFECT, "without effect"), (CARRIED, "carried")):
            yield from (pair.row(f"Edit: {step}", step, GOALS[goal]) for step in steps)

    def first(self) -> Iterator[Row]:
        for distinct, work, goal in ((True, "no two solids alike", GOALS["first verdict"]), (False, "copies", None)):
            yield self._headless(self.parts, distinct).row(f"First verdict: {work}", "first verdict", goal)

    def roomy(self) -> Iterator[Row]:
        """Without a clash, every part must be shown to stay clear of every gearbox."""
        pair = self._headless(self.parts, distinct=True, roomy=True)
        yield pair.row("No clash: first verdict, no two solids alike", "first verdict", GOALS["first verdict"])
        yield pair.row("No clash: edit of the carried box", CARRIED[0], GOALS["carried"])

    def window(self) -> Iterator[Row]:
        """From a gap inside a step, FreeCAD's own time for that step is taken off. Any other gap counts whole."""
        volume_s = self._headless(self.parts, distinct=False).off["volume"]
        on, off = _both("big_arm_window", window=True, path=self._document(self.parts, distinct=False))
        for phase, gaps in on.items():
            ours = max(gaps["inside"] - off[phase]["inside"], gaps["outside"])
            detail = ", ".join(f"{at} a step {gaps[at]:.3f} s (FreeCAD's own {off[phase][at]:.3f} s)" for at in gaps)
            yield Row(f"Window: {phase}", ours / volume_s, GOALS["window"], detail)

    def tenfold(self) -> Iterator[Row]:
        small, large = (self._headless(parts, distinct=True) for parts in (self.parts // 10, self.parts))
        for step, unit, least in (("first verdict", "s", 1e-3), ("carried box", "s", 1e-3), ("memory", "MB", 1)):
            detail = f"{small.ours(step):.3g} to {large.ours(step):.3g} {unit}"
            ratio = large.ours(step) / max(small.ours(step), least)
            yield Row(f"Ten times the parts: {step}", ratio, GOALS["tenfold"], detail)

    def _headless(self, parts: int, distinct: bool, roomy: bool = False) -> Pair:
        if (parts, distinct, roomy) not in self._measured:
            edits = CARRIED[:1] if distinct else WITHOUT_EFFECT + CARRIED
            pair = self._measured[parts, distinct, roomy] = _both(
                "big_arm_edits", path=self._document(parts, distinct, roomy), edits=edits
            )
            print(f"Volume of {parts} parts, {'distinct' if distinct else 'copies'}: {pair.off['volume']:.2f} s")
        return self._measured[parts, distinct, roomy]

    def _document(self, parts: int, distinct: bool, roomy: bool = False) -> str:
        path = self.folder / f"arm-{parts}-{'distinct' if distinct else 'copies'}{'-roomy' * roomy}.FCStd"
        if not path.exists():
            _in_freecad("big_arm", "build", {"path": str(path), "parts": parts, "distinct": distinct, "roomy": roomy})
        return str(path)


def _both(module: str, window: bool = False, **arguments: object) -> Pair:
    return Pair(*(_in_freecad(module, "measure", arguments | {"live_verdict": on}, window) for on in (True, False)))


def _in_freecad(module: str, function: str, arguments: dict[str, object], window: bool = False) -> Any:
    from cyclo_cad.host.locate import find_freecad
    from cyclo_cad.host.process import freecad_environment, run_process

    program = find_freecad()
    command = [str(program.with_name(program.name.replace("cmd", "").replace("Cmd", "")) if window else program)]
    if window and sys.platform == "linux":
        command = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", *command]
    with tempfile.TemporaryDirectory(prefix="cyclo-benchmark-") as home:
        settings = shutil.copy(ROOT / "tests/freecad/inside/user.cfg", home)
        environment = freecad_environment() | {
            "FREECAD_USER_HOME": home,
            "FREECAD_USER_TEMP": home,
            "CYCLO_CAD_JOB": "" if arguments.get("live_verdict") else "1",  # for a job, no observer is started
            REQUEST: json.dumps([module, function, arguments, str(answer := Path(home, "answer.json"))]),
        }
        environment.pop("WAYLAND_DISPLAY", None)
        command += ["-u", str(settings), "-M", str(ROOT), str(Path(__file__).resolve())]
        run_process(command, Path(home), environment, LONGEST_S)
        log = Path(home, "log.txt").read_text("utf-8", "replace")
        if not answer.exists() or "Traceback" in log:  # FreeCAD prints what a callback raises, and goes on
            _, word, trace = log.partition("Traceback")
            sys.exit(f"{module}.{function} failed:\n{(word + trace)[:3000] or log[-3000:]}")
        return json.loads(answer.read_bytes())


def _answer() -> None:
    module, function, arguments, answer = json.loads(os.environ[REQUEST])
    try:
        found = getattr(importlib.import_module(f"benchmarks.{module}"), function)(**arguments)
        Path(answer).write_text(json.dumps(found))
    except BaseException:
        print(traceback.format_exc(), file=sys.__stderr__, flush=True)
    os._exit(0)


def _inside_freecad() -> None:
    import FreeCAD

    if FreeCAD.GuiUp:
        from PySide import QtCore

        QtCore.QTimer.singleShot(0, _answer)
    else:
        _answer()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--parts", type=int, default=1000, metavar="N", help="at least 100 (default: 1000)")
    parser.add_argument("--documents", type=Path, metavar="FOLDER", help="keep the built documents, and reuse them")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS, help="measure only these")
    options = parser.parse_args()
    if options.parts < 100:
        parser.error("--parts must be at least 100")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.documents or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(folder, options.parts)
        for section in options.only:
            for row in getattr(benchmark, section)():
                print(row, flush=True)
                missed |= row.misses
    return int(missed)


if REQUEST in os.environ:  # FreeCAD runs this file under another name
    _inside_freecad()
elif __name__ == "__main__":
    sys.exit(main())
