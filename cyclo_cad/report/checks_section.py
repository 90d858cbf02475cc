"""The checks: all of them at a glance, and each one worked out line by line."""

from collections.abc import Iterator, Mapping, Sequence

from cyclo_cad.catalogue.tables import Facts
from cyclo_cad.checks.display import demand_and_limit, is_near_limit, rests_on_estimate
from cyclo_cad.checks.result import Check, Result, Term
from cyclo_cad.report.cycle_section import rating_plot
from cyclo_cad.report.formulas import worked
from cyclo_cad.report.markup import Content, Markup, table, tag
from cyclo_cad.report.wording import NOT_GIVEN, NOT_PRINTED, amount, badge, figure, without_exponents
from cyclo_cad.units import percent

_SUMMARY = (
    ("Check", 23, ""),
    ("Demand", 9, "number"),
    ("Limit", 9, "number"),
    ("Unit", 8, ""),
    ("Utilisation", 19, ""),
    ("Status", 13, ""),
    ("Source of the limit", 19, "source"),
)
_TERMS = (("", 9, "symbol"), ("", 29, ""), ("", 16, "number"), ("", 10, ""), ("", 36, "source"))


def summary_table(checks: Sequence[Check]) -> Markup:
    return table(_SUMMARY, map(_summary_row, checks), "summary")


def checks_section(result: Result, checks: Sequence[Check], states: Mapping[str, Markup]) -> Iterator[Content]:
    """`states` has by check a link to the load state that it takes its loads from."""
    numbers = {ruling: at for at, ruling in enumerate(result.rulings, 1)}
    for check in checks:
        rulings = ", ".join(f"R{numbers[ruling]}" for ruling in dict.fromkeys(check.rulings))
        yield tag(
            "div",
            tag("h3", check.title, " ", badge(check.status), tag("small", check.id)),
            tag("p", "The assembly's loads are the sums of ", states[check.id], ".", class_="source from")
            if check.id in states
            else None,
            terms_table(check.terms) if check.terms else None,
            _conclusion(check),
            tag("p", check.note, class_="note") if check.note else None,
            (tag("p", line, class_="source") for line in _tables_read(check, result.gearbox.facts)),
            tag("p", f"Rulings: {rulings}", class_="source") if rulings else None,
            class_="check",
            data_check=check.id,
        )
        if check.id == "mean_torque":
            yield rating_plot(result)


def terms_table(terms: Sequence[Term]) -> Markup:
    return table(_TERMS, _term_rows(terms), "terms")


def utilisation_bar(check: Check) -> Content:
    share = check.utilisation
    if share is None:
        return "–"
    bar = tag("span", tag("span", style=f"width:{100 * min(share, 1) if share >= 0 else 0:.1f}%"), class_="bar")
    return tag("span", bar, percent(share), class_=f"use {'near' if is_near_limit(check) else check.status}")


def _summary_row(check: Check) -> list[Content]:
    demand, limit = demand_and_limit(check, missing="–")
    source = [check.source, " ", badge("estimated") if rests_on_estimate(check) else None]
    return [check.title, demand, limit, check.unit, utilisation_bar(check), badge(check.status), source]


def _term_rows(terms: Sequence[Term]) -> Iterator[list[Content]]:
    known: dict[str, float] = {}
    for term in terms:
        source: Content = without_exponents(term.source)
        if steps := worked(term.source, known):
            source = [f"= {steps[0]}", tag("br"), "= ", tag("span", steps[1], class_="worked")]
        symbol = "" if isinstance(term.value, str) else term.symbol  # no formula uses words
        yield [symbol, term.label, amount(term.value, term.unit), badge(term.origin), source]
        if not isinstance(term.value, str):
            known[term.symbol] = term.value


def _tables_read(check: Check, facts: Facts) -> Iterator[str]:
    """Yield the table rows that a term is interpolated in, so that a checker needs no catalogue."""
    sources = [term.source for term in check.terms if term.origin != "printed"]
    for name, fact in facts.values.items():
        if facts.fields[name].kind == "curve" and any(source.startswith(f"{fact.source},") for source in sources):
            cells = "; ".join(f"{amount(y, fact.unit)} at {figure(x)}" for x, y in fact.value)
            yield f"{facts.fields[name].label} ({fact.source}): {cells}."


def _conclusion(check: Check) -> Markup | None:
    if check.demand is None:
        return None
    demand = amount(check.demand, check.unit)
    if check.limit is None or check.utilisation is None:
        missing = NOT_GIVEN if check.id.startswith("motor_") else NOT_PRINTED
        return tag("p", f"Demand {demand}; limit ", missing, ".", class_="conclusion")
    sign = ">" if check.demand > check.limit and check.status != "pass" else "≤"
    quotient = f"{figure(check.demand)} / {figure(check.limit)} = " if check.limit > 0 else ""
    return tag(
        "p",
        f"Required: {check.formula}. " if check.formula else None,
        tag("b", f"{demand} {sign} {amount(check.limit, check.unit)}"),
        f". Utilisation {quotient}",
        tag("b", percent(check.utilisation)),
        f". Source: {check.source}." if check.source else ".",
        class_="conclusion",
    )
