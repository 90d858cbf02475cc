"""Expands a xacro file in a process of its own, which can be ended: its expressions are Python."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.errors import InputError
from cyclo_cad.machine.readers.xml_tree import Element, parse_xml

PLACE = "cyclo-cad-place"  # an attribute that takes an element's file and line through the expansion
MAX_CPU_S = 5
MAX_WAIT_S = 30
MAX_MEMORY_BYTES = 1_000_000_000


def expanded(path: Path, packages: Sequence[Path], arguments: Mapping[str, str]) -> tuple[Element, list[Path]]:
    """Return the robot's element, and the files that went into it."""
    request = {"path": str(path), "packages": [str(folder) for folder in packages], "arguments": dict(arguments)}
    command = [sys.executable, "-P", "-m", f"{__name__}_process", str(MAX_CPU_S)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    too_long = InputError(f"{path}: expanding it takes longer than the limit of {MAX_CPU_S} s, and may never end")
    try:
        done = subprocess.run(
            command, input=json.dumps(request).encode(), capture_output=True, env=environment, timeout=MAX_WAIT_S
        )
    except subprocess.TimeoutExpired:
        raise too_long from None
    if done.returncode < 0:
        raise too_long
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2][:300]
        raise InputError(f"{path}: xacro could not be run: {cause}")
    answer = json.loads(done.stdout)
    files.note_inputs(read := [Path(name) for name in answer["files"]])
    if "error" in answer:
        raise InputError(answer["error"])
    root = parse_xml(answer["text"], f"{path} as expanded")
    for element in (element for element in root.walk() if PLACE in element.attributes):
        file, element.line = map(int, element.attributes.pop(PLACE).split())
        element.file = answer["files"][file]
    return root, read
