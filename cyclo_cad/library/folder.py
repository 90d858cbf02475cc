"""The output folder, and the ledger that says which of its files a build wrote, and from what.

The ledger is JSON lines: a header, then one record for each job. A record is appended before its files are written,
and counts only while their digests match it. So a build can stop at any moment and lose at most one job.
"""

import hashlib
import json
import os
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cyclo_cad import files
from cyclo_cad.errors import InputError

LEDGER_NAME = ".cyclo-cad-library.jsonl"
LEDGER_FORMAT = 1

_MAX_LEDGER_BYTES = 50_000_000
_INSIDE = re.compile(r"(?:\w[\w.+-]*/)*\w[\w.+-]*")
_TEMPORARY = re.compile(r"\.cyclo-cad-[0-9a-f]{12}\.\w+")  # as files.replacing names them


class Record(NamedTuple):
    job: str
    key: str  # a digest of all that the job's files are made from
    digests: dict[str, str]  # SHA-256 by path


class SiteFolder:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.written = 0
        self._ledger = root / LEDGER_NAME
        self._inputs, self._history = _read_ledger(self._ledger)
        self._records = {record.job: record for record in self._history}
        self._on_disk: dict[str, str | None] = {}

    @property
    def digests(self) -> dict[str, str]:
        return {path: digest for record in self._records.values() for path, digest in record.digests.items()}

    def is_complete(self, inputs: str) -> bool:
        """Say whether a build from these inputs finished here, and all its files are as it left them."""
        return inputs == self._inputs and all(map(self._is_intact, self._history))

    def is_current(self, job: str, key: str) -> bool:
        record = self._records.get(job)
        return record is not None and record.key == key and self._is_intact(record)

    def begin(self, paths: Collection[str]) -> None:
        """Get ready to write these paths, refusing if someone else's file is in the way of any."""
        ours = {path for record in self._history for path in record.digests}
        for path in sorted(set(paths) - ours):
            if os.path.lexists(self.root / path):
                raise InputError(
                    f"{self.root / path}: the library needs this name, but did not write this file. "
                    "Move it away, or choose another folder."
                )
        for path in sorted(paths):
            files.require_outputs([self.root / path])
        for folder in sorted({self.root, *((self.root / path).parent for path in paths)}):
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
                raise InputError(f"{folder}: cannot make this folder: {cause}") from None
        self._remove_temporaries(ours)
        self._write_ledger("", self._history)

    def store(self, job: str, key: str, contents: Mapping[str, bytes]) -> None:
        """Write those of a job's files that differ from what is there."""
        record = Record(job, key, digests_of(contents))
        try:
            with self._ledger.open("ab") as ledger:
                ledger.write(_line(record._asdict()))
        except OSError as error:
            raise InputError(f"{self._ledger}: cannot write here: {error.strerror}") from None
        self._history.append(record)
        self._records[job] = record
        changed = [path for path in contents if self._digest(path) != record.digests[path]]
        for path in changed:
            files.write_file(self.root / path, contents[path])
            self._on_disk[path] = record.digests[path]
        self.written += len(changed)

    def finish(self, inputs: str, jobs: Collection[str]) -> int:
        """Delete what earlier builds wrote and these jobs do not, unless it was edited; return how many files."""
        self._records = {job: self._records[job] for job in sorted(jobs)}
        wanted = self.digests
        stale = {
            self.root / path
            for record in self._history
            for path, digest in record.digests.items()
            if path not in wanted and self._digest(path) == digest
        }
        for path in stale:
            path.unlink()
            for folder in path.relative_to(self.root).parents[:-1]:
                with suppress(OSError):  # not empty
                    (self.root / folder).rmdir()
        self._write_ledger(inputs, self._records.values())
        return len(stale)

    def _is_intact(self, record: Record) -> bool:
        return all(self._digest(path) == digest for path, digest in record.digests.items())

    def _digest(self, path: str) -> str | None:
        if path not in self._on_disk:
            file = self.root / path
            self._on_disk[path] = hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else None
        return self._on_disk[path]

    def _remove_temporaries(self, ours: Iterable[str]) -> None:
        """A build that was killed outright had no chance to."""
        for folder in {self.root, *((self.root / path).parent for path in ours)}:
            for path in folder.glob(".cyclo-cad-*"):
                if _TEMPORARY.fullmatch(path.name):
                    path.unlink()

    def _write_ledger(self, inputs: str, records: Iterable[Record]) -> None:
        lines = [{"format": LEDGER_FORMAT, "inputs": inputs}, *(record._asdict() for record in records)]
        files.write_file(self._ledger, b"".join(map(_line, lines)))


def digests_of(contents: Mapping[str, bytes]) -> dict[str, str]:
    return {path: hashlib.sha256(data).hexdigest() for path, data in contents.items()}


def _line(entry: object) -> bytes:
    return json.dumps(entry, sort_keys=True).encode() + b"\n"


def _read_ledger(path: Path) -> tuple[str, list[Record]]:
    if not os.path.lexists(path):
        return "", []
    # What follows the last line break was cut short, so its files were never written.
    lines = files.read_earlier_output(path, _MAX_LEDGER_BYTES).split(b"\n")[:-1]
    try:
        header = json.loads(lines[0])
        if header["format"] <= LEDGER_FORMAT:
            records = [Record(**json.loads(line)) for line in lines[1:]]
            if all(map(_is_sound, records)):
                return header["inputs"], records
    except (ValueError, LookupError, TypeError, RecursionError):
        pass
    else:
        if header["format"] > LEDGER_FORMAT:
            raise InputError(f"{path}: a later release built this library; update cyclo-cad, or choose another folder")
    raise InputError(f"{path}: this list of the library's files is damaged; build into an empty folder")


def _is_sound(record: Record) -> bool:
    return (
        isinstance(record.job, str) and isinstance(record.digests, dict) and all(map(_INSIDE.fullmatch, record.digests))
    )
