"""A gearbox on one screen: its main ratings, then its dimensions."""

from collections import Counter

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.datasheet import listed_facts, value_text
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import label, size_text

_MAIN_GROUPS = ("Build", "Speed")
_MAIN_RATINGS = (
    "rated_torque_nm",
    "rating_speed_rpm",
    "mean_torque_limit_nm",
    "rated_life_h",
    "peak_torque_nm",
    "emergency_torque_nm",
    "moment_nm",
    "axial_pull_n",
    "axial_push_n",
    "radial_n",
    "lost_motion_arcmin",
    "mass_kg",
    "outer_diameter_mm",
    "through_bore_mm",
)


def gearbox_blocks(gearbox: Gearbox, envelope: Envelope) -> list[Block]:
    fields, ratings, doubts, notes = gearbox.facts.fields, [], [], []
    for name, fact in listed_facts(gearbox):
        if name == "ratio_doubt":
            doubts.append(f"{fields[name].label}: {value_text(fact.value)}")
        elif name in _MAIN_RATINGS or fields[name].group in _MAIN_GROUPS:
            ratings.append([fields[name].label, value_text(fact.value), fact.unit, fact.provenance, fact.source])
            if fact.note and not fact.printed:
                notes.append(f"{fields[name].label}: {fact.note}")
    dimensions = [
        blocks.row([label(name), size_text(size), envelope.fits.get(name, ""), size.provenance], blocks.LAST + number)
        for number, (name, size) in enumerate(envelope.dimensions.items())
    ]
    if not gearbox.facts.number("peak_torque_nm"):
        doubts.append("It prints no peak torque for this gearbox.")
    codes = " ".join(adapter.code for adapter in adapters_of(gearbox))
    return [
        blocks.paragraph([f"{gearbox.designation}, from the {gearbox.frame.edition.title}.", *doubts]),
        blocks.table(("rating", "", "", "", "source"), map(blocks.row, ratings), right=(1,), spare=(4,)),
        blocks.listing("Notes", notes, blocks.SOON, "notes on these ratings"),
        blocks.table(("dimension", "", "fit", ""), dimensions, "dimensions"),
        blocks.paragraph([_unconfirmed(envelope)]),
        blocks.paragraph([codes and f"Motor adapters: {codes}"], "motor adapters", blocks.SOON),
        blocks.not_shown("further ratings, holes, installation, corrections"),
    ]


def _unconfirmed(envelope: Envelope) -> str:
    counts = Counter(size.provenance for size in envelope.unconfirmed.values())
    if not counts:
        return ""
    kinds = " and ".join(f"{count} {provenance}" for provenance, count in sorted(counts.items()))
    return f"Confirm before machining: of {len(envelope.dimensions)} dimensions, {kinds}."
