"""Small machines, as the content of a machine file. Lengths are millimetres."""

import math

from cyclo_cad import check_machine

G = 9.80665
CUBE_KG = 7.9  # of steel, 100 mm wide
CUBE_KGM2 = CUBE_KG * 0.1**2 / 6
WEIGHT_NM = CUBE_KG * G * 0.5  # of a cube 500 mm from the axis, as is INERTIA
INERTIA = CUBE_KG * 0.25 + CUBE_KGM2
UPPER_KG = 4.7  # an F4CF-DA15
SPEED = math.pi / 2 / 0.8  # of 90 degrees in 1.2 s
ACCELERATION = SPEED / 0.4


def vector(numbers, unit):
    return [f"{float(number)!r} {unit}" for number in numbers]


def mm(*point):
    return vector(point, "mm")


def deg(*angles):
    return vector(angles, "deg")


def cube(*centre, kg=CUBE_KG):
    return {"mass": f"{kg} kg", "centre": mm(*centre), "inertia": vector([kg * 0.1**2 / 6] * 3, "kg m2")}


def move(angle, time, dwell, **more):
    return {"angle": f"{angle} deg", "time": f"{time} s", "dwell": f"{dwell} s", **more}


def segment(name, time, rpm, torque):
    return {"name": name, "time": f"{time} s", "input_speed": f"{rpm} rpm", "torque": f"{torque} Nm"}


CYCLE = [segment("Run", 2, 1500, 100), segment("Rest", 3, 0, 0)]
OUT, BACK = move(90, 1.2, 2, name="Out"), move(-90, 1.2, 2, name="Back")


def force(point, newtons, part="arm", **more):
    return {"part": part, "at": mm(*point), "force": vector(newtons, "N"), **more}


def torque(newton_metres, part="arm", **more):
    return {"part": part, "torque": vector(newton_metres, "Nm"), **more}


def mass(point, kg, part="arm", **more):
    return {"part": part, "at": mm(*point), "mass": f"{kg} kg", **more}


def upright(*loads, arm=None, gravity=(0, 0, -1), **joint):
    """One axis along Z through the origin, so the gearbox's axes are the world's. A cube rides 500 mm out on it."""
    drive = {"between": ["ground", "arm"], "at": mm(0, 0, 0), "axis": [0, 0, 1], "gearbox": "F4CF-DA25-119"}
    return {
        "gravity": list(gravity),
        "parts": {"arm": arm or cube(500, 0, 50)},
        "joints": {"drive": drive | joint},
        "loads": {f"load {number}": load for number, load in enumerate(loads, 1)},
    }


def hanging(*loads, kg=CUBE_KG, **joint):
    """The axis lies level and the arm hangs straight down, so its torque is WEIGHT_NM x sin(angle)."""
    return upright(*loads, arm=cube(0, -500, 50, kg=kg), gravity=(0, -1, 0), **joint)


def two_axes(lower, upper, *loads, at=(0, 0, 200), axis=(0, 0, 1), hand=(500, 0, 250)):
    machine = upright(*loads, arm=cube(0, 0, 50), **lower)
    machine["parts"]["hand"] = cube(*hand)
    place = {"between": ["arm", "hand"], "at": mm(*at), "axis": list(axis), "gearbox": "F4CF-DA15-119"}
    machine["joints"]["upper"] = place | upper
    return machine


def axis_of(machine, name="drive"):
    return next(axis for axis in check_machine(machine).axes if axis.label == name)


def result_of(machine, name="drive"):
    return axis_of(machine, name).result


def peak(machine):
    return result_of(machine)["peak_torque"].demand


def open_items(result):
    return " ".join(result.case.open_items)
