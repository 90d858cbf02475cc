"""Whose torque a column holds, and in which unit. Each message's advice is followed to the letter."""

import re

import pytest

from cyclo_cad.errors import InputError

RATED = "ratio: 119\nmotor: {rated_torque: 4 Nm}"


def log(torque="Torque [Nm]", peak=20, speed="Motor speed [rpm]", time="Time [s]"):
    return f"{time},{speed},{torque}\n0,1250,{peak}\n1,1250,{peak}\n1,0,0\n2,0,0\n"


def output_peak(case):
    return case.cycle.output_torques_nm(119).max()


def refusal(case, *arguments):
    with pytest.raises(InputError) as caught:
        case(*arguments)
    return str(caught.value)


def advised(message):
    return re.findall("`([^`]+)`", message)


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (log(), ""),
        (log("TORQUE (N m)", speed="n1 [rpm]"), ""),
        (log(speed="Motor position [rev]").replace("\n1,0,", "\n1.5,0,"), ""),
        (log(speed="Input speed [rpm]"), ""),
        (log(speed='"Ist, n [rpm]"'), "columns: {input_speed: 'Ist, n'}"),
        (log("Torque (motor)", speed="input_speed [rpm]").replace("\n", "\ns,rpm,Nm\n", 1), ""),
        (log("Torque [Nm],Motor speed [rpm]", speed="Load speed [rpm]"), "columns: {output_speed: Load speed}"),
    ],
)
def test_a_bare_torque_beside_a_motors_speed_is_a_question_with_both_answers(case, content, keys):
    as_motors, as_outputs = advised(refusal(case, content, keys))
    assert output_peak(case(content, as_motors)) == 20 * 119
    assert output_peak(case(content, as_outputs)) == 20


@pytest.mark.parametrize(
    ("peak", "more", "is_asked"),
    [
        (400, "ratio: 119", True),
        (400, "", True),
        (400, "ratio: 1003", True),
        (900, "ratio: 11", True),
        (900, "ratio: 119", False),
        (4000, "ratio: 11", False),
        (30, RATED, True),
        (90, RATED, False),
        (900, "ratio: 119\nmotor: {peak_torque: 800 Nm}", True),
    ],
)
def test_the_question_comes_only_where_a_motor_could_give_the_torque(case, peak, more, is_asked):
    if is_asked:
        assert "could be the motor's torque" in refusal(case, log(peak=peak), "", more)
    else:
        read = case(log(peak=peak), "", more)
        assert output_peak(read) == peak
        assert "is taken as the output's" in read.cycle.description


def test_without_a_ratio_a_large_motors_torque_gets_a_warning(case):
    assert "columns: {input_torque: Torque}" in case(log(peak=900), "", "").warnings[0]


@pytest.mark.parametrize(
    "content",
    [log("torque [Nm]", speed="input_speed [rpm]"), log("Output torque [Nm]"), log(speed="Output speed [rpm]")],
)
def test_headings_that_leave_no_doubt_are_read_at_once(case, content):
    assert output_peak(case(content)) == 20


@pytest.mark.parametrize(("motor_nm", "is_asked"), [(21, True), (0.2, False)])
def test_a_load_torque_as_large_as_the_motors_is_a_question(case, motor_nm, is_asked):
    content = log("motor torque [Nm],load torque [Nm]", f"{motor_nm},20").replace(",0,0\n", ",0,0,0\n")
    if is_asked:
        assert output_peak(case(content, advised(refusal(case, content))[0])) == 20 * 119
    else:
        assert output_peak(case(content)) == 20


def test_a_motors_column_named_as_the_outputs_gets_a_warning(case):
    read = case(log("Motor torque [Nm]"), "columns: {torque: Motor torque}")
    assert "counts as the gearbox output's" in read.warnings[0]


SHARES = [
    ("Torque [%]", 250, ""),
    ("Torque%", 250, ""),
    ("Torque in %", "250 %", ""),
    ("Torque", "250%", ""),
    ("torque_pct", 250, ""),
    ("Motor torque [% rated]", 250, ""),
    ("Motor torque (%Mn)", 250, ""),
    ("Torque（％）", 250, ""),
    ("Torque [0.1 %]", 2500, ""),
    ("Torque 0.1%", 2500, ""),
    ("Torque [‰]", 2500, ""),
    ("Torque [per mille]", 2500, ""),
    ("Torque", 2500, "units: {torque: 0.1 %}"),
]


