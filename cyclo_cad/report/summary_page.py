"""The page that is signed. It is always one: what it has no room for is counted, and listed further on."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cyclo_cad.checks.display import (
    demand_and_limit,
    left_open_counts,
    motor_reason,
    motors_not_passing,
    requested,
    rests_on_estimate,
    rests_on_own_rating,
)
from cyclo_cad.checks.motor import OVERLOADS
from cyclo_cad.checks.result import Check, Result, worst_verdict
from cyclo_cad.report.checks_section import utilisation_bar
from cyclo_cad.report.entry import ReportEntry, SourceFile
from cyclo_cad.report.markup import Content, Markup, blank, bullets, pairs, table, tag
from cyclo_cad.report.verdict_section import BASIS, Rows, banner, notices, verdict_reason
from cyclo_cad.report.wording import NOT_GIVEN, badge

TITLE = "Gearbox calculation report"

# The report has no script to measure with, so the room is counted in lines, and a line in ems.
_LINES = 33  # between a verdict of one line and the signatures
_REASON_LINES = 4  # that a single gearbox's verdict can have beyond it
_LINE_EMS, _FIELD_EMS, _DATE_EMS, _LABEL_EMS = 52, 45, 20, 12
_ROW_LINES, _HEADING_LINES = 1.4, 1.7
_MOST_CHECKS, _MOST_GEARBOXES = 11, 10  # and one less for each kind of notice
_URGENCY = ("fail", "inconclusive", "pass")
_OWN_RATINGS = "Some limits were typed in by the user, and are not from our catalogue data."
_DISCLAIMER = (
    "This calculation applies the maker's catalogue to the inputs shown. Figures marked printed are Sumitomo's, as "
    "an AI model transcribed them; the maker has not certified this report. Confirm the governing figures before "
    "ordering."
)


class _Block(NamedTuple):
    content: Content
    lines: float


def summary_page(
    entries: Sequence[ReportEntry], source: SourceFile | None, problems: Sequence[str], stamp: str, parts: str
) -> Markup:
    """`parts` counts those of a machine's ledger."""
    verdicts = [entry.result.verdict for entry in entries]
    kinds = {title: texts for title, texts in {"Problems": list(problems), **_gathered(entries)}.items() if texts}
    if len(entries) == 1:
        reason, overview = verdict_reason(entries[0].result), _checks(entries[0], _MOST_CHECKS - len(kinds))
    else:
        passing = f"Gearboxes that pass: {verdicts.count('pass')} of {len(entries)}."
        if motors := motors_not_passing(entry.result.motor.status for entry in entries if entry.result.motor):
            passing += f" Motors: {motors}."
        passing += " Strict mode." if any(entry.result.strict for entry in entries) else ""
        reason = passing if entries else "No gearbox was checked."
        overview = _gearboxes(entries, _MOST_GEARBOXES - len(kinds))
    troubled = " The document has problems that keep it from passing." if problems else None
    own_source = entries[0].source if len(entries) == 1 else None
    return tag(
        "section",
        tag("h1", TITLE),
        pairs(_title_block(own_source or source or SourceFile(""), stamp, parts), 16),
        banner(worst_verdict(verdicts, problems), reason, troubled),
        overview.content,
        _notices(kinds, len(entries), _LINES - overview.lines),
        _signatures(),
        id="summary",
    )


def _title_block(source: SourceFile, stamp: str, parts: str) -> Rows:
    named = {"Project": source.project, "Revision": source.revision, "Author": source.author}
    state = source.note or (f"saved {source.saved}" if source.saved else "")
    file = [
        _shortened(source.name, _FIELD_EMS - _DATE_EMS),
        [", ", tag("b" if source.note else "span", _shortened(state, _DATE_EMS))] if state else None,
    ]
    return [
        *(
            (label, tag("b", _shortened(text, _FIELD_EMS)) if text else blank(label, ""))
            for label, text in named.items()
        ),
        ("File", file if source.name else NOT_GIVEN),
        ("SHA-256", tag("code", _shortened(source.sha256, _FIELD_EMS)) if source.sha256 else NOT_GIVEN),
        *([("Parts", tag("a", parts, href="#ledger"))] if parts else []),
        ("Written", stamp),
    ]


