"""Build and export the same gearboxes with the fast builder, and with the fluent CadQuery generator, untagged.

Run `python benchmarks/geometry.py`. The two take turns in one process, and times are medians of CPU time.
"""

import tempfile
from pathlib import Path

import cadquery as cq
from timing import seconds_in_turns  # type: ignore[import-not-found]

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.models.describe import describe
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.formats.export import write_model
from cyclo_cad.models.generator import make_part

MODELS = (("F4CF-DA25-119", "H50G"), ("F4C-C25-119", None), ("F4CF-UA35-121", "M50G"), ("F3C-A35G-89", None))
RUNS = 15


def plain_export(envelope: Envelope, path: Path) -> None:
    assembly = cq.Assembly(name=envelope.frame)
    for solid in envelope.solids:
        assembly.add(make_part(solid), name=solid.name, color=cq.Color(*solid.colour))
    assembly.export(str(path), "STEP")


def compare(designation: str, adapter: str | None, folder: Path) -> str:
    gearbox, plain, ours = find_gearbox(designation), folder / "plain.step", folder / "ours.step"
    envelope = describe(gearbox, adapter)

    def our_export() -> None:
        describe.cache_clear()  # our side also pays for working out and checking the dimensions
        write_model(describe(gearbox, adapter), designation, ours)

    times = seconds_in_turns([lambda: plain_export(envelope, plain), our_export], RUNS)
    plain_ms, our_ms = (1000 * seconds for seconds in times)
    plain_kb, our_kb = (path.stat().st_size / 1000 for path in (plain, ours))
    return (
        f"{designation + ' ' + (adapter or ''):<20}{plain_ms:>9.0f}{our_ms:>9.1f}{plain_ms / our_ms:>9.1f}x"
        f"{plain_kb:>9.0f}{our_kb:>9.0f}{our_kb / plain_kb:>9.2f}"
    )


def main() -> None:
    print(f"{'':<20}{'plain ms':>9}{'ours ms':>9}{'speed-up':>10}{'plain kB':>9}{'ours kB':>9}{'size':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for designation, adapter in MODELS:
            print(compare(designation, adapter, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
