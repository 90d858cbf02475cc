"""What a linkage is made of: plain data in world coordinates, as drawn, where every coordinate is 0.

Each link has one coordinate, in radians or metres. A joint with several freedoms is a row of links without mass. A loop
is closed by such a row whose last link is welded to the body on the other side, so every joint has its coordinates.
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND


class Member(NamedTuple):
    parent: int  # an earlier link, or GROUND
    frame: Array  # it turns about its Z axis, or slides along it
    slides: bool = False


Members = Mapping[int, Member]


class Weld(NamedTuple):
    first: int
    second: int
    point_m: Array


class Contact(NamedTuple):
    """What a stage does to one of its two wheels. A wrench is the force, then the couple about the point."""

    link: int
    point_m: Array  # fixed in the stage's carrier, as the wrenches are
    per_force: Array  # for 1 N that is passed on
    per_pull: Array  # for 1 N of that force's size, or of the least pull if that is more
    per_loss: Array  # for 1 N that is lost


class Stage(NamedTuple):
    label: str
    links: tuple[int, int]  # whose coordinates it ties; the first is on the side of the drive
    rates: tuple[float, float]  # the coordinates times these add up to 0
    carrier: int
    contacts: tuple[Contact, Contact]
    least_pull_n: float = 0.0
    efficiency: float = 1.0


class Pin(NamedTuple):
    """A joint in a loop."""

    link: int  # the last of its row
    point_m: Array
    holders: tuple[int, ...]  # the point is midway between where these links take it


class Sharing(NamedTuple):
    """Redundant loops that share joints, and a gearbox. A way says how each pin yields to force and to moment."""

    welds: tuple[int, ...]  # by their place in the cluster
    spare: int  # the number of forces that they can carry without any load
    pins: tuple[Pin, ...]
    ways: Array  # (ways, pins, 2)
    kindest: Array  # (1, pins, 2): the gearboxes yield
    is_drawn: bool = False  # by lot, as there are too many ways to try them all


class Cluster(NamedTuple):
    """Links that loops and stages tie together. One that is neither input nor passive stays as drawn."""

    links: tuple[int, ...]
    inputs: tuple[int, ...]
    passive: tuple[int, ...]
    size_m: float  # makes lengths and angles comparable
    welds: tuple[Weld, ...] = ()
    stages: tuple[Stage, ...] = ()
    sharings: tuple[Sharing, ...] = ()
    helpers: tuple[tuple[int, int, float], ...] = ()  # a passive link, an input, and its torque for 1 Nm of that one


class Tension(NamedTuple):
    """A spring."""

    label: str
    links: tuple[int, int]
    ends_m: Array  # (2, 3)
    force_n: float  # its pull as drawn
    rate_n_per_m: float


class Friction(NamedTuple):
    label: str
    link: int
    size: float  # Nm or N


class Output(NamedTuple):
    """An axis: a coordinate that is given, and the place at which its load is wanted."""

    link: int
    frame: Array
    sense: float = 1.0  # the link's coordinate for 1 of the axis's
    share: float = 1.0  # of the link's torque
    supports_m: tuple[float, ...] = ()  # further bearings, along Z
    takes_thrust: bool = True
    depth_m: float = 0.0  # its bearing's centre lies this far along -Z
    pull_weight: float = 1.0  # how much worse a thrust along +Z is than one along -Z
    process: tuple[int, float] | None = None  # where its process load acts, and its size there; None: on its own link


class Layout(NamedTuple):
    members: Members  # in the order of their numbers
    outputs: tuple[Output, ...]
    clusters: tuple[Cluster, ...] = ()
    tensions: tuple[Tension, ...] = ()
    frictions: tuple[Friction, ...] = ()


def ancestry(members: Members, link: int) -> list[int]:
    """Return this link and those between it and the ground."""
    found = []
    while link in members:
        found.append(link)
        link = members[link].parent
    return found


def beyond(members: Members, links: set[int]) -> set[int]:
    """Return these links and all that ride on them."""
    found = set(links) - {GROUND}
    for link, member in members.items():
        if member.parent in found:
            found.add(link)
    return found


def geared(stages: Sequence[Stage], link: int) -> dict[int, float]:
    """Return the links that stages alone tie to this one, each with its coordinate for 1 of this one's."""
    found = {link: 1.0}
    for stage, (own, other) in itertools.product([*stages] * len(stages), ((0, 1), (1, 0))):
        if stage.links[own] in found:
            found.setdefault(stage.links[other], -found[stage.links[own]] * stage.rates[own] / stage.rates[other])
    return found
