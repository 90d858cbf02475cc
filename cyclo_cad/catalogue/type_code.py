"""Cyclo 6000 type codes, such as CNHM2-6115-29 and CHHM5-6135-R2-B-29, and bare frames with a ratio."""

import re
from collections.abc import Collection
from functools import lru_cache

from cyclo_cad.catalogue.gearbox import Edition, Frame, Gearbox, find_edition, series_frames
from cyclo_cad.errors import InputError, quoted, suggestion

EDITION = "cyclo-6000"

_HEAD = re.compile(r"(?:(?P<type>C[A-Z]+)(?P<power>[0-9]{1,3}|1H)?)?")
_REST = re.compile(r"(?P<frame>6[0-9]{2}[0-9H](?:D[A-Z])?)(?P<suffixes>(?:R[0-9]|[A-Z])*)(?P<ratio>[0-9]*)")
_TYPE = re.compile(r"C(?P<direction>[HVWN])(?P<body>[HVF])(?P<motor>M?)")
_RADIAL_TABLES = {"R1": "light_heavy_radial_n", "R2": "heavy_radial_n"}
_MOTOR_SUFFIXES = ("AV", "B")
_SUFFIXES = (*_RADIAL_TABLES, *_MOTOR_SUFFIXES)
_FORM = "Write it as in CNHM2-6115-29, CHH-6135-R2-29 or 6215DA-165; 'cyclo-cad list --series 6000' shows the frames."


def read_type_code(code: str, typed: str, searched: Collection[Edition]) -> Gearbox:
    """Return the gearbox of a code that has been squeezed."""
    if find_edition(EDITION) not in searched:
        raise InputError(f"{quoted(typed)} is in the edition {EDITION}, not in {next(iter(searched)).id}.")
    try:
        return _gearbox(code)
    except InputError as error:
        raise InputError(f"{quoted(typed)}: {error}") from None


def radial_table(gearbox: Gearbox) -> str | None:
    """Return the name of the field that holds the radial load of this gearbox's bearing option, if it has one."""
    return _RADIAL_TABLES.get(gearbox.code.get("bearing", ""))


def stronger_variants(gearbox: Gearbox) -> tuple[Gearbox, ...]:
    """Return a gearbox with standard bearings as each heavy radial load type that is printed for it."""
    if radial_table(gearbox):
        return ()
    options = [suffix for suffix, table in _RADIAL_TABLES.items() if gearbox.facts.curve(table)]
    return tuple(_respelt(gearbox, gearbox, bearing) for bearing in options)


def built_like(model: Gearbox, other: Gearbox) -> Gearbox:
    """Return `other`, with what it leaves open taken from `model`'s type code. InputError if none is built so."""
    if not model.code or model.frame.edition != other.frame.edition:
        return other
    return _respelt(model, other, other.code.get("bearing") or model.code.get("bearing", ""))


def _respelt(model: Gearbox, size: Gearbox, bearing: str) -> Gearbox:
    parts = [part for part in model.designation.split("-")[:-1] if part not in _RADIAL_TABLES]
    parts[parts.index(model.frame.name)] = size.frame.name + bearing
    return _gearbox(f"{''.join(parts)}{size.ratio:g}")


def _gearbox(code: str) -> Gearbox:
    frames = {frame.name: frame for frame in series_frames(find_edition(EDITION), "6000")}
    # Without its dashes, a power such as 60 runs into the frame. The reading that names a gearbox is the right one.
    splits = ((_HEAD.fullmatch(code[:at]), _REST.fullmatch(code[at:])) for at in range(len(code)))
    readings = [(head, parts) for head, parts in splits if head and parts]
    if not readings:
        raise InputError(f"this is no Cyclo 6000 type code. {_FORM}")
    head, parts = max(readings, key=lambda reading: (reading[1]["frame"] in frames, -len(reading[1]["ratio"])))
    if parts["frame"] not in frames:
        raise InputError(f"there is no frame {parts['frame']}. {suggestion(parts['frame'], frames)}")
    frame, suffixes = frames[parts["frame"]], _suffixes(parts["suffixes"])
    if not parts["ratio"] or int(parts["ratio"]) not in frame.ratios:
        cause = f"{frame.name} has no ratio {parts['ratio']}" if parts["ratio"] else "the ratio is missing"
        choices = ", ".join(f"{ratio:g}" for ratio in frame.ratios)
        raise InputError(f"{cause} in the {frame.edition.title}. Choose from {choices}.")
    return _built(frame, int(parts["ratio"]), head["type"] or "", head["power"] or "", suffixes)


def _suffixes(text: str) -> tuple[str, ...]:
    given = re.findall("|".join(_SUFFIXES), text)
    if "".join(given) != text or len(set(given)) < len(given) or _RADIAL_TABLES.keys() <= set(given):
        raise InputError(
            f"the suffix {quoted(text)} is not known. After the frame can stand R1 or R2 for a heavy radial load, "
            "AV for an inverter's motor and B for a brake."
        )
    return tuple(suffix for suffix in _SUFFIXES if suffix in given)


@lru_cache(maxsize=4096)  # select tries every heavy radial load type
def _built(frame: Frame, ratio: float, kind: str, power: str, suffixes: tuple[str, ...]) -> Gearbox:
    bare = frame.at_ratio(ratio)
    if not (kind or suffixes):
        return bare
    designation = "-".join(part for part in (kind + power, frame.name, *suffixes, f"{ratio:g}") if part)
    gearbox = Gearbox(designation, frame, bare.ratio, _code(kind, power, suffixes))
    if (table := radial_table(gearbox)) and not gearbox.facts.curve(table):
        raise InputError(f"the catalogue has no type {gearbox.code['bearing']} of {frame.name}.")
    if power and not gearbox.facts.number("motor_power_kw"):
        known = sorted({name for row in frame.rows for name in row.keys.get("motor", ())}, key=lambda n: (len(n), n))
        raise InputError(f"there is no motor {quoted(power)}. Choose from {', '.join(known)}.")
    return gearbox


def _code(kind: str, power: str, suffixes: tuple[str, ...]) -> dict[str, str]:
    code = {"bearing": suffixes[0]} if suffixes and suffixes[0] in _RADIAL_TABLES else {}
    letters = _TYPE.fullmatch(kind)
    if kind and not letters:
        raise InputError(
            f"there is no type {kind}. It is C, then H, V, W or N for the shaft's direction, then H for feet or V or F "
            "for a flange, and M for a gearmotor."
        )
    if letters:
        code |= {"direction": letters["direction"], "body": letters["body"]}
    build = "-".join(suffix for suffix in suffixes if suffix in _MOTOR_SUFFIXES)
    if letters and letters["motor"]:
        return code | {"motor": power, "build": build or "standard"}
    if power or build:
        raise InputError(f"{power or build} describes a motor, so the type must end in M, as in CHHM5-6135-B-29.")
    return code
