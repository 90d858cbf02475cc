"""What the fitter must know for the verdict to hold: bolts, installation, service and the dimensions to confirm."""

from cyclo_cad.catalogue.tables import Facts
from cyclo_cad.models.summary import label, size_text
from cyclo_cad.report.entry import ReportEntry
from cyclo_cad.report.markup import Content, bullets, table, tag, titled
from cyclo_cad.report.wording import NOT_PRINTED, amount, badge

_BOLTS = (
    ("Joint", 10, ""),
    ("Bolts", 22, ""),
    ("Grade", 11, ""),
    ("Tightening torque", 17, "number"),
    ("Transmits", 14, "number"),
    ("Source", 26, "source"),
)
_FACTS = (("", 26, "label"), ("", 48, ""), ("", 26, "source"))
_GREASE = ("grease_state", "grease", "grease_quantity", "grease_interval_h")


def mounting_section(entry: ReportEntry) -> list[Content]:
    facts = entry.result.gearbox.facts
    corrected = (
        f"{facts.fields[name].label}: printed as {fact.printed} in {fact.source}. {fact.note}"
        for name, fact in facts.values.items()
        if fact.printed
    )
    return [
        titled("Bolts", table(_BOLTS, (_joint(facts, name) for name in ("output", "housing", "input"))), "whole"),
        titled("Installation", _listed(facts, _group(facts, "Installation")), "whole"),
        titled("Mating parts", _listed(facts, _group(facts, "Mating parts")), "whole"),
        titled("Lubrication", _listed(facts, _lubricants(facts)), "whole"),
        titled("Service", _listed(facts, _group(facts, "Service")), "whole"),
        titled("Catalogue figures of this gearbox that are corrected", bullets(corrected)),
        titled("Dimensions to confirm before machining a mating part", _unconfirmed(entry), "whole"),
    ]


def grease_warning(facts: Facts) -> str | None:
    state = facts.text("grease_state")
    if state and "dry" in state.value:
        return f"Grease on delivery: {state.value} ({state.source}). A dry unit must be filled before it first runs."
    return None


def _lubricants(facts: Facts) -> list[str]:
    """Return the lubrication facts that are printed, and for a greased gearbox those that are missing too."""
    printed = _group(facts, "Lubrication")
    return printed if "horizontal_lubrication" in printed else list(dict.fromkeys((*_GREASE, *printed)))


def _group(facts: Facts, group: str) -> list[str]:
    in_group = (name for name, field in facts.fields.items() if field.group == group and field.kind != "curve")
    return [name for name in in_group if name in facts.values]


def _listed(facts: Facts, names: list[str]) -> Content:
    rows = [(facts.fields[name].label, [_fact(facts, name), _note(facts, name)], _cite(facts, name)) for name in names]
    return table(_FACTS, rows) if rows else None


def _note(facts: Facts, name: str) -> Content:
    fact = facts.values.get(name)
    return tag("div", fact.note, class_="source") if fact and fact.note else None


def _fact(facts: Facts, name: str) -> Content:
    fact = facts.values.get(name)
    if fact is None:
        return NOT_PRINTED
    return [amount(fact.value, fact.unit), None if fact.confirmed else [" ", badge(fact.provenance)]]


def _cite(facts: Facts, *names: str) -> str:
    sources = dict.fromkeys(facts.values[name].source for name in names if name in facts.values)
    return "; ".join(sources)


def _joint(facts: Facts, joint: str) -> list[Content]:
    names = (f"{joint}_bolts", "bolt_grade", f"{joint}_bolt_tightening", f"{joint}_bolt_torque_nm")
    if not any(name in facts.values for name in names if name != "bolt_grade"):
        return [joint.capitalize(), NOT_PRINTED, "", "", "", ""]
    return [joint.capitalize(), *(_fact(facts, name) for name in names), _cite(facts, *names)]


def _unconfirmed(entry: ReportEntry) -> Content:
    sizes = entry.model.unconfirmed if entry.model else {}
    entries = [tag("li", f"{label(name)}: {size_text(size)}, {size.provenance}") for name, size in sizes.items()]
    return tag("ul", entries, class_="legend") if entries else None
