"""The engine's texts name a setting as a case file does. In the window it has the name that its form shows."""

import re

_KEYS = (
    "dowel_pins", "input_coupling", "input_element", "input_stage", "load_inertia", "low_lost_motion",
    "max_input_speed", "max_speed", "output_load", "output_speed", "output_supported", "peak_torque", "required_life",
    "starting_torque", "stop_states",
)  # fmt: skip
_PROPERTIES = ("AtLength", "CaseSettings", "FixedMember", "OutputAngle", "OutputSupported")
_NAME = re.compile(rf"""(?<!\w)(?:'[^']*'|"[^"]*"|(?P<name>{"|".join((*_KEYS, *_PROPERTIES))})\b)""")


def in_words(text: str) -> str:
    """What is quoted is the user's own, and stays."""
    return _NAME.sub(lambda found: _spaced(found[0]) if found["name"] else found[0], text)


def _spaced(name: str) -> str:
    return re.sub("_|(?<=[a-z])(?=[A-Z])", " ", name)
