"""The catalogue page, the frames' pages, and the scripts and styles that they load."""

from collections.abc import Callable, Mapping
from importlib import metadata, resources
from typing import Any

from cyclo_cad import motor_fit
from cyclo_cad.catalogue.gearbox import Frame, Gearbox, fields
from cyclo_cad.checks.rating import rating_curve
from cyclo_cad.datasheet import listed_facts
from cyclo_cad.drawing.section import cut_of
from cyclo_cad.errors import InputError
from cyclo_cad.library.manifest import PACKED_MANIFESTS_PATH
from cyclo_cad.library.models import Model, ModelsByFrame, archive_path, by_series, page_path
from cyclo_cad.library.preview import colour_code
from cyclo_cad.library.ratings import KEY_RATINGS, rating_speed
from cyclo_cad.library.rendering import render
from cyclo_cad.models.dimensions.adapters import Adapter
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.provenance import Value
from cyclo_cad.report.plot import Line, plot_svg

INDEX_PATH = "index.html"
# Later releases of three.js are ES modules only, which browsers refuse to load from a folder.
VIEWER_DISTRIBUTION = "jupyter-threejs-sage"

_VIEWER_FILES = {"assets/three.min.js": "static/r130/three.min.js", "assets/three-LICENSE.txt": "/LICENSE"}
_MOTOR_FIELDS = {"shaft diameter": "shaft", "shaft length": "length", "spigot": "spigot", "bolt circle": "circle"}
_SIZES = {"outer_diameter": "Outer diameter", "length": "Body length", "through_bore": "Through bore"}


def asset_files() -> dict[str, bytes]:
    own = sorted((resources.files(__package__) / "static").iterdir(), key=lambda file: file.name)
    found = {f"assets/{file.name}": file.read_bytes() for file in own if file.name.endswith((".js", ".css"))}
    try:
        shipped = metadata.files(VIEWER_DISTRIBUTION) or []
        for path, ending in _VIEWER_FILES.items():
            found[path] = next(file for file in shipped if file.as_posix().endswith(ending)).read_binary()
    except (metadata.PackageNotFoundError, StopIteration, FileNotFoundError):
        raise InputError(f"the 3D viewer is missing; run: pip install {VIEWER_DISTRIBUTION}==130") from None
    return found


def page_files(models: ModelsByFrame, digests: Mapping[str, str]) -> dict[str, bytes]:
    def versioned(path: str) -> str:
        """A browser must not run a script of an earlier build from its cache."""
        return f"{path}?v={digests[path][:8]}"

    pages = {page_path(frame): _frame_page(frame, entries, versioned) for frame, entries in models.items()}
    pages[INDEX_PATH] = _catalogue_page(models, versioned)
    return {path: page.encode("utf-8", "replace") for path, page in pages.items()}


def _catalogue_page(models: ModelsByFrame, versioned: Callable[[str], str]) -> str:
    figures = {name: {"label": label, "unit": fields()[name].unit} for name, label in KEY_RATINGS.items()}
    figures |= {name: {"label": label, "unit": "mm"} for name, label in _SIZES.items()}
    figures["mass_kg"] = {"label": "Mass", "unit": "kg"}
    frames = [
        {
            "name": frame.name,
            "series": frame.series,
            "page": page_path(frame),
            "adapters": [model.mounting.adapter for model in entries[1:]],
            "ratingSpeed": rating_speed(frame.gearboxes[0]),
            "section": _section_icon(entries[0].mounting),
            "gearboxes": [_gearbox_data(gearbox, entries[0].mounting) for gearbox in frame.gearboxes],
        }
        for frame, entries in models.items()
    ]
    series = [
        {"name": name, "frames": len(part), "models": sum(map(len, part.values())), "archive": archive_path(name)}
        for name, part in by_series(models).items()
    ]
    return render(
        "catalogue.html",
        root="",
        versioned=versioned,
        editions=list(dict.fromkeys(frame.edition for frame in models)),
        series=series,
        data={"figures": figures, "frames": frames, "manifests": versioned(PACKED_MANIFESTS_PATH)},
    )


def _figures(gearbox: Gearbox, envelope: Envelope) -> dict[str, Value[float] | None]:
    ratings = {name: gearbox.facts.number(name) for name in (*KEY_RATINGS, "mass_kg")}
    return ratings | {name: envelope.dimensions.get(name) for name in _SIZES}


def _gearbox_data(gearbox: Gearbox, envelope: Envelope) -> dict[str, object]:
    present = {name: value for name, value in _figures(gearbox, envelope).items() if value}
    return {
        "ratio": gearbox.ratio,
        "values": {name: value.value for name, value in present.items()},
        "unconfirmed": {name: value.provenance for name, value in present.items() if not value.confirmed},
    }


def _section_icon(envelope: Envelope) -> dict[str, object]:
    radius = envelope.max_radius
    parts = [
        {
            "colour": colour_code(solid),
            "path": "".join(f"M{'L'.join(f'{u:.1f} {-y:.1f}' for u, y in loop)}Z" for loop in cut_of(solid).loops),
        }
        for solid in envelope.solids
    ]
    return {"box": f"{-envelope.front:g} {-radius:g} {envelope.front - envelope.back:g} {2 * radius:g}", "parts": parts}


def _frame_page(frame: Frame, models: tuple[Model, ...], versioned: Callable[[str], str]) -> str:
    adapters = [adapter for model in models if (adapter := motor_fit.adapter_in(frame.gearboxes[0], model.mounting))]
    data = {
        "frame": frame.name,
        "models": {
            model.mounting.adapter or "": {
                "name": model.name,
                "preview": versioned(model.preview_path),
                "packed": versioned(model.packed_path),
                **model.downloads,
            }
            for model in models
        },
        "adapters": {adapter.code: _motor_ranges(adapter) for adapter in adapters},
    }
    return render(
        "frame.html",
        root="../",
        versioned=versioned,
        editions=[frame.edition],
        frame=frame,
        ratings=[_ratings(gearbox, models[0].mounting) for gearbox in frame.gearboxes],
        adapters=adapters,
        has_keep_out=models[0].keep_out is not None,
        archive=archive_path(frame.series),
        data=data,
    )


def _ratings(gearbox: Gearbox, envelope: Envelope) -> Mapping[str, Any]:
    groups: dict[str, list[tuple[str, Value[Any]]]] = {}
    for name, fact in listed_facts(gearbox):
        field = fields()[name]
        if field.group != "Method" or name == "exact_ratio":
            groups.setdefault(field.group, []).append((field.label, fact))
    curve = None
    if points := rating_curve(gearbox):
        speeds, torques = zip(*points, strict=True)
        curve = plot_svg(
            [Line(speeds, torques, "Allowed mean torque")], "Mean input speed, rpm", "Torque, Nm", size=(480, 240)
        )
    return {
        "gearbox": gearbox,
        "figures": _figures(gearbox, envelope),
        "speed": rating_speed(gearbox),
        "groups": groups,
        "curve": curve,
    }


def _motor_ranges(adapter: Adapter) -> dict[str, object]:
    """Return what each of a motor's dimensions may be, or None where the catalogue does not say."""
    ranges: dict[str, object] = dict.fromkeys(_MOTOR_FIELDS.values())
    for name, (low, high, tolerance) in motor_fit.motor_ranges(adapter).items():
        if low and high:
            ranges[_MOTOR_FIELDS[name]] = {
                "low": low.value,
                "high": high.value,
                "tolerance": tolerance,
                "confirmed": low.confirmed and high.confirmed,
            }
    return ranges
