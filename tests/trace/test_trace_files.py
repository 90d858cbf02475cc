"""The catalogue's example cycle, saved in many ways, and files that must be refused."""

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cyclo_cad import yamlio
from cyclo_cad.cases.trace import table
from cyclo_cad.cases.trace.options import TRACE_SCHEMA
from cyclo_cad.cases.trace.read import read_trace
from cyclo_cad.errors import InputError

HEAD = "time [s],input_speed [rpm],torque [Nm]\n"
ROWS = "0,1250,600\n0.3,2500,250\n3.3,1250,400\n3.6,0,0\n7.2,0,0\n"
CLEAN = HEAD + ROWS
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
TIMES = (0, 0.3, 3.3, 3.6, 7.2)


def with_times(heading, times, separator=","):
    rows = (f"{stamp},{row.partition(',')[2]}" for stamp, row in zip(times, ROWS.splitlines(), strict=True))
    return f"{heading},input_speed [rpm],torque [Nm]\n" + "\n".join(rows).replace(",", separator)


SAVED = {
    "clean": CLEAN,
    "semicolons, BOM and CRLF": GERMAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "semicolons and points": CLEAN.replace(",", ";"),
    "tabs in UTF-16": GERMAN.replace(";", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": ("Prüfstand 3\n" + GERMAN.replace("[Nm]", "[N·m]")).encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "bars": CLEAN.replace(",", " | "),
    "aligned with spaces": CLEAN.replace(",", "   "),
    "spaces after commas": CLEAN.replace(",", ", "),
    "title lines": 'sep=,\nAxis 2, "run 7"\nTime,12:00:01\nGain,P,I\nspeed loop,12,3.5\n\n' + CLEAN,
    "many title lines": "Parameter,Value\n" + "Gain,12\n" * 300 + CLEAN,
    "title with an open quote": '"5 inch wheel\n' + CLEAN,
    "units row": "Time,Input speed,Torque\ns,r/min,N m\n" + ROWS,
    "bracketed units row": "Trace,1\nTIME,INPUT_SPEED,TORQUE\n[s],[1/min],(Nm)\n" + ROWS,
    "units after a slash or a word": "t/s,Motor speed in rpm,torque_Nm\n" + ROWS,
    "a second line of headings": "time,input speed,torque\nclock,axis A,axis A\ns,rpm,Nm\n" + ROWS,
    "commented headings": "# " + CLEAN + "# end of record\n",
    "wrapped headings": '"time\n[s]","input speed\n[rpm]","torque\n[Nm]"\n' + ROWS,
    "empty rows": "\n,,\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "separators at the ends": CLEAN.replace("\n", ",\n"),
    "an empty first column": "," + CLEAN.replace("\n", "\n,"),
    "every cell quoted": '"' + GERMAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "grouped thousands": GERMAN.replace("1250", "1.250").replace("2500", "2.500,0"),
    "quoted thousands": CLEAN.replace("1250", '"1,250"').replace("2500", "2\u202f500"),
    "exponents and signs": CLEAN.replace("1250", "+1.25E+03").replace("600", "−600"),
    "units in cells and full-width digits": GERMAN.replace("0,3", "0,3 s").replace("400", "４００Nm"),
    "repeated headings": CLEAN.replace("3.3,", HEAD + "3.3,"),
    "remarks": CLEAN.replace("Nm]", "Nm],remark").replace("600", '600,"start, ""fast""\nand loud"'),
    "a temperature T": CLEAN.replace("time", "t").replace("\n", ",20\n").replace(",20", ",T [°C]", 1),
    "an end line": CLEAN + "End of data\n",
    "milliseconds": with_times("time (ms)", [round(1000 * t) for t in TIMES]),
    "seconds since 1970": with_times("time [s]", [f"{1_798_164_240.123 + t:.3f}" for t in TIMES]),
    "nanoseconds since 1970": with_times("time [ns]", [1_798_164_240_123_456_789 + round(t * 1e9) for t in TIMES]),
    "a trigger at zero": with_times("time [s]", [f"{t - 2:.1f}" for t in TIMES]),
    "time of day": with_times("time", [f"11:59:{50 + t:04.1f}" for t in TIMES]),
    "local date and time": with_times("time", [f"01/02/2026 1:59:{50 + t:04.1f} PM" for t in TIMES]),
    "ISO stamps": with_times("timestamp", [f"2026-03-01T12:00:{t:06.3f}Z" for t in TIMES]),
}


def assert_is_the_example(cycle):
    lasting = cycle.durations_s > 0
    assert cycle.durations_s[lasting] == pytest.approx([0.3, 3, 0.3, 3.6], abs=1e-9)
    assert cycle.input_rpm[lasting] == pytest.approx([1250, 2500, 1250, 0])
    assert abs(cycle.torques_nm[lasting]) == pytest.approx([600, 250, 400, 0])


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_gives_the_same_cycle(trace, name):
    assert_is_the_example(trace(SAVED[name]))


@pytest.mark.parametrize("name", SAVED)
def test_the_cycle_does_not_depend_on_where_blocks_end(trace, name, monkeypatch):
    monkeypatch.setattr(table, "_BLOCK_LENGTH", 1)
    assert_is_the_example(trace(SAVED[name]))


def test_the_case_names_columns_and_units(trace):
    text = 'Zeit,"Ist-Drehzahl, Motor [0.1 rpm]","M, ist [%]"\n0,12500,120\n.3,25000,50\n3.3,12500,80\n3.6,0,0\n7.2,0,0'
    keys = "columns: {input_speed: 'ist-drehzahl, motor', torque: 'M, ist [%]'}\nunits: {time: s, torque: 5 Nm}"
    cycle = trace(text, keys)
    assert_is_the_example(cycle)
    assert "output torque from 'M, ist [%]' in 5 Nm" in cycle.description


def test_other_units_are_converted(trace):
    cycle = trace("time [min],output_speed [deg/s],torque [kgf m]\n0,60,10\n0.5,0,0\n1,0,0")
    assert (cycle.total_s, cycle.output_rpm[0], cycle.peak_torque_nm) == pytest.approx((60, 10, 98.0665))


def test_an_ambiguous_number_is_settled_by_the_case(trace):
    text = "time [s];input_speed [rpm];torque [Nm]\n0;1,250;5\n1;0;0\n2;0;0"
    assert trace(text, "decimal: point").input_rpm[0] == 1250
    assert trace(text, "decimal: comma").input_rpm[0] == 1.25


REFUSED = [
    (CLEAN.replace("2500,250", "2500,"), "", "line 3: column 'torque [Nm]': the cell is empty"),
    (CLEAN.replace("0,1250,600", "0,,"), "", "line 2: column 'input_speed [rpm]': the cell is empty"),
    (CLEAN.replace("0,1250,600", "#N/A,#N/A,#N/A"), "", "line 2: column 'time [s]': '#N/A' is not a number"),
    (CLEAN + "#N/A,#N/A,#N/A", "", "line 7"),
    (CLEAN.replace("3.3,", "Overflow\n3.3,"), "", "line 4"),
    ("Title\n\n" + CLEAN.replace("3.3", "\n0.2"), "", "line 7: the time steps back, from 0.3 to 0.2"),
    (CLEAN.replace("400", "nan"), "", "line 4: column 'torque [Nm]': 'nan' is not a number"),
    (CLEAN.replace("400", "inf"), "", "line 4"),
    (CLEAN.replace("400", "1e999"), "", "line 4: column 'torque [Nm]': the value is over the limit"),
    (CLEAN.replace("400", "4_00"), "", "line 4"),
    (CLEAN.replace("0.3", "0,3"), "", "line 3: 4 cells stand under 3 headings; with decimal commas"),
    (CLEAN.replace("\n", ",\n").replace("0.3,2500,250,", "0,3,2500,250"), "", "line 3: 4 cells"),
    (CLEAN[:-5], "", "line 6: column 'input_speed [rpm]': the cell is empty"),
    (GERMAN.replace("3,3", "3.3"), "", "line 4: column 'time [s]': '3.3' does not fit the decimal comma"),
    ("time [s];input_speed [rpm];torque [Nm]\n0;1,250;5\n1;0;0", "", "line 2: '1,250' could mean 1250 or 1.25"),
    ("time [s];input_speed [rpm];torque [Nm]\n0;1.250;5\n1;0;0", "", "line 2: '1.250' could mean 1.25 or 1250"),
    (CLEAN.replace("Nm]", "Nm],note").replace("600", '600,"a'), "", "line 2: a quote opens here"),
    (CLEAN.replace("Nm]", "Nm],note").replace("600", '600,"a').replace("400", '400,b"'), "", "line 2: a quote"),
    (CLEAN.replace(" [Nm]", ""), "", "column 'torque': it has no unit"),
    (CLEAN.replace("[Nm]", "[kg m]"), "", "measures mass"),
    (CLEAN.replace("[Nm]", "[%]"), "", "motor: {rated_torque: TORQUE}"),
    (CLEAN.replace("input_speed", "speed"), "", "could be the input's or the output's"),
    (CLEAN.replace("torque", "current"), "", "no column for torque or input_torque"),
    (CLEAN.replace("Nm]", "Nm],Torque (Nm)"), "", "columns 3 ('torque [Nm]') and 4 ('Torque (Nm)') could both be"),
    (with_times("time", ["12:00", "12:01", "12:02", "12:03", "12:04"]), "", "could be hours and minutes"),
    (with_times("time", [f"0{day}/02/2026 10:00:00" for day in range(1, 6)]), "", "line 3: column 'time': the date"),
    (HEAD + "0,1,1\n", "", "at least two rows"),
    (HEAD, "", "found no headings"),
    (ROWS, "", "found no headings"),
    ("", "", "found no headings"),
    (b"PK\x03\x04\x14\0\0", "", "save the table as CSV"),
    (b"\x89PNG\r\n\x1a\n\0\0\0", "", "not a text file"),
    (CLEAN, "columns: {torque: Moment}", "case.yaml, line 2, torque"),
    (CLEAN, "columns: {torque: input_speed}", "cannot hold two things"),
    (CLEAN, "columns: {torque: torque, input_torque: torque}", "not both"),
    (CLEAN, "units: {torque: kNm}", "the file gives 'torque' in Nm, not in kNm"),
    (CLEAN, "units: {output_speed: rpm}", "no column is read as output_speed"),
    (CLEAN.replace("[Nm]", ""), "units: {torque: 0 Nm}", "above zero"),
    (CLEAN, "standstill: 2500 rpm", "below the trace's top speed"),
    (CLEAN, "from: 5 s\nto: 4 s", "'from' must be before 'to'"),
    (CLEAN, "to: 8 s", "between 0 and 7.2 s"),
    (CLEAN, "wraps_at: 360 deg", "applies to a column of positions"),
    (CLEAN, "standstil: 1 rpm", "Did you mean standstill?"),
]


@pytest.mark.parametrize(("content", "keys", "message"), REFUSED, ids=range(len(REFUSED)))
def test_a_bad_file_is_refused_with_its_place_and_cause(trace, content, keys, message):
    with pytest.raises(InputError) as refusal:
        trace(content, keys)
    assert message in str(refusal.value)


def test_the_line_of_a_fault_is_right_far_into_a_file(trace):
    rows = [f"{row},100,5" for row in range(60_000)]
    rows[50_000] = "49000,100,5"
    with pytest.raises(InputError, match="line 100002: the time steps back"):
        trace(HEAD + "\n\n".join(rows))


def test_a_path_with_spaces_umlauts_and_backslashes_is_found(tmp_path):
    (tmp_path / "Läufe 2").mkdir()
    (tmp_path / "Läufe 2" / "a.csv").write_text(CLEAN)
    assert_is_the_example(read_trace(yamlio.parse(r"trace: Läufe 2\a.csv", "case"), tmp_path))
    for name, cause in (("b.csv", "cannot read the file"), ("Läufe 2", "not a file"), (r'"a\0"', "control character")):
        with pytest.raises(InputError, match=cause):
            read_trace(yamlio.parse(f"trace: {name}", "case"), tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: CLEAN + "1" * 100_001, "line 7: this line is over the limit of 100000 characters"),
        (lambda: CLEAN + "\n" * 12_000_000, "limit of 12000000 lines"),
        (lambda: "a," * 1001 + "\n" + "1," * 1001, "limit of 1000 columns"),
        (lambda: "title\n" * 600 + CLEAN, "in the first 500 lines"),
    ],
)
def test_input_past_a_limit_is_refused(trace, content, message):
    with pytest.raises(InputError, match=message):
        trace(content())


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(300_000_001)
    with pytest.raises(InputError, match="limit of 300 MB"):
        read_trace(yamlio.parse("trace: big.csv", "case"), tmp_path)


