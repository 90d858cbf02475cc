"""Sizing six axes over the whole catalogue, alternatives included, beside one verification of the sized machine."""

import tempfile
import time
from functools import partial
from pathlib import Path

import yaml
from mechanisms import Content, Y, Z, hinge, part  # type: ignore[import-not-found]
from timing import command_seconds, cpu_seconds  # type: ignore[import-not-found]

from cyclo_cad import check_machine, size

X = [1, 0, 0]
# Each axis, where it is, the mass that it turns, its range in degrees, and its motor's brake in Nm.
AXES = [(Z, 0, 250, 60, 170, 20), (Y, 150, 500, 45, 80, 30), (Y, 150, 1250, 25, 80, 15)]
AXES += [(X, 400, 1350, 18, 180, 4), (Y, 1000, 1350, 5, 120, 4), (X, 1100, 1350, 30, 180, 2)]


def robot(with_ranges: bool, stop: Content | None) -> Content:
    parts, joints, parent = {}, {}, "ground"
    for number, (axis, x, z, kg, reach, brake_nm) in enumerate(AXES, 1):
        moves = [{"angle": f"{angle} deg", "time": "1.2 s", "dwell": "1.5 s"} for angle in (60, -60)]
        joint = hinge(parent, parent := f"link {number}", axis, x, 0, z) | {"gearbox": "auto", "moves": moves}
        joint |= {"range": [f"{-reach} deg", f"{reach} deg"]} if with_ranges else {}
        motor = {"brake_torque": f"{brake_nm} Nm", "inertia": f"{2 * brake_nm} kg cm2"}
        joints[f"axis {number}"] = joint | ({"emergency_stop": stop, "motor": motor} if stop else {})
        parts[parent] = part(kg, x + 100, 30, z + 50)
    return {"parts": parts, "joints": joints}


def main() -> None:
    machines = {
        "moves alone": robot(False, None),
        "moves and ranges": robot(True, None),
        "with timed stops": robot(True, {"time": "0.2 s"}),
        "with stops by the brakes": robot(True, {"by": "brake"}),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, machine in machines.items():
            unsized, sized = Path(folder, "open.yaml"), Path(folder, "sized.yaml")
            unsized.write_text(yaml.safe_dump(machine, sort_keys=False))
            size(unsized)  # reads the catalogue
            start, answer = time.process_time(), size(unsized)
            inside_s = time.process_time() - start
            for gearbox in answer["gearboxes"]:
                machine["joints"][gearbox["label"]]["gearbox"] = gearbox["designation"]
            sized.write_text(yaml.safe_dump(machine, sort_keys=False))
            sizing, verifying = command_seconds("size", unsized), command_seconds("verify", sized)
            inside = inside_s / cpu_seconds(partial(check_machine, sized))
            print(f"{name}: {sizing:.1f} s, {sizing / verifying:.1f} x verify; within one process {inside:.1f} x")


if __name__ == "__main__":
    main()
