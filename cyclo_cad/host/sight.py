"""Tells whether a FreeCAD in a sandbox saw the files that we see."""

import os
from collections.abc import Mapping

from cyclo_cad.errors import InputError
from cyclo_cad.host.bundles import Sandbox

Sight = list[int] | None  # size and time of a file that can be read. A sandbox may have another under its path


def sight_of(path: str) -> Sight:
    try:
        if not os.path.isfile(path):
            return None
        with open(path, "rb") as file:  # a Snap finds files that it may not read
            status = os.fstat(file.fileno())
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns]


def require_seen(sandbox: Sandbox, sights: Mapping[str, Sight]) -> None:
    """A file that neither side has is the job's to report."""
    for path, sight in sights.items():
        if sight != sight_of(path):
            raise InputError(f"FreeCAD is a {sandbox.name}, and its sandbox hides {path}. {sandbox.remedy}")
