"""The verdict on machines with stages, springs and loops, on one thread, beside that on a plain arm with as many axes.

Each has moves, ranges and brakes. Last comes the topology alone of many parts, as ten times as many are joined.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")  # before numpy loads

from dataclasses import replace
from functools import partial
from typing import Any

from timing import cpu_seconds  # type: ignore[import-not-found]

from cyclo_cad import check_machine, read_machine
from cyclo_cad.machine.model import Joint, Machine, Part
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.mass import Body

Y, Z = [0, 1, 0], [0, 0, 1]

Content = dict[str, Any]


def mm(*point: float) -> list[str]:
    return [f"{at} mm" for at in point]


def part(kg: float, *centre: float) -> Content:
    return {"mass": f"{kg} kg", "centre": mm(*centre), "inertia": [f"{kg / 50} kg m2"] * 3}


def hinge(first: str, second: str, axis: list[int], *at: float) -> Content:
    return {"between": [first, second], "at": mm(*at), "axis": axis}


def drive(degrees: float) -> Content:
    return {
        "gearbox": "F4CF-DA50-119",
        "moves": [{"angle": f"{angle} deg", "time": "2 s", "dwell": "2 s"} for angle in (degrees, -degrees)],
        "range": [f"{-degrees} deg", f"{1.3 * degrees} deg"],
        "emergency_stop": {"by": "brake"},
        "motor": {"brake_torque": "10 Nm", "inertia": "0.002 kg m2"},
    }


def lever(**more: Any) -> Content:
    joints = {"axis": hinge("ground", "arm", Y, 0, 0, 0) | drive(90)}
    return {"parts": {"arm": part(20, 100, 40, 0)}, "joints": joints, **more}


def geared() -> Content:
    content = lever(couplings={"mesh": {"kind": "gear", "joints": ["axis", "ring"], "radii": mm(50, 400)}})
    content["parts"]["table"] = part(300, 500, 100, 0)
    content["joints"]["ring"] = hinge("ground", "table", Y, 450, 0, 0)
    return content


def sprung() -> Content:
    spring = {"between": ["ground", "arm"], "ends": [mm(0, 40, 400), mm(200, 40, 0)], "force": "-300 N"}
    return lever(springs={"gas": spring})


def four_bar() -> Content:
    content = lever()
    content["parts"] |= {"rod": part(5, 250, 40, 125), "rocker": part(80, 700, 40, 250)}
    content["joints"] |= {
        "pin": hinge("arm", "rod", Y, 100, 40, 0),
        "end": hinge("rod", "rocker", Y, 400, 40, 250),
        "pivot": hinge("ground", "rocker", Y, 450, 40, 0),
    }
    return content


def arm() -> Content:
    joints = {
        "swing": hinge("ground", "base", Z, 0, 0, 0) | drive(90),
        "shoulder": hinge("base", "upper", Y, 0, 80, 400) | drive(30),
        "elbow": hinge("upper", "fore", Y, 0, 100, 1400) | drive(20),
    }
    parts = {"base": part(100, 0, 0, 100), "upper": part(40, 0, 100, 800), "fore": part(70, 750, 0, 1400)}
    return {"parts": parts, "joints": joints}


def palletiser() -> Content:
    """A parallelogram drives the forearm, and a cylinder balances the upper arm."""
    content = arm()
    content["parts"] |= {"crank": part(8, -150, -100, 400), "rod": part(6, -300, -100, 900)}
    content["parts"] |= {"tube": part(8, -300, 200, 400), "piston": part(3, -100, 200, 600)}
    content["joints"] |= {
        "elbow": hinge("upper", "fore", Y, 0, 100, 1400),
        "crank": hinge("base", "crank", [0, -1, 0], 0, -80, 400) | drive(20),
        "pin": hinge("crank", "rod", Y, -300, -100, 400),
        "end": hinge("rod", "fore", Y, -300, -100, 1400),
        "eye": hinge("base", "tube", Y, -400, 200, 300),
        "bore": hinge("tube", "piston", [1, 0, 1], -200, 200, 500) | {"kind": "slider"},
        "head": hinge("piston", "upper", Y, 0, 200, 700),
    }
    spring = {"between": ["tube", "piston"], "ends": [mm(-400, 200, 300), mm(0, 200, 700)], "force": "1000 N"}
    return content | {"springs": {"balancer": spring}}


def crowd(count: int) -> Machine:
    """An arm with many more parts: a fifth of them on hinges, and the others fixed to those."""
    machine = read_machine(arm())
    parts = [Part(str(number), str(number), Body.point(0.1)) for number in range(count)]
    joints = [
        Joint(
            at.name,
            at.name,
            *(("fixed", (str(number - 1), at.name)) if number % 5 else ("revolute", ("fore", at.name))),
        )
        for number, at in enumerate(parts)
    ]
    return replace(machine, parts=(*machine.parts, *parts), joints=(*machine.joints, *joints))


def main() -> None:
    def seconds(content: Content) -> float:
        return cpu_seconds(partial(check_machine, read_machine(content)))

    for build, plain in ((geared, lever), (sprung, lever), (four_bar, lever), (palletiser, arm)):
        own, yardstick = seconds(build()), seconds(plain())
        print(f"{build.__name__}: {own:.3f} s, {own / yardstick:.1f} x the plain {yardstick:.3f} s")
    few, many = (cpu_seconds(partial(Topology, crowd(count))) for count in (1000, 10_000))
    print(f"topology of 1000 parts: {few:.3f} s; tenfold: {many / few:.1f} x")


if __name__ == "__main__":
    main()
