"""The list of parts for a PLM system: one row for each designation and adapter, as CSV and as JSON."""

import json
from collections.abc import Mapping

from cyclo_cad.catalogue.gearbox import Gearbox, catalogue_version
from cyclo_cad.library.models import Model, ModelsByFrame
from cyclo_cad.library.ratings import KEY_RATINGS, rating_speed
from cyclo_cad.models.summary import title
from cyclo_cad.provenance import Value
from cyclo_cad.spreadsheet import Cell, csv_bytes
from cyclo_cad.version import __version__

MANIFEST_FORMAT = 1
MANIFEST_PATHS = ("manifest.csv", "manifest.json")
PACKED_MANIFESTS_PATH = "manifest.files.js"
NOTICE = (
    "This library is not affiliated with Sumitomo, and its models are not certified by the maker. "
    "An AI model transcribed the figures from Sumitomo's catalogues. Confirm those that decide an order, "
    "and check unconfirmed dimensions against the maker's drawing."
)


def manifest_files(models: ModelsByFrame, digests: Mapping[str, str]) -> dict[str, bytes]:
    rows = [
        _row(gearbox, model, digests)
        for frame, entries in models.items()
        for gearbox in frame.gearboxes
        for model in entries
    ]
    whole = {
        "format": MANIFEST_FORMAT,
        "generator": f"cyclo-cad {__version__}",
        "catalogue_version": catalogue_version(),
        "notice": NOTICE,
        "parts": rows,
    }
    table = csv_bytes([[*rows[0], "format"], *([*row.values(), MANIFEST_FORMAT] for row in rows)])
    return dict(zip(MANIFEST_PATHS, (table, json.dumps(whole, indent=1).encode() + b"\n"), strict=True))


def _row(gearbox: Gearbox, model: Model, digests: Mapping[str, str]) -> dict[str, Cell]:
    frame, envelope, paths = gearbox.frame, model.mounting, model.downloads
    ratings = {name: gearbox.facts.number(name) for name in KEY_RATINGS}
    mass = gearbox.facts.number("mass_kg")
    adapter = f", with motor adapter {envelope.adapter}" if envelope.adapter else ""
    return {
        "part_number": title(envelope, gearbox.designation),
        "description": f"{frame.edition.family} gearbox {frame.name}, ratio {gearbox.ratio:g}{adapter}",
        "designation": gearbox.designation,
        "frame": frame.name,
        "series": frame.series,
        "ratio": gearbox.ratio,
        "adapter": envelope.adapter,
        "mass_kg": _number(mass),
        "mass_note": "without the adapter" if mass and adapter else None,
        "rating_speed": rating_speed(gearbox),
        **{name: _number(rating) for name, rating in ratings.items()},
        "outer_diameter_mm": _number(envelope.dimensions.get("outer_diameter")),
        "through_bore_mm": _number(envelope.dimensions.get("through_bore")),
        "unconfirmed_ratings": " ".join(
            name for name, rating in (ratings | {"mass_kg": mass}).items() if rating and not rating.confirmed
        ),
        "unconfirmed_dimensions": " ".join(envelope.unconfirmed),
        "file": paths["step"],
        "sha256": digests[paths["step"]],
        "keep_out_file": paths.get("keep_out"),
        "keep_out_sha256": digests[paths["keep_out"]] if model.keep_out else None,
        "dxf_file": paths["dxf"],
        "svg_file": paths["svg"],
        "edition": frame.edition.id,
    }


def _number(value: Value[float] | None) -> float | None:
    return value.value if value else None
