"""One self-contained HTML page for one gearbox or several. It has no script, loads nothing, and prints on A4."""

import re
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.checks.display import left_open, motor_reason, motor_title, requested
from cyclo_cad.checks.result import Result, Verdict, worst_verdict
from cyclo_cad.machine.ledger import Ledger
from cyclo_cad.report.assembly_picture import assembly_picture
from cyclo_cad.report.checks_section import checks_section, summary_table, terms_table, utilisation_bar
from cyclo_cad.report.cycle_section import cycle_section
from cyclo_cad.report.data_sheet import data_sheet
from cyclo_cad.report.entry import ReportEntry, SourceFile
from cyclo_cad.report.inputs import inputs_section
from cyclo_cad.report.ledger_section import ledger_section
from cyclo_cad.report.ledger_wording import ledger_counts
from cyclo_cad.report.load_picture import load_picture
from cyclo_cad.report.markup import Content, Markup, bullets, pairs, table, tag, titled
from cyclo_cad.report.mounting import grease_warning, mounting_section
from cyclo_cad.report.wording import NOT_GIVEN, badge
from cyclo_cad.units import percent
from cyclo_cad.version import __version__

Rows = list[tuple[str, Content]]

_TITLE = "Gearbox calculation report"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_BASIS = {
    "typed": "as given in the case",
    "static": "static, from the assembly in the pose as drawn only",
    "swept": "swept, from the assembly over its range of poses, without accelerations",
    "dynamic": "dynamic, from the assembly over its motion",
}
_DISCLAIMER = (
    "This calculation applies the maker's catalogue to the inputs shown. Figures marked printed are Sumitomo's, "
    "transcribed by a model; the maker has not certified this report. Confirm the governing figures before ordering."
)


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
    alone = len(entries) == 1 and not problems
    name = entries[0].title if alone else source.name if source else ""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{name}: {_TITLE}" if name else _TITLE),
        tag("style", _style(name, stamp)),
    )
    parts: Rows = [("Parts", tag("a", ledger_counts(ledger), href="#ledger"))] if ledger else []
    sections = [None if alone else _cover(entries, source, problems, stamp, parts), foreword]
    for at, entry in enumerate(entries, 1):
        front = _front_page(entry, entry.source or source, stamp, alone, parts if alone else [])
        sections.append(tag("section", front, id=f"gearbox-{at}"))
        sections.append(tag("section", _calculation(entry, alone)))
    body = tag("body", sections, chapters, ledger_section(ledger) if ledger else None, map(data_sheet, entries))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _style(name: str, stamp: str) -> Markup:
    """Return the style sheet, with each page's footer in it."""
    short = name if len(name) <= 40 else f"{name[:18]}…{name[-21:]}"
    footer = " · ".join(filter(None, (short, stamp)))
    escaped = re.sub(r"[^\w .,:+-]", lambda found: f"\\{ord(found[0]):06x} ", footer)
    sheet = Path(__file__).with_name("report.css").read_text("utf-8")
    return Markup(f'{sheet}@page {{ @bottom-left {{ content: "{escaped}"; }} }}')


def _cover(
    entries: Sequence[ReportEntry], source: SourceFile | None, problems: Sequence[str], stamp: str, parts: Rows
) -> Markup:
    verdicts = [entry.result.verdict for entry in entries]
    verdict = worst_verdict(verdicts, problems)
    passing = verdicts.count("pass")
    tally = f"Gearboxes that pass: {passing} of {len(entries)}." if entries else "No gearbox was checked."
    columns = (
        ("Gearbox", 27, ""),
        ("Verdict", 14, ""),
        ("Governing check", 19, ""),
        ("Utilisation", 19, ""),
        ("Not checked", 21, "source"),
    )
    rows = (
        [
            tag("a", entry.title, href=f"#gearbox-{at}"),
            [badge(entry.result.verdict), _motor_badge(entry.result)],
            entry.result.governing.title,
            utilisation_bar(entry.result.governing),
            "; ".join(f"{heading}: {titles}" for heading, titles in left_open(entry.result).items()),
        ]
        for at, entry in enumerate(entries, 1)
    )
    return tag(
        "section",
        tag("h1", _TITLE),
        pairs([*(_file_rows(source) if source else ()), *parts, ("Written", stamp)], 16),
        _banner(verdict, tally, " The document has problems that keep it from passing." if problems else None),
        titled("Problems", bullets(problems), "attention"),
        table(columns, rows) if entries else None,
        _signatures(),
    )


