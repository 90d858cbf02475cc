"""One clash that was found, and how sure it is."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from cyclo_cad.machine.clashes.neighbours import Pair
from cyclo_cad.machine.clashes.rooms import Room
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import Block
from cyclo_cad.mechanics.collisions import Hit


class Kind(IntEnum):
    """The gravest first."""

    CERTAIN = 0
    UNREFUTED = 1  # the work ran out before an end of the uncertainties was found that clears it
    ESTIMATED = 2  # it rests on estimated dimensions
    UNSTATED = 3  # in a pose that no stated range or move passes through
    UNPLACED = 4  # the neighbour may be no part, or may ride elsewhere
    ROUGH = 5  # only with a simple outline around the true shape
    UNDRILLED = 6  # the part has no pilot or opening yet
    DOUBLE = 7  # the shape may be the gearbox itself


class Clash(NamedTuple):
    kind: Kind
    pair: Pair
    hit: Hit
    block: Block


def motors_room(pair: Pair) -> Room | None:
    """Return the room whose motor the neighbour is."""
    room = pair.neighbour.room
    return room if room and pair.neighbour.shape.name != room.name else None


def turned_back(clash: Clash, pose: Array) -> Array:
    matrix = clash.pair.way.path.matrix(pose)
    return (clash.hit.point - matrix[:3, 3]) @ matrix[:3, :3]


def part_name(pair: Pair) -> str:
    """Return the neighbour's name as a part. A gearbox is known by its housing."""
    shape, room = pair.neighbour.shape, pair.neighbour.room
    return room.drive.housing if room and shape.name == room.name else shape.name
