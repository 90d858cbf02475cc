"""`size` against verifying set after set, and against figures worked out on paper."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from cyclo_test_arms import by_size, first_that_passes, passes, random_arm, with_gearboxes
from cyclo_test_random_machines import RandomMachine
from cyclo_test_rigs import G, cube, deg, hanging, mm, move, segment, upright

import cyclo_cad
from cyclo_cad import InputError, check_machine, designations, read_machine, show, size
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.demands import Demands, judged
from cyclo_cad.machine.sizing.result import proposals_for
from cyclo_cad.machine.sizing.swapping import with_choices
from cyclo_cad.progress import reported_to
from cyclo_cad.selection import Filters

AT_119 = {"min_ratio": 119, "max_ratio": 119}
SLOW = [move(20, 4, 6), move(-20, 4, 6)]


def chosen(answer):
    return {gearbox["label"]: gearbox["designation"] for gearbox in answer["gearboxes"]}


def alternative(answer, kind):
    return next(one for one in answer["alternatives"] if one["kind"] == kind)


def lifting(kg, **joint):
    """The weight is 500 mm out, and comes level within the range."""
    return hanging(kg=kg, **{"gearbox": "auto", "moves": SLOW, "range": deg(-90, 90)} | joint)


@pytest.mark.parametrize(
    ("seed", "axes", "extras", "margin"),
    [
        (1, 2, ["stop", "turned"], 0.15),
        (14, 2, ["range", "force"], 0),
        (26, 2, ["range", "turned", "doubt"], 0),
        (29, 2, ["stop", "force", "turned"], 0.15),
        (31, 2, ["force", "turned", "doubt"], 0),
        (34, 2, ["doubt"], 0),
        (3, 3, ["turned", "doubt"], 0),
        (6, 3, ["force", "turned"], 0),
        (18, 3, [], 0),
        (21, 3, ["stop", "force"], 0.15),
        (30, 3, ["force", "doubt"], 0),
    ],
)
def test_it_finds_the_first_set_that_an_exhaustive_search_does(seed, axes, extras, margin):
    machine, series = random_arm(seed, axes, extras), ["DA", "C"][: 4 - axes]
    answer, first = size(machine, series=series, margin=margin, **AT_119), by_size(series, 119)
    expected = first_that_passes(machine, first, margin)
    assert (answer["verdict"], chosen(answer)) == ("pass", expected)
    assert set(expected.values()) != {first[0]}


def test_over_the_whole_catalogue_no_axis_can_have_a_smaller_frame_or_a_higher_ratio():
    machine = random_arm(18, 2)
    answer, sheets = size(machine), {name: show(name) for name in designations()}
    sizes = {
        name: (sheet["dimensions"]["outer_diameter"]["value"], sheet["mass_kg"] or 1e9, -float(name.split("-")[-1]))
        for name, sheet in sheets.items()
    }
    assert passes(sized := with_gearboxes(machine, chosen(answer)))
    for axis, own in chosen(answer).items():
        smaller = [name for name in sizes if sizes[name] < sizes[own]]
        assert smaller and not any(passes(with_gearboxes(sized, {axis: name})) for name in smaller)


def test_the_answer_has_the_figures_of_verifying_that_set():
    machine = random_arm(26, 2, ["range", "turned", "doubt"])
    answer = size(machine)
    verified = check_machine(with_gearboxes(machine, chosen(answer))).to_json()
    for found, expected in zip(answer["gearboxes"], verified["gearboxes"], strict=True):
        assert (found["checks"], found["verdict"]) == (expected["checks"], "pass")


def test_the_next_smaller_frame_is_named_with_its_shortfall():
    (axis,) = size(lifting(140), series="DA", **AT_119)["gearboxes"]
    peak = next(check for check in axis["next_smaller"]["checks"] if check["id"] == "peak_torque")
    assert (axis["designation"], axis["next_smaller"]["designation"]) == ("F4CF-DA25-119", "F4CF-DA15-119")
    assert (peak["demand"], peak["limit"]) == (pytest.approx(140 * G * 0.5), 613)
    assert "would have to fall to 613 Nm" in axis["next_smaller"]["shortfalls"][0]
    assert axis["margin"] == pytest.approx(1 - 140 * G * 0.5 / 1029)


def elbow_on_a_kept_shoulder(torque_nm):
    """The arm hangs down. When level, all but the elbow's gearbox, 1 m out, give this torque."""
    machine = lifting(torque_nm / G / 0.5 - 2, gearbox="F4CF-DA15-119")
    machine["parts"]["hand"] = cube(0, -1000, 50, kg=1)
    elbow = {"between": ["arm", "hand"], "at": mm(0, -1000, 0), "axis": [0, 0, 1], "gearbox": "auto", "moves": SLOW}
    machine["joints"]["elbow"] = elbow
    return machine


