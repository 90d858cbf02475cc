"""Build the whole library, and compare it with exporting its STEP files alone the plain, fluent CadQuery way.

Run `python benchmarks/library.py` (Linux or macOS). CPU time counts every process of a build, start-up included. The
plain way is timed on every eighth model, at both levels of detail, and scaled up to all; its start-up is not counted.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

from timing import command_seconds  # type: ignore[import-not-found]

from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.library.models import models_of
from cyclo_cad.models.dimensions.overrides import Overrides

SAMPLE_EVERY = 8


def timed_build(site: Path) -> tuple[float, float]:
    """Return the CPU and clock seconds of one `cyclo-cad library`."""
    start = time.perf_counter()
    return command_seconds("library", "-o", site, repeats=1), time.perf_counter() - start


def plain_cpu_s(target: Path) -> float:
    # Imported after the builds: a child's peak memory would start at this process's.
    from geometry import plain_export  # type: ignore[import-not-found]

    models = [model for entries in models_of(frames(), Overrides()).values() for model in entries]
    sample = models[::SAMPLE_EVERY]
    plain_export(sample[0].mounting, target)
    start = time.process_time()
    for model in sample:
        for envelope in filter(None, (model.mounting, model.keep_out)):
            plain_export(envelope, target)
    return (time.process_time() - start) * len(models) / len(sample)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder) / "site"
        (full_cpu, full_clock), (again_cpu, again_clock) = timed_build(site), timed_build(site)
        peak_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        size_mb = sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) / 1e6
        steps, plain = len(list(site.rglob("*.step"))), plain_cpu_s(Path(folder) / "plain.step")
    print(f"plain CadQuery   {plain:6.1f} s CPU for {steps} STEP files")
    print(f"full build       {full_cpu:6.1f} s CPU, {full_clock:5.1f} s clock, {size_mb:.0f} MB")
    print(f"nothing changed  {again_cpu:6.1f} s CPU, {again_clock:5.1f} s clock")
    print(f"full / plain     {full_cpu / plain:6.2f} of the CPU time (goal: under 0.5)")
    print(f"again / full     {again_cpu / full_cpu:6.2f} CPU, {again_clock / full_clock:.2f} clock (goal: under 0.1)")
    print(f"largest process  {peak_mb:6.0f} MB (goal: under 1000)")


if __name__ == "__main__":
    main()
