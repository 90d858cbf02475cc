"""Builds the site: works out which files are out of date, has them made, and stores them."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import cyclo_cad
from cyclo_cad.catalogue.gearbox import Frame, catalogue_version
from cyclo_cad.library import pages, products, workers
from cyclo_cad.library.folder import SiteFolder, digests_of
from cyclo_cad.library.manifest import MANIFEST_PATHS, PACKED_MANIFESTS_PATH, manifest_files
from cyclo_cad.library.models import ModelsByFrame, archive_path, by_series, models_of, page_path
from cyclo_cad.models.dimensions.overrides import Overrides

Progress = Callable[[str, int, int], None]  # stage, done, total

_PAGES = "pages"
_LIBRARIES = ("cadquery-ocp", "ezdxf", "jinja2", pages.VIEWER_DISTRIBUTION)


class Outcome(NamedTuple):
    files: int
    written: int
    removed: int


class _Job(NamedTuple):
    name: str
    key: str
    make: workers.Make


def build_library(root: Path, frames: Sequence[Frame], overrides: Overrides, cores: int, progress: Progress) -> Outcome:
    chosen = [(frame.edition.id, frame.name) for frame in frames]
    given = sorted(repr(entry._replace(place="")) for entry in overrides.entries)
    inputs = _key(catalogue_version(), chosen, given)
    folder = SiteFolder(root)
    if folder.is_complete(inputs):
        return Outcome(len(folder.digests), 0, 0)

    # All that can be refused is refused before the folder changes.
    models, assets = models_of(frames, overrides), pages.asset_files()
    folder.begin([*_paths(models), *assets])
    model_jobs = [
        _Job(model.name, _key(model), partial(products.model_files, model))
        for entries in models.values()
        for model in entries
    ]

    def due(jobs: Sequence[_Job]) -> list[_Job]:
        return [job for job in jobs if not folder.is_current(job.name, job.key)]

    with workers.runner(cores, len(due(model_jobs))) as run:

        def complete(stage: str, jobs: Sequence[_Job]) -> None:
            waiting = due(jobs)
            results = run([job.make for job in waiting])
            done = len(jobs) - len(waiting)
            progress(stage, done, len(jobs))
            for count, (job, contents) in enumerate(zip(waiting, results, strict=True), done + 1):
                folder.store(job.name, job.key, contents)
                progress(stage, count, len(jobs))

        complete("Models", model_jobs)
        archive_jobs = [_archive_job(series, part, folder) for series, part in by_series(models).items()]
        complete("Archives", archive_jobs)
    # The pages come last, so that they never link to a file that is not there yet.
    manifests = manifest_files(models, folder.digests)
    loaded = assets | {PACKED_MANIFESTS_PATH: products.packed_script(manifests)}
    folder.store(_PAGES, inputs, loaded | manifests | pages.page_files(models, folder.digests | digests_of(loaded)))
    removed = folder.finish(inputs, [_PAGES, *(job.name for job in model_jobs + archive_jobs)])
    return Outcome(len(folder.digests), folder.written, removed)


def _paths(models: ModelsByFrame) -> list[str]:
    paths = [pages.INDEX_PATH, *MANIFEST_PATHS, PACKED_MANIFESTS_PATH]
    paths += [*map(archive_path, by_series(models)), *map(page_path, models)]
    for entries in models.values():
        paths += (
            path for model in entries for path in (*model.downloads.values(), model.preview_path, model.packed_path)
        )
    return paths


def _archive_job(series: str, models: ModelsByFrame, folder: SiteFolder) -> _Job:
    path, digests = archive_path(series), folder.digests
    members = [member for entries in models.values() for model in entries for member in model.downloads.values()]
    manifests = manifest_files(models, digests)
    key = _key([digests[member] for member in members], manifests)
    return _Job(path, key, partial(products.archive_file, path, folder.root, members, manifests))


def _key(*inputs: object) -> str:
    return hashlib.sha256(repr((_program_version(), inputs)).encode()).hexdigest()[:24]


@cache
def _program_version() -> str:
    """Return a digest of the code and the libraries that make the files; a version number would miss an edit."""
    digest = hashlib.sha256()
    for folder in (Path(cyclo_cad.__path__[0]), Path(cyclo_cad.__path__[-1]) / "models"):
        for path in sorted(folder.rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".html", ".css", ".js"):
                digest.update(path.read_bytes())
    for name in _LIBRARIES:
        digest.update(repr([found.version for found in metadata.distributions(name=name)][:1]).encode())
    return digest.hexdigest()