def test_a_lighter_gearbox_is_taken_where_the_smallest_is_too_heavy_for_a_kept_one():
    # The T155 weighs 4.8 kg, and the wider UA15 4.0 kg. The shoulder's peak rating is 613 Nm.
    assert chosen(size(elbow_on_a_kept_shoulder(613 - 5 * G), series=["T", "UA"]))["elbow"].startswith("F2C-T155")
    answer = size(elbow_on_a_kept_shoulder(613 - 4.4 * G), series=["T", "UA"])
    shoulder, elbow = answer["gearboxes"]
    assert (answer["verdict"], shoulder["designation"], shoulder["kept"]) == ("pass", "F4CF-DA15-119", True)
    assert elbow["designation"].startswith("F4CF-UA15")
    assert elbow["next_smaller"]["shortfalls"] == ["It holds, but is too heavy for 'drive'."]
    assert size(elbow_on_a_kept_shoulder(613 - 3.5 * G), series=["T", "UA"])["verdict"] == "fail"


def test_without_an_open_axis_all_are_chosen_anew_but_the_kept():
    machine = with_gearboxes(random_arm(0, 2), {"axis 0": "F4CF-DA50-119", "axis 1": "F4CF-DA45-119"})
    free = chosen(size(random_arm(0, 2), series="DA"))
    assert chosen(size(machine, series="DA")) == free
    assert chosen(size(machine, series="DA", keep="axis 0")) == free | {"axis 0": "F4CF-DA50-119"}
    assert size(machine, keep=["axis 0", "axis 1"])["mass_kg"] == 22.3 + 17.8


def test_the_alternatives_are_the_best_of_all_sets_that_pass():
    machine, every = random_arm(19, 2, ["turned"]), by_size(["DA", "C"], 119)
    answer, sheets = size(machine, series=["DA", "C"], **AT_119), {name: show(name) for name in every}
    names = list(machine["joints"])
    sets = [dict(zip(names, mix, strict=True)) for mix in itertools.product(every[:8], repeat=2)]
    passing = [one for one in sets if passes(with_gearboxes(machine, one))]

    def diameter(name):
        return sheets[name]["dimensions"]["outer_diameter"]["value"]

    near = [at for at in passing if all(diameter(at[name]) <= 1.3 * diameter(chosen(answer)[name]) for name in names)]
    lightest = min(sum(sheets[name]["mass_kg"] for name in one.values()) for one in passing)
    assert alternative(answer, "lightest")["mass_kg"] == pytest.approx(lightest)
    assert (
        len(set(chosen(alternative(answer, "fewest types")).values())) == min(len({*at.values()}) for at in near) == 1
    )
    assert len(set(chosen(answer).values())) == 2
    assert all(chosen(one) in passing for one in answer["alternatives"])


def test_the_stiffest_set_winds_up_least():
    answer = size(lifting(140), series="DA", **AT_119)
    # Of 159, 189, 198 and 221 mm, the third is the last within 30 %.
    assert chosen(alternative(answer, "stiffest")) == {"drive": "F4CF-DA40-119"}


def test_what_no_gearbox_holds_fails_with_the_nearest():
    answer = size(lifting(1500), series="DA")
    assert (answer["verdict"], answer["alternatives"]) == ("fail", [])
    assert answer["gearboxes"][0]["designation"].startswith("F4CF-DA50")
    assert answer["problems"] == ["No gearbox passes for 'drive'. The nearest is shown."]


def test_a_margin_that_none_leaves_is_no_pass():
    answer = size(lifting(500), series="DA", margin=0.6)
    assert (answer["verdict"], answer["gearboxes"][0]["verdict"]) == ("fail", "pass")
    assert "leaves a margin of 60" in answer["problems"][0]


def test_an_unknown_mass_leaves_the_smallest_set_for_what_is_known_inconclusive():
    machine = lifting(140)
    machine["parts"]["cable"] = {"fixed_to": "arm"}
    answer = size(machine, series="DA", **AT_119)
    assert (answer["verdict"], chosen(answer)) == ("inconclusive", {"drive": "F4CF-DA25-119"})


def test_a_gearbox_that_holds_only_as_drawn_is_passed_over_for_one_that_holds_a_whole_turn():
    cycle = [
        {"time": "2 s", "output_speed": "1 rpm", "torque": "1 Nm"},
        {"time": "9 s", "output_speed": "0 rpm", "torque": "0 Nm"},
    ]
    machine = hanging(kg=140, gearbox="auto", cycle=cycle)
    answer = size(machine, series="DA", **AT_119)
    assert check_machine(with_gearboxes(machine, {"drive": "F4CF-DA15-119"})).verdict == "inconclusive"
    assert (answer["verdict"], chosen(answer)) == ("pass", first_that_passes(machine, by_size(["DA"], 119)))


