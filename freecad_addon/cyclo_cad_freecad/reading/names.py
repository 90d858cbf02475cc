"""What the label of an imported object says about which gearbox it is."""

from __future__ import annotations

import re
from collections.abc import Container
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import editions
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.adapters import find_part

_TYPE_CODE = re.compile(
    r"(?<![A-Z0-9])(?P<frame>(?:F[0-9]?C[A-Z]{0,3}|ECY)[-_ ]?[A-Z]{0,3}[0-9]{2,3}[A-Z]{0,2}"
    r"|C[A-Z]{2,4}[-_]6[0-9]{2}[0-9H](?:D[A-C])?)"
    r"(?:[-_](?P<ratio>[0-9]+(?:\.[0-9]+)?)(?:[-_](?P<adapter>[A-Z][0-9]{2}[A-Z]))?(?:-keep-out)?)?",
    re.IGNORECASE,
)
_OUR_SOLID = re.compile(r"(housing|output|input|adapter)[0-9]*")


class Named(NamedTuple):
    frame: str
    number: str  # the part number; empty if the label has none that can be trusted
    is_all: bool  # the label says nothing else


def is_hint(label: str) -> bool:
    return has_type_code(label) or bool(_OUR_SOLID.fullmatch(label))


def has_type_code(label: str) -> bool:
    return bool(_TYPE_CODE.search(label))


def names_our_solids(labels: list[str]) -> bool:
    """Whether these are the members of one of our STEP files, whatever their container is called now."""
    return {found[1] for label in labels if (found := _OUR_SOLID.fullmatch(label))} >= {"housing", "output"}


def family_of(label: str) -> str:
    """Return what the labels of one gearbox's solids have in common when they lie among other parts; or nothing."""
    code = found["frame"].upper() if (found := _TYPE_CODE.search(label)) else ""
    ours = _OUR_SOLID.fullmatch(label.rpartition("_")[2] if code else label)
    return f"{code} {label[len(label.rstrip('0123456789')) :]}" if ours else code


def named_in(label: str, other_labels: Container[str] = ()) -> Named | None:
    """FreeCAD makes a label unique by counting up its last digits, so what looks like a ratio may be a count."""
    if (found := _TYPE_CODE.search(label)) is None:
        return None
    frame, ratio, rest = found["frame"].upper(), found["ratio"] or "", label[found.end() :]
    is_all = bool(ratio) and not found.start() and not rest.strip("0123456789")
    is_last = len(ratio) == 3 and ratio.isdigit() and found.end("ratio") == len(label)
    is_count = is_last and (ratio[0] == "0" or f"{label[:-3]}{int(ratio) - 1:03}" in other_labels)
    number = _part_number(f"{frame}-{ratio}", found["adapter"]) if ratio and not is_count else ""
    return Named(frame, number, is_all and (is_last or bool(number)))


@lru_cache(maxsize=1024)
def _part_number(designation: str, adapter: str | None) -> str:
    """A frame's ratios can differ between editions."""
    for edition in (None, *editions()):
        with suppress(InputError):
            gearbox, code = find_part(designation, adapter, edition)
            return "-".join(filter(None, (gearbox.designation, code)))
    return ""
