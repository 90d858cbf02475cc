import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_cad.report.formulas import worked
from cyclo_cad.report.markup import tag
from cyclo_cad.report.plot import Level, Line, Point, plot_svg, reduced
from cyclo_cad.report.wording import figure
from cyclo_cad.units import percent

WORDS = st.text(st.characters(exclude_categories=("C", "Zl", "Zp")))
NUMBERS = st.floats(-1e15, 1e15)


@given(WORDS)
def test_text_and_attributes_come_back_as_they_went_in(words):
    element = ElementTree.fromstring(tag("p", [tag("b", words)], title=words))
    assert (element.get("title"), len(element), element[0].text or "") == (words, 1, words)


@given(st.integers(0, 2**32), st.integers(2, 5000))
def test_a_reduced_line_keeps_the_extremes_of_each_column(seed, count):
    random = np.random.default_rng(seed)
    xs, ys = np.sort(random.uniform(0, 1, count)), random.standard_cauchy(count)
    kept_xs, kept_ys = reduced(xs, ys, 20)
    assert len(kept_xs) <= 80 and (np.diff(kept_xs) >= 0).all()
    for edge in np.linspace(xs[0], xs[-1], 20, endpoint=False):
        assert (kept_ys[kept_xs >= edge].max(), kept_ys[kept_xs >= edge].min()) == (
            ys[xs >= edge].max(),
            ys[xs >= edge].min(),
        )


@given(st.lists(NUMBERS, max_size=6), st.floats(allow_subnormal=False, width=32), WORDS)
def test_any_numbers_give_a_plot_within_its_frame(ys, level, words):
    drawn = plot_svg([Line(range(len(ys)), ys)], words, words, [Level(level, "limit")], [Point(1, level, words)])
    for path in ElementTree.fromstring(drawn).iter("path"):
        for point in path.get("d").replace("M", " ").split():
            x, y = map(float, point.split(","))
            assert 0 <= x <= 680 and 0 <= y <= 190


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("x - a + l1", ("x - a + l1", "55 - (-4) + 162")),
        ("a x |x| x x", ("a × |x| × x", "(-4) × |55| × 55")),
        ("2 * pi x max(a, l1)^0.3", ("2 × pi × max(a, l1)^0.3", "2 × pi × max((-4), 162)^0.3")),
        ("a x b", None),
        ("a figure of the table", None),
        ("119 + 1", None),
        ("", None),
    ],
)
def test_numbers_are_filled_into_formulas_and_not_into_words(formula, expected):
    assert worked(formula, {"x": 55, "a": -4, "l1": 162, "1": 1}) == expected


@given(NUMBERS)
def test_a_figure_reads_back_to_five_digits(number):
    assert float(figure(number)) == pytest.approx(number, rel=5.1e-5)


def test_a_share_just_over_the_limit_does_not_read_as_the_limit():
    assert [percent(share) for share in (1, 1.0001, 0.789, np.inf)] == ["100.0 %", "> 100 %", "78.9 %", "> 9999 %"]


def test_the_report_imports_only_what_freecad_has():
    script = (
        "import sys, numpy, yaml; before = set(sys.modules); import cyclo_cad.report.html, cyclo_cad.cases.trace;"
        "print(*{name.partition('.')[0] for name in set(sys.modules) - before} - set(sys.stdlib_module_names))"
    )
    assert set(subprocess.check_output([sys.executable, "-c", script], text=True).split()) - {"numpy"} == {"cyclo_cad"}
