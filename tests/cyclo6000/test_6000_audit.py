"""The data against a second transcription, and against the catalogue's own redundancy.

second_reading.csv holds each printed row's figures in their order, as a program split them out of the scan. It knows
nothing of columns, so the tests of the rules below are what place them.
"""

import csv
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import pytest

from cyclo_cad import yamlio
from cyclo_cad.catalogue.gearbox import fields, frames
from cyclo_cad.catalogue.tables import CODE_COLUMNS, DATA_FOLDER, matching, read_rows

KGF = 9.81
FRAMES = {frame.name: frame for frame in frames("6000")}
SINGLES = [name for name in FRAMES if len(name) == 4]


def printed(table):
    with (Path(__file__).parent / "second_reading.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["table"] == table]
    assert rows
    for row in rows:
        yield row["single"].split(), row["double"].split(), row["ratios"], [float(x) for x in row["figures"].split()]


def curve(frame, name, ratio=None):
    gearbox = FRAMES[frame].at_ratio(ratio) if ratio else FRAMES[frame].at_ratio(29 if len(frame) == 4 else 841)
    found = gearbox.facts.curve(name)
    return dict(found.value) if found else None


def without_repeats(figures):
    return [figure for figure, _ in groupby(figures)]


def test_the_frames_are_those_of_the_tables():
    named = {name for singles, doubles, _, _ in printed("E-9") for name in singles + doubles}
    assert set(FRAMES) == named
    assert (len(SINGLES), len(FRAMES)) == (38, 96)


@pytest.mark.parametrize(
    ("table", "name", "unit"),
    [
        ("E-10", "output_axial_n", 1),
        ("E-11", "output_axial_n", KGF),
        ("E-12", "light_heavy_radial_n", 1),
        ("E-13", "light_heavy_radial_n", KGF),
        ("E-14", "heavy_radial_n", 1),
        ("E-15", "heavy_radial_n", KGF),
    ],
)
def test_slow_speed_shaft_loads_match_the_print_in_newtons_and_in_kgf(table, name, unit):
    listed = set()
    for singles, doubles, _, figures in printed(table):
        expected = [unit * figure for figure in without_repeats(figures)]
        for frame in singles + doubles:
            stored = without_repeats(curve(frame, name).values())
            assert stored == pytest.approx(expected, rel=0 if unit == 1 else 0.005), frame
            listed.add(frame)
    assert listed == {frame for frame in FRAMES if curve(frame, name)}


def test_location_factors_match_the_print():
    for singles, doubles, _, figures in printed("E-9"):
        for frame in singles + doubles:
            assert list(curve(frame, "output_position_factor").values()) == figures, frame
    for singles, doubles, _, figures in printed("E-16"):
        misprinted = "6175" in singles
        for frame in singles + ["6225DB" if misprinted and name == "6255DB" else name for name in doubles]:
            assert list(curve(frame, "input_position_factor").values()) == figures, frame


def ratios_in(text, frame):
    spans = [[int(end) for end in part.split("-")] for part in text.split(",")]
    return [ratio for ratio in FRAMES[frame].ratios if any(span[0] <= ratio <= span[-1] for span in spans)]


@pytest.mark.parametrize(
    ("table", "unit", "differing"),
    [
        ("E-17", 1, set()),
        ("E-18", KGF, {"6070 21,43", "6080 17,35,71", "6130 25-87"}),  # more than E-17 allows
    ],
)
def test_high_speed_shaft_loads_match_the_print(table, unit, differing):
    found, listed = set(), set()
    for singles, _, ratios, figures in printed(table):
        for frame in singles:
            for ratio in ratios_in(ratios, frame) if figures else ():
                listed.add((frame, ratio))
                stored = list(curve(frame, "input_radial_n", ratio).values())[::-1]
                expected = [unit * figure for figure in figures]
                if len(stored) != len(expected):
                    assert singles[0] in ("6070", "6090", "6110")
                    stored, expected = without_repeats(stored), without_repeats(expected)
                if stored != pytest.approx(expected, rel=0.01 if unit == KGF else 0):
                    found.add(f"{singles[0]} {ratios}")
    assert found == differing
    assert listed == {(f, r) for f in SINGLES for r in FRAMES[f].ratios if curve(f, "input_radial_n", r)}


def test_oil_quantities_match_the_print():
    listed = {name: figures for singles, doubles, _, figures in printed("E-6") for name in singles + doubles}
    for name, frame in FRAMES.items():
        facts = frame.gearboxes[0].facts
        litres = [fact.value for way in ("horizontal", "vertical") if (fact := facts.number(f"{way}_oil_l"))]
        assert litres == listed.get(name, []), name
        assert bool(litres) == ("oil" in facts.text("horizontal_lubrication").value) == (not facts.text("grease"))


@pytest.mark.parametrize(
    ("table", "name", "differing"),
    [
        ("E-19 GD2", "gearmotor_inertia_kgm2", {"6160-11", "6160-13", "6160-15", "6160-17", "6160-21"}),
        ("E-20 GD2", "input_inertia_kgm2", {"6130-25"}),
    ],
)
def test_inertia_is_a_quarter_of_gd2(table, name, differing):
    found = set()
    for singles, _, ratios, figures in printed(table):
        for ratio, gd2 in zip(map(int, filter(None, ratios.split(","))), figures, strict=True):
            for frame in singles:
                if FRAMES[frame].at_ratio(ratio).facts.number(name).value != pytest.approx(gd2 * 1e-4 / 4, rel=0.021):
                    found.add(f"{singles[0]}-{ratio}")
    assert found == differing


def test_a_reducer_has_more_inertia_than_its_gearmotor_by_about_the_same_at_every_ratio():
    uneven, exchanged = set(), set()
    for name in SINGLES:
        pairs = [
            [g.facts.number(f"{of}_inertia_kgm2") for of in ("input", "gearmotor")] for g in FRAMES[name].gearboxes
        ]
        shafts = np.array([reducer.value - gearmotor.value for reducer, gearmotor in pairs if reducer and gearmotor])
        exchanged |= {name} if (shafts < 0).any() else set()
        uneven |= {name} if len(shafts) and np.abs(shafts).max() > 1.25 * np.abs(shafts).min() else set()
    assert exchanged == {"6090", "6095", "6100", "6105", "6120", "6125"}
    assert uneven == {"6140", "6145"}


def test_the_heavy_radial_load_falls_with_the_speed_as_a_roller_bearing_does():
    """A row that is one column off misses this by 7 % or more somewhere."""
    for frame in SINGLES:
        if (loads := curve(frame, "heavy_radial_n")) and frame != "6275":
            capacities = [load * rpm**0.3 for rpm, load in loads.items() if load < max(loads.values())]
            assert max(capacities) < 1.035 * min(capacities), frame


def test_no_slow_speed_limit_rises_with_the_speed_and_heavy_is_never_below_light_heavy():
    for frame in SINGLES:
        axial, light, heavy = (
            curve(frame, f"{name}_n") for name in ("output_axial", "light_heavy_radial", "heavy_radial")
        )
        for table in filter(None, (axial, light, heavy)):
            assert all(slower >= faster for slower, faster in pairwise(table.values())), frame
        assert all(heavy[rpm] >= load for rpm, load in (light or {}).items()), frame


@pytest.mark.parametrize("name", ["output_position_factor", "input_position_factor"])
def test_location_factors_rise_along_the_shaft(name):
    for frame in SINGLES:
        assert all(near < far for near, far in pairwise(curve(frame, name).values())), frame


def test_the_stages_of_a_double_reduction_multiply_to_its_ratio():
    for frame in FRAMES.values():
        for gearbox in frame.gearboxes if len(frame.name) > 4 else ():
            first, second = gearbox.stages
            assert (first.ratio * second.ratio, second.frame.name) == (gearbox.ratio, frame.name[:4])
            assert gearbox.facts.text("ratio_doubt")


def test_the_highest_double_ratios_are_the_two_that_table_e_2_still_shows():
    assert (FRAMES["6070DA"].ratios[-1], FRAMES["6090DA"].ratios[-1]) == (2537, 5133)


def test_no_rating_is_in_the_data():
    ratings = ("rated_torque_nm", "peak_torque_nm", "emergency_torque_nm", "output_radial_n", "input_axial_n")
    assert not [row.place for frame in FRAMES.values() for row in frame.rows if row.values.keys() & set(ratings)]


def test_every_key_of_every_row_picks_a_gearbox():
    data = yamlio.load(DATA_FOLDER / "cyclo-6000" / "6000.yaml").mapping()
    every = [gearbox.keys for frame in FRAMES.values() for gearbox in frame.gearboxes]
    by_frame = {name: [keys for keys in every if keys["frame"] == name] for name in FRAMES}
    for row in read_rows(data["tables"], fields(), ""):
        if not row.keys.keys() & set(CODE_COLUMNS):
            tried = [keys for name in row.keys["frame"] for keys in by_frame[name]] if "frame" in row.keys else every
            picked = [keys for keys in tried if matching([row], keys)]
            assert all(wanted <= {keys[column] for keys in picked} for column, wanted in row.keys.items()), row.place
