"""The example assemblies, each with the function that builds it inside FreeCAD."""

import hashlib
from pathlib import Path

from cyclo_cad.host.documents import require_sound
from cyclo_cad.host.job import finished_job

EXAMPLES = {
    "arm": "cyclo_cad_freecad.examples.arm:build_arm",
    "arm-overloaded": "cyclo_cad_freecad.examples.arm:build_overloaded_arm",
    "index-table": "cyclo_cad_freecad.examples.index_table:build_index_table",
    "positioner": "cyclo_cad_freecad.examples.positioner:build_positioner",
    "robot": "cyclo_cad_freecad.examples.robot:build_robot",
    "conveyor": "cyclo_cad_freecad.examples.conveyor:build_conveyor",
    "slewing-ring": "cyclo_cad_freecad.examples.slewing_ring:build_slewing_ring",
    "balanced-arm": "cyclo_cad_freecad.examples.balanced_arm:build_balanced_arm",
    "crank": "cyclo_cad_freecad.examples.crank:build_crank",
    "trunnion": "cyclo_cad_freecad.examples.trunnion:build_trunnion",
}

_SEAL = b"cyclo-cad example, SHA-256 "
_COMMENT_BYTES = len(_SEAL) + 64


def build_example(name: str) -> bytes:
    """Return the document, with a digest of itself as its archive's comment."""
    with finished_job("example", {"builder": EXAMPLES[name], "name": name}) as outcome:
        built = Path(outcome["path"])
        require_sound(built)  # FreeCAD does not notice a full disk
        # An archive without a comment ends in that comment's length.
        archive = built.read_bytes()[:-2] + _COMMENT_BYTES.to_bytes(2, "little")
    return archive + _comment(archive)


def is_untouched(content: bytes) -> bool:
    """Whether this is an example, byte for byte as it was built."""
    return content[-_COMMENT_BYTES:] == _comment(content[:-_COMMENT_BYTES])


def _comment(archive: bytes) -> bytes:
    return _SEAL + hashlib.sha256(archive).hexdigest().encode()
