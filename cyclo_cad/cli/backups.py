"""Keeps a file that the user may have changed, before a new one takes its place."""

import itertools
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cyclo_cad.errors import InputError
from cyclo_cad.terminal import printable

_LARGEST_OF_OURS_BYTES = 100_000_000


@contextmanager
def keeping_changed(path: Path, is_untouched: Callable[[bytes], bool]) -> Iterator[None]:
    """Copy a changed file to a free name beside it, and say so once the block has replaced the file."""
    real = Path(os.path.realpath(path)) if os.path.islink(path) else path
    try:
        is_changed = real.is_file() and (
            real.stat().st_size > _LARGEST_OF_OURS_BYTES or not is_untouched(real.read_bytes())
        )
        backup = _copy(real) if is_changed else None
    except OSError as error:
        raise InputError(f"{path}: cannot keep a backup of this file, so it is left: {error.strerror}") from None
    try:
        yield
    except InputError:  # the file is as it was
        if backup:
            backup.unlink()
        raise
    if backup:
        print(printable(f"{path} may hold your changes, and is kept as the backup {backup}."))


def _copy(path: Path) -> Path:
    """FreeCAD deletes old .FCBak files, so a backup keeps its suffix."""
    names = (path.with_stem(f"{path.stem}.backup-{number}") for number in itertools.count(1))
    backup = next(name for name in names if not os.path.lexists(name))
    copy = backup.open("xb")
    try:
        with copy, path.open("rb") as original:
            shutil.copyfileobj(original, copy)
            copy.flush()
            os.fsync(copy.fileno())
    except BaseException:
        backup.unlink()
        raise
    with suppress(OSError):  # not every file system has modes
        shutil.copystat(path, backup)
    return backup
