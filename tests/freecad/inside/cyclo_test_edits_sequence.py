"""Takes a project through a seed's steps, and after each compares the live result with one from nothing."""

import itertools
import random
from collections import Counter
from contextlib import contextmanager, suppress

import cyclo_test_edits_structure  # noqa: F401 (it registers its edits, and brings those of values)
import FreeCAD
from cyclo_test_edits_document import Project
from cyclo_test_edits_kinds import EDITS, NotNow, any_object, named
from cyclo_test_edits_reference import UNVERIFIED, differences, from_nothing, plain
from cyclo_test_ways_document import close_all

from cyclo_cad_freecad import live

OUT_OF_DATE = "out of date"
SEEDS_PER_DECK = 4


class Sequence:
    """A step changes something and calls `judge`, which recomputes."""

    def __init__(self, seed, folder, without=()):
        """`without` names steps and edits to leave out."""
        self.seed, self.chance, self.without = seed, random.Random(seed), without
        self.project = Project(self.chance, folder, jointed=seed % 2 == 0)
        self.log, self.faults, self.verdicts = [], [], Counter()
        self.verdict, self.utilisation = "", 1.0  # of the first axis, as last judged
        self.turned_inconclusive = False
        self.deck, self.last_edited = _deck(seed), self.project.document

    def run(self, steps):
        allowed = {step: weight for step, weight in STEPS.items() if step.__name__ not in self.without}
        step = None
        with self.running():
            for number in range(1, steps + 1):
                last, (step,) = step, self.chance.choices(list(allowed), list(allowed.values()))
                # An inconclusive or far-off verdict hides most changes, so the sequence tends back to the limit.
                if self.turned_inconclusive and self.chance.random() < 0.75:
                    step = take_back
                elif not 0.9 < self.utilisation < 1.01 and last is not trim_the_payload and self.chance.random() < 0.5:
                    step = trim_the_payload
                self.log.append(f"{number}. {step.__name__}")
                step(self)
        return self

    def try_each_edit_alone(self):
        """In a sequence, the next edit often brings the evaluation that the last one lacked."""
        edits = (edit for edit in dict.fromkeys(EDITS) if edit.__name__ not in self.without)
        shown = {obj: obj.Visibility for document in self.project.documents for obj in document.Objects}
        with self.running():
            for number, edit in enumerate(edits, 1):
                self.log.append(f"{number}. {edit.__name__} alone")
                self.transaction(edits=0)
                with suppress(NotNow):
                    self.say(edit(self.project))
                    self.judge(share_whole=1)
                FreeCAD.closeActiveTransaction(True)
                for obj in (obj for obj in shown if obj.Visibility != shown[obj]):  # FreeCAD does not take that back
                    obj.Visibility = shown[obj]
                self.project.document.recompute()
        return self

    @contextmanager
    def running(self):
        try:
            yield
        except Exception as error:
            error.add_note(self.report())
            raise
        finally:
            FreeCAD.closeActiveTransaction()
            close_all()

    def report(self):
        return "\n".join((f"seed {self.seed}:", *self.log))

    def change(self):
        """Make the next edit that is possible."""
        for edit in self.deck:
            if edit.__name__ in self.without:
                continue
            try:
                self.say(f"{edit.__name__}: {edit(self.project)}")
            except NotNow:
                continue
            return

    def transaction(self, edits=1):
        FreeCAD.setActiveTransaction("Edit")  # as a command's, it takes in every document that is changed
        for _ in range(edits):
            self.change()

    def commit(self):
        pending = [document for document in self.project.documents if document.HasPendingTransaction]
        self.last_edited = pending[-1] if pending else self.last_edited
        FreeCAD.closeActiveTransaction()

    def say(self, text):
        self.log.append(f"      {text}")

    def recompute(self):
        self.project.document.recompute()

    def judge(self, share_whole=0.5):
        project, document = self.project, self.project.document
        before = {} if project.unseen_change else _shown(document)
        project.unseen_change = False
        self.recompute()
        after, status = _shown(document), live.status_of(document)
        is_stale = status is None or status.stale
        # Asking for the whole result may make up for what was skipped, so half of the steps do not.
        whole = self.chance.random() < share_whole and not is_stale
        found = plain(status.evaluation.to_json()) if whole and status.evaluation else None
        reference = from_nothing(document)

        for name, shown in after.items():
            due = reference.shown.get(name, UNVERIFIED)
            if (early := before.get(name, due)) != due and early[0] != OUT_OF_DATE:
                self._fault(f"before the recompute {name} showed {early}, and from nothing it is {due}")
            if shown != due:
                self._fault(f"after the recompute {name} shows {shown}, and from nothing it is {due}")
        if is_stale:
            self._fault("after the recompute the status is stale")
        if whole:
            pair = {"error": status.error, "result": found}, {"error": reference.error, "result": reference.json}
            for difference in list(differences(*pair))[:3]:
                self._fault(difference)
        verdict = reference.shown.get("Gearbox", UNVERIFIED)
        self.turned_inconclusive = verdict[0] == "inconclusive" != self.verdict
        self.verdict = verdict[0]
        self.verdicts[self.verdict] += 1
        self.utilisation = reference.utilisations.get("Gearbox", 1.0)
        self.say(f"-> {', '.join(verdict)}")

    def _fault(self, text):
        step = next(line for line in reversed(self.log) if not line.startswith(" "))
        self.faults.append(f"seed {self.seed}, step {step}: {text}")
        self.say(f"WRONG: {text}")


