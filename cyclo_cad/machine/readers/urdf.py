"""A robot as a URDF states it: links with their masses, and the joints between them. Units are SI."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.machine.readers.xml_tree import MAX_BYTES, Element, parse_xml
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, tensor

MAX_LINKS = 500

# A machine file's kind for each type of joint. Nothing holds a floating link.
KINDS = {
    "revolute": "revolute",
    "continuous": "revolute",
    "prismatic": "slider",
    "fixed": "fixed",
    "planar": "planar",
    "spherical": "ball",
    "floating": "",
}

_NOWHERE = (0.0, 0.0, 0.0)
_SHAPES = ("visual", "collision")
_TOKEN_M = 0.02
_ENDLESS = 100.0  # rad or m. Larger limits stand for none


@dataclass(frozen=True, eq=False)
class Link:
    name: str
    element: Element
    body: Body | None  # in its own axes; None: it has no mass, or one of 0

    @property
    def has_matter(self) -> bool:
        """Whether anything but a mass says that it is more than a frame."""
        visible, solid = ([*(at for one in self.element.every(tag) for at in one.every("geometry"))] for tag in _SHAPES)
        is_unweighed = any(not inertial.every("mass") for inertial in self.element.every("inertial"))
        return bool(visible) or is_unweighed or not all(_is_token(shape) for at in solid for shape in at.children)


def _is_token(shape: Element) -> bool:
    """Planners want some shape on a tool's frame."""
    sizes = [*shape.numbers("size", _NOWHERE), 2 * shape.number("radius"), shape.number("length")]
    return 0 < max(sizes) <= _TOKEN_M


class Mimic(NamedTuple):
    leader: str
    multiplier: float
    offset: float


@dataclass(frozen=True, eq=False)
class UrdfJoint:
    name: str
    element: Element
    type: str
    parent: str
    child: str
    origin: Array  # in the parent's axes
    axis: Array  # in its own
    limits: tuple[float, float] | None
    speed: float  # its limit; 0: there is none
    mimic: Mimic | None

    @property
    def kind(self) -> str:
        return KINDS[self.type]

    @property
    def has_position(self) -> bool:
        return self.kind in ("revolute", "slider")

    @property
    def unit(self) -> str:
        """That of its positions in a machine file."""
        return "mm" if self.kind == "slider" else "deg"

    @property
    def scale(self) -> float:
        """From SI to that unit."""
        return 1000 if self.kind == "slider" else math.degrees(1)

    @property
    def home(self) -> float:
        """The position nearest to 0 that it can reach."""
        return min(max(0.0, self.limits[0]), self.limits[1]) if self.limits else 0.0

    def placement(self, position: float) -> Array:
        moved = np.eye(4)
        if self.kind == "slider":
            moved[:3, 3] = position * self.axis
        else:
            moved[:3, :3] = _turn(self.axis, position)
        return self.origin @ moved


