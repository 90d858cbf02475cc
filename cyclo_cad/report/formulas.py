"""A term's formula, and the same with the numbers of the terms before it filled in."""

import re
from collections.abc import Mapping

from cyclo_cad.report.wording import figure

_TOKEN = re.compile(r"[0-9.]+(?:e[-+]?[0-9]+)?|[^\W\d]\w*|\s+|.")
_FUNCTIONS = ("max", "min", "sqrt", "pi")
_SIGNS = frozenset("+-*/^(),|")


def worked(formula: str, known: Mapping[str, float]) -> tuple[str, str] | None:
    """Return the formula in symbols and in numbers; None if it is words, or needs a number that is not known."""
    in_symbols, in_numbers = [], []
    after_operand = inside_bars = False
    for token in _TOKEN.findall(formula):
        number = None
        if token == "*" or (token == "x" and after_operand):  # elsewhere x is a distance
            token, after_operand = "×", False
        elif token in known and not token[0].isdigit():
            number = f"({figure(known[token])})" if known[token] < 0 else figure(known[token])
            after_operand = True
        elif token == "|":
            after_operand, inside_bars = inside_bars, not inside_bars
        elif token in _SIGNS or token in _FUNCTIONS or token[0].isdigit():
            after_operand = token in (")", "pi") or token[0].isdigit()
        elif not token.isspace():
            return None
        in_symbols.append(token)
        in_numbers.append(number or token)
    return ("".join(in_symbols), "".join(in_numbers)) if in_numbers != in_symbols else None