def _front_page(entry: ReportEntry, source: SourceFile | None, stamp: str, alone: bool, parts: Rows) -> Content:
    result, case = entry.result, entry.result.case
    undecided = (check for check in result.checks if check.status in ("consult", "not_checked"))
    open_items = [*case.open_items]
    for check in undecided:
        rest = check.note.replace(" ".join(case.open_items), "").strip()  # the check of the loads repeats them
        open_items += [f"{check.title}: {rest}"] if rest or not check.note else []
    warnings = [*result.warnings, *filter(None, [grease_warning(result.gearbox.facts)])]
    return [
        tag("h1", _TITLE if alone else entry.title),
        tag("p", entry.title, class_="subtitle") if alone else None,
        pairs([*_identity(entry, source), *parts, ("Written", stamp)], 16),
        _banner(result.verdict, _verdict_reason(result)),
        summary_table(result.checks),
        _motor_summary(result),
        titled("Open items", bullets(open_items), "attention"),
        titled("Masses left out", bullets(case.masses_left_out), "attention"),
        titled("Warnings", bullets(warnings), "attention"),
        _signatures() if alone else None,
    ]


def _motor_badge(result: Result) -> Content:
    return [tag("br"), "Motor ", badge(result.motor.status)] if result.motor else None


def _motor_summary(result: Result) -> Content:
    if not (motor := result.motor):
        return None
    counted = "In strict mode the verdict counts it." if result.strict else "It does not change the gearbox's verdict."
    notes = dict.fromkeys(check.note for check in motor.checks if check.note and check.status != "pass")
    return tag(
        "div",
        tag("h3", motor_title(motor), " ", badge(motor.status), tag("small", counted)),
        summary_table(motor.checks),
        tag("p", " ".join(notes), class_="note") if notes else None,
        class_="whole",
        data_motor=motor.status,
    )


def _calculation(entry: ReportEntry, alone: bool) -> Content:
    result = entry.result
    rulings = [tag("li", ruling) for ruling in result.rulings]
    chapters: dict[str, Content] = {
        "Loads and inputs": [assembly_picture(entry), load_picture(entry), inputs_section(result)],
        "Cycle": cycle_section(entry),
        "Checks, the governing one first": checks_section(result, requested(result)),
        "The motor's checks": list(checks_section(result, result.motor.checks)) if result.motor else None,
        "Further figures, checked against no limit": terms_table(result.figures) if result.figures else None,
        "Rulings, where the catalogue is silent or unclear": tag("ol", rulings, class_="rulings") if rulings else None,
        "Mounting": mounting_section(entry),
    }
    whose = None if alone else tag("small", entry.title)
    filled = [(title, content) for title, content in chapters.items() if content]
    return [[tag("h2", f"{at}  {title}", whose), content] for at, (title, content) in enumerate(filled, 1)]


def _identity(entry: ReportEntry, source: SourceFile | None) -> Rows:
    gearbox, case = entry.result.gearbox, entry.result.case
    adapter = f", with adapter {entry.adapter_code}" if entry.adapter_code else ""
    has_own_name = case.name and case.name != entry.label and not (source and case.name.endswith(source.name))
    return [
        ("Gearbox", f"{gearbox.designation}, ratio {gearbox.ratio:g}{adapter}"),
        ("Edition", f"{gearbox.frame.edition.title} ({gearbox.frame.edition.cite})"),
        *([("Case", case.name)] if has_own_name else []),
        *(_file_rows(source) if source else [("File", NOT_GIVEN)]),
        ("Loads", _BASIS[case.basis]),
        ("Masses left out", f"{len(case.masses_left_out)}, named below" if case.masses_left_out else "none recorded"),
    ]


def _file_rows(source: SourceFile) -> Rows:
    return [
        ("File", [source.name, [", ", tag("b", source.note)] if source.note else None]),
        ("Project", source.project or NOT_GIVEN),
        ("Author", source.author or NOT_GIVEN),
        ("Revision", source.revision or NOT_GIVEN),
        ("SHA-256", tag("code", source.sha256) if source.sha256 else NOT_GIVEN),
    ]


def _banner(verdict: Verdict, *reason: Content) -> Markup:
    return tag("div", tag("strong", verdict.upper()), tag("p", reason), class_=f"verdict {verdict}")


def _verdict_reason(result: Result) -> Content:
    check, motor = result.governing, result.motor
    state = "" if check.status == "pass" else f", {check.status.replace('_', ' ')}"
    share = "" if check.utilisation is None else f", at {percent(check.utilisation)} of its limit"
    strictly = " In strict mode these keep the case from passing." if result.strict else ""
    return [
        "Governing check: ",
        tag("b", check.title.lower()),
        f"{state}{share}.",
        [[tag("br"), f"{heading}, so not checked: {titles}."] for heading, titles in left_open(result).items()],
        strictly if left_open(result) else None,
        [tag("br"), f"{motor_title(motor)}: {motor.status} ({motor_reason(motor)})."] if motor else None,
    ]


def _signatures() -> Markup:
    columns = (("", 16, "label"), ("Name", 32, ""), ("Date", 18, ""), ("Signature", 34, ""))
    rows = ([role, "", "", ""] for role in ("Calculated", "Checked", "Approved"))
    return tag("div", table(columns, rows, "signatures"), tag("p", _DISCLAIMER, class_="source"), class_="whole")
