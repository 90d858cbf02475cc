"""Seeded serial arms whose gearboxes are still to be chosen, and a search that tries every set."""

import copy
import itertools

import numpy as np
from cyclo_test_rigs import deg, force, mm, move, vector

from cyclo_cad import check_machine, designations, show

EXTRAS = ("range", "stop", "force", "turned", "doubt", "silent")


def random_arm(seed, axes, extras=()):
    rng = np.random.default_rng(seed)
    parts, joints, at, parent = {}, {}, np.zeros(3), "ground"
    for number in range(axes):
        part, reach = f"link {number}", rng.uniform(-1, 1, 3) * rng.uniform(120, 420)
        kg, axis = rng.uniform(60, 480) / axes, np.eye(3)[rng.integers(3)] * rng.choice([-1, 1])
        parts[part] = {"mass": f"{kg} kg", "centre": mm(*at + 0.7 * reach), "inertia": vector([0.02 * kg] * 3, "kg m2")}
        angle, time = rng.uniform(20, 80), rng.choice([0.8, 1.5])
        joint = joints[f"axis {number}"] = {"between": [parent, part], "at": mm(*at), "axis": axis.tolist()}
        joint |= {"gearbox": "auto", "moves": [move(angle, time, 4 - time), move(-angle, time, 4 - time)]}
        joint |= {"range": deg(-120, 120)} if "range" in extras else {}
        joint |= {"emergency_stop": {"time": "0.2 s"}} if "stop" in extras else {}
        if "turned" in extras and number % 2:
            joint["between"].reverse()
        at, parent = at + reach, part
    machine = {"parts": parts, "joints": joints}
    if "force" in extras:
        machine["loads"] = {"push": force(at, rng.uniform(-400, 400, 3), parent)}
    if "doubt" in extras:
        parts["hose"] = {"fixed_to": parent, "doubt": {"most": {"mass": "60 kg", "centre": mm(*at)}}}
    return machine


def with_gearboxes(machine, chosen):
    machine = copy.deepcopy(machine)
    for name, designation in chosen.items():
        machine["joints"][name]["gearbox"] = designation
    return machine


def by_size(series, ratio):
    """Return one ratio's gearboxes, by outer diameter and then mass."""
    found = [name for one in series for name in designations(one) if name.endswith(f"-{ratio}")]
    sheets = {name: show(name) for name in found}
    return sorted(
        found, key=lambda name: (sheets[name]["dimensions"]["outer_diameter"]["value"], sheets[name]["mass_kg"])
    )


def passes(machine, margin=0.0):
    answer = check_machine(machine).to_json()
    used = (check["utilisation"] or 0 for gearbox in answer["gearboxes"] for check in gearbox["checks"])
    return answer["verdict"] == "pass" and max(used) <= 1 - margin


def first_that_passes(machine, gearboxes, margin=0.0):
    """Verify set after set, the tip's gearbox growing last. None if no set passes."""
    names = [name for name, joint in machine["joints"].items() if joint.get("gearbox") == "auto"][::-1]
    sets = (dict(zip(names, mix, strict=True)) for mix in itertools.product(gearboxes, repeat=len(names)))
    return next((chosen for chosen in sets if passes(with_gearboxes(machine, chosen), margin)), None)
