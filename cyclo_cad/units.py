"""Numbers and quantities as people type them. A units library would be too slow to import, and FreeCAD has none."""

import math
import re
import unicodedata
from typing import NamedTuple

from cyclo_cad.errors import InputError, quoted

STANDARD_GRAVITY = 9.80665
MAX_MAGNITUDE = 1e15  # far above any machine, and low enough that no power of it overflows

_POUND = 0.45359237
_LBF = _POUND * STANDARD_GRAVITY
_INCH = 0.0254
_FOOT = 0.3048
_RADIAN = 180 / math.pi
_USUAL_NOISE = 1e-9
# A solved assembly's places are exact to about 1e-7 mm, which loads multiply. An inertia is divided by a ratio squared.
_NOISE = {"N": 1e-6, "Nm": 1e-6, "kg m2": 1e-15}


class Kind(NamedTuple):
    """What is measured, the unit that the program holds it in, and the size of each other unit in that one."""

    name: str
    unit: str
    factors: dict[str, float]


def _kind(name: str, unit: str, spellings: dict[str, float]) -> Kind:
    return Kind(name, unit, {word: factor for words, factor in spellings.items() for word in words.split()})


TIME = _kind("time", "s", {
    "s sec secs second seconds 秒": 1, "ms msec ミリ秒": 1e-3, "us μs usec μsec": 1e-6, "ns": 1e-9,
    "min mins minute minutes": 60, "h hr hrs hour hours": 3600,
})  # fmt: skip
SPEED = _kind("speed", "rpm", {
    "rpm r/min rev/min 1/min /min min-1 u/min tr/min 回転/分": 1, "rps r/s rev/s rev/sec": 60,
    "deg/s deg/sec °/s °/sec": 1 / 6, "rad/s rad/sec": _RADIAN / 6,
})  # fmt: skip
TORQUE = _kind("torque", "Nm", {
    "nm": 1, "knm": 1e3, "danm": 10, "ncm": 1e-2, "nmm mnm": 1e-3,
    "kgfm kpm": STANDARD_GRAVITY, "kgfcm": STANDARD_GRAVITY / 100,
    "lbfin inlbf lbin inlb inlbs": _LBF * _INCH, "lbfft ftlbf lbft ftlb ftlbs": _LBF * _FOOT,
    "ozfin ozin inoz": _LBF * _INCH / 16,
})  # fmt: skip
FORCE = _kind("force", "N", {"n": 1, "kn": 1e3, "dan": 10, "kgf kp": STANDARD_GRAVITY, "lbf": _LBF, "kip": 1e3 * _LBF})
LENGTH = _kind("length", "mm", {"mm": 1, "cm": 10, "m": 1e3, "um μm": 1e-3, 'in inch inches "': 25.4, "ft": 304.8})
MASS = _kind("mass", "kg", {"kg": 1, "g": 1e-3, "t": 1e3, "lb lbs lbm": _POUND})
ANGLE = _kind("angle", "deg", {
    "deg degree degrees ° 度": 1, "rad": _RADIAN, "mrad": _RADIAN / 1e3, "rev revs turn turns": 360,
    "arcmin": 1 / 60, "arcsec": 1 / 3600,
})  # fmt: skip
INERTIA = _kind("moment of inertia", "kg m2", {
    "kgm2": 1, "kgcm2": 1e-4, "kgmm2": 1e-6, "gcm2": 1e-7,
    "kgfms2": STANDARD_GRAVITY, "kgfcms2": STANDARD_GRAVITY / 100,
    "lbin2": _POUND * _INCH**2, "lbft2": _POUND * _FOOT**2, "lbfins2 lbins2": _LBF * _INCH,
})  # fmt: skip
ACCELERATION = _kind("rate of acceleration", "m/s2", {"m/s2": 1, "mm/s2": 1e-3, "ft/s2": _FOOT, "g": STANDARD_GRAVITY})
STIFFNESS = _kind("spring rate", "N/mm", {
    "n/mm kn/m": 1, "n/m": 1e-3, "n/cm": 0.1, "kn/mm": 1e3, "kgf/mm": STANDARD_GRAVITY, "lbf/in lb/in": _LBF / 25.4,
})  # fmt: skip
DENSITY = _kind("density", "kg/m3", {
    "kg/m3": 1, "g/cm3 kg/dm3 kg/l t/m3": 1e3, "g/mm3": 1e6, "kg/mm3": 1e9, "t/mm3": 1e12,
    "lb/in3": _POUND / _INCH**3, "lb/ft3": _POUND / _FOOT**3,
})  # fmt: skip
POWER = _kind("power", "kW", {"kw": 1, "w": 1e-3, "hp": 550 * _LBF * _FOOT / 1e3})
FREQUENCY = _kind("frequency", "Hz", {"hz": 1})
TEMPERATURE = _kind("temperature", "°C", {"°c c degc": 1, "°f f degf": 5 / 9, "k": 1})

