"""Messages name a file's keys and an object's properties. In the window they are called what the forms call them."""

from __future__ import annotations

import pkgutil
import re
from functools import cache

from cyclo_cad.cases import keys
from cyclo_cad.cases.emergency_stop import STOP_KEYS
from cyclo_cad.cases.input_stage import STAGE_KEYS
from cyclo_cad.cases.reader import CASE_KEYS
from cyclo_cad.cases.trace.options import ROLES, TRACE_KEYS
from cyclo_cad.models.dimensions.tables import dimension_names
from cyclo_cad.models.summary import label
from cyclo_cad_freecad.document.stored import KINDS

_STORED = {"CaseSettings": "further settings", "DimensionOverrides": "own dimensions"}
_PLACE = re.compile(r"\b(CaseSettings|DimensionOverrides), line \d+(?:, (\w+))?")
# What stands in quotes is the user's, and so is a file's name.
_WORD = re.compile(r"""(?<!\w)(['"])(?:\\.|(?!\1).)*\1(?!\w)|[\w./\\-]*\w""")


def in_words(text: str) -> str:
    return _WORD.sub(lambda found: _names().get(found[0], found[0]), _PLACE.sub(_place, text))


def _place(found: re.Match[str]) -> str:
    """A form has no lines."""
    stored, key = found.groups()
    if key in dimension_names() and stored == "DimensionOverrides":
        return label(key)
    return f"{stored}, {key}" if key else stored


@cache
def _names() -> dict[str, str]:
    tables = (keys.INPUT_FACTORS, keys.ELEMENT, keys.LIMITS, keys.MOTOR, keys.RATINGS, keys.LOAD, keys.SEGMENT)
    of_cases = (key for table in (*tables, CASE_KEYS, STOP_KEYS, STAGE_KEYS, TRACE_KEYS, ROLES) for key in table)
    properties = (at.name for kind in KINDS.values() for at in pkgutil.resolve_name(kind.proxy).PROPERTIES)
    return (
        {name: f"“{label(name)}”" for name in dimension_names() if "_" in name}
        | {key: key.replace("_", " ") for key in of_cases}
        | {name: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name in properties}  # as the property editor has it
        | _STORED
    )
