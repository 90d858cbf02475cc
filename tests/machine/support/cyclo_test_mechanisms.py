"""Machines with stages, slides, springs and loops, from which a machine file's content is made. Lengths are mm."""

import copy
import math
from dataclasses import dataclass, field

import numpy as np
from cyclo_test_rigs import axis_of, mm, vector

import cyclo_cad
from cyclo_cad.machine.assembling import mechanisms_of
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.topology import Topology

X, Y, Z = np.eye(3)
GEARBOX = "F4CF-DA35-119"
GEARBOX_KG = 11.8
BRAKE = {"emergency_stop": {"by": "brake"}, "motor": {"brake_torque": "10 Nm", "inertia": "0.002 kg m2"}}

_POINTS, _DIRECTIONS = ("at", "centre"), ("axis", "force", "torque")


def slide(distance, time, dwell, **more):
    return {"distance": f"{distance} mm", "time": f"{time} s", "dwell": f"{dwell} s", **more}


def rotation(rng):
    turn = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    return turn * np.linalg.det(turn)


@dataclass
class Rig:
    gravity: np.ndarray = field(default_factory=lambda: -Z)
    parts: dict = field(default_factory=dict)
    joints: dict = field(default_factory=dict)
    couplings: dict = field(default_factory=dict)
    springs: dict = field(default_factory=dict)
    loads: dict = field(default_factory=dict)

    def part(self, name, kg, centre=(0, 0, 0), inertia=(0, 0, 0), **more):
        tensor = np.diag(inertia) if np.ndim(inertia) == 1 else inertia
        self.parts[name] = {"kg": kg, "centre": np.array(centre, float), "inertia": 1.0 * tensor, **more}
        return self

    def joint(self, name, first, second, at, axis=Z, kind="revolute", **more):
        place = {"at": np.array(at, float), "axis": np.array(axis, float)}
        self.joints[name] = {"kind": kind, "between": [first, second], **place, **more}
        return self

    def gearbox(self, name, first, second, at=(0, 0, 0), axis=Z, **more):
        return self.joint(name, first, second, at, axis, **{"gearbox": GEARBOX} | more)

    def stage(self, name, kind, first, second, *radii, **more):
        self.couplings[name] = {"kind": kind, "joints": [first, second], **more}
        self.couplings[name] |= {"radii": mm(*radii)} if radii else {}
        return self

    def spring(self, name, first, second, ends, force_n, rate_n_per_m=0.0):
        self.springs[name] = {"between": [first, second], "ends": np.array(ends, float), "n": (force_n, rate_n_per_m)}
        return self

    def force(self, name, part, at, newtons, **more):
        self.loads[name] = {"part": part, "at": np.array(at, float), "force": np.array(newtons, float), **more}
        return self

    def couple(self, name, part, newton_metres, **more):
        self.loads[name] = {"part": part, "torque": np.array(newton_metres, float), **more}
        return self

    def moved(self, turn, shift):
        """Return it somewhere else, together with gravity."""
        new = copy.deepcopy(self)
        new.gravity = turn @ self.gravity
        for entry in (at for kind in (new.parts, new.joints, new.couplings, new.loads) for at in kind.values()):
            entry |= {key: turn @ entry[key] + shift for key in _POINTS if key in entry}
            entry |= {key: turn @ entry[key] for key in _DIRECTIONS if key in entry}
            entry |= {"inertia": turn @ entry["inertia"] @ turn.T} if "inertia" in entry else {}
        for spring in new.springs.values():
            spring["ends"] = spring["ends"] @ turn.T + shift
        return new

    def restated(self, rng):
        """Return the same machine, with all in another order and its plain joints stated from either end."""
        new = copy.deepcopy(self)
        for kind in ("parts", "joints", "couplings", "springs"):
            entries = list(getattr(new, kind).items())
            setattr(new, kind, dict(entries[at] for at in rng.permutation(len(entries))))
        for joint in (at for at in new.joints.values() if "gearbox" not in at and rng.random() < 0.5):
            joint |= {"between": joint["between"][::-1], "axis": -joint["axis"]}
        return new

    def content(self):
        kinds = {kind: getattr(self, kind) for kind in ("parts", "joints", "couplings", "springs", "loads")}
        found = {kind: {name: _written(at) for name, at in named.items()} for kind, named in kinds.items() if named}
        return {"gravity": [float(at) for at in self.gravity], **found}

    def axis(self, name="drive"):
        return axis_of(self.content(), name)

    def result(self, name="drive"):
        return self.axis(name).result

    def mechanisms(self):
        topology = Topology(cyclo_cad.read_machine(self.content()))
        families = ([Burden(topology, index) for index in family] for family in topology.families())
        return [mechanism for burdens in families for mechanism, _ in mechanisms_of(burdens)]


def _written(entry):
    found = {}
    for key, value in entry.items():
        if key == "kg":
            found["mass"] = f"{float(value)!r} kg"
        elif key == "inertia":
            found[key] = vector(value[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]], "kg m2")
        elif key == "n":
            found |= {"force": f"{float(value[0])!r} N", "rate": f"{float(value[1])!r} N/m"}
        elif key == "ends":
            found[key] = [mm(*end) for end in value]
        elif key == "axis":
            found[key] = value.tolist()
        else:
            unit = "mm" if key in _POINTS else {"force": "N", "torque": "Nm"}.get(key)
            found[key] = vector(value, unit) if unit else value
    return found


def worst(axis, size):
    """Return the largest of a size, such as `radial`, among the states that were found to be the worst."""
    return max(float(size(state.wrench)) for state in axis.loads.worst.states)


def radial(wrench):
    return math.hypot(wrench[0], wrench[1])


def tilting(wrench):
    """About the output face."""
    return math.hypot(wrench[3], wrench[4])


def thrust(wrench):
    return abs(wrench[2])


def said(result):
    return " ".join((*result.case.open_items, *result.case.warnings, *result.case.notes))


def demands(rig):
    axes = cyclo_cad.check_machine(rig.content()).axes
    return {(at.label, check.id): check.demand for at in axes for check in at.result.checks if check.demand is not None}
