"""One self-contained HTML page for one gearbox or several. It has no script, loads nothing, and prints on A4."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path

from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.checks.display import requested
from cyclo_cad.checks.result import Result
from cyclo_cad.machine.ledger import Ledger
from cyclo_cad.report.assembly_picture import assembly_picture
from cyclo_cad.report.checks_section import checks_section, terms_table
from cyclo_cad.report.cycle_section import cycle_section
from cyclo_cad.report.data_sheet import data_sheet
from cyclo_cad.report.entry import ReportEntry, SourceFile
from cyclo_cad.report.inputs import inputs_section
from cyclo_cad.report.ledger_section import ledger_section
from cyclo_cad.report.ledger_wording import ledger_counts
from cyclo_cad.report.load_picture import load_picture
from cyclo_cad.report.markup import Content, Markup, bullets, tag
from cyclo_cad.report.mounting import mounting_section
from cyclo_cad.report.states_section import letter_of, states_section
from cyclo_cad.report.summary_page import TITLE, summary_page
from cyclo_cad.report.verdict_section import verdict_section
from cyclo_cad.version import __version__

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def report_html(
    results: Result | ReportEntry | Sequence[Result | ReportEntry],
    source: SourceFile | None = None,
    problems: Sequence[str] = (),
    written: datetime | None = None,
    ledger: Ledger | None = None,
    chapters: Content = None,
    foreword: Content = None,
) -> str:
    """Return the report. `problems` are faults of the whole document; with any, its verdict is not a pass.

    `chapters` are about the whole machine, and follow those of the gearboxes. `foreword` comes before those.
    """
    given = [results] if isinstance(results, Result | ReportEntry) else results
    entries = [entry if isinstance(entry, ReportEntry) else ReportEntry(entry) for entry in given]
    moment = f"{written or datetime.now().astimezone():%Y-%m-%d %H:%M %z}".strip()
    stamp = f"{moment}, cyclo-cad {__version__}, catalogue data {catalogue_version()}"
    alone = len(entries) == 1
    name = entries[0].title if alone else source.name if source else ""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{name}: {TITLE}" if name else TITLE),
        tag("style", _style(name, stamp)),
    )
    summary = summary_page(entries, source, problems, stamp, ledger_counts(ledger) if ledger else "")
    sections = [summary, _problems(problems), foreword]
    for at, entry in enumerate(entries, 1):
        anchor = f"gearbox-{at}"
        sections.append(tag("section", verdict_section(entry, source), _calculation(entry, anchor, alone), id=anchor))
    sheets = (data_sheet(entry, at) for at, entry in enumerate(entries, 1))
    body = tag("body", sections, chapters, ledger_section(ledger) if ledger else None, sheets)
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _style(name: str, stamp: str) -> Markup:
    """Return the style sheet, with each page's footer in it."""
    short = name if len(name) <= 40 else f"{name[:18]}…{name[-21:]}"
    footer = " · ".join(filter(None, (short, stamp)))
    escaped = re.sub(r"[^\w .,:+-]", lambda found: f"\\{ord(found[0]):06x} ", footer)
    sheet = Path(__file__).with_name("report.css").read_text("utf-8")
    return Markup(f'{sheet}@page {{ @bottom-left {{ content: "{escaped}"; }} }}')


def _problems(problems: Sequence[str]) -> Markup | None:
    if not problems:
        return None
    about = tag("p", "These belong to no one gearbox, and keep the document from passing.")
    return tag(
        "section", tag("h1", "Problems"), about, tag("div", bullets(problems), class_="attention"), id="problems"
    )


def _calculation(entry: ReportEntry, anchor: str, alone: bool) -> Content:
    result = entry.result
    rulings = [tag("li", ruling) for ruling in result.rulings]
    states = {
        check.id: tag("a", f"state {letter_of(at)}", href=f"#{anchor}-{letter_of(at)}")
        for at, state in enumerate(entry.states)
        for check in state.checks
    }
    motor_checks = result.motor.checks if result.motor else ()
    chapters: dict[str, Iterable[Content]] = {
        "Loads and inputs": [assembly_picture(entry), load_picture(entry), inputs_section(result)],
        "Governing load states": states_section(entry.states, entry.added_torques, anchor),
        "Cycle": cycle_section(entry),
        "Checks, the governing one first": checks_section(result, requested(result), states),
        "The motor's checks": checks_section(result, motor_checks, {}),
        "Further figures, checked against no limit": [terms_table(result.figures)] if result.figures else [],
        "Rulings, where the catalogue is silent or unclear": [tag("ol", rulings, class_="rulings")] if rulings else [],
        "Mounting": mounting_section(entry),
    }
    whose = None if alone else tag("small", entry.title)
    filled = {title: blocks for title, content in chapters.items() if (blocks := list(filter(None, content)))}
    # Firefox keeps a heading off the foot of a page only in one block with what follows.
    return [
        [tag("div", tag("h2", f"{at}  {title}", whose), first, class_="whole"), rest]
        for at, (title, (first, *rest)) in enumerate(filled.items(), 1)
    ]
