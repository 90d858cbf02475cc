"""After any sequence of edits, undos and changes in linked documents, the live result is the one from nothing.

CYCLO_EDIT_SEEDS=100:300 runs those seeds in place of the first few, and CYCLO_EDIT_SEEDS=117 that one.
CYCLO_EDIT_WITHOUT=reopen,rename leaves out the steps and edits of those names.
"""

import faulthandler
import os
from collections import Counter
from contextlib import contextmanager

import pytest
from cyclo_test_edits_sequence import SEEDS_PER_DECK, Sequence

STEPS = 24
SECONDS_PER_SEED = 300


def seeds():
    first, _, end = os.environ.get("CYCLO_EDIT_SEEDS", f"0:{SEEDS_PER_DECK}").partition(":")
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


def test_the_live_result_is_always_the_one_from_nothing(tmp_path):
    without, wrong, verdicts = os.environ.get("CYCLO_EDIT_WITHOUT", "").split(","), [], Counter()
    for seed in seeds():
        faulthandler.dump_traceback_later(SECONDS_PER_SEED, exit=True)  # in place of the limit for a whole test
        (folder := tmp_path / str(seed)).mkdir()
        with without_progress():
            sequence = Sequence(seed, folder).run(STEPS, without)
        verdicts += sequence.verdicts
        wrong += [sequence] if sequence.faults else []
    if wrong:
        faults = (fault for sequence in wrong for fault in sequence.faults)
        pytest.fail("\n".join((*(sequence.report() for sequence in wrong), "", *faults)), pytrace=False)
    if len(seeds()) >= SEEDS_PER_DECK:
        assert verdicts.keys() == {"pass", "fail", "inconclusive"}, "the machine is no longer close to its limit"
