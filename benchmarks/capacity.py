"""The whole capacity of a six-axis robot, chart included, beside one verification of that robot."""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import yaml
from mechanisms import Content, mm  # type: ignore[import-not-found]
from sizing import robot  # type: ignore[import-not-found]
from timing import command_seconds, cpu_seconds  # type: ignore[import-not-found]

from cyclo_cad import capacity, check_machine

GEARBOXES = ("F1C-A65G-119", "F4CF-DA50-119", "F4CF-DA45-119", "F1C-A45G-119", "F4CF-DA25-119", "F4CF-DA15-89")
GOAL = 10.0


def loaded(with_ranges: bool = True, stop: Content | None = None, marker: Content | None = None) -> Content:
    machine = robot(with_ranges, stop)
    for joint, gearbox in zip(machine["joints"].values(), GEARBOXES, strict=True):
        joint |= {"gearbox": gearbox, "required_life": "5000 h"}
        joint["moves"] = [move | {"time": "1.6 s", "dwell": "2 s"} for move in joint["moves"]]
    machine["parts"]["load"] = machine["parts"]["link 6"] | {"fixed_to": "link 6"}
    machine["parts"]["link 6"] = {"mass": "1 kg", "centre": mm(1120, 0, 1350)}
    markers = {"tip": {"part": "load", "at": mm(1300, 0, 1350), **(marker or {})}}
    return {**machine, "payload": "load", "markers": markers}


MACHINES: dict[str, Callable[[], Content]] = {
    "moves, ranges and a marker": loaded,
    "moves alone": partial(loaded, False),
    "with timed stops": partial(loaded, stop={"time": "0.2 s"}),
    "with stops by the brakes": partial(loaded, stop={"by": "brake"}),
    "with a deflection that limits": partial(loaded, marker={"limit": "6 mm"}),
}


def main() -> int:
    """Each machine has the goal, as commands. Name some by their number: all of them take minutes."""
    chosen = [int(word) - 1 for word in sys.argv[1:]] or range(len(MACHINES))
    is_met = True
    with tempfile.TemporaryDirectory() as folder:
        for number in chosen:
            name, build = list(MACHINES.items())[number]
            (path := Path(folder, "robot.yaml")).write_text(yaml.safe_dump(build(), sort_keys=False))
            verified_s = cpu_seconds(lambda at=path: check_machine(at).to_json())
            start, found = time.process_time(), capacity(path)
            inside = (time.process_time() - start) / verified_s
            assert found["payload_kg"] and found["speed_factor"] and len(found["chart"]["curves"]) == 4
            own_s, verify_s = command_seconds("capacity", path), command_seconds("verify", path)
            print(f"{name}: {own_s:.1f} s, {own_s / verify_s:.1f} x verify; within one process {inside:.1f} x")
            is_met &= own_s / verify_s <= GOAL
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
