"""Reading users' files as they are really saved, and writing files whole or not at all, and never over an input."""

import codecs
import itertools
import os
import stat
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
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
_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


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


@contextmanager
def guarding(known: Iterable[Path] = ()) -> Iterator[set[Path]]:
    """Within the block, no file that has been read or looked for can be replaced. Yield those files."""
    inputs: set[Path] = set()
    token = _inputs.set(inputs)
    try:
        note_inputs(known)
        yield inputs
    finally:
        _inputs.reset(token)


def note_inputs(paths: Iterable[Path]) -> None:
    """Guard files that are only named, or that something other than `read_bytes` reads."""
    if (inputs := _inputs.get()) is not None:
        inputs.update(path.absolute() for path in paths if "\0" not in str(path))


def input_at(path: Path) -> Path | None:
    """Return the guarded file that a path leads to, if there is one."""
    return next((known for known in sorted(_inputs.get() or ()) if _is_same(path, known)), None)


def require_outputs(paths: Sequence[Path]) -> None:
    """Refuse a path that leads to an input, or to the same file as another."""
    for path in paths:
        if known := input_at(path):
            alias = "" if known == path.absolute() else f" ({known})"
            raise InputError(f"{path}: this is an input{alias}, and would be lost; give the output another name")
    for first, second in itertools.combinations(paths, 2):
        if _is_same(first, second):
            raise InputError(f"{first} and {second} are one file; give each output a name of its own")


def _is_same(first: Path, second: Path) -> bool:
    names = [os.path.realpath(path) for path in (first, second)]
    with suppress(OSError):  # a file that is not there yet has only its name
        if os.stat(names[0]).st_ino:  # so has one on some network drives
            return os.path.samefile(*names)
    return len(set(map(str.casefold, names) if sys.platform in ("win32", "darwin") else names)) == 1


def read_bytes(path: Path, limit: int) -> bytes:
    """Return a regular file's content, refusing one of more than `limit` bytes."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r}: no file can have this name")
    if (stamps := _stamps.get()) is not None:
        stamps.setdefault(path, stamp_of(path))
    note_inputs([path])
    return read_earlier_output(path, limit)


def read_earlier_output(path: Path, limit: int) -> bytes:
    """As `read_bytes`, but the file may be replaced afterwards."""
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


def writable_target(path: Path) -> Path:
    """Return the file that a path leads to, refusing one that cannot or must not be replaced."""
    require_outputs([path])
    with _writing(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot write here: it is {'a folder' if target.is_dir() else 'not a file'}")
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot write here: the folder {path.parent} does not exist")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path}: cannot write here: the file is read-only")
    return target


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write here: {error.strerror or error}") from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, with the same suffix, that takes the place of `path` if the block succeeds."""
    target = writable_target(path)
    with _writing(path):
        temporary = target.with_name(f".cyclo-cad-{os.urandom(6).hex()}{target.suffix}")
        try:
            yield temporary
            require_outputs([path])  # the block may have read more
            if target.exists():
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()


def write_file(path: Path, content: str | bytes) -> None:
    """Write the file whole, or leave what was there."""
    write_files([(path, content)])


def write_files(contents: Sequence[tuple[Path, str | bytes]]) -> None:
    """None of the files takes its place until all are written. They then do so in this order."""
    require_outputs([path for path, _ in contents])
    with ExitStack() as written:
        for path, content in reversed(contents):
            temporary = written.enter_context(replacing(path))
            temporary.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
