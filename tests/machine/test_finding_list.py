"""The findings on a gearbox, as one line for each cause."""

import json

import pytest
from cyclo_test_rigs import CYCLE, cube, hanging

from cyclo_cad import check_machine, read_machine
from cyclo_cad.machine.causes import Cause, explained, prefixed
from cyclo_cad.machine.finding_list import finding_lines, other_notes


def with_doubts(loose, unweighed=0, loose_kg=30):
    machine = hanging(cycle=CYCLE, range=["-90 deg", "90 deg"])
    for number in range(loose):
        doubt = {"why": "is loose", "most": cube(0, -500, 100, kg=loose_kg), "on": "arm"}
        machine["parts"][f"plate {number}"] = {"fixed_to": "ground", "doubt": doubt}
    for number in range(unweighed):
        doubt = {"why": "may be steel", "most": cube(0, -500, 100, kg=30)}
        machine["parts"][f"cover {number}"] = {"fixed_to": "arm", "doubt": doubt}
    return check_machine(read_machine(machine))


def test_parts_in_doubt_are_a_line_for_each_cause_that_names_every_one():
    (axis,) = with_doubts(loose=15, unweighed=2).axes
    loose, unweighed = (line for line in finding_lines(axis) if line.level == "open")
    assert (loose.heading, unweighed.heading) == ("15 parts have no joint", "2 parts have no certain mass")
    assert set(loose.subjects) == {f"plate {number}" for number in range(15)}  # the sentence stops at twelve
    texts = [point.text for line in (loose, unweighed) for point in line.details]
    assert "'plate 14' is loose (0 to 30 kg)." in texts
    assert sum("would fail" in text for text in texts) == 1


@pytest.mark.parametrize(("kg", "level"), [(0.1, "note"), (30, "warning")])
def test_a_doubt_that_keeps_the_verdict_is_one_line_and_a_warning_if_it_takes_margin(kg, level):
    (axis,) = with_doubts(loose=1, loose_kg=kg).axes
    assert axis.result.verdict == "pass"
    assert [line.level for line in finding_lines(axis) if line.cause is Cause.NO_JOINT] == [level]
    assert "is loose" in " ".join(axis.result.notes) and "is loose" not in " ".join(other_notes(axis))


def test_json_has_the_texts_as_texts():
    (item,) = json.loads(json.dumps(with_doubts(loose=15).to_json()))["gearboxes"][0]["open_items"]
    assert item.startswith("The verdict hangs on parts that are in doubt: 'plate") and "and 3 more" in item


def test_a_missing_cycle_is_listed_although_it_is_no_open_item():
    (axis,) = check_machine(read_machine(hanging())).axes
    assert finding_lines(axis)[0].cause is Cause.NO_CYCLE


def test_a_finding_without_a_cause_is_headed_by_its_first_sentence_and_is_said_once():
    text = "The part 'No. 2. Left' is odd. Look at it."
    (line,) = finding_lines(None, [text, text])
    assert (line.heading, [point.text for point in line.details]) == ("The part 'No. 2. Left' is odd.", ["Look at it."])


def test_a_finding_that_is_passed_on_to_a_carrier_keeps_its_cause_and_subject():
    (line,) = finding_lines(None, [prefixed("On 'Wrist': ", explained("It is apart.", Cause.BROKEN_JOINT, "Joint7"))])
    assert (line.heading, line.subjects) == ("A joint does not hold", ("Joint7",))
    assert [point.text for point in line.details] == ["On 'Wrist': It is apart."]


def test_a_heading_is_not_cut_at_an_abbreviation():
    (line,) = finding_lines(None, ["Ask J. Smith, see Fig. A2. More follows."])
    assert (line.heading, line.details[0].text) == ("Ask J. Smith, see Fig. A2.", "More follows.")
