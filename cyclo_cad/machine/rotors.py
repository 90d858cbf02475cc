"""What spins before a gearbox: the parts on its input shaft, and those on the motor of a stage that turns it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from cyclo_cad.machine.model import WORLD, Joint, Machine

Pair = frozenset[str]


def motor_joints(machine: Machine) -> list[Joint]:
    return [joint for joint in machine.joints if joint.name in machine.in_input_stages and joint.kind != "fixed"]


def rotors_of(machine: Machine) -> dict[str, frozenset[str]]:
    """Return the places that spin, by a drive's input or a motor's joint. One that is also held otherwise is absent."""
    inputs = [drive for drive in machine.drives if drive.input in machine.jointed]
    if not (motors := motor_joints(machine)) and not inputs:
        return {}
    held = {WORLD}.union(*({drive.housing, drive.output} for drive in machine.drives))
    bearings = {frozenset((drive.input, drive.housing)) for drive in inputs}
    fixed = [frozenset(joint.parts) for joint in machine.joints if joint.kind == "fixed"]
    fixed = [pair for pair in fixed if pair not in bearings]
    found = {drive.input: spun for drive in inputs if not (spun := _reached(drive.input, fixed)) & held}
    held = held.union(*(drive.carries for drive in machine.drives))
    for motor in motors:
        first, second = (_reached(part, fixed) for part in motor.parts)
        others = [pair for at in machine.joints if not ((pair := frozenset(at.parts)) & first and pair & second)]
        free = [side for side in (first, second) if first != second and not _reached(min(side), others) & held]
        if len(free) == 1:
            found[motor.name] = free[0]
    return found


def _reached(start: str, pairs: Iterable[Pair]) -> frozenset[str]:
    beside: dict[str, set[str]] = defaultdict(set)
    for pair in pairs:
        for place in pair:
            beside[place] |= pair
    found, waiting = {start}, [start]
    while waiting:
        waiting += (new := beside[waiting.pop()] - found)
        found |= new
    return frozenset(found)
