"""The report's chapter on mounting."""

import html
import re

import pytest

from cyclo_cad.cases.reader import parse_case
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.report.entry import ReportEntry
from cyclo_cad.report.markup import joined
from cyclo_cad.report.mounting import mounting_section

CASE = "cycle: [{time: 1 s, output_speed: 10 rpm, torque: 100 Nm}, {time: 2 s, output_speed: 0 rpm, torque: 0 Nm}]"


def mounting_text(gearbox):
    markup = joined(mounting_section(ReportEntry(check_gearbox(gearbox, parse_case(CASE)))))
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


@pytest.mark.parametrize(
    ("designation", "edition"),
    [("F2C-T355-81", None), ("F4CF-UA25-78", None), ("FC-A45-59", "f-jp"), ("6275-29", None)],
)
def test_it_gives_every_fact_of_installation_and_service_with_its_source_and_note(designation, edition):
    gearbox = find_gearbox(designation, edition)
    text = mounting_text(gearbox)
    for name, fact in gearbox.facts.values.items():
        field = gearbox.facts.fields[name]
        if field.group in ("Installation", "Service", "Mating parts", "Lubrication") and field.kind != "curve":
            value = fact.value if field.kind == "text" else f"{fact.value:g}"
            cells = (field.label, value, fact.unit, "" if fact.confirmed else fact.provenance, fact.note, fact.source)
            assert " ".join(filter(None, cells)) in text


def test_a_greased_gearbox_shows_what_is_not_printed_and_an_oiled_one_no_grease():
    assert "Grease quantity not printed" in mounting_text(find_gearbox("F2C-A25-59"))
    assert "Grease" not in mounting_text(find_gearbox("6275-29"))
