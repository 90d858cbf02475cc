"""Looks at a FreeCAD file before FreeCAD does, which opens a damaged one as if it were whole, or crashes."""

import hashlib
import os
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import IO
from xml.parsers import expat

from cyclo_cad import files
from cyclo_cad.errors import InputError

MAX_UNPACKED_BYTES = 8_000_000_000

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, expat.ExpatError, OSError)


def sha256_of(path: Path) -> str:
    files.note_inputs([path])
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is not a file")
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def require_sound(path: Path) -> None:
    """Say what is wrong with the file, unless it is a whole FreeCAD document. Note the files that it links to."""
    try:
        with zipfile.ZipFile(path) as archive:
            if "Document.xml" not in archive.namelist():
                raise InputError("this is not a FreeCAD document: the archive has no Document.xml")
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacked, the document is over the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB")
            if damaged := archive.testzip():
                raise InputError(f"the file is damaged: {damaged!r} in it fails its checksum")
            with archive.open("Document.xml") as content:
                parts, links = _named_files(content)
            files.note_inputs(path.parent / link for link in links)  # FreeCAD names only those that it could open
            if missing := parts.difference(archive.namelist()):
                raise InputError(f"the file is damaged: {min(missing)!r} is missing from it")
            return
    except _DAMAGE:
        with path.open("rb") as file:
            start = file.read(40)
    if start.startswith(b"version https://git-lfs"):
        raise InputError("this is a Git LFS pointer and not the document; run 'git lfs pull'")
    if start.startswith(b"PK"):
        raise InputError("the file is damaged or cut short; FreeCAD may have kept a backup (.FCBak) beside it")
    raise InputError("this is not a FreeCAD document (.FCStd)" if start else "the file is empty")


def with_linked(path: Path) -> list[Path]:
    """Return the document and all that it links to, however indirectly. A damaged one links to nothing."""
    found, read = [path], set()
    for document in found:  # it grows on the way
        if os.path.isfile(document) and (real := document.resolve()) not in read:
            read.add(real)
            with suppress(*_DAMAGE, KeyError, InputError), zipfile.ZipFile(document) as archive:
                _, links = _named_files(archive.open("Document.xml"))
                found += [Path(os.path.normpath(document.parent / link)) for link in sorted(links)]
    return found


def _named_files(content: IO[bytes]) -> tuple[set[str], set[str]]:
    """Return the shapes' files in the archive, and the linked documents."""
    counts, shapes, links = [], set(), set()

    def start(name: str, attributes: dict[str, str]) -> None:
        if name == "Objects" and attributes.get("Count", "").isdecimal():
            counts.append(int(attributes["Count"][:12]))
        elif name == "Part" and attributes.get("file"):
            shapes.add(attributes["file"])
        elif name == "XLink" and attributes.get("file"):
            links.add(attributes["file"])

    def refuse_doctype(*_: object) -> None:
        raise InputError("this is not a FreeCAD document: its Document.xml declares entities")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse_doctype
    parser.ParseFile(content)
    if not counts:
        raise InputError("this is not a FreeCAD document: its Document.xml lists no objects")
    return shapes, links
