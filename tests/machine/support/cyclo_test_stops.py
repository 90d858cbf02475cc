"""Random machines, and their emergency stops simulated in MuJoCo. The simulation uses nothing of the product.

A brake is the joint's dry friction, and a rotor its armature. An axis that stops in a given time has so large an
armature that only its motor moves it.
"""

import math
from typing import NamedTuple

import mujoco
import numpy as np
from cyclo_test_rigs import G, mm, vector
from mujoco import rollout

GEARBOX, RATIO, GEARBOX_KGM2, DEPTH_M = "F4CF-DA25-119", 119, 2.8e-4, 0.1085  # Tables DA-1 and DA-14
CYCLE_S = 3.0
SPARE_NM = 10  # a light wrist must still stop its gearbox's input
UNYIELDING_KGM2 = 1e7


class Axis(NamedTuple):
    at: np.ndarray
    along: np.ndarray
    kg: float
    centre: np.ndarray
    inertia: np.ndarray  # principal, in the world's axes
    angle: float  # out and back, each from the start of a half of the cycle
    time_s: float
    ramp_s: float
    by: str  # brake, drive, both or time
    stop_s: float
    brake_nm: float
    peak_nm: float
    rotor_kgm2: float

    @property
    def stopping_nm(self):
        return RATIO * (self.brake_nm * (self.by != "drive") + self.peak_nm * (self.by != "brake"))


def random_axes(seed, count):
    """An arm that tapers. Each motor holds from 1.2 to 3 times the most that the weights beyond it can give."""
    rng, axes = np.random.default_rng(seed), []
    reaches = rng.normal(size=(count, 3)) * rng.uniform(0.1, 0.35, (count, 1)) * 0.8 ** np.arange(count)[:, None]
    places = np.vstack([np.zeros(3), np.cumsum(reaches, axis=0)])
    centres = places[:-1] + reaches * rng.uniform(0.3, 0.9, (count, 1)) + rng.normal(0, 0.02, (count, 3))
    masses = rng.uniform(10, 60, count) * 0.7 ** np.arange(count)
    kinds = rng.choice(["brake", "drive", "both", "time"], count if seed % 2 else 1).repeat(1 if seed % 2 else count)
    for at in range(count):
        along = np.eye(3)[rng.integers(3)] if rng.random() < 0.6 else rng.normal(size=3)
        levers = np.cumsum([0, *np.linalg.norm(reaches[at:-1], axis=1)])
        levers = levers + np.linalg.norm(centres[at:] - places[at:-1], axis=1)
        brake_nm, peak_nm = rng.uniform(1.2, 3, 2) * (G * masses[at:] @ levers + SPARE_NM) / RATIO
        time_s = rng.uniform(0.6, 1.4)
        axes.append(
            Axis(
                places[at],
                along / np.linalg.norm(along),
                masses[at],
                centres[at],
                masses[at] * rng.uniform(0.006, 0.012, 3),
                math.radians(rng.uniform(30, 150) * rng.choice([-1, 1])),
                time_s,
                time_s * rng.uniform(0.15, 0.5),
                str(kinds[at]),
                rng.uniform(0.04, 0.3),
                brake_nm,
                peak_nm,
                rng.uniform(0.1, 1.5) * (masses[at:] @ levers**2) / RATIO**2,
            )
        )
    return axes


def machine_of(axes):
    parts, joints = {}, {}
    for number, axis in enumerate(axes):
        inertia = vector(axis.inertia, "kg m2")
        parts[f"link{number}"] = {"mass": f"{axis.kg} kg", "centre": mm(*1000 * axis.centre), "inertia": inertia}
        parts[f"J{number}.housing"] = {"mass": "0 kg"}
        timing = {"time": f"{axis.time_s} s", "ramp": f"{axis.ramp_s} s", "dwell": f"{CYCLE_S / 2 - axis.time_s} s"}
        joints[f"J{number}"] = {
            "between": [f"link{number - 1}" if number else "ground", f"link{number}"],
            "at": mm(*1000 * axis.at),
            "axis": axis.along.tolist(),
            "gearbox": GEARBOX,
            "moves": [timing | {"angle": f"{sign * axis.angle} rad"} for sign in (1, -1)],
            "emergency_stop": {"time": f"{axis.stop_s} s"} if axis.by == "time" else {"by": axis.by},
            "motor": {
                "brake_torque": f"{axis.brake_nm} Nm",
                "peak_torque": f"{axis.peak_nm} Nm",
                "inertia": f"{axis.rotor_kgm2} kg m2",
            },
        }
    return {"parts": parts, "joints": joints}


