"""A model's dimensions in words and as JSON."""

from cyclo_cad.models.dimensions.tables import fields
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.provenance import Value


def label(name: str) -> str:
    return fields()[name].label


def size_text(size: Value[float]) -> str:
    """Return "136 mm", or "78 ± 12 mm" for a size that is not confirmed."""
    return f"{size.value:g}{f' ± {size.uncertainty:g}' if size.uncertainty else ''} {size.unit}"


def title(envelope: Envelope, designation: str) -> str:
    """Return the name of a model: "F4CF-DA25-119-H50G"."""
    keep_out = envelope.detail if envelope.detail == "keep-out" else None
    return "-".join(part for part in (designation, envelope.adapter, keep_out) if part)


def unconfirmed_lines(envelope: Envelope) -> list[str]:
    return [
        f"{label(name)} ({name}): {size_text(size)}, {size.provenance}" for name, size in envelope.unconfirmed.items()
    ]


def properties(envelope: Envelope, designation: str) -> dict[str, str]:
    """Return what an exported file says about itself."""
    mass = envelope.mass_kg
    about = {
        "part number": title(envelope, designation),
        "designation": designation,
        "adapter": envelope.adapter or "none",
        "detail": envelope.detail,
        "catalogue mass": f"{mass.value:g} kg ({mass.source})" if mass else "not printed",
        "origin": "centre of the output face, +Z out of it",
        "notice": "Not the maker's model. Confirm each unconfirmed dimension before machining a mating part.",
    }
    for name, size in envelope.dimensions.items():
        if size.provenance == "user":
            about[f"user {name}"] = f"{size_text(size)}, from {size.source}"
        elif not size.confirmed:
            about[f"unconfirmed {name}"] = f"{size_text(size).replace('±', '+/-')}, {size.provenance}"
    for ring in (ring for solid in envelope.solids for ring in solid.holes):
        about[ring.name] = ring.label.replace("Ø", "dia. ")
    return about | {f"left out {number}": text for number, text in enumerate(envelope.left_out, 1)}


def model_json(envelope: Envelope) -> dict[str, object]:
    return {
        "dimensions": {
            name: size.to_json() | {"label": label(name)} | ({"fit": fit} if (fit := envelope.fits.get(name)) else {})
            for name, size in envelope.dimensions.items()
        },
        "unconfirmed": list(envelope.unconfirmed),
        "holes": [
            {
                "name": ring.name,
                "count": len(ring.angles),
                "thread": ring.thread,
                "tapped": ring.tapped,
                "circle_mm": ring.circle,
            }
            for solid in envelope.solids
            for ring in solid.holes
        ],
        "left_out": list(envelope.left_out),
    }
