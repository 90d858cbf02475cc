"""One gearbox's verdict in full: what was checked, every check at a glance, and all that is open."""

from cyclo_cad.checks.display import left_open, motor_reason, motor_title
from cyclo_cad.checks.result import Result, Verdict
from cyclo_cad.report.checks_section import summary_table
from cyclo_cad.report.entry import ReportEntry, SourceFile
from cyclo_cad.report.markup import Content, Markup, bullets, pairs, tag, titled
from cyclo_cad.report.mounting import grease_warning
from cyclo_cad.report.wording import NOT_GIVEN, badge
from cyclo_cad.units import percent

Rows = list[tuple[str, Content]]

BASIS = {
    "typed": "as given in the case",
    "static": "static, from the assembly in the pose as drawn only",
    "swept": "swept, from the assembly over its range of poses, without accelerations",
    "dynamic": "dynamic, from the assembly over its motion",
}


def verdict_section(entry: ReportEntry, source: SourceFile | None) -> Content:
    result = entry.result
    return [
        tag("h1", entry.title),
        pairs(_identity(entry, entry.source or source), 16),
        banner(result.verdict, verdict_reason(result), _motor_line(result)),
        summary_table(result.checks),
        _motor_summary(result),
        [titled(title, bullets(texts), "attention") for title, texts in notices(result).items()],
    ]


def notices(result: Result) -> dict[str, list[str]]:
    """Return what whoever signs must know, under its headings."""
    case = result.case
    open_items = [*case.open_items]
    for check in (check for check in result.checks if check.status in ("consult", "not_checked")):
        rest = check.note.replace(" ".join(case.open_items), "").strip()  # the check of the loads repeats them
        open_items += [f"{check.title}: {rest}"] if rest or not check.note else []
    warnings = [*result.warnings, *filter(None, [grease_warning(result.gearbox.facts)])]
    return {"Open items": open_items, "Masses left out": [*case.masses_left_out], "Warnings": warnings}


def banner(verdict: Verdict, *reason: Content) -> Markup:
    return tag("div", tag("strong", verdict.upper()), tag("p", reason), class_=f"verdict {verdict}")


def verdict_reason(result: Result) -> Content:
    check = result.governing
    state = "" if check.status == "pass" else f", {check.status.replace('_', ' ')}"
    share = "" if check.utilisation is None else f", at {percent(check.utilisation)} of its limit"
    strictly = " In strict mode these keep the case from passing." if result.strict else ""
    return [
        "Governing check: ",
        tag("b", check.title.lower()),
        f"{state}{share}.",
        [[tag("br"), f"{heading}, so not checked: {titles}."] for heading, titles in left_open(result).items()],
        strictly if left_open(result) else None,
    ]


def _motor_line(result: Result) -> Content:
    motor = result.motor
    return [tag("br"), f"{motor_title(motor)}: {motor.status} ({motor_reason(motor)})."] if motor else None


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


def _identity(entry: ReportEntry, source: SourceFile | None) -> Rows:
    gearbox, case = entry.result.gearbox, entry.result.case
    adapter = f", with adapter {entry.adapter_code}" if entry.adapter_code else ""
    has_own_name = case.name and case.name != entry.label and not (source and case.name.endswith(source.name))
    return [
        ("Gearbox", f"{gearbox.designation}, ratio {gearbox.ratio:g}{adapter}"),
        ("Edition", f"{gearbox.frame.edition.title} ({gearbox.frame.edition.cite})"),
        *([("Case", case.name)] if has_own_name else []),
        *(_file_rows(source) if source else [("File", NOT_GIVEN)]),
        ("Loads", BASIS[case.basis]),
        ("Masses left out", f"{len(case.masses_left_out)}, named below" if case.masses_left_out else "none recorded"),
    ]


def _file_rows(source: SourceFile) -> Rows:
    """These are whole, where the summary may have to shorten them."""
    named = {"Project": source.project, "Revision": source.revision, "Author": source.author}
    return [
        *((label, text) for label, text in named.items() if text),
        ("File", [source.name, [", ", tag("b", source.note)] if source.note else None]),
        ("SHA-256", tag("code", source.sha256) if source.sha256 else NOT_GIVEN),
    ]
