"""Seeded arms with a payload, and the same machines with another payload or speed, changed in the file's content."""

import copy
import math

import numpy as np
from cyclo_test_mechanisms import Rig, rotation
from cyclo_test_rigs import deg, mm, move, vector

from cyclo_cad import check_machine

_GEARBOXES = (
    ("F4CF-DA50-119", "F2CF-C55-119", "F1C-A65G-119"),
    ("F4CF-DA35-119", "F4CF-C35-119", "F1C-A45G-119"),
    ("F4CF-DA25-119", "F4C-C25-119", "F1C-A35-119"),
    ("F4CF-DA15-89", "F4CF-C15-119", "F1C-A25-119"),
)


def random_arm(seed, axes, **more):
    """Each axis has moves, and most have a range too. The payload is the part `load`."""
    rng = np.random.default_rng(seed)
    rig, parent, at = Rig(rotation(rng)[0]), "ground", np.zeros(3)
    for number in range(axes):
        gearbox = str(rng.choice(_GEARBOXES[len(_GEARBOXES) * number // axes]))
        angle, time = float(rng.uniform(30, 100) * rng.choice([-1, 1])), float(rng.choice([1.5, 2.0]))
        joint = {"gearbox": gearbox, "moves": [move(angle, time, 5 - time), move(-angle, time, 5 - time)], **more}
        joint |= {"range": deg(*rng.uniform((-170, 20), (-20, 170)))} if rng.random() < 0.75 else {}
        joint |= {"required_life": "4000 h"} if gearbox.startswith("F1C") else {}
        rig.joint(f"j{number}", parent, link := f"link {number}", at, rotation(rng)[0], **joint)
        step = rotation(rng)[0] * rng.uniform(80, 220)
        rig.part(link, rng.uniform(3, 12), at + step / 2, rng.uniform(0.05, 0.1, 3))
        parent, at = link, at + step
    rig.part("load", rng.uniform(5, 60), at, rng.uniform(0.2, 0.4, 3), fixed_to=parent)
    return rig.content() | {"payload": "load"}


def number(quantity):
    return float(quantity.split()[0])


def loaded(machine, kg, centre_mm=None):
    changed = copy.deepcopy(machine)
    name = machine["payload"]["part"] if isinstance(machine["payload"], dict) else machine["payload"]
    is_part = name in changed["parts"]
    entry = changed["parts" if is_part else "loads"][name]
    if "inertia" in entry:
        entry["inertia"] = vector([number(at) * kg / number(entry["mass"]) for at in entry["inertia"]], "kg m2")
    entry["mass"] = f"{kg!r} kg"
    if centre_mm is not None:
        entry["centre" if is_part else "at"] = mm(*centre_mm)
    return changed


def faster(machine, factor):
    changed = copy.deepcopy(machine)
    for joint in (joint for joint in changed["joints"].values() if "moves" in joint):
        joint["moves"] = [
            one | {key: f"{number(one[key]) / factor!r} s" for key in ("time", "ramp", "dwell") if key in one}
            for one in joint["moves"]
        ]
    return changed


def passes(machine, strict=False):
    return check_machine(machine, strict=strict).verdict == "pass"


def centre_of(chart, point, turn=0.0, stretch=1.0):
    """Return a point of the chart in the world: turned about the flange's axis, or further out."""
    origin, axis = np.array(chart["at_mm"]), np.array(chart["axis"])
    offset = np.array(point["centre_mm"]) - origin
    along = (offset @ axis) * axis
    across = (offset - along) * math.cos(turn) + np.cross(axis, offset) * math.sin(turn)
    return origin + stretch * (along + across)


def points_of(chart):
    return [(curve["mass_kg"], point) for curve in chart["curves"] for point in curve["points"]]
