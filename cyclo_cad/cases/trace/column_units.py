"""Units as logs write them: with a scale, as a share of a rating, or in steps that only the drive knows."""

import re
import unicodedata
from functools import lru_cache

from cyclo_cad import units
from cyclo_cad.errors import InputError

SHARE = units.Kind("share", "%", {"%": 1, "percent": 1, "pct": 1, "‰": 0.1, "permille": 0.1, "promille": 0.1})
KINDS = (units.TIME, units.SPEED, units.TORQUE, units.ANGLE, SHARE)

_OTHER_KINDS = (units.LENGTH, units.FORCE, units.MASS, units.POWER, units.FREQUENCY)
_OF_RATED = re.compile(r"(?i)\s*(?:of )?(?:motor )?(?:(?:rated|nominal)(?: motor)?(?: torque)?|(?<=[%‰ ])[MT]_?[NR])$")
_RAW = re.compile(
    r"(?i).*[%‰].*|m?[av](?:rms)?|amps?|(?:count|cnt|inc|increment|puls|pulse|pls|digit|step|tick)s?|p\.?u\.?"
)


def unit_size(unit: str, kind: units.Kind) -> float:
    """Return the size of a unit in the kind's own. It may carry a scale, as drives log in steps of `0.1 rpm`."""
    if kind is SHARE:
        unit = _OF_RATED.sub("", unit)
    try:
        return units.unit_factor(unit, kind)
    except InputError:
        if not re.match(r"[0-9.]", unit):
            raise
    size = units.parse_quantity(unit, kind)
    if size <= 0:
        raise InputError("the scale of a unit must be above zero")
    return size


def known_unit_size(unit: str, kind: units.Kind) -> float | None:
    try:
        return unit_size(unit, kind)
    except InputError:
        return None


@lru_cache(maxsize=1000)
def is_unit(cell: str) -> bool:
    return any(known_unit_size(bare(cell), kind) for kind in KINDS)


def has_scale(unit: str) -> bool:
    return re.match(r"[0-9.]", unit) is not None and not unit.replace(" ", "").startswith("1/")


@lru_cache(maxsize=1000)
def unit_ratio(unit: str, other: str) -> float | None:
    """Return one `unit` in the other, if they measure the same."""
    if unit == other:
        return 1.0
    sizes = ((known_unit_size(unit, kind), known_unit_size(other, kind)) for kind in KINDS)
    return next((size / base for size, base in sizes if size and base), None)


def names_a_measure(text: str) -> bool:
    """Whether a heading's brackets hold some unit, as in `A`, `mm/s` or `Nm x10`, and not a remark such as `J1`."""
    words = [text, *(word.partition("/")[0] for word in text.split())]
    words += [re.sub(r"^[x×*]?[0-9.]+|[x×*][0-9.]+$", "", word) for word in words]
    kinds = (*KINDS, *_OTHER_KINDS)
    return any(_RAW.fullmatch(word) or any(known_unit_size(word, kind) for kind in kinds) for word in words)


def bare(unit_cell: str) -> str:
    return plain(unit_cell).strip().strip("[](){}").strip()


def plain(text: str) -> str:
    """Return the text with the usual form of each character, as `(ms)` for `（㎳）`."""
    return (
        text if text.isascii() else unicodedata.normalize("NFKC", text.translate(str.maketrans("º【】〔〕", "°[][]")))
    )
