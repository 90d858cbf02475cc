"""A step of a calculation that a case can do by itself. The checks, which lie above, make a Term of it."""

from typing import Literal

Origin = Literal["supplied", "default", "derived"]
Row = tuple[str, str, float, str, Origin, str]  # symbol, label, value, unit, origin, source