def test_a_smaller_gearbox_that_lacks_only_the_makers_word_is_named():
    machine = lifting(20)
    machine["parts"]["arm"] = cube(0, -50, 600, kg=20)  # further out than four bearing spans of the small frames
    (axis,) = size(machine, series="DA")["gearboxes"]
    assert axis["verdict"] == "pass" and axis["outer_diameter_mm"] > 136
    assert axis["to_ask"]["designation"] == "F4CF-DA15-119" and "4 x l1" in axis["to_ask"]["shortfalls"][0]


def test_a_gearbox_without_a_printed_mass_is_not_put_on_another():
    answer = size(random_arm(0, 2), series="T")
    assert [axis["left_out"] for axis in answer["gearboxes"]] == [{}, {"mass not printed": 3}]


def test_a_cycle_at_the_input_keeps_its_ratio():
    cycle = [segment("Run", 2, 1500, 100), segment("Rest", 3, 0, 0)]
    assert chosen(size(upright(gearbox="F4CF-DA50-89", cycle=cycle), series="DA")) == {"drive": "F4CF-DA15-89"}
    assert chosen(size(upright(gearbox="auto", cycle=cycle, ratio=59), series="DA")) == {"drive": "F4CF-DA15-59"}
    with pytest.raises(InputError, match="another motion at every ratio"):
        size(upright(gearbox="auto", cycle=cycle))


def test_a_mass_that_was_typed_for_the_former_gearbox_does_not_stay():
    machine = with_gearboxes(elbow_on_a_kept_shoulder(613 - 3.5 * G), {"elbow": "ECY-103-100"})
    machine["parts"]["elbow.housing"] = cube(0, -1000, 0, kg=1)
    assert check_machine(machine).verdict == "pass"
    answer = size(machine, keep="drive", series="UA")
    assert answer["verdict"] == "fail" and "replaced by the catalogue's" in " ".join(answer["notes"])


def test_a_limit_on_deflection_gets_the_first_gearbox_that_verify_passes():
    machine = lifting(60) | {"markers": {"tip": {"part": "arm", "at": mm(0, -1000, 0), "limit": "0.4 mm"}}}
    answer = size(machine, series="DA", **AT_119)
    assert (answer["verdict"], chosen(answer)) == ("pass", first_that_passes(machine, by_size(["DA"], 119)))
    assert "the marker 'tip' would move by about" in answer["gearboxes"][0]["next_smaller"]["shortfalls"][0]
    machine["markers"]["tip"]["limit"] = "0.01 mm"
    assert "stiff enough for the marker 'tip'" in size(machine, series="DA")["problems"][0]


def test_a_limit_on_deflection_is_shared_among_the_axes():
    machine = random_arm(18, 2)
    machine["markers"] = {"tip": {"part": "link 1", "at": machine["parts"]["link 1"]["centre"]}}
    soft = size(machine, series="DA", **AT_119)
    machine["markers"]["tip"]["limit"] = f"{0.6 * soft['markers'][0]['deflection_mm']} mm"
    answer, every = size(machine, series="DA", **AT_119), by_size(["DA"], 119)
    sets = (dict(zip(machine["joints"], mix, strict=True)) for mix in itertools.product(every, repeat=2))
    masses = (sum(show(at)["mass_kg"] for at in one.values()) for one in sets if passes(with_gearboxes(machine, one)))
    assert (answer["verdict"], answer["mass_kg"]) == ("pass", pytest.approx(min(masses)))


@pytest.mark.parametrize("kinds", [("direct", "gear"), ("belt", "housing"), ("direct", "rod ends"), ("rack", "direct")])
def test_mechanisms_are_sized_as_an_exhaustive_search_does(kinds):
    machine = RandomMachine(5, kinds).rig.content()
    for part in machine["parts"].values():
        part["mass"] = f"{14 * float(part['mass'].split()[0])} kg"
    for joint in (joint for joint in machine["joints"].values() if "moves" in joint):
        joint["moves"].append({"dwell": "3 s"})
    machine = with_gearboxes(machine, {name: "auto" for name, at in machine["joints"].items() if "gearbox" in at})
    answer = size(machine, series="DA", **AT_119)
    assert chosen(answer) == first_that_passes(machine, by_size(["DA"], 119))


@pytest.mark.parametrize("extras", [["stop"], ["force", "turned"]])
def test_the_quick_bounds_pass_over_no_gearbox_that_the_checks_would_take(extras):
    machine = with_gearboxes(random_arm(21, 2, extras), dict.fromkeys(["axis 0", "axis 1"], "F4CF-DA25-119"))
    wishes, choices = Wishes(Filters(margin=0.1)), [Choice(find_gearbox(name)) for name in designations()]
    for axis in check_machine(machine).axes:
        holding = [choice for choice in choices if not judged(choice, [axis.loads.case], wishes).rank.is_short]
        assert 0 < len(holding) < len(choices)
        assert [trial.choice for trial in Demands([axis.loads.case], wishes, {}).better(choices)] == holding


