"""From a LoadCase to a case file that gives the same result."""

from collections.abc import Sequence
from typing import Any

import yaml

from cyclo_cad import yamlio
from cyclo_cad.cases import keys
from cyclo_cad.cases.input_stage import STAGE_KEYS
from cyclo_cad.cases.load_case import CASE_FORMAT, LoadCase, Motor
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.segments import write_segments
from cyclo_cad.cases.shaft_load_reader import write_loads
from cyclo_cad.cases.stop_states import write_stop_states
from cyclo_cad.cases.user_ratings import write_ratings
from cyclo_cad.errors import InputError

_ONE_LINE = 10_000


def case_text(case: LoadCase) -> str:
    text = "".join(_entry(key, part) for key, part in case_content(case).items())
    if len(text.encode()) > yamlio.MAX_BYTES:
        raise InputError(f"the case cannot be saved: it is larger than the limit of {yamlio.MAX_BYTES / 1e6:g} MB")
    parse_case(text, "the case cannot be saved as it is")  # never hand out a file that does not read back
    return text


def case_content(case: LoadCase, segment_names: Sequence[str] = ()) -> dict[str, Any]:
    if case.faults:
        raise InputError(f"the case cannot be saved. {' '.join(case.faults)}")
    usual = LoadCase()
    parts: dict[str, Any] = {
        "name": case.name,
        **{key: getattr(case, key) for key in keys.CHOICES if getattr(case, key) != getattr(usual, key)},
        **{key: [str(text) for text in getattr(case, key) if text] for key in keys.TEXT_LISTS},
        "emergency_stop": case.emergency_stop and case.emergency_stop.to_dict(),
        "factors": keys.write_values(case.factors, keys.FACTORS)
        | ({"shock": case.factors.named_shock} if case.factors.named_shock else {})
        | keys.write_values(case.input_factors, keys.INPUT_FACTORS),
        "ambient_temperature": [f"{float(celsius)!r} °C" for celsius in case.ambient_c or ()],
        "conditions": list(case.conditions),
        "gravity": [float(part) for part in case.gravity or ()],
        "limits": keys.write_values(case.limits, keys.LIMITS),
        "motor": motor_content(case.motor),
        "ratings": write_ratings(case.ratings),
        **{key: getattr(case, key) for key in keys.FLAGS},
        "output_element": case.output_element and keys.write_values(case.output_element, keys.ELEMENT),
        "input_element": case.input_element and keys.write_values(case.input_element, keys.ELEMENT),
        "input_stage": case.input_stage and keys.write_values(case.input_stage, STAGE_KEYS),
        "output_load": case.output_load and write_loads(case.output_load),
        "input_load": case.input_load and write_loads(case.input_load),
        "stop_states": case.stop_states and write_stop_states(case, case.stop_states),
        "cycle": case.cycle and write_segments(case.cycle, segment_names),
    }
    content = {"format": CASE_FORMAT} | keys.write_values(case, keys.CASE)
    return content | {key: part for key, part in parts.items() if part}


def motor_content(motor: Motor) -> dict[str, Any]:
    return ({"name": motor.name} if motor.name else {}) | keys.write_values(motor, keys.MOTOR)


def _entry(key: str, part: Any) -> str:
    """Rows of figures stand on one line each; sentences and single values stand as blocks."""
    as_block = key in keys.TEXT_LISTS or not isinstance(part, list | dict)
    style = False if as_block else None
    return yaml.safe_dump({key: part}, default_flow_style=style, sort_keys=False, allow_unicode=True, width=_ONE_LINE)