@dataclass(frozen=True, eq=False)
class Robot:
    path: Path
    links: dict[str, Link]
    joints: dict[str, UrdfJoint]  # each after the one that carries it
    read: tuple[Path, ...]  # the file and its includes

    @cached_property
    def holders(self) -> dict[str, UrdfJoint]:
        """By link: the joint whose child it is."""
        return {joint.child: joint for joint in self.joints.values()}

    @cached_property
    def roots(self) -> list[str]:
        """That of the largest tree is the first."""
        tops = [self.way_to(link)[0].parent for link in self.holders]
        return sorted((link for link in self.links if link not in self.holders), key=lambda link: -tops.count(link))

    @cached_property
    def bodies(self) -> dict[str, list[str]]:
        """The links that are fixed to each other, by the first of them."""
        found = {root: [root] for root in self.roots}
        for link in self.holders:
            found.setdefault(self.body_of(link), []).append(link)
        return found

    def body_of(self, link: str) -> str:
        while link in self.holders and self.holders[link].type == "fixed":
            link = self.holders[link].parent
        return link

    def way_to(self, link: str) -> list[UrdfJoint]:
        """Return the joints from its root to a link."""
        way = []
        while link in self.holders:
            way.append(self.holders[link])
            link = way[-1].parent
        return way[::-1]

    def leader_of(self, joint: UrdfJoint) -> Mimic | None:
        """Return how a joint follows one that follows no other."""
        found, seen = joint.mimic, {joint.name}
        while found:
            if found.leader not in self.joints:
                hint = suggestion(found.leader, self.joints)
                raise joint.element.error(f"it mimics {quoted(found.leader)}, which is no joint. {hint}")
            if found.leader in seen:
                raise joint.element.error("the joints that it mimics form a cycle")
            if not (further := self.joints[found.leader].mimic):
                break
            seen.add(found.leader)
            offset = found.multiplier * further.offset + found.offset
            found = Mimic(further.leader, found.multiplier * further.multiplier, offset)
        return found

    def positions(self, given: Mapping[str, float]) -> dict[str, float]:
        """Return those of all joints, with the rest at home or following their leaders."""
        found = {name: given.get(name, joint.home) for name, joint in self.joints.items()}
        for name, joint in self.joints.items():
            if (mimic := self.leader_of(joint)) and name not in given:
                found[name] = mimic.multiplier * found[mimic.leader] + mimic.offset
        return found

    def frames(self, positions: Mapping[str, float]) -> dict[str, Array]:
        found: dict[str, Array] = {root: np.eye(4) for root in self.roots}
        for name, joint in self.joints.items():
            found[joint.child] = found[joint.parent] @ joint.placement(positions[name])
        return found


def read_robot(path: Path, packages: Sequence[Path] = (), arguments: Mapping[str, str] | None = None) -> Robot:
    root, read = parse_xml(files.read_text(path, MAX_BYTES), str(path)), [path]
    if path.suffix.lower() == ".xacro":
        from cyclo_cad.machine.readers.xacro import expanded  # late, as few files need a process

        root, read = expanded(path, packages, arguments or {})
    elif arguments or packages:
        raise InputError(f"{path}: only a file whose name ends in .xacro takes arguments and packages")
    for element in root.walk():
        if element.tag.startswith("xacro:"):
            raise element.error("this is xacro, which is expanded only in a file whose name ends in .xacro")
    if root.tag != "robot":
        raise root.error("this is no URDF, which starts with <robot>")
    if not root.every("link"):
        raise root.error("the robot has no link. If this file only defines macros, give the one that calls them")
    for tag in ("link", "joint"):
        if len(root.every(tag)) > MAX_LINKS:
            raise root.every(tag)[MAX_LINKS].error(f"there are more than the limit of {MAX_LINKS} {tag}s")
    links = _by_name([_link(element) for element in root.every("link")])
    joints = _by_name([_joint(element, links) for element in root.every("joint")])
    return Robot(path, links, {joint.name: joint for joint in _outwards(links, joints)}, tuple(dict.fromkeys(read)))


_Named = TypeVar("_Named", Link, UrdfJoint)


def _by_name(entries: list[_Named]) -> dict[str, _Named]:
    found: dict[str, _Named] = {}
    for entry in entries:
        if (first := found.setdefault(entry.name, entry)) is not entry:
            raise entry.element.error(f"this name is given twice, first on line {first.element.line}")
    return found


def _outwards(links: Mapping[str, Link], joints: Mapping[str, UrdfJoint]) -> Iterator[UrdfJoint]:
    holders: dict[str, UrdfJoint] = {}
    held: dict[str, list[UrdfJoint]] = defaultdict(list)
    for joint in joints.values():
        if (first := holders.setdefault(joint.child, joint)) is not joint:
            raise joint.element.error(
                f"{quoted(joint.child)} is the child of {quoted(first.name)} too, so the links form a cycle. A URDF is "
                "a tree; close a loop with a joint in the machine file"
            )
        held[joint.parent].append(joint)
    waiting = [joint for link in links if link not in holders for joint in held[link]][::-1]
    while waiting:
        yield (joint := waiting.pop())
        del holders[joint.child]
        waiting += held[joint.child][::-1]
    for link in holders:  # no root leads to these
        seen = []
        while link not in seen:
            seen.append(link)
            link = holders[link].parent
        cycle = ", ".join(map(quoted, seen[seen.index(link) :][:10]))
        raise holders[link].element.error(f"the links form a cycle: {cycle}")


