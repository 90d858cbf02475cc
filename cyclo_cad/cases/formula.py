"""A formula of time in the grammar of FreeCAD's Assembly solver, with its exact first and second derivatives."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array

MAX_LENGTH = 10_000
_MAX_DEPTH = 40
_TOKEN = re.compile(r"[0-9]+\.?[0-9]*(?:[eEd][-+]?[0-9]+)?|[A-Za-z][A-Za-z0-9_]*|\S")
_SIGNED = re.compile(r"[-+][0-9]")
_KNOWN = "It takes time, pi, sin, cos, rampstep, piecewise and integral"


class Term(NamedTuple):
    """A piecewise or a rampstep has its argument and then its levels as parts. Its transitions are numbers."""

    kind: str
    parts: tuple[Term, ...] = ()
    numbers: tuple[float, ...] = ()

    def walk(self) -> Iterator[Term]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def is_constant(self) -> bool:
        return all(term.kind != "time" for term in self.walk())

    def at(self, times_s: Array, within_s: Array | None = None) -> Array:
        """Return its values and their two derivatives as rows. The times `within_s` choose each piecewise's branch."""
        with np.errstate(all="ignore"):
            if within_s is None:
                return _rows(self, times_s, 0)
            return _rows(self, np.concatenate([times_s, within_s]), len(times_s))[:, : len(times_s)]


_TIME = Term("time")


