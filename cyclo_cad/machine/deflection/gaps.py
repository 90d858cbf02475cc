"""What a deflection lacks, so that it is only a least figure, and what else must be said of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.deflection.levers import is_tied
from cyclo_cad.machine.deflection.search import Probe, Worst, typed_torque_nm
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.typed_cycle import top_speed

_HELD = {
    "supported": "The output of {} runs in bearings of your own. They are part of the structure, so it has no tilt.",
    "beam": (
        "A further support holds the output of {}. Its tilt is the most that its share of the moment could give, and "
        "counts in the worst direction."
    ),
}


class Gap(NamedTuple):
    drive: str  # the name of the one that lacks something; none if no gearbox does
    text: str


def gaps_of(probe: Probe, worst: Worst, names: Sequence[str]) -> Iterator[Gap]:
    """`names` are those of the mechanism's gearboxes."""
    for index, compliance in probe.compliances.items():
        axis, strain = probe.mechanism.gearboxes[index], worst.strains.get(index)
        label, texts = quoted(axis.label), [*axis.case.open_items, *axis.case.faults, *worst.open_items]
        if unprinted := compliance.unprinted(compliance.yielded(strain).torque_nm if strain else 0.0):
            texts.append(
                f"The catalogue prints no {' and no '.join(unprinted)} for {label} ({axis.gearbox.designation})."
            )
        if compliance.holding == "loop":
            texts.append(
                f"The tilt of {label} is left out: it is in a closed loop, where that depends on the stiffness and the "
                "play of the other joints."
            )
        if compliance.holding != "supported" and (axis.case.output_load or axis.case.output_element):
            texts.append(
                f"The tilt from the typed output load of {label} is left out, as that has no direction. Give it as a "
                "load on a part."
            )
        yield from (Gap(names[index], text) for text in (*texts, *_of_typed_cycles(probe, index)))


def _of_typed_cycles(probe: Probe, index: int) -> Iterator[str]:
    """A typed torque winds its own gearbox up in the worse sense. What else it does is not known."""
    mechanism, advice = probe.mechanism, "Give moves and loads in their place."
    own, carried = mechanism.gearboxes[index], mechanism.chain.carried(index)
    others = {at: mechanism.gearboxes[at] for at in mechanism.chain.coupled(index) if at < len(mechanism.gearboxes)}
    for at, other in others.items():
        if at != index and (top_speed(other) or (at in carried and typed_torque_nm(other))):
            yield f"What the typed torques and speeds of {quoted(other.label)} do to other axes is left out. {advice}"
    if probe.compliances[index].tilt_stiffness and (
        (typed_torque_nm(own) and is_tied(mechanism, index)) or (top_speed(own) and len(probe.coupled) > 1)
    ):
        yield f"The tilt from the typed torques and speeds of {quoted(own.label)} is left out. {advice}"


def notes_of(probe: Probe) -> Iterator[str]:
    mechanism = probe.mechanism
    axes = {index: mechanism.gearboxes[index] for index in probe.compliances}
    for holding, text in _HELD.items():
        if held := [quoted(axis.label) for at, axis in axes.items() if probe.compliances[at].holding == holding]:
            yield text.format(few(held))
    if any(is_tied(mechanism, index) for index in axes):
        yield "The backlash of stages, the stretch of belts and the play in other joints are not counted."
    if shared := [quoted(axis.label) for at, axis in axes.items() if probe.shares[at] < 1]:
        yield f"Of gearboxes that share an axis, the one that yields most under its share counts: {few(shared)}."
    if typed := [quoted(axis.label) for axis in axes.values() if typed_torque_nm(axis)]:
        yield f"The typed torque of {few(typed)} has no direction, so it counts in the worse sense in every pose."
    if silent := [quoted(axis.label) for axis in mechanism.gearboxes if axis.plan.is_silent]:
        yield f"No range is stated for {few(silent)}, so a whole turn counts."
    if left_out := dict.fromkeys(text.rstrip(".") for axis in axes.values() for text in axis.case.masses_left_out):
        yield f"Masses left out: {few(left_out, '; ')}."
