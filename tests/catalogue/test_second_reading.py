"""The data against a second transcription, made blind by another model. That one stays as it was made."""

import pytest

EDITIONS = ("eu-2021", "f-jp", "c-jp", "f2c-c")
NOT_IN_TYPE_FC_T = ("mass_kg", "bearing_", "moment_", "axial_")  # the second reading does not set this type apart


@pytest.fixture(scope="module")
def readings(csv_rows, units_of):
    """Each row of the second reading, with its edition and the gearboxes that it speaks of."""
    found = []
    for edition in EDITIONS:
        for row in csv_rows(f"second_reading/{edition}.csv"):
            units = units_of(edition, row["size"], row["types"], row["ratios"])
            if row["field"].startswith(NOT_IN_TYPE_FC_T):
                units = [unit for unit in units if (unit.type, unit.series) != ("FC", "T")]
            assert units, row
            found.append((edition, row, units))
    return found


def agrees(unit, row):
    name, figures = row["field"], [float(figure) for figure in row["value"].split()]
    if name == "ratios":
        return list(unit.ratios) == figures
    if name == "exact_ratio":
        return unit.exact_ratio == pytest.approx(figures[0], abs=1e-6)
    if name == "max_input_speed_rpm" and "max_output_speed_rpm" in unit:
        return unit["max_output_speed_rpm"] * unit.exact_ratio == pytest.approx(figures[0], abs=0.5)
    if row["at"]:
        return unit.values.get(name) == dict(zip(map(float, row["at"].split()), figures, strict=True))
    return [unit.values.get(name)] == figures


def test_the_two_readings_differ_only_where_that_is_settled(readings, csv_rows):
    differing = [(edition, row) for edition, row, units in readings if not all(agrees(unit, row) for unit in units)]
    settled = {
        (row["edition"], row["table"], size, row["field"])
        for row in csv_rows("settled_differences.csv")
        for size in row["sizes"].split()
        if row["reason"]
    }
    assert {(edition, row["table"], row["size"], row["field"]) for edition, row in differing} == settled
    assert (len(readings), len(differing)) == (1658, 19)


def test_whatever_the_second_reading_covers_it_covers_for_every_gearbox(readings, units):
    covered = {(unit, row["field"]) for _, row, found in readings for unit in found}
    fields = {name for _, name in covered}
    read_once = {
        (unit.edition, unit.series, name)
        for unit in units
        for name in fields & unit.values.keys()
        if (unit, name) not in covered
    }
    assert read_once == {
        ("eu-2021", "A", "lost_motion_torque_nm"),  # derived for A45 and A65
        (
            "eu-2021",
            "DA",
            "stiffness_nm_per_arcmin",
        ),  # the second reading found no field for a stiffness without a range
        ("eu-2021", "UA", "lost_motion_arcmin"),  # derived as an upper bound
    }
