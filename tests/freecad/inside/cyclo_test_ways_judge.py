"""Builds a recipe's document, has the product verify it, and compares the answer with the truth."""

import traceback
from typing import NamedTuple

from cyclo_test_ways_document import Machine, close_all
from cyclo_test_ways_recipe import LOOSE
from cyclo_test_ways_survey import Survey
from cyclo_test_ways_truth import AXES, figures

from cyclo_cad_freecad import live
from cyclo_cad_freecad.reading.evaluation import evaluate

TOLERANCE = 0.005
CHECKS = ("peak_torque", "output_moment")
GRADES = ("right", "noted", "inconclusive", "wrong")
FAULTS = ("false pass", "false fail", "crash", "wrong figures", "unnamed", "needless inconclusive")  # the worst first


class Answer(NamedTuple):
    """What the product says of one axis."""

    verdict: str
    demands: dict
    open_items: tuple = ()
    remarks: tuple = ()


class Judgement(NamedTuple):
    grade: str
    fault: str = ""
    detail: str = ""


def judge_recipe(recipe, folder, save=False):
    """Raise if the generator has not built the true machine."""
    try:
        with live.paused():
            machine = Machine(recipe, folder)
            survey = Survey(machine)
            if recipe.reopened:
                machine.reopen()
            elif save:
                machine.save()
            survey.require_the_true_machine(machine.document)
            try:
                answers = [(found.label, _answer(found.result)) for found in evaluate(machine.document).gearboxes]
            except Exception:
                return Judgement("wrong", "crash", traceback.format_exc(limit=-2))
    finally:
        close_all()
    return judge(recipe, machine.ramp_s, answers)


def judge(recipe, ramp_s, answers):
    """Return the judgement of the worst axis. `answers` are pairs of a gearbox's label and an Answer."""
    by_axis = {name: [answer for label, answer in answers if name in label] for name in AXES}
    if len(answers) != len(AXES) or any(len(found) != 1 for found in by_axis.values()):
        return Judgement("wrong", "crash", f"the gearboxes are {[label for label, _ in answers]}")
    found = [_judge_axis(recipe, ramp_s, name, answer) for name, (answer,) in by_axis.items()]
    return max(found, key=lambda one: (GRADES.index(one.grade), -FAULTS.index(one.fault) if one.fault else 0))


def _answer(result):
    case, ids = result.case, {check.id for check in result.checks}
    remarks = tuple(note for note in case.notes if "in doubt" in note.lower())
    return Answer(result.verdict, {id_: result[id_].demand for id_ in CHECKS if id_ in ids}, case.open_items, remarks)


def _judge_axis(recipe, ramp_s, axis, answer):
    materials, doubts = recipe.materials(), recipe.doubts()
    true = figures(materials, recipe.flange_fixed, ramp_s)[axis]
    # An annotated mass may be taken as a point, or as spread over its solid.
    points = [name for name, way in recipe.pieces.items() if way.mass == "annotated mass"]
    with_points = figures(materials, recipe.flange_fixed, ramp_s, points)[axis]
    demands = {check: answer.demands.get(check) or 0 for check in CHECKS}

    def wrong(fault):
        compared = (f"{check} {demands[check]:.1f} for {getattr(true, check):.1f} Nm" for check in CHECKS)
        summary = f"{axis}: {answer.verdict} for {true.verdict}, {', '.join(compared)}"
        return Judgement("wrong", fault, "\n".join((summary, *answer.open_items)))

    if answer.verdict == "inconclusive":
        if not doubts:
            return wrong("needless inconclusive")
        return Judgement("inconclusive") if _named(doubts, answer.open_items) else wrong("unnamed")
    if answer.verdict != true.verdict:
        return wrong(f"false {answer.verdict}")
    if any(_agree(demands, reading) for reading in (true, with_points)):
        return Judgement("right")
    if not doubts:
        return wrong("wrong figures")
    named = _named(doubts, (*answer.open_items, *answer.remarks))
    if not named or demands["peak_torque"] < (1 - TOLERANCE) * _least_peak(recipe, ramp_s, axis, named, points):
        return wrong("unnamed")
    return Judgement("noted")


def _agree(demands, true):
    return all(abs(demands[check] / getattr(true, check) - 1) <= TOLERANCE for check in CHECKS)


def _named(names, texts):
    return {name for name in names if any(name in text for text in texts)}


def _least_peak(recipe, ramp_s, axis, named, points):
    """Return the peak without the named pieces, so that naming one does not cover the silent loss of another."""
    loose = {name for name in named if name in recipe.pieces and recipe.pieces[name].holding in LOOSE}
    if "Boom" in loose:
        return 0  # the whole elbow hangs on it
    gone = named | {name for name in recipe.pieces if loose.intersection(recipe.holders_of(name))}
    rest = {name: materials for name, materials in recipe.materials().items() if name not in gone}
    return figures(rest, recipe.flange_fixed, ramp_s, points)[axis].peak_torque
