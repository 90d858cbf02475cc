"""The seeded edits of headless/test_edit_sequences.py in the window, with more of them in the midst of evaluations."""

import os

import FreeCAD
from cyclo_test_edits_sequence import Sequence
from cyclo_test_gui import wait
from PySide import QtCore

from cyclo_cad_freecad.gui import background

SEEDS = range(*map(int, os.environ.get("CYCLO_WINDOW_SEEDS", "0:2").split(":")))
STEPS = 8
WITHOUT = ("reopen", "change_the_library_while_the_machine_is_closed")  # these joints have no views to be saved


class Interrupted(Sequence):
    interruptions = 0

    def recompute(self):
        def count_down(step):
            self.turns_left -= bool(step)
            if step and not self.turns_left:
                QtCore.QTimer.singleShot(0, self.interrupt)

        self.turns_left = self.chance.randint(1, 300)
        background.watchers.append(count_down)
        super().recompute()
        wait(0)
        background.watchers.remove(count_down)

    def interrupt(self):
        self.interruptions += 1
        self.say("meanwhile:")
        self.change()
        super().recompute()

    def _fault(self, text):
        if not (self.turns_left <= 0 and text.startswith("before the recompute")):  # that was another document
            super()._fault(text)


def test_the_verdict_that_arrives_is_the_one_from_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(background, "_TURN_S", 0)
    interruptions = 0
    for seed in SEEDS:
        (tmp_path / str(seed)).mkdir()
        sequence = Interrupted(seed, tmp_path / str(seed), WITHOUT)
        FreeCAD.setActiveDocument(sequence.project.document.Name)
        assert not sequence.run(STEPS).faults, sequence.report()
        interruptions += sequence.interruptions
    assert interruptions