def _checks(entry: ReportEntry, most: int) -> _Block:
    result = entry.result
    checks = requested(result)
    shown, rest = checks[:most], checks[most:]
    columns = (
        ("Check", 36, ""),
        ("Demand", 11, "number"),
        ("Limit", 11, "number"),
        ("Unit", 8, ""),
        ("Utilisation", 21, ""),
        ("Status", 13, ""),
    )
    rows = (
        [_check_title(check), *demand_and_limit(check, "–"), check.unit, utilisation_bar(check), badge(check.status)]
        for check in shown
    )
    label = f"{_shortened(entry.label, _LABEL_EMS)}: " if entry.label else ""
    adapter = f", with adapter {_shortened(entry.adapter_code, _LABEL_EMS)}" if entry.adapter_code else ""
    remarks: list[Content] = [f"Catalogue: {result.gearbox.frame.edition.cite}. Loads: {BASIS[result.case.basis]}."]
    if rest:
        counted = f"{len(rest)} more {'checks' if rest[1:] else 'check'} ({_tally([at.status for at in rest])})"
        remarks.append([f"{counted}: see ", _own_pages(1), "."])
    if any(map(rests_on_own_rating, checks)):
        remarks.append(_OWN_RATINGS)
    if motor := result.motor:
        remarks.append(["Motor ", badge(motor.status), f" {motor_reason(motor)}."])
    content = [
        tag("h3", tag("a", f"{label}{result.designation}{adapter}", href="#gearbox-1")),
        table(columns, rows, "overview"),
        [tag("p", remark) for remark in remarks],
    ]
    flagged = sum(bool(_origins_to_flag(check)) for check in shown)
    return _Block(content, _HEADING_LINES + _ROW_LINES * (1 + len(shown) + len(remarks)) + flagged + _REASON_LINES)


def _check_title(check: Check) -> Content:
    return [check.title, [[" ", badge(origin)] for origin in _origins_to_flag(check)]]


def _origins_to_flag(check: Check) -> list[str]:
    flags = {"estimated": rests_on_estimate(check), "user": rests_on_own_rating(check)}
    return [origin for origin, applies in flags.items() if applies]


def _gearboxes(entries: Sequence[ReportEntry], most: int) -> _Block:
    """They keep the machine's order. Where there are too many, the worst are shown."""
    if not entries:
        return _Block(None, 0)
    by_urgency = sorted(range(len(entries)), key=lambda at: _urgency(entries[at].result))
    shown, rest = sorted(by_urgency[:most]), by_urgency[most:]
    columns = (
        ("Gearbox", 23, ""),
        ("Verdict", 13, ""),
        ("Governing check", 31, ""),
        ("Utilisation", 20, ""),
        ("Motor", 13, "motor"),
    )
    has_motors = any(entry.result.motor for entry in entries)
    rows = [_gearbox_row(entries[at], at + 1)[: 4 + has_motors] for at in shown]
    remarks = []
    if rest:
        tally = _tally([entries[at].result.verdict for at in rest])
        remarks.append(f"{len(rest)} more {'gearboxes' if rest[1:] else 'gearbox'} ({tally}): each has its own pages.")
    remarks += _left_open(entries)
    checks = [check for entry in entries for check in requested(entry.result)]
    if estimated := sum(map(rests_on_estimate, checks)):
        remarks.append(f"Checks that rest on an estimate: {estimated}. The gearboxes' own pages mark them.")
    if any(map(rests_on_own_rating, checks)):
        remarks.append(_OWN_RATINGS)
    content = [table(columns[: 4 + has_motors], rows, "overview"), [tag("p", remark) for remark in remarks]]
    return _Block(content, _ROW_LINES + (_ROW_LINES + 1) * len(rows) + sum(_lines(text) + 0.3 for text in remarks))


def _urgency(result: Result) -> tuple[int, int, float]:
    motor = result.motor.status if result.motor else "pass"
    return _URGENCY.index(result.verdict), _URGENCY.index(motor), -(result.governing.utilisation or 0.0)


