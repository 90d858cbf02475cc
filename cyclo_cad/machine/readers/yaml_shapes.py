"""A part whose mass, centre and inertia come from a STEP file or a CadQuery shape."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Finding, Machine
from cyclo_cad.machine.readers.nodes import body_text, named, node_at, refuse_keys
from cyclo_cad.machine.readers.yaml_bodies import read_mass_kg
from cyclo_cad.machine.readers.yaml_joints import read_frame
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.models.measuring.step_file import sound_text
from cyclo_cad.units import format_number
from cyclo_cad.yamlio import Node

if TYPE_CHECKING:
    from cyclo_cad.models.measuring.volumes import Volume

SHAPE_KEYS = ("shape", "density", "at", "axis", "x_axis")
MAX_SHAPES = 100

_DENSITIES = (10.0, 23_000.0)  # kg/m3, from foam to osmium
_ONLY_THE_PART = "Export a simpler model, or type the part's figures."


class Shapes:
    """`entries` has figures in the place of shapes. `objects` are CadQuery's, by part, from the Python API."""

    def __init__(self, entries: Mapping[str, Node], folder: Path, objects: Mapping[str, object]) -> None:
        self.folder, self.objects = folder, objects
        self.volumes: dict[Path, Volume] = {}
        self.findings: list[Finding] = []
        parts = named(entries.get("parts"))
        shaped = [name for name, node in parts.items() if named(node).keys() & {*SHAPE_KEYS}]
        if len(shaped) > MAX_SHAPES:
            raise entries["parts"].error(f"there are more than the limit of {MAX_SHAPES} parts with a shape")
        weighed = {name: self._part(name, parts[name]) for name in shaped}
        self.entries = {**entries, **({"parts": node_at(entries["parts"], parts | weighed)} if shaped else {})}

    def completed(self, machine: Machine) -> Machine:
        return replace(machine, findings=(*machine.findings, *self.findings), sources=(*machine.sources, *self.volumes))

    def _part(self, name: str, node: Node) -> Node:
        entries = node.mapping()
        _require_keys(node)
        frame, density = read_frame(entries), _density(entries["density"]) if "density" in entries else None
        mass_kg = read_mass_kg(entries["mass"]) if density is None else 0.0
        title = "its shape" if name in self.objects else Path(entries["shape"].text()).name
        volume = self._volume(name, entries["shape"])
        solids = f"{volume.solids} solids of {title}" if volume.solids > 1 else title
        source = f"{solids} at {density:g} kg/m3" if density else f"typed, spread over {solids}"
        body = Body(volume.volume_m3, np.array(volume.centre_m), np.array(volume.moments_m5))
        body = body.with_mass(density * volume.volume_m3 if density else mass_kg).placed(frame)
        self._remark(quoted(name), title, volume, body.mass_kg / volume.volume_m3, is_typed=density is None)
        kept = {key: entry for key, entry in entries.items() if key not in SHAPE_KEYS}
        return node_at(node, body_text(body) | {"source": source} | kept)

    def _volume(self, name: str, node: Node) -> Volume:
        path = self.folder / node.text()
        try:
            if name not in self.objects and path in self.volumes:
                return self.volumes[path]
            text = None if name in self.objects else sound_text(path, _ONLY_THE_PART)
            from cyclo_cad.models.measuring import volumes  # after the input is known to be good: this takes seconds

            if text is None:
                return volumes.of_cadquery(self.objects[name])
            return self.volumes.setdefault(path, volumes.of_step(text, path))
        except InputError as error:
            raise node.error(str(error)) from None

    def _remark(self, part: str, title: str, volume: Volume, density: float, is_typed: bool) -> None:
        if volume.loose_faces:
            text = f"The part {part} has {volume.loose_faces} faces in {title} that enclose no volume."
            self.findings.append(
                Finding("warning", f"{text} Its mass is spread over the solids alone.")
                if is_typed
                else Finding("open", f"{text} Their mass is unknown: export them as solids, or give the part's mass.")
            )
        if density and not _DENSITIES[0] <= density <= _DENSITIES[1]:
            text = f"With its mass, the part {part} has {format_number(density)} kg/m3. Is the size of {title} right?"
            self.findings.append(Finding("warning", text))


def _require_keys(node: Node) -> None:
    entries = node.mapping()
    if "shape" not in entries:
        refuse_keys(entries, SHAPE_KEYS, "only a part with a 'shape' takes this. Any other has a 'mass' and a 'centre'")
    refuse_keys(entries, ("centre", "inertia"), "this comes from the 'shape'. To move the shape, give 'at'")
    if ("mass" in entries) == ("density" in entries):
        raise node.error("give the shape either a 'density', or a 'mass' to spread over it")
    if "axis" in entries and "x_axis" not in entries:
        raise entries["axis"].error("this is where the shape's Z points; give 'x_axis' for its X too")


def _density(node: Node) -> float:
    if not _DENSITIES[0] <= (density := node.quantity(units.DENSITY)) <= _DENSITIES[1]:
        raise node.error(f"no material has {density:g} kg/m3. Steel has 7850 kg/m3, or 7.85 g/cm3")
    return density
