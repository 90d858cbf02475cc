import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_cad.spreadsheet import csv_bytes


def read(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize(
    "text", ["=1+1", " =A1", "+49 89", "-2", "@SUM(A1)", "\tx", "007", "12e45", "3-4", "1:30", "MAR-1", "1 May", "TRUE"]
)
def test_text_that_a_spreadsheet_would_interpret_is_marked_as_text(text):
    assert read(csv_bytes([[text]])) == [["'" + text]]


@pytest.mark.parametrize("text", ["F4CF-DA25-119", "eu-2021", "H50G", "18 x M8", "Größe 齿轮", 'a,"b"\nc', "Mayor"])
def test_other_text_is_unchanged(text):
    assert read(csv_bytes([[text]])) == [[text]]


def test_numbers_stay_numbers_and_missing_is_empty():
    assert csv_bytes([[-2.5, 119.0, 0, None, 0.1 + 0.2]]) == b"\xef\xbb\xbf-2.5,119,0,,0.3\r\n"


@given(st.lists(st.text(st.characters(codec="utf-8")), min_size=2, max_size=4))
def test_no_text_is_lost_or_starts_a_formula(row):
    (cells,) = read(csv_bytes([row]))
    for cell, text in zip(cells, row, strict=True):
        assert cell in (text, "'" + text)
        assert not cell.lstrip().startswith(("=", "+", "-", "@"))
