"""The guards that keep a slip in a data file from becoming a wrong or missing value."""

import pytest

from cyclo_cad import yamlio
from cyclo_cad.catalogue.gearbox import fields
from cyclo_cad.catalogue.tables import Facts, matching, merged, read_rows
from cyclo_cad.errors import InputError


def facts(table, ratio="59"):
    rows = read_rows(yamlio.parse(f"- {{source: Table 1, {table}}}", "X.yaml"), fields(), "Book")
    return Facts(merged(matching(rows, {"size": "X1", "ratio": ratio})), fields())


def test_keys_pick_rows_and_a_blank_cell_is_absent():
    table = "columns: [size, ratio, moment_nm], rows: [[X1, [29, 41], 10], [X1, 59, ~], [X2, all, 30]]"
    found = facts(table, "41").number("moment_nm")
    assert (found.value, found.unit, found.provenance, found.source) == (10, "Nm", "printed", "Book, Table 1")
    assert facts(table, "59").number("moment_nm") is None


def test_a_curve_rises_in_x_and_keeps_its_corrections():
    table = (
        "curve: input_radial_n, columns: [size, 900, 700, 600], rows: [[X1, ~, {value: 8, printed: 3, note: why}, 9]]"
    )
    curve = facts(table).curve("input_radial_n")
    assert (curve.value, curve.printed, curve.note) == (((600, 9), (700, 8)), "3 at 700", "why")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("columns: [size, moment_nm], rows: [[X1, 1, 2]]", "3 cells under 2 columns"),
        ("columns: [size, moment], rows: [[X1, 1]]", "unknown field moment"),
        ("values: {moment_nm: {value: 1, printed: 2}}", "needs a note"),
        ("values: {moment_nm: 1O}", "not a plain number"),
    ],
)
def test_a_slip_is_refused_with_its_place(table, cause):
    with pytest.raises(InputError, match=f"X.yaml, line 1.*{cause}"):
        facts(table)


def test_two_values_for_one_field_are_refused():
    with pytest.raises(ValueError, match="moment_nm already stands in another row"):
        facts("columns: [size, ratio, moment_nm], rows: [[X1, all, 1], [X1, 59, 2]]")


def test_a_mistyped_field_never_reads_as_absent():
    with pytest.raises(KeyError):
        facts("values: {moment_nm: 1}").number("moment")