def simulated(axes, starts=60, step_s=5e-4):
    """Return each axis's largest torque and tilting moment, over stops from evenly spread instants and ramps' ends."""
    model, longest_s = _model(axes, step_s), 0.1
    corners = [
        half + at for axis in axes for half in (0, CYCLE_S / 2) for at in (axis.ramp_s, axis.time_s - axis.ramp_s)
    ]
    times = [*np.linspace(0, CYCLE_S, starts, endpoint=False), *corners]
    timed, data, worst = np.array([axis.by == "time" for axis in axes]), mujoco.MjData(model), np.zeros((2, len(axes)))
    stop_s = np.array([axis.stop_s for axis in axes])
    for time_s in times:
        angles, speeds = np.array([_state(axis, time_s) for axis in axes]).T
        state, elapsed_s = np.concatenate([[0], angles, speeds]), 0.0
        while True:
            clock = elapsed_s + step_s * np.arange(round(longest_s / step_s))[:, None]
            pushes = -UNYIELDING_KGM2 * timed * speeds / stop_s * np.clip((stop_s - clock) / step_s, 0, 1)
            states, sensed = rollout.rollout(model, data, state, pushes)
            couples = sensed.reshape(-1, len(axes), 3)
            found = np.abs(couples[..., 2]), np.hypot(couples[..., 0], couples[..., 1])
            worst, state, elapsed_s = np.maximum(worst, np.max(found, axis=1)), states[0, -1], elapsed_s + longest_s
            if np.where(timed, elapsed_s > stop_s, np.abs(state[1 + len(axes) :]) < 1e-3).all():
                break
            assert elapsed_s < 10, "the brakes do not stop it"
    return worst


def _state(axis, time_s):
    back, into = divmod(time_s, CYCLE_S / 2)
    into, top = min(into, axis.time_s), axis.angle / (axis.time_s - axis.ramp_s)
    rising, falling = min(into, axis.ramp_s), max(into - axis.time_s + axis.ramp_s, 0)
    angle = top * (into - rising + (rising**2 - falling**2) / (2 * axis.ramp_s))
    speed = top * (rising - falling) / axis.ramp_s
    return (axis.angle - angle, -speed) if back else (angle, speed)


def _model(axes, step_s):
    def words(numbers):
        return " ".join(repr(float(number)) for number in numbers)

    bodies = motors = sensors = ""
    for number, axis in enumerate(axes):
        armature, friction = RATIO**2 * (axis.rotor_kgm2 + GEARBOX_KGM2), axis.stopping_nm
        if axis.by == "time":
            armature, friction = UNYIELDING_KGM2, 0
        bodies += f"""<body>
            <inertial pos="{words(axis.centre)}" mass="{axis.kg}" diaginertia="{words(axis.inertia)}"/>
            <joint name="j{number}" pos="{words(axis.at)}" axis="{words(axis.along)}" armature="{armature}"
                frictionloss="{friction}" solreffriction="{2 * step_s} 1" solimpfriction="0.9999 0.9999 0.001"/>
            <site name="s{number}" pos="{words(axis.at - DEPTH_M * axis.along)}" zaxis="{words(axis.along)}"/>"""
        motors += f'<motor joint="j{number}"/>'
        sensors += f'<torque site="s{number}"/>'
    return mujoco.MjModel.from_xml_string(
        f"""<mujoco><option timestep="{step_s}" gravity="0 0 {-G}" tolerance="0" iterations="20"/>
        <worldbody>{bodies}{"</body>" * len(axes)}</worldbody>
        <actuator>{motors}</actuator><sensor>{sensors}</sensor></mujoco>"""
    )
