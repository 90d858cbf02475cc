"""Asks something of a machine file, or of a FreeCAD document in a process of its own."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.errors import InputError
from cyclo_cad.host.documents import require_sound, sha256_of
from cyclo_cad.host.job import run_job
from cyclo_cad.machine.readers.bare_robot import refuse_bare_robot
from cyclo_cad.version import __version__


def is_machine_file(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml", ".json")


def hashes_of(paths: Iterable[Path]) -> dict[str, str]:
    """Return the files that a machine file names, as `linked` has them."""
    return {str(path.absolute()): sha256_of(path) for path in paths}


@contextmanager
def unchanged(path: Path, doing: str) -> Iterator[str]:
    """Yield the file's hash, and see that it still holds afterwards. Any error names the file."""
    try:
        yield (digest := sha256_of(path))
        if sha256_of(path) != digest:
            raise InputError(f"the file changed while it was being {doing}; try again")
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(str(path)) else f"{path}: {error}") from None


def of_document(path: Path, job: str, arguments: Mapping[str, object], timeout_s: float) -> dict[str, Any]:
    """The job names the other documents that it read under `linked`. Their hashes are added here."""
    refuse_bare_robot(path)
    require_sound(path)
    answer = run_job(job, {"path": str(path.absolute()), **arguments}, timeout_s, path.absolute())
    return answer | {"linked": {name: _whole_link(Path(name)) for name in sorted(answer["linked"])}}


def sources_json(path: Path, digest: str | None, linked: Mapping[str, str]) -> dict[str, Any]:
    """Return what an answer rests on."""
    return {
        "file": str(path),
        "sha256": digest,
        "linked_files": [{"file": name, "sha256": other} for name, other in linked.items()],
        "catalogue_version": catalogue_version(),
        "cyclo_cad_version": __version__,
    }


def _whole_link(path: Path) -> str:
    try:
        require_sound(path)
        return sha256_of(path)
    except (InputError, OSError) as error:
        raise InputError(f"its linked document {path}: {error}") from None