def parse_formula(text: str) -> Term:
    """An error's text reads on from the formula's name."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"is longer than the limit of {MAX_LENGTH} characters")
    return _Parser(text).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._depth = text, 0
        self._ahead = [(len(text), ""), *reversed([(found.start(), found[0]) for found in _TOKEN.finditer(text)])]

    def whole(self) -> Term:
        term = self._sum()
        if self._next:  # the solver drops the rest without a word
            raise self._lacks("an operator")
        return term

    @property
    def _next(self) -> str:
        return self._ahead[-1][1]

    def _take(self, *tokens: str) -> str:
        return self._ahead.pop()[1] if self._next in tokens else ""

    def _require(self, token: str) -> None:
        if not self._take(token):
            raise self._lacks(quoted(token))

    def _lacks(self, what: str) -> InputError:
        place, token = self._ahead[-1]
        return InputError(
            f"lacks {what} {f'before {quoted(token)}, at character {place + 1}' if token else 'at its end'}"
        )

    def _sum(self) -> Term:
        terms: list[Term] = []
        while (sign := self._take("+", "-")) or not terms:
            terms.append(Term("negative", (self._product(),)) if sign == "-" else self._product())
        return Term("sum", tuple(terms)) if terms[1:] else terms[0]

    def _product(self) -> Term:
        factors = [self._power()]
        while sign := self._take("*", "/"):
            factors.append(self._power() if sign == "*" else Term("power", (self._power(), _number(-1))))
        return Term("product", tuple(factors)) if factors[1:] else factors[0]

    def _power(self) -> Term:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise InputError(f"is nested deeper than the limit of {_MAX_DEPTH} levels")
        term = self._operand()
        if self._take("^"):
            term = Term("power", (term, self._power()))
            if not any(part.is_constant for part in term.parts):
                raise InputError("has time on both sides of a '^', which FreeCAD's solver rejects")
        self._depth -= 1
        return term

    def _operand(self) -> Term:
        """After an operator a sign belongs to its number, so that 2*-3^2 is 18."""
        sign = self._take("+", "-") if _SIGNED.match(self._text, self._ahead[-1][0]) else ""
        if (token := self._next)[:1].isascii() and token[:1].isdigit():
            return _number(float(sign + self._take(token).replace("d", "e")))
        if self._take("("):
            term = self._sum()
            self._require(")")
            return term
        if self._take("time", "pi"):
            return _TIME if token == "time" else _number(math.pi)
        if self._take("sin", "cos"):
            return Term(token, self._arguments(token, 1))
        if self._take("rampstep"):
            return _rampstep(*self._arguments(token, 5))
        if self._take("integral"):
            variable, integrand = self._arguments(token, 2)
            if variable != _TIME:
                raise InputError("has an integral whose first argument is not time")
            return _integral(integrand)
        if self._take("piecewise"):
            return self._piecewise()
        if token[:1].isalpha():
            raise InputError(
                f"has {quoted(token)}, which the solver of FreeCAD 1.1 rejects or we cannot read. {_KNOWN}"
            )
        raise self._lacks({".": "a digit", "-": "a bracket"}.get(token, "a number, a name or a bracket"))

    def _arguments(self, name: str, count: int | None = None) -> tuple[Term, ...]:
        self._require("(")
        terms = [self._sum()]
        while self._take(","):
            terms.append(self._sum())
        self._require(")")
        if count and len(terms) != count:
            raise InputError(f"gives {name} {len(terms)} arguments in place of {count}")
        return tuple(terms)

    def _piecewise(self) -> Term:
        self._require("(")
        argument, lists = self._sum(), []
        for name in ("functions", "transitions"):
            self._require(",")
            self._require(name)
            lists.append(self._arguments(name))
        self._require(")")
        if len(lists[0]) != len(lists[1]) + 1:
            raise InputError("has a piecewise that needs one more function than transitions")
        return Term("piecewise", (argument, *lists[0]), _rising(*lists[1]))


def _number(value: float) -> Term:
    return Term("number", numbers=(value,))


def _value(term: Term) -> float:
    if not term.is_constant or not math.isfinite(value := float(term.at(np.zeros(1))[0, 0])):
        raise InputError("needs constant, finite numbers as its transitions and as the corners of a rampstep")
    return value


def _rising(*transitions: Term) -> tuple[float, ...]:
    values = tuple(map(_value, transitions))
    if (np.diff(values) <= 0).any():
        raise InputError("has a piecewise or a rampstep whose times do not rise")
    return values


def _polynomial(argument: Term, start: float, *coefficients: float) -> Term:
    beyond = Term("sum", (argument, _number(-start)))
    return Term("sum", tuple(Term("product", (_number(at), *[beyond] * n)) for n, at in enumerate(coefficients)))


def _rampstep(argument: Term, x0: Term, y0: Term, x1: Term, y1: Term) -> Term:
    return Term("rampstep", (argument, y0, y1), (*_rising(x0, x1), _value(y0), _value(y1)))


def _integral(term: Term, in_sum: bool = False) -> Term:
    """It takes what the solver takes, and has its constant: the first piece, continued, is 0 at time 0."""
    if term.kind == "number" or (in_sum and term.is_constant):
        return Term("product", (term, _TIME))
    varying = [part for part in term.parts if not part.is_constant]
    if term.kind == "sum":
        return Term("sum", tuple(_integral(part, in_sum=True) for part in term.parts))
    if term.kind == "product" and len(varying) == 1:
        return Term("product", tuple(part if part.is_constant else _integral(part, in_sum) for part in term.parts))
    if term.kind not in ("rampstep", "piecewise") or varying != [_TIME] or term.parts[0] != _TIME:
        raise InputError(
            "has an integral that FreeCAD's solver rejects. It integrates only numbers, rampsteps and piecewise "
            "constants, their multiples, and their sums without a minus"
        )
    if not all(_is_level(level, in_sum) for level in term.parts[1:]) or 0 in map(_value, term.parts[2:]):
        raise InputError(
            "has an integral that FreeCAD's solver rejects or gets wrong. Give its levels as plain numbers, and only "
            "the first as 0. To come back to 0, add a second rampstep with a negative level"
        )
    if term.kind == "rampstep":
        x0, x1, y0, y1 = term.numbers
        transitions, lines = (x0, x1), [(y0, 0.0), (y0, (y1 - y0) / (x1 - x0)), (y1, 0.0)]
    else:
        transitions, lines = term.numbers, [(_value(part), 0.0) for part in term.parts[1:]]  # type: ignore[assignment]
    pieces, start, area = [], 0.0, 0.0
    for (height, slope), end in zip(lines, (*transitions, 0.0), strict=True):
        pieces.append(_polynomial(_TIME, start, area, height, slope / 2))
        start, area = end, area + (end - start) * (height + slope * (end - start) / 2)
    return Term("piecewise", (_TIME, *pieces), transitions)


def _is_level(term: Term, in_sum: bool) -> bool:
    """The solver works a level out only in a sum, and never if it has a power."""
    powers = (part for part in term.walk() if part.kind == "power" and part.parts[1] != _number(-1))
    return term.kind == "number" or (in_sum and not any(powers))


def switches(term: Term) -> Iterator[tuple[Term, float]]:
    """Yield each argument with a value at which the formula takes another branch."""
    for part in term.walk():
        if part.kind in ("piecewise", "rampstep"):
            yield from ((part.parts[0], at) for at in part.numbers[: 2 if part.kind == "rampstep" else None])


def _rows(term: Term, times: Array, lead: int) -> Array:
    """With a `lead`, that many times come first, and take the branches of the others."""
    if term.kind in ("number", "time"):
        rows = np.zeros((3, len(times)))
        rows[0], rows[1] = (times, 1) if term.kind == "time" else (term.numbers[0], 0)
        return rows
    first, rest = _rows(term.parts[0], times, lead), term.parts[1:]
    if term.kind in ("piecewise", "rampstep"):
        return _branched(term, first, times, lead)
    if term.kind == "power":
        return _power(first, _rows(rest[0], times, lead), rest[0].is_constant)
    if term.kind in ("sin", "cos"):
        value, slope = (
            (np.sin(first[0]), np.cos(first[0])) if term.kind == "sin" else (np.cos(first[0]), -np.sin(first[0]))
        )
        return _chained(first, value, slope, -value)
    for part in rest:
        (a, da, dda), (b, db, ddb) = first, (other := _rows(part, times, lead))
        first = (
            first + other if term.kind == "sum" else np.array([a * b, da * b + a * db, dda * b + 2 * da * db + a * ddb])
        )
    return -first if term.kind == "negative" else first


def _branched(term: Term, argument: Array, times: Array, lead: int) -> Array:
    deciding = np.tile(argument[0, lead:], 2) if lead else argument[0]
    if term.kind == "rampstep":
        x0, x1, y0, y1 = term.numbers
        slope = np.where((deciding >= x0) & (deciding < x1), (y1 - y0) / (x1 - x0), 0.0)
        return _chained(argument, np.where(deciding < x1, y0 + slope * (argument[0] - x0), y1), slope, 0 * slope)
    branches, rows = np.searchsorted(term.numbers, deciding, side="right"), np.zeros_like(argument)
    for branch in np.unique(branches):
        chosen = branches == branch
        rows[:, chosen] = _rows(term.parts[1 + branch], times[chosen], int(chosen[:lead].sum()))
    return rows


def _power(base: Array, exponent: Array, has_constant_exponent: bool) -> Array:
    x, n = base[0], exponent[0]
    if not has_constant_exponent:
        return _chained(exponent, x**n, x**n * np.log(x), x**n * np.log(x) ** 2)
    return _chained(base, x**n, _times(n, x ** (n - 1)), _times(n * (n - 1), x ** (n - 2)))


def _chained(inner: Array, value: Array, slope: Array, bend: Array) -> Array:
    return np.array([value, _times(inner[1], slope), _times(inner[1] ** 2, bend) + _times(inner[2], slope)])


def _times(factor: Array, other: Array) -> Array:
    """Nothing times infinity is nothing here: time^1 and 0^0.5 have derivatives."""
    return np.where(factor == 0, 0.0, factor * other)
