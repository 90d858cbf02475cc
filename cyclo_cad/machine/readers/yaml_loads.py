"""A load of a machine file: its size, the part and the gearbox that take it, and when it acts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.shaft_load_reader import read_vector
from cyclo_cad.errors import quoted, suggestion
from cyclo_cad.machine.model import WORLD, AppliedLoad
from cyclo_cad.machine.readers.nodes import refuse_keys
from cyclo_cad.machine.readers.yaml_bodies import read_inertia, read_mass_kg
from cyclo_cad.machine.readers.yaml_joints import read_point
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.yamlio import Node

LOAD_KEYS = ("part", "at", "force", "torque", "mass", "inertia", "turns_with", "joint", "segments", "emergency", "side")


def read_loads(name: str, node: Node, topology: Topology, place: Callable[[Node], str]) -> Iterator[AppliedLoad]:
    """Yield its force, its torque and its mass. `place` reads the name of a part."""
    entries = node.mapping(LOAD_KEYS)
    if not entries.keys() & {"force", "torque", "mass"}:
        raise node.error("give a 'force', a 'torque' or a 'mass'")
    node.mapping(required=["at"] if entries.keys() & {"force", "mass"} else [])
    if "inertia" in entries and ("mass" not in entries or not read_mass_kg(entries["mass"])):
        raise entries["inertia"].error("a load with inertia has a mass")
    load = _timed(_seated(name, node, topology, place), entries, topology)
    if "at" in entries:
        load = replace(load, point_m=read_point(entries["at"]))
    if "force" in entries:
        yield replace(load, kind="force", force_n=np.array(read_vector(entries["force"], units.FORCE, 3)))
    if "torque" in entries:
        yield replace(load, kind="torque", couple_nm=np.array(read_vector(entries["torque"], units.TORQUE, 3)))
    if "mass" in entries:
        inertia = read_inertia(entries["inertia"]) if "inertia" in entries else None
        yield replace(load, kind="mass", mass_kg=read_mass_kg(entries["mass"]), inertia_kgm2=inertia)


def _seated(name: str, node: Node, topology: Topology, place: Callable[[Node], str]) -> AppliedLoad:
    """Return the load on its part and its drive, still without a size."""
    entries = node.mapping()
    if "side" in entries and entries["side"].choice(("output", "input")) == "input":
        refuse_keys(entries, ("part", "turns_with"), "a load on the input sits on its joint's input shaft, as drawn")
        drive = topology.drives[read_drive(node.mapping(required=["joint"])["joint"], topology)]
        return AppliedLoad(name, "force", drive.name, drive.housing, drive.input_frame[:3, 3], side="input")
    part = place(node.mapping(required=["part"])["part"])
    link = topology.owner(part)
    if link is None or link == GROUND:
        hinge = next(topology.driven_otherwise(), None)
        hint = f". Is the 'gearbox' of {quoted(hinge.label)} missing?" if hinge else ""
        raise entries["part"].error(f"no gearbox turns this part, so the load would reach none{hint}")
    index = read_drive(entries["joint"], topology) if "joint" in entries else link
    if index not in topology.carriers(link):
        raise entries["joint"].error(f"this joint does not carry {quoted(part)}")
    turns_with = place(entries["turns_with"]) if "turns_with" in entries else WORLD
    if topology.owner(turns_with) not in (GROUND, *topology.carriers(link)):
        raise entries["turns_with"].error("name the load's own part, one that carries it, or ground")
    point = topology.drives[link].frame[:3, 3]
    return AppliedLoad(name, "force", topology.drives[index].name, part, point, turns_with=turns_with)


def read_drive(node: Node, topology: Topology) -> int:
    """Return the index of the drive that a node names."""
    if (name := node.text()) in topology.indices:
        return topology.indices[name]
    if any(joint.name == name and joint.kind != "fixed" for joint in topology.machine.joints):
        raise node.error(
            "name a joint with a gearbox; one that drives this joint has its moves. Loads cannot be timed to a joint "
            "that something else drives: give its moves a process force or torque, or let the load always act"
        )
    raise node.error(f"no joint {quoted(name)} has a gearbox. {suggestion(name, topology.indices)}")


def _timed(load: AppliedLoad, entries: Mapping[str, Node], topology: Topology) -> AppliedLoad:
    load = replace(load, emergency="emergency" in entries and entries["emergency"].flag())
    if (node := entries.get("segments")) is None:
        return load
    if load.emergency or not node.one_or_more():
        raise node.error("a stop can come in any segment; leave this out" if load.emergency else "the list is empty")
    known = [name for name in topology.planned(topology.indices[load.drive]).segment_names if name]
    for entry in node.one_or_more():
        if entry.text() not in known:
            hint = suggestion(entry.text(), known) if known else "Give it a 'name' there, or say which 'joint' has it."
            raise entry.error(f"{quoted(load.drive)} has no move or segment {quoted(entry.text())}. {hint}")
    return replace(load, segments=tuple(entry.text() for entry in node.one_or_more()))