def test_the_schema_takes_a_case_and_refuses_a_slip():
    jsonschema.validate({"trace": "a.csv", "columns": {"input_torque": "M"}, "between_samples": "linear"}, TRACE_SCHEMA)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"trace": "a.csv", "columns": {"moment": "M"}}, TRACE_SCHEMA)


SCRAPS = st.sampled_from([*"\n\r\t,;|\"'.-+e09 #:[]\0\x1aé", "nan", "1e308", "1e-320", "1e14", HEAD, "\ufeff", ""])
KEYS = st.sampled_from(["", "between_samples: linear", "decimal: comma", "from: 1 s", "standstill: 1 rpm"])
STARTS = [text for text in SAVED.values() if isinstance(text, str)]
STARTS += [CLEAN.replace("speed [rpm]", "position [deg]"), CLEAN.replace("time", "duration").replace("\n0,", "\n1,")]


@pytest.mark.filterwarnings("error")
@settings(max_examples=1000)
@given(st.sampled_from(STARTS), st.lists(st.tuples(st.integers(0, 300), st.integers(0, 3), SCRAPS), max_size=4), KEYS)
def test_a_damaged_file_gives_a_sound_cycle_or_a_message(trace, text, edits, keys):
    for place, length, scrap in edits:
        place %= len(text)
        text = text[:place] + scrap + text[place + length :]
    try:
        cycle = trace(text, keys)
    except InputError as error:
        assert "log.csv" in str(error) or "case.yaml" in str(error)
    else:
        assert cycle.is_sound and np.isfinite(cycle.wear(119, 10 / 3))


@given(
    st.lists(
        st.tuples(st.integers(-9_999_999, 9_999_999), st.integers(-9_999_999, 9_999_999)), min_size=2, max_size=30
    ),
    st.sampled_from([(",", ".", ""), (";", ",", ""), (";", ",", "."), ("\t", ".", ","), ("\t", ",", " ")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
)
def test_any_numbers_come_back_in_any_dialect(trace, rows, dialect, encoding, line_end):
    separator, mark, group = dialect
    lines = [HEAD.strip().split(",")] + [
        [f"{number / 100:_.2f}".replace(".", mark).replace("_", group) for number in (row, *cells)]
        for row, cells in enumerate(rows)
    ]
    cycle = trace(line_end.join(map(separator.join, lines)).encode(encoding), "standstill: 0 rpm")
    assert np.column_stack([cycle.input_rpm, cycle.torques_nm]) == pytest.approx(np.array(rows) / 100)
