"""After any sequence of edits, undos and changes in linked documents, the live result is the one from nothing.

CYCLO_EDIT_SEEDS=100:300 runs those seeds in place of the first few, and CYCLO_EDIT_SEEDS=117 that one.
CYCLO_EDIT_WITHOUT=reopen,rename leaves out the steps and edits of those names.
"""

import faulthandler
import os
from contextlib import contextmanager

import cyclo_test_edits_imported
import cyclo_test_edits_markers
import cyclo_test_edits_mechanisms
import pytest
from cyclo_test_edits_sequence import SEEDS_PER_DECK, Sequence, change_the_library_while_the_machine_is_closed
from cyclo_test_plates import stand
from cyclo_test_support import placement

from cyclo_cad_freecad import live

STEPS = 12
SECONDS_PER_SEED = 300


def seeds(count):
    first, _, end = os.environ.get("CYCLO_EDIT_SEEDS", f"0:{count}").partition(":")
    return range(int(first), int(end or int(first) + 1))


@contextmanager
def without_progress():
    """FreeCAD and its solver print a hundred lines for each step. Their errors go to the other stream."""
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def require_no_faults(seeds, folder, run):
    without, sequences = os.environ.get("CYCLO_EDIT_WITHOUT", "").split(","), []
    for seed in seeds:
        faulthandler.dump_traceback_later(SECONDS_PER_SEED, exit=True)  # in place of the limit for a whole test
        (folder / str(seed)).mkdir()
        with without_progress():
            sequences.append(run(Sequence(seed, folder / str(seed), without)))
    if wrong := [sequence for sequence in sequences if sequence.faults]:
        faults = (fault for sequence in wrong for fault in sequence.faults)
        pytest.fail("\n".join((*(sequence.report() for sequence in wrong), "", *faults)), pytrace=False)
    return sequences


def test_after_any_sequence_the_live_result_is_the_one_from_nothing(tmp_path):
    sequences = require_no_faults(seeds(SEEDS_PER_DECK), tmp_path, lambda sequence: sequence.run(STEPS))
    if len(sequences) >= SEEDS_PER_DECK:
        verdicts = set().union(*(sequence.verdicts for sequence in sequences))
        assert verdicts == {"pass", "fail", "inconclusive"}, "the machine is no longer close to its limit"


def test_no_edit_on_its_own_is_missed(tmp_path):
    require_no_faults(seeds(1), tmp_path, Sequence.try_each_edit_alone)


def undo_after_a_change_in_the_library(sequence):
    """An undo brings back the verdict that the transaction has recorded."""
    library, document = sequence.project.documents
    sequence.transaction(edits=0)
    document.Rider.Height = 70
    document.recompute()
    sequence.commit()
    library.Spare.Width = library.Palm.Width = 400
    document.recompute()
    document.undo()
    sequence.judge()


def recompute_another_object_than_the_changed_one(sequence):
    document = sequence.project.document
    document.Sizes.Size = 300
    document.recompute([document.Unrelated])
    sequence.judge()


def delete_a_link_that_its_sub_assembly_makes_again(sequence):
    sequence.project.document.removeObject("Jaw")
    sequence.judge()


def paste_a_part(sequence):
    sequence.project.document.copyObject(sequence.project.document.Rider)
    sequence.judge()


def bring_a_plate_with_the_wrong_bore_to_the_gearbox(sequence):
    """It stands still and bears nothing, so only its fit makes it count."""
    document = sequence.project.document
    plate = document.addObject("Part::Feature", "Seat")
    for bore, x in ((113, -2500), (113, 0), (136, 0), (136, 2), (136, -2500)):
        plate.Shape, plate.Placement = stand(bore, None), placement(x)
        sequence.judge(share_whole=1)


def test_steps_that_few_seeds_would_take(tmp_path):
    def run(sequence):
        steps = (
            change_the_library_while_the_machine_is_closed,
            undo_after_a_change_in_the_library,
            recompute_another_object_than_the_changed_one,
            delete_a_link_that_its_sub_assembly_makes_again,
            paste_a_part,
            bring_a_plate_with_the_wrong_bore_to_the_gearbox,
        )
        with sequence.running():
            for number, step in enumerate((step for step in steps if step.__name__ not in sequence.without), 1):
                sequence.log.append(f"{number}. {step.__name__}")
                step(sequence)
        return sequence

    require_no_faults([0], tmp_path, run)


def test_edits_of_an_imported_gearbox(tmp_path):
    def run(sequence):
        with sequence.running():
            for number, edit in enumerate(cyclo_test_edits_imported.IN_ORDER, 1):
                sequence.log.append(f"{number}. {edit.__name__}")
                edit(sequence.project.document)
                sequence.judge(share_whole=1)
        return sequence

    require_no_faults([1], tmp_path, run)


def require_each_to_be_followed(edits, tmp_path):
    def run(sequence):
        document = sequence.project.document
        with sequence.running():
            for number, edit in enumerate(edits, 1):
                before = live.status_of(document).evaluation.to_json()
                sequence.log.append(f"{number}. {edit.__name__}")
                edit(document)
                sequence.judge(share_whole=1)
                if live.status_of(document).evaluation.to_json() == before:
                    sequence.faults.append(f"{edit.__name__} changes no result, so it tests nothing")
        return sequence

    require_no_faults([0], tmp_path, run)


def test_edits_of_simulations_springs_and_stages(tmp_path):
    require_each_to_be_followed(cyclo_test_edits_mechanisms.IN_ORDER, tmp_path)


def test_edits_of_markers_and_the_payload(tmp_path):
    require_each_to_be_followed(cyclo_test_edits_markers.IN_ORDER, tmp_path)
