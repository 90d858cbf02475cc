"""However one machine is modelled, the result has its true figures, or names the part that is in doubt.

`python scripts/many_ways.py 1 --first SEED --save FOLDER` keeps a seed's document.
"""

import itertools
from dataclasses import replace

import Part
import pytest
from cyclo_test_ways_document import Machine
from cyclo_test_ways_judge import CHECKS, Answer, judge, judge_recipe
from cyclo_test_ways_recipe import ALL_WAYS, UTILISATIONS, Recipe, Way, draw
from cyclo_test_ways_survey import Survey
from cyclo_test_ways_truth import AXES, PIECES, figures, ramp_for
from FreeCAD import Vector

from cyclo_cad_freecad import live

SEEDS = range(100)
BOTH = tuple(AXES)


def plain(load="narrow fail", flange_fixed=(), **ways):
    pieces = {name: Way("fixed joint", "primitive", "in place", "material") for name in PIECES} | ways
    return Recipe(0, True, flange_fixed, load, moved_as_one=False, reopened=False, elbow="fixed joint", pieces=pieces)


def built(recipe, folder):
    with live.paused():
        return Machine(recipe, folder)


def test_no_way_to_build_the_machine_gives_a_wrong_result(tmp_path):
    wrong = []
    for seed in SEEDS:
        (folder := tmp_path / str(seed)).mkdir()
        found = judge_recipe(draw(seed), folder)
        if found.grade == "wrong":
            wrong.append(f"seed {seed}: {found.fault}\n{draw(seed)}\n{found.detail}")
    if wrong:
        pytest.fail("\n\n".join((*wrong, f"{len(wrong)} of {len(SEEDS)} are wrong")), pytrace=False)


def test_the_seeds_cover_every_way_and_a_third_leave_no_doubt():
    recipes = [draw(seed) for seed in SEEDS]
    assert set().union(*(recipe.ways() for recipe in recipes)) == ALL_WAYS
    clear = [recipe for recipe in recipes if not recipe.doubts()]
    assert len(clear) >= len(recipes) / 3 and {recipe.load for recipe in clear} == set(UTILISATIONS)


@pytest.mark.parametrize("load", UTILISATIONS)
@pytest.mark.parametrize("flange_fixed", [(), BOTH])
def test_the_plainest_way_is_right(tmp_path, load, flange_fixed):
    assert judge_recipe(plain(load, flange_fixed), tmp_path) == ("right", "", "")


@pytest.mark.parametrize("lost", PIECES)
def test_losing_any_piece_turns_the_narrow_fail_into_a_pass(lost):
    materials = plain().materials()
    ramp_s = ramp_for(materials, (), UTILISATIONS["narrow fail"])
    assert figures(materials, (), ramp_s)["Shoulder"].verdict == "fail"
    del materials[lost]
    assert figures(materials, (), ramp_s)["Shoulder"].verdict == "pass"


@pytest.mark.parametrize("flange_fixed", [(), BOTH])
def test_each_part_touches_its_holder_and_nothing_else(tmp_path, flange_fixed):
    machine = built(plain(flange_fixed=flange_fixed), tmp_path)
    survey = Survey(machine)
    shapes = {name: Part.makeCompound(survey.shapes(machine.document, name)) for name in survey.paths}
    held = [(name, piece.holder) for name, piece in PIECES.items()] + [("Shoulder", "Pedestal"), ("Elbow", "Boom")]
    touching = []
    for first, second in itertools.combinations(shapes, 2):
        reach = shapes[first].BoundBox
        reach.enlarge(1)
        if reach.intersect(shapes[second].BoundBox) and shapes[first].distToShape(shapes[second])[0] < 1e-3:
            touching.append((first, second))
            assert shapes[first].common(shapes[second]).Volume < 1
    assert set(map(frozenset, touching)) == set(map(frozenset, held))


def test_the_survey_finds_a_misplaced_piece(tmp_path):
    machine = built(plain(), tmp_path)
    machine.pieces["Wrist"].top.Placement.Base += Vector(0.1, 0, 0)
    with pytest.raises(AssertionError, match="Wrist is off"):
        Survey(machine).require_the_true_machine(machine.document)


@pytest.mark.parametrize(
    ("doubtful", "load", "verdict", "lost", "open_item", "note", "expected"),
    [
        (False, "narrow fail", "fail", [], "", "", "right"),
        (False, "narrow fail", "pass", ["Wrist"], "", "Wrist", "false pass"),
        (False, "ample", "fail", [], "", "", "false fail"),
        (False, "ample", "pass", ["Wrist"], "", "Wrist", "wrong figures"),
        (False, "ample", "inconclusive", [], "Wrist", "", "needless inconclusive"),
        (True, "narrow fail", "pass", ["Gripper"], "", "Gripper", "false pass"),
        (True, "narrow fail", "inconclusive", ["Gripper"], "Gripper", "", "inconclusive"),
        (True, "narrow fail", "inconclusive", ["Gripper"], "Wrist", "Gripper", "unnamed"),
        (True, "ample", "pass", ["Gripper"], "", "Gripper", "noted"),
        (True, "ample", "pass", ["Gripper"], "", "", "unnamed"),
        (True, "ample", "pass", ["Gripper", "Ballast"], "", "Gripper", "unnamed"),
    ],
)
def test_how_an_answer_is_judged(doubtful, load, verdict, lost, open_item, note, expected):
    recipe = plain(load)
    if doubtful:
        recipe.pieces["Gripper"] = replace(recipe.pieces["Gripper"], holding="touching")
    materials = recipe.materials()
    ramp_s = ramp_for(materials, (), UTILISATIONS[load])
    counted = figures({name: materials[name] for name in PIECES if name not in lost}, (), ramp_s)
    verdicts = {"Shoulder": verdict, "Elbow": "pass"}
    answers = [
        (name, Answer(verdicts[name], {check: getattr(found, check) for check in CHECKS}, [open_item], [note]))
        for name, found in counted.items()
    ]
    found = judge(recipe, ramp_s, answers)
    assert (found.fault or found.grade) == expected