@pytest.mark.parametrize(("heading", "peak", "keys"), SHARES)
def test_a_share_of_the_rated_torque_needs_it_and_is_the_motors(case, heading, peak, keys):
    content = log(heading, peak)
    (key,) = advised(refusal(case, content, keys))
    read = case(content, keys, key.replace("TORQUE", "4 Nm"))
    assert output_peak(read) == pytest.approx(2.5 * 4 * 119)
    assert "100 % is the motor's rated torque, 4 Nm" in read.cycle.description


def test_per_cent_is_never_read_as_the_outputs_without_a_scale(case):
    for content, keys in ((log("M [%]", 250), "columns: {torque: M}"), (log("Load torque [%]", 250), "")):
        columns, _ = advised(refusal(case, content, keys, RATED))
        assert output_peak(case(content, columns, RATED)) == pytest.approx(2.5 * 4 * 119)


def test_a_scale_for_per_cent_or_amperes_does_not_say_whose_torque_it_is(case):
    for heading in ("torque [%]", "torque [A]"):
        content = log(heading, 250, "input_speed [rpm]")
        assert "could be the motor's torque" in refusal(case, content, "units: {torque: 0.04 Nm}")


def test_a_scale_that_differs_from_the_rated_torque_gets_a_warning(case):
    content = log("Motor torque [%]", 250)
    assert case(content, "units: {input_torque: 0.04 Nm}", RATED).warnings == ()
    assert "100 % is 12 Nm" in case(content, "units: {input_torque: 0.12 Nm}", RATED).warnings[0]
    assert "If 1 stands for 100 %" in case(log("Torque [%]", 2.5), "", RATED).warnings[0]


@pytest.mark.parametrize(
    ("stated", "given"),
    [
        *((unit, "Nm") for unit in ("%", "0.1%", "% max", "A", "counts", "kg m", "kN", "Nm x10", "x10Nm", "p.u.")),
        ("Nm", "'%'"),
        ("%", "0.1 %"),
        ("0.1 Nm", "Nm"),
    ],
)
def test_the_cases_unit_never_overrides_the_files(case, stated, given):
    message = refusal(case, log(f"Motor torque [{stated}]"), f"units: {{input_torque: {given}}}", RATED)
    assert f"the file gives 'Motor torque' in {stated}, not in" in message


def test_a_unit_in_the_cells_or_below_the_heading_is_the_files_too(case):
    assert "in kNm, not in Nm" in refusal(case, log("Output torque", "2 kNm"), "units: {torque: Nm}")
    content = log("Output torque [Nm]").replace("\n", "\ns,rpm,kNm\n", 1)
    assert "the heading gives Nm, but the row of units gives kNm" in refusal(case, content)


def test_a_unit_above_the_heading_or_after_a_word_is_the_files_too(case):
    assert "in kNm, not in Nm" in refusal(case, "s,rpm,kNm\n" + log("Output torque"), "units: {torque: Nm}")
    keys = "columns: {input_torque: Iq in A}\nunits: {input_torque: Nm}"
    assert "in A, not in Nm" in refusal(case, log("Iq in A"), keys)


def test_an_unknown_spelling_is_read_as_the_case_says_and_named(case):
    read = case(log("Output torque [Newtonmeter]"), "units: {torque: Nm}")
    assert output_peak(read) == 20
    assert "The unit 'Newtonmeter' of 'Output torque' is taken as Nm" in read.cycle.description


def test_the_advice_on_a_unit_of_mass_gives_its_weight(case):
    content = log("Output torque [kg m]")
    assert "give 'kgf m' as 'torque' under 'units'" in refusal(case, content)
    assert output_peak(case(content, "units: {torque: kgf m}")) == pytest.approx(20 * 9.80665)


def test_the_advice_on_missing_columns_names_both_sides(case):
    content = log("Iq [Nm]", speed="Speed [rpm]")
    speed, _ = advised(refusal(case, content))
    as_motors, as_outputs = (key.replace("HEADING", "Iq") for key in advised(refusal(case, content, speed)))
    assert (output_peak(case(content, as_motors)), output_peak(case(content, as_outputs))) == (20 * 119, 20)


def test_a_unit_for_the_motors_torque_leads_to_the_motors_column(case):
    content, unit = log("Torque", speed="input_speed [rpm]"), "units: {input_torque: Nm}"
    (key,) = advised(refusal(case, content, unit))
    assert output_peak(case(content, f"{unit}\n{key}")) == 20 * 119
