"""Project, revision and author on the report's first page, from a document's own properties."""

import re

from cyclo_test_motion import running_rig

from cyclo_cad_freecad import jobs
from cyclo_cad_freecad.export import report_page
from cyclo_cad_freecad.reading.evaluation import evaluate


def title_block(page):
    summary = page.partition('id="summary"')[2].partition("</section>")[0]
    return dict(re.findall(r">(Project|Revision|Author)</td><td><b>(.*?)</b>", summary))


def test_a_document_that_names_nothing_leaves_blanks(document):
    running_rig(document)
    document.CreatedBy = ""
    document.addObject("Part::Box", "Project")
    assert title_block(report_page(evaluate(document))) == {}


def test_the_documents_properties_are_printed_and_flags_go_before_them(document, tmp_path):
    running_rig(document)
    document.addProperty("App::PropertyInteger", "Revision")
    document.Revision, document.Meta, document.CreatedBy = 3, {"Project": "Cell <4>"}, "Design office"
    expected = {"Project": "Cell &lt;4&gt;", "Revision": "3", "Author": "Design office"}
    assert title_block(report_page(evaluate(document))) == expected
    document.saveAs(path := str(tmp_path / "cell.FCStd"))
    answer = jobs.verify(path, strict=False, report=True, title_block={"revision": "D"})
    assert title_block(answer["report"]) == expected | {"Revision": "D"}