_KINDS = (
    TIME,
    SPEED,
    TORQUE,
    FORCE,
    LENGTH,
    MASS,
    ANGLE,
    INERTIA,
    POWER,
    FREQUENCY,
    TEMPERATURE,
    ACCELERATION,
    STIFFNESS,
    DENSITY,
)
_ZERO_CELSIUS = {"°f": 32, "f": 32, "degf": 32, "k": 273.15}
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]+|[ '’][0-9]{3}(?![0-9]))*\.?|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,]([0-9]+))?")
_PLAIN = re.compile(r"[0-9]*[.,]?[0-9]*")
_COMMA_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_NO_PLAIN_DIGIT = re.compile(r"(?:^|[0-9.,])[⁰¹²³⁴-⁹₀-₉]|[¼-¾⅐-⅞]")  # these would turn into digits of the number
_DASHES = str.maketrans(dict.fromkeys("−–‐‑", "-"))


def _tidied(text: str) -> str:
    if len(text) > 100:
        raise InputError(f"{quoted(text)} is too long for a number")
    if _NO_PLAIN_DIGIT.search(text):
        raise InputError(f"{quoted(text)} is not a number as we read them; write it in plain digits, such as 1.5e3")
    return unicodedata.normalize("NFKC", text.replace("º", "°")).translate(_DASHES).strip()


def _read_digits(text: str) -> float:
    digits, _, exponent = text.lstrip("+-").lower().partition("e")
    if _COMMA_EITHER_WAY.fullmatch(digits) and not exponent:
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{quoted(text)} could mean {whole} or {decimal}; write one of those")
    if _PLAIN.fullmatch(digits):
        digits = digits.replace(",", ".")
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "").replace(",", ".")
    else:
        raise InputError(f"{quoted(text)} is not a number")
    number = float(f"{digits}e{exponent or 0}")
    if number > MAX_MAGNITUDE:
        raise InputError(f"{quoted(text)} is over the limit of {MAX_MAGNITUDE:g}")
    return -number if text.startswith("-") else number


def parse_number(text: str) -> float:
    """Read a finite number with a decimal point or comma; one that could be read two ways is refused."""
    if text.isascii() and text.replace(".", "", 1).isdigit() and len(text) < 15:
        return float(text)
    tidy = _tidied(text)
    if not _NUMBER.fullmatch(tidy):
        raise InputError(f"{quoted(text)} is not a plain number")
    return _read_digits(tidy)


def _spelling(unit: str) -> str:
    spelling = re.sub(r"[\s.*·⋅•・^]|-(?!1)", "", _tidied(unit))
    return spelling if spelling.startswith("MN") else spelling.lower()  # mega is not milli


def unit_factor(unit: str, kind: Kind) -> float:
    """Return what one `unit` is in the kind's own unit."""
    spelling = _spelling(unit)
    if spelling in kind.factors:
        return kind.factors[spelling]
    if kind in (FORCE, TORQUE) and (force := spelling.replace("kg", "kgf").replace("lb", "lbf")) in kind.factors:
        raise InputError(f"{quoted(unit)} measures mass, not force; write {kind.unit}, or {force} for its weight")
    for other in _KINDS:
        if spelling in other.factors:
            raise InputError(f"{quoted(unit)} is a unit of {other.name}; give a {kind.name}, such as in {kind.unit}")
    raise InputError(f"{quoted(unit)} is not a known unit of {kind.name}; use {kind.unit}, for example")


def parse_quantity(text: str, kind: Kind) -> float:
    """Read a number with its unit, and return it in the kind's own unit."""
    tidy = _tidied(text)
    number = _NUMBER.match(tidy)
    if not number:
        raise InputError(f"{quoted(text)} is not a number with a unit, such as '12.5 {kind.unit}'")
    unit = tidy[number.end() :].strip()
    if not unit:
        raise InputError(f"{quoted(text)} has no unit; write it as '{number[0]} {kind.unit}', for example")
    factor = unit_factor(unit, kind)
    zero = _ZERO_CELSIUS.get(_spelling(unit), 0) if kind is TEMPERATURE else 0
    return (_read_digits(number[0]) - zero) * factor


def without_noise(number: float, unit: str = "") -> float:
    """Return 0 for what rounding leaves of a sum that cancels, such as 1.572e-13 Nm. It is for showing only."""
    return 0.0 if abs(number) < _NOISE.get(unit, _USUAL_NOISE) else number


def format_number(number: float, unit: str = "") -> str:
    """Return four significant digits, or all whole digits, with no exponent for everyday sizes.

    The unit is not shown: it tells a small quantity from rounding noise.
    """
    if not math.isfinite(number):
        return "unlimited" if number == math.inf else "not a number"
    if 1000 <= abs(number) < 1e9:
        return f"{number:.0f}"
    return f"{without_noise(number, unit):.4g}"


def percent(share: float | None) -> str:
    """Return a utilisation, never rounding one that fails down to 100 %."""
    if share is None or math.isnan(share):
        return "-"
    if share >= 100:
        return "> 9999 %"
    shown = f"{100 * share:.1f}"
    return "> 100 %" if shown == "100.0" and share > 1 + 1e-12 else f"{shown} %"
