"""States that a gearbox's annotated loads stand for its doubtful parts, by excluding each of them by name."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.ledger import Entry
from cyclo_cad.machine.topology import Topology
from cyclo_cad.machine.variants import swings
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.motion import add_motion, parts_of, set_parts
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified, evaluate
from cyclo_cad_freecad.reading.excluded import MAY_BE_MISSING
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.scales import Scales
from cyclo_cad_freecad.reading.structure import Structure
from cyclo_cad_freecad.reading.typed_masses import TypedMasses


class Rest(NamedTuple):
    """The parts that are in doubt on one axis."""

    parts: list[Instance]  # those that annotations can stand for
    kept: dict[str, list[str]]  # the labels of the others, by the reason


class Covered(NamedTuple):
    motion: DocumentObject
    labels: list[str]
    most_kg: float  # that they could weigh together
    other_axes: list[str]  # on which they were in doubt too
    kept: dict[str, list[str]]


def has_output_load(verified: Verified) -> bool:
    """A load that comes and goes cannot stand for a part's weight."""
    case = verified.drive.case
    steady = (load for load in verified.burden.loads if not (load.is_zero or load.emergency or load.segments))
    return bool(case.output_load or case.output_element or next(steady, None))


def rest_of(evaluation: Evaluation, verified: Verified) -> Rest:
    rest = Rest([], {})
    if not (doubtful := _in_doubt(verified)):
        return rest
    leaves = {part_name(leaf): leaf for leaf in evaluation.scene.tree.leaves}
    reasons = _reasons_to_keep(evaluation, doubtful)
    for entry in (entry for entry in evaluation.ledger.parts if entry.name in doubtful):
        if reason := reasons.get(entry.name):
            rest.kept.setdefault(reason, []).append(entry.label)
        else:
            rest.parts.append(leaves[entry.name])
    return rest


def cover_the_rest(evaluation: Evaluation, verified: Verified) -> Covered:
    """`evaluation` must be current. After an InputError the caller takes the change back."""
    name = quoted(verified.label)
    if not has_output_load(verified):
        raise InputError(
            f"{name} has no steady load on its output that could stand for parts. Annotate their weights first."
        )
    rest = rest_of(evaluation, verified)
    if not rest.parts:
        raise InputError(f"{name} has no doubtful part that annotations could stand for. {kept_text(rest.kept)}")
    motion = _motion_for(evaluation, verified)
    set_parts(motion, "Excludes", [*parts_of(motion, "Excludes"), *(leaf.reference for leaf in rest.parts)])
    after = evaluate(evaluation.scene.document)
    _require_same_joint_faults(evaluation, after)
    covered = _newly_excluded(evaluation, after)
    names = {entry.name for entry in covered}
    others = [other.label for other in evaluation.gearboxes if other is not verified and names & _in_doubt(other)]
    most_kg = sum(entry.range_kg[1] for entry in covered if entry.range_kg)
    return Covered(motion, [entry.label for entry in covered], most_kg, others, rest.kept)


def kept_text(kept: dict[str, list[str]]) -> str:
    return " ".join(f"Not covered, as {reason}: {few(map(quoted, labels))}." for reason, labels in kept.items())


def _in_doubt(verified: Verified) -> set[str]:
    return {swing.doubt.part for swing in swings(verified.burden)}


def _reasons_to_keep(evaluation: Evaluation, names: Collection[str]) -> dict[str, str]:
    """An excluded part counts on no gearbox, so every gearbox that may carry it needs a load in its place."""
    reasons: dict[str, str] = {}
    for other in (other for other in evaluation.gearboxes if not has_output_load(other)):
        reasons |= dict.fromkeys(_in_doubt(other), f"it may ride on {quoted(other.label)}, which has no annotated load")
    typed = TypedMasses(evaluation.scene.tree, [])
    scales = Scales(typed.of_objects)
    for leaf in (leaf for leaf in evaluation.scene.tree.leaves if part_name(leaf) in names):
        if typed.claim_on(leaf) or (typed.of_objects and scales.weight(leaf.source).is_typed):
            reasons[part_name(leaf)] = "it has a part mass"
    reasons |= {at.name: "its mass is counted" for at in evaluation.ledger.parts if at.mass_kg is not None}
    return {name: reason for name, reason in reasons.items() if name in names}


def _motion_for(evaluation: Evaluation, verified: Verified) -> DocumentObject:
    """A link does as its source's motion says. One of its own would take those moves away."""
    structure = Structure(evaluation.scene)
    if (motion := structure.motions.get(structure.indices[verified.instance])) is None:
        return add_motion(verified.instance.reference)
    if motion.Document is not evaluation.scene.document:
        raise InputError(
            f"The Motion of {quoted(verified.label)} is in the file {quoted(motion.Document.Label)}. Use this command "
            "there. A part that only this file has needs a joint, and a material or a part mass."
        )
    return motion


def _require_same_joint_faults(before: Evaluation, after: Evaluation) -> None:
    """An excluded part takes its joints with it. No annotation stands for a slider's travel or a second bearing."""
    old, new = (
        [fault for faults in at.gearboxes[0].burden.topology.open_items.values() for fault in faults]
        for at in (before, after)
    )
    if hidden := [fault for fault in old if fault not in new]:
        raise InputError(f"Nothing was changed: excluding the doubtful parts would hide this. {hidden[0]}")
    old, new = ([it.text for it in at.machine.findings if MAY_BE_MISSING in it.text] for at in (before, after))
    if relied_on := [text.partition(MAY_BE_MISSING)[0].rstrip(", ") for text in new if text not in old]:
        raise InputError(f"Nothing was changed. {relied_on[0]}, so give that a material or a part mass.")
    old, new = (_moving_joints(at.gearboxes[0].burden.topology) for at in (before, after))
    if lost := [quoted(label) for label in old if label not in new]:
        raise InputError(
            f"Nothing was changed: excluding the doubtful parts would take {few(lost)} out of the mechanism. Give "
            "those parts a material or a part mass."
        )


def _moving_joints(topology: Topology) -> list[str]:
    """Return the labels of the further bearings, and of the hinges and slides that are computed."""
    bundles = (edge for edge in topology.skeleton.rows if isinstance(edge, Bundle))
    joints = (*(bundle.joints for bundle in bundles), *topology.supports.values())
    return [joint.label for found in joints for joint in found]


def _newly_excluded(before: Evaluation, after: Evaluation) -> list[Entry]:
    """Links to a part's container lose it too, and a joint to it may hold others. Neither may cost a stated mass."""
    now = {entry.name: entry for entry in after.ledger.parts}
    changed = [(old, now.get(old.name, old._replace(mass_kg=None))) for old in before.ledger.parts]
    covered = [old for old, new in changed if new.kind == "excluded" and old.kind != "excluded"]
    kept = _reasons_to_keep(before, {entry.name for entry in covered})
    lost = [
        quoted(old.label)
        for old, new in changed
        if old.name in kept or (old.mass_kg and (new.mass_kg is None or new.drive != old.drive))
    ]
    if lost:
        raise InputError(
            f"Nothing was changed: excluding the doubtful parts would also leave out {few(lost)}. "
            "Give the doubtful parts a material or a part mass, or list these under Motion."
        )
    return covered
