"""The user's own machine file with the chosen gearboxes filled in. Its comments and layout stay."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml
from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.comments import CommentedMap, CommentedSeq

from cyclo_cad import files, yamlio
from cyclo_cad.cases.writer import motor_content
from cyclo_cad.catalogue.gearbox import DEFAULT_EDITION
from cyclo_cad.errors import InputError
from cyclo_cad.host import scalar_aliases
from cyclo_cad.machine.model import Drive, Machine
from cyclo_cad.machine.readers.yaml import machine_from
from cyclo_cad.machine.result import MachineResult, check_machine
from cyclo_cad.machine.saved_values import mass_content, relative_name
from cyclo_cad.machine.sizing.result import Sizing
from cyclo_cad.machine.writer import machine_text

_NAMING_FILES = ("urdf", "file", "packages", "shape", "overrides", "angles", "trace", "list")


def sized_text(path: Path, stated: Machine, sizing: Sizing, output: Path) -> str:
    """Where the filled file would not verify to the same figures, the machine is written out anew."""
    text = None
    with suppress(YAMLError, yaml.YAMLError, InputError, KeyError, TypeError):  # our reader takes more than YAML does
        filled = _filled(files.read_text(path, yamlio.MAX_BYTES), stated, sizing, path.parent, output.parent)
        again = machine_from(yamlio.parse(filled, str(output)), output.parent)
        text = filled if _agree(check_machine(again, sizing.result.axes[0].result.strict), sizing.result) else None
    return text or machine_text(sizing.result.machine, output.parent)


def _filled(text: str, stated: Machine, sizing: Sizing, source: Path, target: Path) -> str:
    round_trip, written = YAML(), io.StringIO()
    round_trip.preserve_quotes, round_trip.width = True, 10_000
    round_trip.indent(mapping=2, sequence=4, offset=2)
    text, aliases = scalar_aliases.hidden(text, lambda name: os.path.exists(source / name))  # a file may be renamed
    root, sized = round_trip.load(text), sizing.result.machine
    if source.resolve() != target.resolve():
        _rebase(root, source, target, set())
    for old, new in zip(stated.drives, sized.drives, strict=True):
        if choice := sizing.choices.get(new.name):
            _fill_joint(root["joints"][_key(root["joints"], new.name)], old, new, has_new_motor=bool(choice.motor))
    before, after = ({part.name: part for part in machine.parts} for machine in (stated, sized))
    for name in before.keys() - after.keys():
        del root["parts"][name]
    for drive in (
        at for at in sized.drives if (part := after.get(at.motor_part)) and part is not before.get(part.name)
    ):
        content = mass_content(after[drive.motor_part]) | {"fixed_to": drive.housing}
        root.setdefault("parts", CommentedMap())[drive.motor_part] = _on_one_line(content)
    round_trip.dump(root, written)
    return scalar_aliases.restored(written.getvalue(), aliases)


def _key(mapping: CommentedMap, name: str) -> object:
    """A name such as 1 is a number to this library."""
    return {str(key): key for key in mapping}[name]


def _fill_joint(joint: CommentedMap, old: Drive, new: Drive, has_new_motor: bool) -> None:
    edition = new.gearbox.frame.edition.id
    joint["gearbox"], last = new.gearbox.designation, "gearbox"
    entries = {
        "edition": edition if "edition" in joint or edition != DEFAULT_EDITION else None,
        "adapter": new.envelope.adapter,
        "detail": new.envelope.detail if "detail" in joint or new.envelope.detail != "mounting" else None,
        **({"motor": _on_one_line(motor_content(new.case.motor))} if has_new_motor else {}),
        **({"overrides": None} if old.overrides and not new.overrides else {}),
    }
    for key, entry in entries.items():
        if entry is None:
            joint.pop(key, None)
        elif key in joint:
            joint[key] = entry
        else:
            joint.insert(list(joint).index(last) + 1, last := key, entry)


def _on_one_line(content: dict[str, Any]) -> Any:
    return YAML().load(yaml.safe_dump(content, default_flow_style=True, sort_keys=False, width=10_000))


def _rebase(node: Any, source: Path, target: Path, seen: set[int], names_files: bool = False) -> None:
    """Name the files that it refers to from the new folder."""
    if not isinstance(node, CommentedMap | CommentedSeq) or id(node) in seen:
        return
    seen.add(id(node))
    for key, entry in list(node.non_merged_items() if isinstance(node, CommentedMap) else enumerate(node)):
        if isinstance(entry, str) and (names_files or key in _NAMING_FILES) and os.path.exists(source / entry):
            node[key] = entry if os.path.isabs(entry) else relative_name(source / entry, target)
        _rebase(entry, source, target, seen, key == "packages")


def _agree(one: MachineResult, other: MachineResult) -> bool:
    def figures(result: MachineResult) -> Iterator[tuple[object, float]]:
        for axis in sorted(result.axes, key=lambda axis: axis.label):
            named = axis.label, axis.result.designation, axis.drive.envelope.adapter, axis.drive.case.motor.name
            checks = sorted(axis.result.checks, key=lambda check: check.id)
            yield from (((named, check.id, check.status), check.demand or 0.0) for check in checks)

    first, second = dict(figures(one)), dict(figures(other))
    return first.keys() == second.keys() and all(
        math.isclose(first[key], second[key], rel_tol=1e-4, abs_tol=1e-6) for key in first
    )
