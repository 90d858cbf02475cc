"""The faces of a STEP file. What its text alone shows to be useless is refused before the kernel is loaded."""

import codecs
import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from cyclo_cad import files
from cyclo_cad.errors import InputError
from cyclo_cad.models.measuring.patches import MAX_FACES, Patch

MAX_BYTES = 50_000_000
MAX_PLACED_PARTS = 5000

_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!")
_STRING_OR_COMMENT = re.compile(rb"'[^']*'|/\*.*?(?:\*/|\Z)", re.S)
_USAGE = re.compile(rb"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\([^#;]*#(\d+)\s*,\s*#(\d+)")
_ALONE = "Give the gearbox alone."
_AGAIN = "Download or export it again"


class StepFile(NamedTuple):
    patches: list[Patch]
    sha256: str


def read_step(path: Path) -> StepFile:
    content = files.read_bytes(path, MAX_BYTES)
    try:
        text = _step_text(content)
        _require_solids(entities := _STRING_OR_COMMENT.sub(b"", text), _ALONE)
        if b"CYLINDRICAL_SURFACE" not in entities:
            raise InputError(
                "the file has no cylinder, as when a model is converted to a mesh or to NURBS. Use the original."
            )
        from cyclo_cad.models.measuring.kernel import patches_in

        return StepFile(patches_in(text), hashlib.sha256(content).hexdigest())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def sound_text(path: Path, if_too_large: str) -> bytes:
    """Return the text of a file with solids of any kind, for the kernel."""
    content = files.read_bytes(path, MAX_BYTES)
    try:
        text = _step_text(content)
        _require_solids(_STRING_OR_COMMENT.sub(b"", text), if_too_large)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return text


def _step_text(content: bytes) -> bytes:
    if content.startswith(_PACKED):
        raise InputError("this is an archive; unpack it, and give the STEP file that is inside")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode("ascii", "replace")
    text = content.removeprefix(codecs.BOM_UTF8).lstrip()
    if not _STRING_OR_COMMENT.sub(b"", text[:4096]).lstrip().startswith(b"ISO-10303-21"):
        raise InputError("this is not a STEP file: it does not begin with ISO-10303-21")
    end = text.rfind(b"END-ISO-10303-21")
    if end < 0:
        raise InputError(f"the file is cut off before its end. {_AGAIN}.")
    return text[:end].replace(b"\r\n", b"\n").replace(b"\r", b"\n") + b"END-ISO-10303-21;\n"


def _require_solids(entities: bytes, if_too_large: str) -> None:
    faces = entities.count(b"ADVANCED_FACE") + entities.count(b"FACE_SURFACE")
    if faces > MAX_FACES:
        raise InputError(f"the file has {faces} faces, and the limit is {MAX_FACES}. {if_too_large}")
    if not any(name in entities for name in (b"MANIFOLD_SOLID_BREP", b"BREP_WITH_VOIDS", b"FACETED_BREP")):
        holds = "only surfaces" if faces else "no solid"
        raise InputError(f"the file holds {holds}, so inside cannot be told from outside. Export it as solids.")
    defined = set(re.findall(rb"#(\d+)\s*=", entities))
    if missing := set(re.findall(rb"#(\d+)", entities)) - defined:
        raise InputError(f"the file is damaged: it refers to #{min(missing)[:20].decode()}, which it lacks. {_AGAIN}.")
    _require_few_parts(_USAGE.findall(entities), if_too_large)


def _require_few_parts(usages: list[tuple[bytes, bytes]], if_too_large: str) -> None:
    """A small file can place a part millions of times, or within itself."""
    members: dict[bytes, list[bytes]] = {}
    for assembly, member in usages:
        members.setdefault(assembly, []).append(member)
    placed, level = 0, list(members.keys() - {member for _, member in usages}) or list(members)
    while level and placed <= MAX_PLACED_PARTS:
        placed += sum(len(members.get(assembly, ())) for assembly in level)
        level = [member for at in level for member in members.get(at, ())] if placed <= MAX_PLACED_PARTS else []
    if placed > MAX_PLACED_PARTS:
        raise InputError(f"the file places more than {MAX_PLACED_PARTS} parts. {if_too_large}")