def _link(element: Element) -> Link:
    name, inertial = element.text("name"), element.optional("inertial")
    if strays := element.every("mass") + element.every("inertia"):
        raise strays[0].error("this belongs inside <inertial>")
    if (mass := inertial and inertial.optional("mass")) and "value" not in mass.attributes:
        raise mass.error('write it as in <mass value="5"/>')
    if not (inertial and mass and (mass_kg := mass.number("value"))):
        return Link(name, element, None)
    if mass_kg < 0:
        raise mass.error("a mass cannot be negative")
    inertia = inertial.optional("inertia")
    moments = [inertia.number(f"i{axes}") if inertia else 0.0 for axes in ("xx", "yy", "zz", "xy", "xz", "yz")]
    frame = _origin(inertial)
    return Link(name, element, Body(mass_kg, frame[:3, 3], frame[:3, :3] @ tensor(*moments) @ frame[:3, :3].T))


def _joint(element: Element, links: Mapping[str, Link]) -> UrdfJoint:
    name, joint_type = element.text("name"), element.text("type")
    if joint_type not in KINDS:
        raise element.error(f"the type {quoted(joint_type)} is not known. {suggestion(joint_type, KINDS)}")
    parent, child = ends = [element.required(tag).text("link") for tag in ("parent", "child")]
    for link in ends:
        if link not in links:
            raise element.error(f"there is no link {quoted(link)}. {suggestion(link, links)}")
    has_position = KINDS[joint_type] in ("revolute", "slider")
    direction = element.optional("axis") if has_position or joint_type == "planar" else None
    axis = np.array(direction.numbers("xyz", (1.0, 0.0, 0.0)) if direction else (1.0, 0.0, 0.0))
    if direction and np.linalg.norm(axis) < 1e-9:
        raise direction.error("a direction cannot be 0 0 0")
    limit, mimic = (element.optional(tag) if has_position else None for tag in ("limit", "mimic"))
    return UrdfJoint(
        name,
        element,
        joint_type,
        parent,
        child,
        _origin(element),
        axis / np.linalg.norm(axis),
        _limits(limit) if limit and joint_type != "continuous" else None,
        max(limit.number("velocity", most=math.inf), 0.0) if limit else 0.0,
        Mimic(mimic.text("joint"), mimic.number("multiplier", 1.0), mimic.number("offset")) if mimic else None,
    )


def _limits(limit: Element) -> tuple[float, float] | None:
    """Exporters write 0 and 0 where nobody has set any."""
    lower, upper = (limit.number(end, most=math.inf) for end in ("lower", "upper"))
    if lower > upper:
        raise limit.error("'lower' is more than 'upper'")
    return (lower, upper) if 0 < max(abs(lower), abs(upper)) <= _ENDLESS else None


def _origin(owner: Element) -> Array:
    frame = np.eye(4)
    if origin := owner.optional("origin"):
        for key in origin.attributes:
            if key not in ("xyz", "rpy"):
                raise origin.error(f"{quoted(key)} is not read; give the place as 'xyz' and 'rpy'")
        roll, pitch, yaw = map(_turn, np.eye(3), origin.numbers("rpy", _NOWHERE))
        frame[:3, :3], frame[:3, 3] = yaw @ pitch @ roll, origin.numbers("xyz", _NOWHERE)
    return frame


def _turn(axis: Array, angle: float) -> Array:
    across = np.cross(np.eye(3), axis)
    return np.eye(3) + math.sin(angle) * across + (1 - math.cos(angle)) * across @ across
