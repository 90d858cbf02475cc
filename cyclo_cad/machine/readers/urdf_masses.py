"""What a URDF's masses are worth. Most files lack them, and many have figures that only keep a simulator running."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.readers.urdf import Robot
from cyclo_cad.mechanics.mass import Body, is_inertia
from cyclo_cad.units import format_number

_TOKEN_KG = 0.001
_MANY = 3  # links that are alike by more than chance
_DENSEST = 20_000.0  # kg/m3, as tungsten
_HEAVIEST_KG = 10_000.0
_LONGEST_M = 50.0
_ARM_AXES = 4
_ARM_KG_PER_M2 = (2.0, 200.0)  # an arm's mass over the square of its length


class Masses:
    """Each link is weighed, unknown, or a frame without matter. `stated` are those that the machine file weighs."""

    def __init__(self, robot: Robot, stated: Collection[str]) -> None:
        self.robot, self.stated, self.file = robot, stated, robot.path.name
        self.moving = [link for first, links in robot.bodies.items() if first in robot.holders for link in links]
        self.given = {name: link.body for name, link in robot.links.items() if link.body}
        self._placeholders = self._filled_in()
        self._real = {name for name, body in self.given.items() if body.mass_kg > _TOKEN_KG} - self._placeholders
        self.unknown = {name: self._lack(name) for name in robot.links if self._is_unknown(name)}  # with the reason
        self.weighed = {name: _possible(body) for name, body in self.given.items() if name not in self.unknown}
        for name in self.weighed.keys() & {*stated} - self._real:  # a placeholder's centre is one too
            del self.weighed[name]
        self.frames = robot.links.keys() - self.weighed.keys() - self.unknown.keys() - {*stated}
        self._used = {name: body for name, body in self.weighed.items() if name in self._real and name not in stated}

    def _filled_in(self) -> set[str]:
        """Return the links that have one and the same ball at their origin."""
        alike = defaultdict(set)
        for name, body in self.given.items():
            if not body.centre_m.any() and np.allclose(body.inertia_kgm2, body.inertia_kgm2[0, 0] * np.eye(3), atol=0):
                alike[body.mass_kg, body.inertia_kgm2[0, 0]].add(name)
        found = (names for (kg, _), names in alike.items() if kg > _TOKEN_KG and len(names & {*self.moving}) >= _MANY)
        return set().union(*found)

    def _is_unknown(self, name: str) -> bool:
        robot = self.robot
        if name in self._real or name in self.stated:
            return False
        if name in self._placeholders or (robot.links[name].has_matter and not self._is_weighed_beside(name)):
            return True
        is_first = name in robot.holders and name in robot.bodies
        return is_first and not any(
            link in self._real or link in self.stated or link in self._placeholders or robot.links[link].has_matter
            for link in robot.bodies[name]
        )

    def _is_weighed_beside(self, name: str) -> bool:
        """Some files keep a link's mass in a bare link that is fixed to it, at its origin or named after it."""
        for joint in (at for at in self.robot.joints.values() if at.type == "fixed" and name in (at.parent, at.child)):
            other = joint.parent if name == joint.child else joint.child
            is_its_own = other.startswith(name) or not joint.origin[:3, 3].any()
            if is_its_own and other in self._real and not self.robot.links[other].has_matter:
                return True
        return False

    def _lack(self, name: str) -> str:
        if body := self.given.get(name):
            return f"only a placeholder of {body.mass_kg:g} kg in {self.file}"
        return f"no mass in {self.file}"

    def total(self) -> str:
        weighed = {name: body.mass_kg for name, body in self.weighed.items() if name not in self.stated}
        moving_kg = sum(weighed.get(name, 0.0) for name in self.moving)
        total_kg = format_number(sum(weighed.values()))
        text = f"{self.file} gives {total_kg} kg, of which {format_number(moving_kg)} kg move"
        clauses = [text if weighed else f"{self.file} gives no mass"]
        if self.unknown:
            clauses.append(f"the mass of {_links(len(self.unknown))} is unknown")
        if self.stated:
            clauses.append(f"the machine file weighs {_links(len(self.stated))} itself")
        return f"{'; '.join(clauses)}."

    def warnings(self, with_own_inertia: Collection[str]) -> Iterator[str]:
        """`with_own_inertia` are the links whose inertia the machine file gives."""
        robot, moving = self.robot, {name: self._used[name] for name in self.moving if name in self._used}
        length_m = max(map(self._length_m, robot.links))
        if length_m > _LONGEST_M:
            yield f"The robot of {self.file} is {format_number(length_m)} m long. A URDF's lengths are in metres."
        yield from self._of_total(length_m)
        inertias = {name: self.given[name] for name in moving if name not in with_own_inertia}
        size_m = max(length_m, 1.0)
        suspects = {
            "weigh over 10 t each": [name for name, body in self._used.items() if body.mass_kg > _HEAVIEST_KG],
            "all weigh the same": [*moving] if _are_alike([body.mass_kg for body in moving.values()]) else [],
            "have their centre further from their joint than the robot is long": [
                name for name, body in moving.items() if np.linalg.norm(body.centre_m) > 2 * size_m
            ],
            "have an inertia that no body has, and count as point masses": [
                name for name, body in inertias.items() if not is_inertia(body.inertia_kgm2)
            ],
            "have too much mass for their inertia, even if they were solid tungsten": [
                name for name, body in inertias.items() if _least_density(body) > _DENSEST
            ],
            "have the inertia of something larger than the robot": [
                name for name, body in inertias.items() if body.inertia_kgm2.trace() > 2 * body.mass_kg * size_m**2
            ],
            "all have the same inertia": (
                [*inertias] if _are_alike([body.inertia_kgm2.trace() for body in inertias.values()]) else []
            ),
        }
        for fault, names in suspects.items():
            if names:
                yield f"Check these links of {self.file}, which {fault}: {few(map(quoted, names))}."

    def _of_total(self, length_m: float) -> Iterator[str]:
        axes = max(sum(joint.kind == "revolute" for joint in self.robot.way_to(link)) for link in self.robot.links)
        if axes < _ARM_AXES or not self._used or not 0 < length_m <= _LONGEST_M:
            return
        total_kg, (least, most) = sum(body.mass_kg for body in self._used.values()), _ARM_KG_PER_M2
        is_whole = not self.stated and self.unknown.keys().isdisjoint(self.moving)
        if (is_heavy := total_kg > most * max(length_m, 1.0) ** 2) or (is_whole and total_kg < least * length_m**2):
            yield (
                f"{format_number(total_kg)} kg is unusually {'heavy' if is_heavy else 'light'} for an arm that is "
                f"{length_m:.2g} m long. Compare the masses of {self.file} with the data sheet."
            )

    def _length_m(self, link: str) -> float:
        """From the robot's base, wherever in the world that stands."""
        way = self.robot.way_to(link)
        start = next((at for at, joint in enumerate(way) if joint.type != "fixed"), len(way))
        return math.fsum(np.linalg.norm(joint.origin[:3, 3]) for joint in way[start:])


def _links(count: int) -> str:
    return f"{count} link{'s' if count > 1 else ''}"


def _are_alike(figures: list[float]) -> bool:
    return len(figures) >= _MANY and len(set(figures)) == 1 and figures[0] > 0


def _possible(body: Body) -> Body:
    return body if is_inertia(body.inertia_kgm2) else replace(body, inertia_kgm2=np.zeros((3, 3)))


def _least_density(body: Body) -> float:
    """Of all bodies with one mass and inertia, an ellipsoid has the most volume. 0: the inertia tells nothing."""
    moments = np.linalg.eigvalsh(body.inertia_kgm2)
    squares = 5 * (moments.sum() / 2 - moments) / body.mass_kg  # of its half axes
    is_told = squares.min() > 1e-3 * squares.max() > 0  # a rod or a plate is often given without its thickness
    return body.mass_kg / (4 / 3 * math.pi * math.sqrt(squares.prod())) if is_told else 0.0
