"""Every sheet, as a browser sets its text."""

from pathlib import Path

import pytest

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.drawing.sheet import draw_sheet
from cyclo_cad.drawing.svg import svg_bytes
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.dimensions.overrides import parse_overrides

FAULTS = Path(__file__).with_name("label_faults.js").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def faults_of(browser):
    page = browser.new_page()
    return lambda source: page.evaluate(FAULTS, source.decode().partition("\n")[2])


def sheet_of(envelope):
    return svg_bytes(
        draw_sheet(envelope, f"{envelope.frame}, ratio 93 / 103 / 122 / 155 / 166 / 190 / 239 / 283", "EU 2021")
    )


@pytest.mark.parametrize(("edition", "series"), [(e.id, name) for e in editions().values() for name in e.series])
def test_no_label_touches_another_or_a_line(faults_of, edition, series):
    faults = {}
    for gearbox in (frame.gearboxes[0] for frame in frames(series, edition)):
        choices = [(adapter, "mounting") for adapter in (None, *adapters_of(gearbox))]
        choices += [(None, "keep-out")] if "length" in describe(gearbox).dimensions else []
        for envelope in (describe(gearbox, *choice) for choice in choices):
            if found := faults_of(sheet_of(envelope)):
                faults[envelope.frame, envelope.adapter, envelope.detail] = found
    assert faults == {}


def test_a_far_longer_body_still_fits_the_sheet(faults_of):
    overrides = parse_overrides("format: 1\nframe: F4CF-DA25\ndimensions: {length: 900 mm}", "long.yaml")
    assert faults_of(sheet_of(describe(find_gearbox("F4CF-DA25-119"), "H50G", "mounting", overrides))) == []


def test_the_inspection_finds_a_label_that_is_drawn_twice(faults_of):
    source = sheet_of(describe(find_gearbox("F4C-C25-59")))
    label = next(line for line in source.splitlines() if b">SECTION<" in line)
    assert faults_of(source.replace(label, 2 * label)) == ["overlap: SECTION | SECTION"]
