"""Reading users' files as they are really saved, and writing files whole or not at all."""

import codecs
import os
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from cyclo_cad.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_SETTLED_S = 2.0  # the coarsest clock of a file system

Stamp = tuple[int, ...] | None  # equal only while a file is unchanged; None: that cannot be told

_stamps: ContextVar[dict[Path, Stamp] | None] = ContextVar("stamps", default=None)


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    is_settled = abs(time.time() - status.st_mtime) > _SETTLED_S
    return (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino) if is_settled else None


@contextmanager
def stamping(stamps: dict[Path, Stamp]) -> Iterator[None]:
    """Note each file that is read, or looked for, within the block."""
    token = _stamps.set(stamps)
    try:
        yield
    finally:
        _stamps.reset(token)


def read_bytes(path: Path, limit: int) -> bytes:
    """Return a regular file's content, refusing one of more than `limit` bytes."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r}: no file can have this name")
    if (stamps := _stamps.get()) is not None:
        stamps.setdefault(path, stamp_of(path))
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is not a file")
        if status.st_size > limit:
            raise InputError(f"{path}: the file is larger than the limit of {limit / 1e6:g} MB")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None


def decode(data: bytes, name: str) -> str:
    """Return the text of a file saved as UTF-8, UTF-16, UTF-32 or Windows-1252."""
    encodings = [encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if "\0" not in text:
                return text
    raise InputError(f"{name}: this is not a text file; save it as UTF-8")


def read_text(path: Path, limit: int) -> str:
    return decode(read_bytes(path, limit), str(path))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, with the same suffix, that takes the place of `path` if the block succeeds."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot write here: it is {'a folder' if target.is_dir() else 'not a file'}")
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot write here: the folder {path.parent} does not exist")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path}: cannot write here: the file is read-only")
        temporary = target.with_name(f".cyclo-cad-{os.urandom(6).hex()}{target.suffix}")
        try:
            yield temporary
            if target.exists():
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot write here: {error.strerror or error}") from None


def write_file(path: Path, content: str | bytes) -> None:
    """Write the file whole, or leave what was there."""
    with replacing(path) as temporary:
        temporary.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
