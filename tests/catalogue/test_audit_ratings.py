"""The stored ratings against every cell of the printed rating tables. A cell that disagrees needs an erratum."""

import re
from collections import Counter
from typing import NamedTuple

import pytest

EFFICIENCY = {"A": 0.8, "DA": 0.8, "C": 0.75, "UA": 0.75, "T": 0.75}  # what the tables' powers were computed with
TORQUE_TOLERANCE = 0.008  # some tables round to three digits


class Cell(NamedTuple):
    unit: object
    table: str
    by: str
    rpm: float
    torque: str
    other_rpm: str
    power: str

    @property
    def output_rpm(self):
        return self.rpm if self.by == "output" else self.rpm / self.unit.exact_ratio

    @property
    def input_rpm(self):
        return self.output_rpm * self.unit.exact_ratio


@pytest.fixture(scope="module")
def cells(csv_rows, units_of):
    found = []
    for edition, table, by, size, ratio, printed in (row.values() for row in csv_rows("printed/ratings.csv")):
        unit = units_of(edition, size, ratios=ratio)[0]
        for rpm, *figures in (cell.split(":") for cell in printed.split()):
            found.append(Cell(unit, table, by, float(rpm), *figures))
    return found


def by_formula(cell):
    unit = cell.unit
    speed = cell.output_rpm if unit["rating_method"] == "output_speed" else cell.input_rpm
    torque = unit["rated_torque_nm"] * (unit["rating_speed_rpm"] / max(speed, unit["rating_floor_rpm"])) ** 0.3
    return min(torque, unit.values.get("rated_torque_cap_nm", torque))


def more_generous_table(cell):
    """Name the rule by which the cell's table gives more than its twin, whose lower reading is the one stored."""
    unit = cell.unit
    if cell.table == "DA-1" and unit.ratio == 29 and cell.input_rpm < 600:
        return "DA-1 rises to 435 rpm", unit["rated_torque_nm"] * (600 / max(cell.input_rpm, 435)) ** 0.3
    if cell.table == "A-3" and unit.ratio == 179 and cell.output_rpm < 5:
        return "A-3 rises to 600 rpm", unit["rated_torque_nm"] * (600 / cell.input_rpm) ** 0.3
    if cell.table == "UA-1" and cell.output_rpm > 15:
        return "UA-1 stays level", unit["rated_torque_nm"]
    if cell.table == "T-3" and cell.output_rpm < 5:
        return "T-3 has no floor", unit["rated_torque_nm"] * (15 / cell.output_rpm) ** 0.3
    return None, by_formula(cell)


def has_erratum(cell, figure):
    return any(
        erratum.source.endswith(f"Table {cell.table}") and figure in re.findall(r"[\d.]+", erratum.printed)
        for erratum in cell.unit.errata
    )


def assert_all_recorded(faults, expected_count):
    assert [(cell.table, cell.unit.size, cell.rpm, text) for cell, text in faults if not has_erratum(cell, text)] == []
    assert len(faults) == expected_count


def test_every_size_and_ratio_with_a_rating_formula_is_audited(cells, units):
    audited = {(cell.unit.edition, cell.unit.size, cell.unit.ratio) for cell in cells}
    rated = {
        (unit.edition, unit.size, 81 if (unit.edition, unit.series) == ("f-jp", "T") else unit.ratio)
        for unit in units
        if unit.series != "ECY"
    }
    assert audited == rated
    assert len(cells) == 2338


def test_the_formula_gives_each_printed_torque(cells):
    faults = []
    for cell in cells:
        rule, torque = more_generous_table(cell)
        tolerance = 0 if rule == "UA-1 stays level" else TORQUE_TOLERANCE * torque
        if abs(float(cell.torque) - torque) > 0.5 + tolerance:
            faults.append((cell, cell.torque))
    assert_all_recorded(faults, 24)


def test_where_two_rating_tables_disagree_the_lower_is_stored(cells):
    disputed = Counter()
    for cell in cells:
        rule, torque = more_generous_table(cell)
        if rule:
            assert by_formula(cell) < torque
            disputed[rule] += 1
    assert len(disputed) == 4


def test_the_exact_ratio_gives_each_printed_speed(cells):
    faults = []
    for cell in cells:
        expected = cell.input_rpm if cell.by == "output" else cell.output_rpm
        half_digit = 0.5 * 10 ** -len(cell.other_rpm.rstrip("0").partition(".")[2])
        cut_off = 0.02 if cell.by == "input" else 1e-9  # 600 / 59 is printed 10.1
        if abs(float(cell.other_rpm) - expected) > half_digit + cut_off:
            faults.append((cell, cell.other_rpm))
    assert_all_recorded(faults, 2)


def test_each_printed_power_is_torque_times_speed(cells):
    faults = []
    for cell in cells:
        torque = more_generous_table(cell)[1] if has_erratum(cell, cell.torque) else float(cell.torque)
        if (cell.table, cell.unit.size) == ("UA-1", "UA55"):
            torque = float(cell.torque)  # these powers were computed from the misprinted torques
        power = torque * cell.output_rpm / 9550 / EFFICIENCY[cell.unit.series]
        if abs(float(cell.power) - power) > 0.005 + 0.012 * power:
            faults.append((cell, cell.power))
    assert_all_recorded(faults, 18)


def test_no_table_rates_a_speed_above_the_stored_limit_but_for_known_overshoots(cells):
    too_fast = Counter(
        cell.table
        for cell in cells
        if cell.input_rpm > cell.unit.values.get("max_input_speed_rpm", float("inf"))
        or cell.output_rpm > cell.unit.values.get("max_output_speed_rpm", float("inf"))
    )
    assert too_fast == {"UA-3": 6, "T-3": 4}


def test_two_stage_tables_end_at_the_stored_top_output_speed(cells):
    ends, limits = {}, {}
    for cell in cells:
        if cell.by == "output" and cell.unit["rating_method"] == "output_speed":
            ends[cell.unit] = max(cell.rpm, ends.get(cell.unit, 0))
            limits[cell.unit] = cell.unit["max_output_speed_rpm"]
    assert ends == limits
    assert len(ends) == 45 + 25 + 7
