"""Traces in .xlsx workbooks."""

import datetime
import io
import sys
import zipfile

import openpyxl
import pytest

from cyclo_cad.cases.trace import workbook
from cyclo_cad.errors import InputError

HEAD = ["time [s]", "input_speed [rpm]", "torque [Nm]"]
ROWS = [[0, 1250, 600], [0.125, 2500, 250], [3.125, 0, 0], [7, 0, 0]]
SHEET = "xl/worksheets/sheet1.xml"


def book(**sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for title, rows in (sheets or {"Log": [HEAD, *ROWS]}).items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return made


def saved(made, *changes):
    """Each change is a part's name, a text in it, and what takes that text's place."""
    whole, changed = io.BytesIO(), io.BytesIO()
    made.save(whole)
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            text = source.read(name).decode().replace("<v></v>", "<v />").replace("<v/>", "<v />")
            for old, new in (change[1:] for change in changes if change[0] == name):
                assert old in text
                text = text.replace(old, new)
            target.writestr(name, text)
    return changed.getvalue()


def assert_is_the_cycle(cycle):
    assert cycle.durations_s == pytest.approx([0.125, 3, 3.875, 0])
    assert (list(cycle.input_rpm), list(cycle.torques_nm)) == ([1250, 2500, 0, 0], [600, 250, 0, 0])


def test_a_sheet_is_read_like_a_csv_file_and_its_rows_keep_their_numbers(trace):
    rows = [["Axis 2"], [], *([None, *row] for row in [HEAD, *ROWS, ["Max", "=MAX(C4:C7)", "=MAX(D4:D7)"]])]
    cycle = trace(saved(book(Log=rows), (SHEET, 'ref="A1:D8"', 'ref="A1:D5"')))
    assert_is_the_cycle(cycle)
    assert "sheet 'Log'" in cycle.description and "line 8 ('Max" in cycle.description


@pytest.mark.parametrize(
    "stamp",
    [
        lambda span: datetime.datetime(2026, 3, 1, 23, 59, 58) + span,
        lambda span: (datetime.datetime(2026, 3, 1, 8) + span).time(),
        lambda span: span,
    ],
    ids=["date and time", "time of day", "elapsed"],
)
def test_cells_of_dates_and_times_are_times(trace, stamp):
    rows = [[stamp(datetime.timedelta(seconds=time)), *rest] for time, *rest in ROWS]
    assert_is_the_cycle(trace(saved(book(Log=[HEAD, *rows]))))


def test_a_duration_may_be_a_cell_of_time(trace):
    rows = [["duration", *HEAD[1:]], [datetime.time(0, 0, 3), 100, 5], [datetime.time(0, 2), 0, 0]]
    assert list(trace(saved(book(Log=rows))).durations_s) == [3, 120]


@pytest.mark.parametrize("heading", ["Motor torque [%]", "Motor torque"])
@pytest.mark.parametrize(("value", "style"), [(2.5, "0.0%"), (250, '0" %"'), (250, r"0\%")])
def test_a_cell_shown_as_250_per_cent_is_that(case, heading, value, style):
    made = book(Log=[[*HEAD[:2], heading], [0, 100, value], [1, 0, 0]])
    made.active["C2"].number_format = style
    assert case(saved(made), "", "motor: {rated_torque: 4 Nm}").cycle.peak_torque_nm == pytest.approx(10)


def test_a_formula_counts_by_its_saved_value_and_is_refused_without_one(trace):
    made = book()
    made.active["C2"] = "=2*300"
    assert_is_the_cycle(trace(saved(made, (SHEET, "<v />", "<v>600</v>"))))
    for changes in ([], [(SHEET, "<v />", "<v>0</v>")]):
        with pytest.raises(InputError, match=r"line 2: column 'torque \[Nm\]': its formula has no saved value"):
            trace(saved(made, *changes))
    calculated = ("xl/workbook.xml", 'fullCalcOnLoad="1"', "")
    assert trace(saved(made, (SHEET, "<v />", "<v>0</v>"), calculated)).peak_torque_nm == 250


def test_a_last_row_of_unsaved_formulas_is_not_taken_for_empty(trace):
    with pytest.raises(InputError, match=r"line 6: .*its formula has no saved value"):
        trace(saved(book(Log=[HEAD, *ROWS, ["=A5+1", "=B2", "=C2*3"]])))


def test_hidden_rows_count_and_are_named(trace):
    made = book()
    made.active.row_dimensions[2].hidden = True
    cycle = trace(saved(made))
    assert_is_the_cycle(cycle)
    assert "Hidden rows count like the others: line 2." in cycle.description


def test_the_one_sheet_with_the_columns_is_read_and_the_others_are_named(trace):
    made = book(Cover=[["Gain", "Value"], [1, 2]], Old=[HEAD, [0, 1, 1], [1, 0, 0]], Log=[HEAD, *ROWS], Empty=[])
    made["Old"].sheet_state = "hidden"
    cycle = trace(saved(made))
    assert_is_the_cycle(cycle)
    assert "Sheets that are not read: 'Cover', 'Old'." in cycle.description
    assert trace(saved(made), "sheet: Old").peak_torque_nm == 1


def test_of_two_sheets_with_a_cycle_the_case_names_one(trace):
    content = saved(book(Light=[HEAD, [0, 1, 1], [1, 0, 0]], Heavy=[HEAD, *ROWS]))
    with pytest.raises(InputError, match=r"'Light', 'Heavy' could each hold the cycle.*'sheet'"):
        trace(content)
    with pytest.raises(InputError, match=r"no sheet 'Hevy'\. The sheets are 'Light', 'Heavy'"):
        trace(content, "sheet: Hevy")
    assert_is_the_cycle(trace(content, "sheet: heavy"))


def test_a_number_is_not_regrouped_by_a_text_cells_decimal_comma(trace):
    with pytest.raises(InputError, match="does not fit the decimal comma"):
        trace(saved(book(Log=[HEAD, [0, "1250,5", 600], [1.125, 0, 0]])))


def test_a_workbook_past_a_limit_or_damaged_is_refused(trace, monkeypatch):
    with pytest.raises(InputError, match="over the limit of 100 MB"):
        trace(saved(book(), (SHEET, "<sheetData>", "<sheetData>" + " " * 100_000_000)))
    with pytest.raises(InputError, match="damaged"):
        trace(saved(book(), (SHEET, "</sheetData>", "")))
    with pytest.raises(InputError, match="damaged"):
        trace(saved(book(), (SHEET, "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet')))
    monkeypatch.setattr(workbook, "MAX_CELLS", 100)
    with pytest.raises(InputError, match="limit of 100 cells"):
        trace(saved(book(), (SHEET, '<row r="5"', '<row r="999999999999"')))


def test_without_the_library_the_advice_is_to_save_as_csv(trace, monkeypatch):
    content = saved(book())
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"openpyxl.*save the table as CSV"):
        trace(content)
