"""Seeded machines of mixed kinds. Each piece is laid out in a plane of its own, on any body that is there already."""

import math
from typing import NamedTuple

import numpy as np
from cyclo_test_mechanisms import Rig, X, Y, Z, rotation, slide
from cyclo_test_rigs import move

TREES = ("direct", "housing", "hinge", "slide", "gear", "internal", "bevel", "orbit", "belt", "rack", "climb", "screw")
LOOPS = ("four-bar", "rod ends", "slider-crank", "cylinder")

_TAN = math.tan(math.radians(20))


class Touch(NamedTuple):
    """For a force f in a stage, its first body takes f x along + max(|f|, least) x apart, and f x twist."""

    point: np.ndarray
    along: np.ndarray
    apart: np.ndarray = np.zeros(3)
    twist: np.ndarray = np.zeros(3)


class Tie(NamedTuple):
    carrier: str
    bodies: tuple[str, str]
    touches: list[Touch]
    least_n: float = 0.0


class RandomMachine:
    """`closers` are the joints that a tree leaves out, and `redundant` the gearboxes in planar loops."""

    def __init__(self, seed, kinds, springs=0):
        self.rng = rng = np.random.default_rng(seed)
        self.rig, self.ties, self.closers, self.redundant = Rig(rotation(rng)[0]), [], [], []
        self.children, self.inputs, self._bodies = {}, [], ["ground"]
        for number, kind in enumerate(kinds):
            self._turn, self._shift, self._number = rotation(rng), rng.uniform(-400, 400, 3), number
            self._base = self._bodies[max(len(self._bodies) - 1 - rng.geometric(0.6) + 1, 0)]
            self._bodies.append(getattr(self, "_" + kind.replace("-", "_").replace(" ", "_"))())
        for number in range(springs):
            ends = rng.choice(["ground", *(at for at in self.rig.parts if "ball" not in at)], 2, replace=False).tolist()
            self.rig.spring(f"spring {number}", *ends, rng.uniform(-900, 900, (2, 3)), *rng.uniform((-300, 0), 600))

    def _at(self, *point):
        return self._turn @ np.array(point, float) + self._shift

    def _part(self, name, centre=None, inertia=None):
        rng, name = self.rng, f"{name} {self._number}"
        axes, moments = rotation(rng), rng.uniform(0.05, 0.1, 3)
        inertia = axes * moments @ axes.T if inertia is None else self._turn @ inertia @ self._turn.T
        self.rig.part(
            name, rng.uniform(1, 9), self._at(*rng.uniform(-200, 200, 3) if centre is None else centre), inertia
        )
        return name

    def _joint(self, name, parent, child, at, axis=Z, kind="revolute", closes=False, **more):
        name = f"{name} {self._number}"
        self.rig.joint(name, parent, child, self._at(*at), self._turn @ axis, kind, **more)
        if closes:
            self.closers.append(name)
        else:
            self.children[name] = child
        self.inputs += [name] if "moves" in more else []
        return name

    def _moves(self, kind=move, size=25):
        size, time = self.rng.uniform(0.4, 1) * size, self.rng.choice([0.75, 1.0])
        return [kind(size, time, 1 - time), kind(-size, time, 1 - time)]

    def _drive(self, parent, child, at=(0, 0, 0), axis=Z):
        return self._joint("drive", parent, child, at, axis, gearbox="F4CF-DA25-119", moves=self._moves())

    def _tie(self, carrier, bodies, touches, least_n=0.0):
        placed = [Touch(self._at(*at.point), *(self._turn @ way for way in at[1:])) for at in touches]
        self.ties.append(Tie(carrier, bodies, placed, least_n))

    def _direct(self):
        self._drive(self._base, arm := self._part("arm"))
        return arm

    def _housing(self):
        arm = self._direct()
        self.rig.joints[f"drive {self._number}"]["between"].reverse()
        return arm

    def _hinge(self):
        self._joint("hinge", self._base, arm := self._part("arm"), (0, 0, 0), moves=self._moves())
        return arm

    def _slide(self):
        self._joint(
            "slide", self._base, car := self._part("car"), (0, 0, 0), Z, "slider", moves=self._moves(slide, 300)
        )
        return car

    def _wheels(self, is_inside, orbits=False):
        own, other, z, helix = self.rng.uniform((30, 90, 20, -0.4), (60, 200, 80, 0.4))
        pinion, wheel, at = self._part("pinion"), self._part("wheel"), np.array([own, 0, z])
        far = (own - other if is_inside else own + other, 0, -30)
        hinge = self._joint("hinge", self._base, wheel, far, Z * self.rng.choice([-1, 1]))
        drive = self._drive(wheel if orbits else self._base, pinion)
        more = {"at": self._at(*at), "helix_angle": f"{math.degrees(helix)} deg"}
        self.rig.stage(f"mesh {self._number}", "gear", drive, hinge, own, other, **more)
        touch = Touch(at, Y - math.tan(helix) * Z, -X * _TAN / math.cos(helix))
        self._tie(*((wheel, (pinion, self._base)) if orbits else (self._base, (pinion, wheel))), [touch])
        return wheel

    def _gear(self):
        return self._wheels(False)

    def _internal(self):
        return self._wheels(True)

    def _orbit(self):
        return self._wheels(self.rng.random() < 0.5, orbits=True)

    def _bevel(self):
        """The cones meet at (0, 0, z + other)."""
        own, other, z = self.rng.uniform((30, 90, 20), (60, 200, 80))
        pinion, wheel, cone = self._part("pinion"), self._part("wheel"), math.atan(own / other)
        drive, hinge = self._drive(self._base, pinion), self._joint("hinge", self._base, wheel, (90, 0, z + other), X)
        self.rig.stage(f"mesh {self._number}", "gear", drive, hinge, own, other, at=self._at(own, 0, z))
        apart = -_TAN * np.array([math.cos(cone), 0, math.sin(cone)])
        self._tie(self._base, (pinion, wheel), [Touch(np.array([own, 0, z]), Y, apart)])
        return wheel

    def _belt(self):
        own, other, z, apart, tight = self.rng.uniform((30, 20, 20, 300, 0), (60, 200, 80, 600, 200))
        pulley, wheel, sine = self._part("pulley"), self._part("wheel"), (other - own) / apart
        drive, hinge = self._drive(self._base, pulley), self._joint("hinge", self._base, wheel, (apart, 0, 0))
        more = {"at": self._at(0, 0, z), "pretension": f"{tight} N"}
        self.rig.stage(f"belt {self._number}", "belt", drive, hinge, own, other, **more)
        cosine, strands = math.sqrt(1 - sine**2), []
        for side in (1, -1):
            along = np.array([cosine, side * sine, 0]) / 2
            strands.append(Touch(np.array([-own * sine, side * own * cosine, z]), side * along, along))
        self._tie(self._base, (pulley, wheel), strands, 2 * tight)
        return wheel

    def _rack(self, climbs=False):
        radius, z = self.rng.uniform((30, 20), (90, 80))
        pinion, car = self._part("pinion"), self._part("car")
        track = self._joint("track", self._base, car, (-150, 40, 0), Y, "slider")
        drive = self._drive(car if climbs else self._base, pinion)
        self.rig.stage(f"rack {self._number}", "rack", track, drive, radius, at=self._at(radius, 0, z))
        touch = Touch(np.array([radius, 0, z]), Y, -X * _TAN)
        self._tie(*((car, (pinion, self._base)) if climbs else (self._base, (pinion, car))), [touch])
        return car

    def _climb(self):
        return self._rack(climbs=True)

    def _screw(self):
        lead, screw, car = self.rng.choice([-40.0, 25.0]), self._part("screw"), self._part("car")
        drive, track = self._drive(self._base, screw), self._joint("track", self._base, car, (90, 0, 0), -Z, "slider")
        self.rig.stage(f"thread {self._number}", "screw", drive, track, lead=f"{lead} mm")
        self._tie(self._base, (screw, car), [Touch(np.zeros(3), Z, twist=-Z * lead / 1000 / math.tau)])
        return car

    def _crank(self):
        """Return the crank, and the two ends of a link from which it can turn right round."""
        crank = self._part("crank")
        drive = self._drive(self._base, crank)
        self.redundant.append(drive)
        return crank, *self.rng.uniform([(20, 60, 20), (380, 280, 0)], [(50, 90, 60), (450, 350, 90)])

    def _four_bar(self):
        (crank, first, second), rod, rocker = self._crank(), self._part("rod"), self._part("rocker")
        self._joint("pin", crank, rod, first)
        self._joint("pivot", self._base, rocker, (450, -30, 10))
        self._joint("end", rod, rocker, second, closes=True)
        return [rod, rocker][self.rng.integers(2)]

    def _rod_ends(self):
        """The rocker's axis is askew, and the rod is slender, so that its spin makes no difference."""
        (crank, first, second), rocker = self._crank(), self._part("rocker")
        along = (second - first) / np.linalg.norm(second - first)
        rod = self._part("ball rod", 0.6 * first + 0.4 * second, 0.1 * (1.0000001 * np.eye(3) - np.outer(along, along)))
        self.redundant.pop()
        self._joint("pin", crank, rod, first, kind="ball")
        self._joint("pivot", self._base, rocker, (450, -30, 10), (0.28, 0, 0.96))
        self._joint("end", rod, rocker, second, kind="ball", closes=True)
        return rocker

    def _slider_crank(self):
        (crank, first, second), rod, ram = self._crank(), self._part("rod"), self._part("ram")
        self._joint("pin", crank, rod, first)
        self._joint("guide", self._base, ram, (600, 200, 0), (0.8, 0.6, 0), "slider")
        self._joint("end", rod, ram, second, closes=True)
        return ram

    def _cylinder(self):
        (arm, first, second), tube, piston = self._crank(), self._part("tube"), self._part("piston")
        self._joint("eye", self._base, tube, second)
        self._joint("bore", tube, piston, (first + second) / 2, (second - first) * [1, 1, 0], "slider")
        self._joint("end", piston, arm, first, closes=True)
        self.rig.spring(f"gas {self._number}", tube, piston, [self._at(*second), self._at(*first)], -900, 400)
        return arm