@pytest.mark.parametrize("housing_turns", [False, True])
def test_a_longer_gearbox_that_is_held_by_its_housing_pushes_out_what_it_carries(housing_turns):
    content = lifting(10, gearbox="F4CF-DA15-119", between=["ground", "arm"][:: -1 if housing_turns else 1])
    machine = read_machine(content | {"markers": {"tip": {"part": "arm", "at": mm(0, 0, 100)}}})
    machine = replace(machine, drives=(replace(machine.drives[0], mounted_by="HousingFace"),))
    swapped = with_choices(machine, {"drive": Choice(find_gearbox("F4CF-DA50-119"))})
    by_m = 0.010 * (-1 if housing_turns else 1)  # the faces are 23 and 33 mm apart
    assert swapped.parts[0].body.centre_m == pytest.approx([0, -0.5, 0.05 + by_m])
    assert swapped.markers[0].point_m == pytest.approx([0, 0, 0.1 + by_m])
    assert swapped.drives[0].frame[:3, 3] == pytest.approx(np.array([0, 0, by_m]) * (not housing_turns))


def test_proposals_are_the_smallest_frames_that_pass():
    proposals = proposals_for(read_machine(lifting(140)), "drive", Wishes(Filters(series=("DA",))))
    assert [one.designations["drive"] for one in proposals] == ["F4CF-DA25-119", "F4CF-DA35-119", "F4CF-DA40-119"]
    assert {one.verdict for one in proposals} == {"pass"}


def test_it_says_how_far_it_is():
    steps = []
    with reported_to(steps.append):
        size(lifting(140))
    titles = list(dict.fromkeys(step.title for step in steps if step))
    assert titles[0] == "Finding the smallest set" and "stiffest" in " ".join(titles)


@pytest.mark.parametrize(
    ("wishes", "message"),
    [
        ({"keep": "driv"}, "no gearbox 'driv' to keep. Did you mean drive"),
        ({"keep": "drive"}, "has no gearbox yet that could be kept"),
        ({"max_outer_diameter_mm": 50}, r"no gearbox is left to try for 'drive' \(252: outer diameter too large"),
        ({"series": "X"}, "there is no series 'X'"),
        ({"margin": 1.5}, "the margin must be"),
    ],
)
def test_a_wish_that_cannot_be_met_is_refused(wishes, message):
    with pytest.raises(InputError, match=message):
        size(lifting(140), **wishes)


def test_an_open_axis_is_verified_by_nothing_but_size():
    for function in (check_machine, cyclo_cad.capacity):
        with pytest.raises(InputError, match="Let 'cyclo-cad size' choose it"):
            function(lifting(140) | {"payload": "arm"})


@pytest.mark.parametrize("limit_mm", [3, 1, 0.5])
def test_with_a_limit_on_deflection_the_frame_is_still_the_smallest_and_the_ratio_the_highest(limit_mm):
    machine = lifting(60) | {"markers": {"tip": {"part": "arm", "at": mm(0, -1000, 0), "limit": f"{limit_mm} mm"}}}
    ratios = (41, 50, 59, 81, 89, 118.5, 119, 141, 171)
    every = {name: show(name) for name in designations(["DA", "T"]) if float(name.split("-")[-1]) in ratios}

    def size_of(name):
        sheet = every[name]
        return sheet["dimensions"]["outer_diameter"]["value"], sheet["mass_kg"] or 1e9, -float(name.split("-")[-1])

    assert chosen(size(machine, series=["DA", "T"])) == first_that_passes(machine, sorted(every, key=size_of))


def test_no_set_is_called_the_stiffest_where_no_stiffness_is_printed():
    assert [one["kind"] for one in size(lifting(140), series="UA")["alternatives"]] == ["lightest", "fewest types"]


@pytest.mark.parametrize("wishes", [{"margin": "20 %"}, {"max_mass_kg": "5"}, {"motors": [{"name": "M"}]}])
def test_an_argument_of_another_type_is_bad_input(wishes):
    with pytest.raises(InputError, match=f"^{next(iter(wishes))}: give "):
        size(lifting(140), **wishes)


@pytest.mark.parametrize(("highest", "is_warned"), [(20, False), (15, True)])
def test_moves_that_leave_the_range_are_warned_of(highest, is_warned):
    warnings = size(lifting(140, range=deg(-90, highest)), series="DA")["gearboxes"][0]["warnings"]
    text = "The moves of 'drive' leave its range of -90 deg to 15 deg. It is checked from -90 deg to 20 deg."
    assert [warning for warning in warnings if "leave its range" in warning] == [text] * is_warned
