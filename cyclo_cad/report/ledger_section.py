"""The report's ledger: every part in its class, and every load."""

from cyclo_cad.machine.ledger import Entry, Ledger
from cyclo_cad.report import ledger_wording as wording
from cyclo_cad.report.markup import Content, Markup, table, tag

_WEIGHED = (
    ("Part", 25, ""),
    ("Mass counted", 14, "number"),
    ("Source", 16, "source"),
    ("In doubt", 15, "number"),
    ("Remark", 30, "source"),
)
_UNWEIGHED = (("Part", 40, ""), ("Remark", 60, "source"))
_LOADS = (("Load", 30, ""), ("On", 22, ""), ("Gearbox", 20, ""), ("Side", 9, ""), ("Acts", 19, ""))


def ledger_section(ledger: Ledger) -> Markup:
    loads = [(wording.load_text(at), at.part or "no part", at.axis, at.side, at.when) for at in ledger.loads]
    springs = [(at.label, f"{at.first} and {at.second}", wording.spring_text(at)) for at in ledger.springs]
    stages = [
        (f"{at.label} ({at.kind})", f"{at.first} and {at.second}", wording.stage_text(at)) for at in ledger.stages
    ]
    return tag(
        "section",
        tag("h2", "Ledger of parts and loads"),
        tag("p", f"Each part is in one class: {wording.ledger_counts(ledger)}. {wording.ABOUT_TOTALS}"),
        map(_group, wording.groups_of(ledger)),
        _listed("Stage", stages),
        _listed("Spring", springs),
        tag("h3", f"Annotated loads ({len(loads)})"),
        table(_LOADS, loads, "loads") if loads else tag("p", "None.", class_="absent"),
        id="ledger",
    )


def _listed(title: str, rows: list[tuple[str, str, str]]) -> Content:
    columns = ((title, 25, ""), ("Between", 30, ""), ("Figures", 45, ""))
    return [tag("h3", f"{title}s ({len(rows)})"), table(columns, rows, f"{title.lower()}s")] if rows else None


def _group(group: wording.Group) -> Markup:
    heading = tag("h3", f"{group.title} ({len(group.entries)})")
    if group.kind == "carried":
        rows = [*map(_weighed, group.entries), ("Total", group.total, "", "", group.remark)]
        return tag("div", heading, table(_WEIGHED, rows, "totalled"), class_=group.kind)
    if group.kind == "unaccounted" or any(entry.range_kg for entry in group.entries):
        return tag("div", heading, table(_WEIGHED, map(_weighed, group.entries)), class_=f"{group.kind} attention")
    return tag(
        "div",
        heading,
        table(_UNWEIGHED, ((at.label, wording.remark_text(at)) for at in group.entries)),
        class_=group.kind,
    )


def _weighed(entry: Entry) -> tuple[Content, ...]:
    mass = wording.mass_text(entry)
    shown = mass if entry.mass_kg else tag("span", mass, class_="absent")
    return entry.label, shown, entry.source, wording.range_text(entry), wording.remark_text(entry)
