"""Words by which a row calls itself a summary of the others."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from cyclo_cad.cases.trace.column_units import plain

Statistic = Literal["total", "mean", "extreme"]

# "total" stands for all whose figures may be larger than any row's.
_WORDS: dict[Statistic, str] = {
    "total": r"(?:sub|grand)?totals?|sums?|cycle ?time|std|st ?dev|std ?dev|standard deviation|variance|peak to peak"
    r"|(?:zwischen|gesamt)?summe|gesamt|gesamtzeit|zykluszeit|totale|totaal|somme|somma|suma|summa|celkem|razem"
    r"|итого|[合小総累]計|[合小总]计|總計|총계|합계|標準偏差",
    "mean": r"mean|average|avg|median|rms|r m s|equivalent|mittelwert|durchschnitt|effektivwert|moyenne|promedio"
    r"|平均[値值]?|実効値?|평균",
    "extreme": r"max|min|maximum|minimum|maxima|minima|peak|spitzenwert|maximalwert|minimalwert|最[大小][値值]?|ピーク",
}
_ONLY_ALONE: dict[Statistic, str] = {
    "total": r"(?:(?:number|no) of )?(?:samples|records|rows|points)|summary|count|anzahl|σ|∑|計",
    "mean": r"effective|overall|mittel|ø|media",
    "extreme": r"(?:whole |entire |full |complete )?cycle|all|gesamtzyklus",
}
_EXACT = {
    name: re.compile(
        rf"(?:(?:grand|sub|abs|cycle) )?(?:{words}|{_ONLY_ALONE[name]})(?: (?:values?|time|duration|cycle|result))?"
    )
    for name, words in _WORDS.items()
}
_WITHIN = {name: re.compile(rf"(?<![a-zà-ÿ])(?:{words})(?![a-zà-ÿ])") for name, words in _WORDS.items()}


class Label(NamedTuple):
    statistic: Statistic
    is_exact: bool  # `Max`, and not `Max speed`, which may well be a segment's name


def label_of(cells: Iterable[str]) -> Label | None:
    found = [label for cell in cells if cell and (label := _label(cell[:100]))]
    return max(found, key=lambda label: label.is_exact, default=None)


@lru_cache(maxsize=1000)
def _label(cell: str) -> Label | None:
    words = " ".join(
        re.findall(r"[^\W\d_]+|∑", re.sub(r"[\[(].*[\])]$", "", plain(cell)).casefold() or cell.casefold())
    )
    for patterns, test in ((_EXACT, re.Pattern.fullmatch), (_WITHIN, re.Pattern.search)):
        for statistic, pattern in patterns.items():
            if words and test(pattern, words):
                return Label(statistic, patterns is _EXACT)
    return None
