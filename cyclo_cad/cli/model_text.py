"""A model's dimensions and a frame's adapters, for the terminal."""

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.dimensions.adapters import MOTOR_BOLT_COUNT, Adapter, adapters_of
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import label, size_text
from cyclo_cad.terminal import section, table


def model_text(envelope: Envelope) -> str:
    rows = [
        (label(name), size_text(size), envelope.fits.get(name, ""), size.provenance, size.source)
        for name, size in envelope.dimensions.items()
    ]
    holes = [
        f"{ring.name.replace('_', ' ')}: {ring.label}, on a circle of {ring.circle:g} mm"
        for solid in envelope.solids
        for ring in solid.holes
    ]
    notes = [f"{label(name)}: {size.note}" for name, size in envelope.dimensions.items() if size.note]
    sections = section("Holes", holes) + section("Notes", notes) + caveats_text(envelope)
    return f"Dimensions:\n{table(rows, indent='  ')}{sections}"


def caveats_text(envelope: Envelope) -> str:
    """Return what to confirm and what is left out, after a blank line."""
    by_provenance: dict[str, list[str]] = {}
    for name, size in envelope.unconfirmed.items():
        by_provenance.setdefault(size.provenance, []).append(name)
    confirm = [f"{provenance}: {', '.join(names)}" for provenance, names in sorted(by_provenance.items())]
    heading = "Confirm before machining a mating part ('cyclo-cad overrides' writes a file for your values)"
    return section(heading, confirm) + section("Left out of the model", envelope.left_out)


def adapters_text(gearbox: Gearbox) -> str:
    """Return the frame's adapter table, or nothing if it has none."""
    adapters = adapters_of(gearbox)
    if not adapters:
        return ""
    head = ("Code", "Shaft", "Shaft length", "Spigot", "Bolt circle", "Bolts", "Flange", "Width")
    notes = [
        f"{adapter.code}, {label(name).lower()}: {value.note}"
        for adapter in adapters
        for name, value in adapter.values.items()
        if value.note
    ]
    rows = table([head, *map(_adapter_row, adapters)], right=(1, 3, 4, 7), indent="  ")
    return f"Motor adapters (mm; {adapters[0].width.source}):\n{rows}{section('Notes on the adapters', notes)}"


def _adapter_row(adapter: Adapter) -> tuple[str, ...]:
    square = adapter.values.get("adapter_square")
    return (
        adapter.code,
        f"{adapter.shaft_bore.value:g}" if adapter.shaft_bore else "not printed",
        f"{adapter.min_shaft_length.value:g} to {adapter.max_shaft_length.value:g}",
        f"{adapter.spigot.value:g}",
        f"{'' if adapter.bolt_circle.confirmed else 'doubtful: '}{adapter.bolt_circle.value:g}",
        f"{MOTOR_BOLT_COUNT} x {adapter.thread.value}",
        f"square {square.value:g}" if square else f"round {adapter.values['adapter_diameter'].value:g}",
        f"{adapter.width.value:g}",
    )
