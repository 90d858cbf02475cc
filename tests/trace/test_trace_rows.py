"""Every row with a figure is data, is named in the result, or is refused with its line."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclo_cad.cases.trace import table
from cyclo_cad.cli.main import main
from cyclo_cad.errors import InputError

SEGMENTS = ["name,duration [s],input_speed [rpm],torque [Nm]", "Start,0.3,1250,600", "Run,3,2500,250"]
SEGMENTS += ["Stop,0.3,1250,400", "Pause,3.6,0,0"]
TIMED = ["time [s],input_speed [rpm],torque [Nm]", "0,1250,600", "0.3,2500,250", "3.3,1250,400", "3.6,0,0", "7.2,0,0"]
NAMED = [f"remark,{TIMED[0]}", *(f",{row}" for row in TIMED[1:])]
LOG = [TIMED[0], *(f"{row / 10},{1000 * (row < 50)},200" for row in range(101))]
EXAMPLE = [(0.3, 1250, 600), (3, 2500, 250), (0.3, 1250, 400), (3.6, 0, 0)]


def with_line(lines, number, text):
    return "\n".join([*lines[: number - 1], text, *lines[number - 1 :]])


def steps(cycle):
    rows = zip(cycle.durations_s.round(9), cycle.input_rpm.round(9), cycle.torques_nm.round(9), strict=True)
    return [row for row in rows if row[0]]


LEFT_OUT = [
    *((SEGMENTS, 6, f"{word},7.2,0,0") for word in ("Total", "TOTAL:", "Sum", "Summe", "合計", "Σ", "Cycle time")),
    (SEGMENTS, 6, "Total of axis 2,7.2,5000,1250"),
    (SEGMENTS, 6, "Total,7.2,,"),
    (SEGMENTS, 6, "Total,7.2 s,-,-"),
    (SEGMENTS, 6, "RMS,7.2,1654,219"),
    (SEGMENTS, 6, "Average,1.8,1250,312.5"),
    (SEGMENTS, 6, "Max,3.6,2500,600"),
    (SEGMENTS, 6, "Min,0.3,0,0"),
    (SEGMENTS, 6, "Max,,2500,600"),
    (SEGMENTS, 6, "Mean torque,,,300"),
    (SEGMENTS, 6, "Checked on,2026-03-01"),
    (SEGMENTS, 2, "Total,7.2,0,0"),
    (SEGMENTS, 5, "Subtotal,3.6,0,0"),
    (SEGMENTS, 4, "# Jam,1,100,500"),
    (SEGMENTS, 1, "Axis 2 of machine 7"),
    *((TIMED, 7, f"{word},2500,600") for word in ("Max", "max.", "Peak", "最大値", "Suurin")),
    (TIMED, 7, "Sum,5000,1250"),
    (TIMED, 7, "Samples,5"),
    (TIMED, 7, "Exported 2026-03-01 12:00, by rig 4, in mode 2, page 1"),
    (TIMED, 2, "Mean,1250,300"),
    (TIMED, 4, "RMS,1654,219"),
    (TIMED, 2, "# gain 12"),
    (TIMED, 4, "// gain changed to 14"),
    (TIMED, 4, TIMED[0]),
    (NAMED, 7, "Max,7.2,2500,600"),
    (NAMED, 7, "Mean,2.88,1000,250"),
    (NAMED, 7, "Sum,14.4,5000,1250"),
    (NAMED, 7, "Total,7.2,5000,1250"),
    (NAMED, 2, "Max,7.2,2500,600"),
]


@pytest.mark.parametrize("block_length", [1, 1 << 18])
@pytest.mark.parametrize(("lines", "number", "text"), LEFT_OUT, ids=[text for *_, text in LEFT_OUT])
def test_a_line_that_is_no_data_is_left_out_and_named(trace, monkeypatch, lines, number, text, block_length):
    monkeypatch.setattr(table, "_BLOCK_LENGTH", block_length)
    cycle = trace(with_line(lines, number, text))
    assert steps(cycle) == EXAMPLE
    assert f"Not read as data: line {number} ('{text.strip(',')}')" in cycle.description


def test_a_block_of_summaries_is_left_out(trace):
    footer = ["", "Statistics", "Total,7.2,5000,1250", "Mean,1.8,1250,312.5", "Max,3.6,2500,600", "End"]
    cycle = trace("\n".join(SEGMENTS + footer))
    assert steps(cycle) == EXAMPLE
    assert "lines 8 to 10" in cycle.description and "lines 7, 11" in cycle.description


@pytest.mark.parametrize("name", ["Peak", "Max", "Max speed", "Average load", "Summer", "#1", "Turn"])
@pytest.mark.parametrize("number", [2, 4, 6])
def test_a_segment_with_a_name_like_a_summarys_is_data(trace, name, number):
    assert steps(trace(with_line(SEGMENTS, number, f"{name},0.5,900,1500")))[number - 2] == (0.5, 900, 1500)


@pytest.mark.parametrize("name", ["Cycle end", "All stop", "計量", "Wait for samples"])
def test_a_pause_of_half_the_cycle_is_no_total(trace, name):
    assert steps(trace("\n".join(SEGMENTS).replace("Pause", name))) == EXAMPLE


def test_a_title_that_is_repeated_with_the_headings_is_left_out(trace):
    cycle = trace("\n".join(["Rig 4", *TIMED[:3], "Rig 4", TIMED[0], *TIMED[3:]]))
    assert steps(cycle) == EXAMPLE
    assert "lines 5 to 6" in cycle.description


def test_a_remark_on_a_sample_does_not_remove_it(trace):
    cycle = trace(with_line(NAMED, 3, "peak,0.1,1250,1500"))
    assert cycle.peak_torque_nm == 1500
    assert "Read as data, though named like a summary: line 3" in cycle.description


@pytest.mark.parametrize(
    "row", ["0.3 s,1250 rpm,1500 Nm", "0.3s,1250rpm,1500Nm", "300 ms,1250 1/min,1.5 kNm", "0.3,1250,1500 N·m"]
)
@pytest.mark.parametrize("number", [2, 3])
def test_a_row_with_units_in_its_cells_is_data(trace, row, number):
    lines = [line.partition(",")[2] for line in SEGMENTS]
    assert steps(trace(with_line(lines, number, row)))[number - 2] == (0.3, 1250, 1500)


def test_cells_may_be_all_that_gives_the_units(trace):
    text = "name,duration,input_speed,torque\nTurn,300 ms,1250 rpm,1.5 kNm\nRun,3 s,2500 rpm,250 Nm\nPause,1 min,0,0"
    assert steps(trace(text)) == [(0.3, 1250, 1500), (3, 2500, 250), (60, 0, 0)]


@pytest.mark.parametrize("unit_row", ["ms,0.1 rpm,10 Nm", "[1 ms],[0.1 rpm],[10 Nm]"])
def test_a_row_of_scales_is_no_data(trace, unit_row):
    cycle = trace(f"duration,input_speed,torque\n{unit_row}\n300,12500,60\n3000,0,0")
    assert steps(cycle) == [(0.3, 1250, 600), (3, 0, 0)]


@pytest.mark.parametrize("ending", ["10.1,0", "10.1,", "1", "10.1,0,-"])
def test_a_logs_half_written_last_line_is_named(trace, ending):
    cycle = trace("\n".join([*LOG, ending]))
    assert (cycle.total_s, cycle.moving_s) == pytest.approx((10, 5))
    assert "line 103" in cycle.description and "cut off" in cycle.description


REFUSED = [
    (SEGMENTS, 6, "Total,9,0,0", "could be a summary"),
    (SEGMENTS, 6, "Mean,2,900,200", "could be a summary"),
    (SEGMENTS, 6, "Yhteensä,7.2,0,0", "lasts as long as all the rows above"),
    (SEGMENTS, 6, ",7.2,5000,1250", "their total or mean speed"),
    (SEGMENTS, 6, "Koko,7.2,1146,220", "their total or mean speed"),
    (SEGMENTS, 6, "Per step,1.8,1250,190", "mean duration and speed"),
    *(
        (SEGMENTS, 6, text, "gives 1200 for 'torque")
        for text in ("Hold,-,-,1200", "Peak torque,1200", "Max torque 1200 Nm")
    ),
    (TIMED, 7, "Peak torque,1200", "gives 1200 for"),
    ([*SEGMENTS, "", "Idle,3,1000,20"], 7, SEGMENTS[0], "a second table starts here"),
    (
        ["Sample period,1 s", "No,input_speed [rpm],torque [Nm]", "0,9,9", "1,9,9"],
        3,
        "Scale,1,10",
        "no sample's number",
    ),
    (SEGMENTS, 6, "Peak,,2500,1500", "where the rows reach 600"),
    (SEGMENTS, 6, "Max speed,,2500,250", "the cell is empty"),
    (SEGMENTS, 6, "Jam,brief,100,1500", "'brief' is not a number"),
    (SEGMENTS, 6, "Jam,0.2,100", "the cell is empty"),
    (SEGMENTS, 3, "Peak,0.2,100,", "the cell is empty"),
    (SEGMENTS, 2, "Jam,~0.3,~1250,~1500", "is not a number"),
    (SEGMENTS, 2, "Jam,0.3 s,1250 rpm,150 %", "is not a number in Nm"),
    (SEGMENTS, 2, "Jam,0.3 secnd,1250 rpn,1500 Nn", "is not a number in s"),
    (TIMED, 1, "-0.1,1250,1500", "stands above the headings"),
    (TIMED, 2, "Scale,1,10", "'Scale' is not a number"),
    (TIMED, 7, "Max,2500,1500", "where the rows reach 600"),
    (TIMED, 7, "7.5x,100,100", "is not a number"),
    (TIMED, 7, ",100,100", "the cell is empty"),
    (TIMED, 4, "time [ms],input_speed [rpm],torque [kNm]", "is not a number"),
    (NAMED, 7, "Total,9,0,0", "could be a summary"),
    (LOG, 103, "10.1,3000", "where the rows reach 1000"),
    (LOG, 103, "60,0", "the cell is empty"),
    (LOG, 50, "4.75,1000", "the cell is empty"),
    (["duration,input_speed,torque", "0.3 s,1250 rpm,1500 Nm"], 3, "3,2500,250", "has no unit, though other cells"),
]


@pytest.mark.parametrize(("lines", "number", "text", "cause"), REFUSED, ids=[entry[2] for entry in REFUSED])
def test_a_line_that_may_be_data_is_refused(trace, lines, number, text, cause):
    with pytest.raises(InputError, match=f"line {number}: .*{cause}"):
        trace(with_line(lines, number, text))


def test_a_last_row_as_long_as_all_others_gets_a_warning(trace):
    (warning,) = trace(with_line(SEGMENTS, 6, ",7.2,2500,600")).warnings
    assert "line 6" in warning and "If it is their total" in warning
    assert trace("\n".join(SEGMENTS)).warnings == ()


def test_another_table_in_the_file_gets_a_warning(trace):
    (warning,) = trace("\n".join(["Step,Zeit [s],n [rpm],M [Nm]", "Jam,1,10,1500", "", *SEGMENTS])).warnings
    assert "the table that starts at line 1 is not read" in warning
    (warning,) = trace("\n".join([*SEGMENTS, SEGMENTS[0], "Idle,3,1000,20"])).warnings
    assert "below line 6 count as the same cycle" in warning


def test_a_fault_keeps_its_line_below_rows_that_are_left_out(trace):
    with pytest.raises(InputError, match="line 7: the time steps back"):
        trace(with_line([*TIMED[:2], "# a", "Mean,1,1", "", *TIMED[2:]], 7, "0.1,0,0"))


def test_a_line_that_is_left_out_reaches_text_json_and_report(tmp_path, capsys):
    (tmp_path / "log.csv").write_text(with_line(SEGMENTS, 6, "Total,7.2,0,0"))
    (tmp_path / "case.yaml").write_text("ratio: 119\ncycle: {trace: log.csv}")
    command = ["check", "F4C-C25-119", str(tmp_path / "case.yaml")]
    main([*command, "--report", str(tmp_path / "report.html")])
    assert "Not read as data: line 6" in " ".join(capsys.readouterr().out.split())
    assert "Not read as data: line 6" in (tmp_path / "report.html").read_text("utf-8")
    main([*command, "--json"])
    assert "Not read as data: line 6" in json.loads(capsys.readouterr().out)["notes"][0]


WORDS = st.sampled_from(["", "Total", "Max", "Max speed", "Mean", "Hold", "# ", "#2", "//", "合計", "min", "s"])
CELLS = st.sampled_from(["", "-", "n/a", "0", "1", "0.3", "3.6", "7.2", "0.3 s", "1250 rpm", "Max", "Total"])
TORQUES = st.sampled_from(["1500", "1500 Nm", "1.5 kNm", "1500Nm", "~1500", "1500 ?", "1500,"])


@settings(max_examples=600, derandomize=True)
@given(st.sampled_from([SEGMENTS, NAMED]), st.integers(1, 6), st.tuples(WORDS, CELLS, CELLS, TORQUES))
def test_no_figure_vanishes(trace, lines, number, cells):
    try:
        cycle = trace(with_line(lines, number, ",".join(cells)))
    except InputError as error:
        assert "log.csv" in str(error)
    else:
        assert cycle.peak_torque_nm == 1500 or f"Not read as data: line {number} (" in cycle.description