def _gearbox_row(entry: ReportEntry, number: int) -> list[Content]:
    result = entry.result
    name = tag("a", _shortened(entry.label or f"Gearbox {number}", _LABEL_EMS), href=f"#gearbox-{number}")
    return [
        [name, tag("div", result.designation, class_="source")],
        badge(result.verdict),
        _check_title(result.governing),
        utilisation_bar(result.governing),
        badge(result.motor.status) if result.motor else None,
    ]


def _left_open(entries: Sequence[ReportEntry]) -> list[str]:
    """Name each check that some gearbox was not asked for, once."""
    counts = left_open_counts(entry.result for entry in entries)
    return [
        f"{heading}, so not checked: "
        + ", ".join(title if count == len(entries) else f"{title} (on {count})" for title, count in titles.items())
        + "."
        for heading, titles in counts.items()
    ]


def _notices(kinds: dict[str, list[str]], gearboxes: int, lines: float) -> Content:
    """List whole items while there is room, the graver kinds first. Every kind keeps its heading and its count."""
    lines -= (_HEADING_LINES + 0.5) * len(kinds)
    blocks = []
    for title, texts in kinds.items():
        shown = []
        for text in texts:
            if _lines(text) <= lines:
                shown.append(text)
                lines -= _lines(text)
        where = tag("a", "the next page", href="#problems") if title == "Problems" else _own_pages(gearboxes)
        pointer = [f"{len(texts) - len(shown)} not shown here: see ", where] if len(shown) < len(texts) else None
        heading = tag("h3", f"{title} ({len(texts)})", tag("span", pointer, class_="pointer") if pointer else None)
        blocks.append(tag("div", heading, bullets(shown), class_="attention"))
    return blocks


def _gathered(entries: Sequence[ReportEntry]) -> dict[str, list[str]]:
    """Return the notices of all gearboxes, each once. A motor that is too strong comes first."""
    owners: dict[str, dict[str, list[str]]] = {}
    for number, entry in enumerate(entries, 1):
        for title, texts in notices(entry.result).items():
            of_kind = owners.setdefault(title, {})
            for text in dict.fromkeys(texts):
                of_kind.setdefault(text, []).append(entry.label or f"Gearbox {number}")

    def named(text: str, labels: list[str]) -> str:
        if len(entries) == 1:
            return text
        return f"{'All gearboxes' if len(labels) == len(entries) else ', '.join(labels)}: {text}"

    return {
        title: [named(text, of_kind[text]) for text in sorted(of_kind, key=lambda text: not text.startswith(OVERLOADS))]
        for title, of_kind in owners.items()
    }


def _own_pages(gearboxes: int) -> Markup:
    return tag("a", f"{'the' if gearboxes == 1 else 'each'} gearbox's own page", href="#gearbox-1")


def _tally(statuses: Sequence[str]) -> str:
    return ", ".join(f"{count} {status.replace('_', ' ')}" for status, count in Counter(statuses).items())


def _ems(text: str) -> float:
    """Return a width that the usual sans-serif fonts do not exceed."""
    return sum(map(_letter_ems, text))


def _letter_ems(letter: str) -> float:
    if letter in "MWmw@%" or not letter.isascii():
        return 1.05
    return 0.8 if letter.isupper() else 0.36 if letter in " .,:;'()fijlrt" else 0.64


def _lines(text: str) -> int:
    return math.ceil(_ems(text) / _LINE_EMS)


def _shortened(text: str, ems: float) -> str:
    width = 0.0
    for at, letter in enumerate(text):
        width += _letter_ems(letter)
        if width > ems:
            return f"{text[: at - 1]}…"
    return text


def _signatures() -> Markup:
    columns = (("", 16, "label"), ("Name", 32, ""), ("Date", 18, ""), ("Signature", 34, ""))
    rows = ([role, "", "", ""] for role in ("Calculated", "Checked", "Approved"))
    return tag("div", table(columns, rows, "signatures"), tag("p", _DISCLAIMER, class_="source"), class_="whole")
