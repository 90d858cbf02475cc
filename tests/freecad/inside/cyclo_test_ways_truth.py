"""The machine that is built in many ways, and its loads. Nothing here comes from the product or from FreeCAD.

Lengths are in mm. Y points up and both axes run along Z, so a point's place in the plane is a complex number.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

G = 9.80665
DENSITY = {"steel": 7900, "aluminium": 2700}  # kg/m3, as on FreeCAD's generic cards
MOVE_S, DWELL_S = 1.0, 2.0


class Box(NamedTuple):
    corner: tuple
    size: tuple

    def halves(self):
        (x, y, z), (length, *section) = self
        return [Box((start, y, z), (length / 2, *section)) for start in (x, x + length / 2)]


class Piece(NamedTuple):
    box: Box
    material: str
    holder: str
    axis: str  # the last one that moves it


class Axis(NamedTuple):
    designation: str
    x: float
    z: tuple  # its two mating faces; the second is the driven one
    stroke_deg: float
    kilograms: float
    radius: float  # of a disc that stands for it
    centre: float  # of gravity of its model, behind the output face
    pivot: float  # l1 - a, behind the output face
    rated_nm: float
    peak_nm: float
    moment_nm: float

    def behind_output(self, depth, flange_fixed):
        return self.z[0] + depth if flange_fixed else self.z[1] - depth


# Catalogue of 2021, Tables DA-1, DA-2, DA-3, DA-14 and DA-18.
AXES = {
    "Shoulder": Axis("F4CF-DA25-119", 0, (-78, 0), 45, 7.6, 70, 40.3, 108.5, 571, 1029, 1660),
    "Elbow": Axis("F4CF-DA15-119", 500, (30, 101), 30, 4.7, 60, 36.5, 95.1, 340, 613, 883),
}
# Each box at a gearbox ends 25 mm from the axis. It thus clears the input shaft, whichever way round the gearbox is.
BASE = Box((-200, -625, -278), (400, 600, 200))
PIECES = {
    "Boom": Piece(Box((25, -50, 0), (450, 100, 30)), "steel", "Shoulder", "Shoulder"),
    "Ballast": Piece(Box((240, -45, 30), (140, 90, 110)), "steel", "Boom", "Shoulder"),
    "Jib": Piece(Box((525, -40, 101), (375, 80, 60)), "aluminium", "Elbow", "Elbow"),
    "Wrist": Piece(Box((900, -60, 141), (80, 120, 120)), "steel", "Jib", "Elbow"),
    "Gripper": Piece(Box((980, -50, 151), (120, 100, 100)), "aluminium", "Wrist", "Elbow"),
}


class Figures(NamedTuple):
    peak_torque: float
    output_moment: float
    verdict: str


def kilograms(box, material):
    return math.prod(box.size) * DENSITY[material] / 1e9


def figures(materials, flange_fixed, ramp_s, points=()):
    """Return each axis's Figures. `materials` has those of each piece's halves; `points` names the point masses."""
    mass, place, height, link = _particles(materials, flange_fixed, points)
    angle, speed, acceleration, duration = _motion(ramp_s)
    first, second = (math.radians(axis.stroke_deg) for axis in AXES.values())
    elbow = AXES["Elbow"].x / 1e3

    def swing(lever, stroke):
        at = lever * np.exp(1j * stroke * angle)
        return at, at * (1j * stroke * acceleration - (stroke * speed) ** 2)

    upper_at, upper_rate = swing(np.where(link == 2, elbow, place), first)
    fore_at, fore_rate = swing(np.where(link == 2, place - elbow, 0), first + second)
    force = mass * (upper_rate + fore_rate + 1j * G)
    found = {}
    for number, (name, lever) in enumerate({"Shoulder": upper_at + fore_at, "Elbow": fore_at}.items(), 1):
        axis, carried = AXES[name], force * (link >= number)
        pivot = axis.behind_output(axis.pivot, name in flange_fixed)
        torque = np.abs((lever.conj() * carried).imag.sum(axis=1))
        moment = np.abs((carried * (height - pivot / 1e3)).sum(axis=1))
        mean = np.average(torque**3, weights=np.abs(speed * duration)[:, 0]) ** (1 / 3)
        input_rpm = 120 * axis.stroke_deg / 6 / MOVE_S
        # The peak torque must be the only check that can fail.
        assert mean < 0.9 * axis.rated_nm * (600 / max(600, input_rpm)) ** 0.3 and moment.max() < axis.moment_nm / 2
        found[name] = Figures(torque.max(), moment.max(), "pass" if torque.max() <= axis.peak_nm else "fail")
    return found


def ramp_for(materials, flange_fixed, utilisation):
    """Return the ramp time that loads the shoulder to this share of its peak rating."""
    # The peak is linear in the acceleration, which is 1 / (ramp x (move - ramp)).
    ramps = (0.05, 0.1)
    (fast, slow) = (figures(materials, flange_fixed, ramp)["Shoulder"].peak_torque for ramp in ramps)
    high, low = (1 / (ramp * (MOVE_S - ramp)) for ramp in ramps)
    wanted = low + (high - low) * (utilisation * AXES["Shoulder"].peak_nm - slow) / (fast - slow)
    return round((MOVE_S - math.sqrt(MOVE_S**2 - 4 / wanted)) / 2, 5)


def _particles(materials, flange_fixed, points):
    """Eight points at the Gauss points of a box have its mass, centre and inertia."""
    bodies = []
    for name, of_halves in materials.items():
        piece = PIECES[name]
        for half, material in zip(piece.box.halves(), of_halves, strict=True):
            box = Box(np.add(piece.box.corner, np.divide(piece.box.size, 2)), (0, 0, 0)) if name in points else half
            bodies.append((box, kilograms(half, material), 1 + (piece.axis == "Elbow")))
    for number, (name, axis) in enumerate(AXES.items()):
        side = axis.radius * math.sqrt(3)  # of the square with a circle's inertia
        box = Box(
            (axis.x - side / 2, -side / 2, axis.behind_output(axis.centre, name in flange_fixed)), (side, side, 0)
        )
        bodies.append((box, axis.kilograms, number + (name in flange_fixed)))  # a gearbox goes with its housing
    shares = 0.5 + np.array(list(itertools.product((-1, 1), repeat=3))) / math.sqrt(12)
    x, y, z = np.concatenate([box.corner + shares * box.size for box, _, _ in bodies]).T / 1e3
    mass, link = np.repeat([(kg / 8, link) for _, kg, link in bodies], 8, axis=0).T
    return mass, x + 1j * y, z, link


def _motion(ramp_s, steps=20):
    """Return columns of angle, speed, acceleration and time step for a stroke of 1, out and back."""
    top = 1 / (MOVE_S - ramp_s)
    rows, angle, speed = [], 0.0, 0.0
    for sense in (1, -1):
        for length, change in ((ramp_s, top), (MOVE_S - 2 * ramp_s, 0), (ramp_s, -top)):
            rate = sense * change / length
            for time in np.linspace(0, length, steps):
                rows.append((angle + speed * time + rate * time**2 / 2, speed + rate * time, rate, length / steps))
            angle, speed = rows[-1][:2]
    return np.array(rows).T[:, :, None]