def _deck(seed):
    """Neighbouring seeds start at different places of one shuffled deck, so that a few of them draw every kind."""
    number, share = divmod(seed, SEEDS_PER_DECK)
    cards = random.Random(f"deck {number}").sample(EDITS, len(EDITS))
    return itertools.islice(itertools.cycle(cards), share * len(cards) // SEEDS_PER_DECK, None)


def _shown(document):
    gearboxes = (obj for obj in document.findObjects("Part::FeaturePython") if hasattr(obj, "Verdict"))
    return {obj.Name: (obj.Verdict, obj.Governing) for obj in gearboxes}


def edit_as_a_command_does(sequence):
    """The recompute is part of the transaction, so an undo also brings back shapes and verdicts."""
    sequence.transaction()
    sequence.judge()
    sequence.commit()


def edit_and_recompute_later(sequence):
    sequence.transaction()
    sequence.commit()
    sequence.judge()


def trim_the_payload(sequence):
    sequence.transaction(edits=0)
    sequence.say(f"{sequence.project.trim_payload(sequence.utilisation)} kg")
    sequence.commit()
    sequence.judge()


def edit_several(sequence):
    sequence.transaction(sequence.chance.randint(2, 4))
    sequence.commit()
    sequence.judge()


def edit_while_paused(sequence):
    with live.paused():
        sequence.transaction()
        sequence.project.document.recompute()
        sequence.commit()
    sequence.judge()


def abort(sequence):
    sequence.transaction()
    if sequence.chance.random() < 0.6:
        sequence.judge()
    FreeCAD.closeActiveTransaction(True)
    sequence.say("aborted")
    sequence.judge()


def take_back(sequence):
    sequence.last_edited.undo()
    sequence.judge()


def undo_and_redo(sequence):
    document = sequence.chance.choice((sequence.last_edited, sequence.project.document))
    count = sequence.chance.randint(1, 3)
    for action in (document.undo, document.redo):
        for _ in range(count):
            action()
        sequence.say(f"{action.__name__} {count} in {document.Name}")
        if action == document.redo or sequence.chance.random() < 0.5:
            sequence.judge()


def recompute_only_the_library(sequence):
    sequence.transaction()
    obj = named(sequence.project, "Palm", "Spare")
    obj.Width = sequence.chance.uniform(30, 120)
    sequence.say(f"{obj.Name}.Width = {obj.Width}")
    sequence.project.library.recompute()
    sequence.commit()
    sequence.judge()


def recompute_only_one_object(sequence):
    sequence.transaction(2)
    try:
        obj = any_object(sequence.project, lambda obj: "Touched" in obj.State)
    except NotNow:
        obj = sequence.project.document.Arm
    by_document = sequence.chance.random() < 0.5
    sequence.say(f"{obj.Document.Name}.recompute([{obj.Name}])" if by_document else f"{obj.Name}.recompute()")
    obj.Document.recompute([obj]) if by_document else obj.recompute()
    sequence.commit()
    sequence.judge()


def reopen(sequence):
    if sequence.chance.random() < 0.5:  # saved with a recompute still due
        sequence.transaction()
        sequence.commit()
    _reopen(sequence, lambda library: None)


def change_the_library_while_the_machine_is_closed(sequence):
    def change(library):
        library.Palm.Height = sequence.chance.uniform(20, 200)
        library.recompute()
        library.save()

    _reopen(sequence, change)


def _reopen(sequence, meanwhile):
    project = sequence.project
    for document in project.documents:
        document.save()
    close_all()
    project.library = project.open("Library")  # first, or FreeCAD would load it only in part
    meanwhile(project.library)
    project.document = sequence.last_edited = project.open("Machine")
    sequence.judge()


STEPS = {
    edit_as_a_command_does: 30,
    edit_and_recompute_later: 25,
    edit_several: 6,
    edit_while_paused: 3,
    abort: 6,
    take_back: 12,
    undo_and_redo: 6,
    recompute_only_the_library: 3,
    recompute_only_one_object: 4,
    reopen: 2,
    change_the_library_while_the_machine_is_closed: 1,
}
