"""Formulas and standard sizes from which missing dimensions follow. docs/dimensions.md gives each one's error."""

import math
from typing import NamedTuple

FRICTION = 0.15  # as the catalogues state
PRELOAD_SHARE = 0.6  # of the proof load; fitted to the printed bolt circles
STEEL_KG_PER_MM3 = 7.85e-6
FILL = 0.8  # the share of its cylinder that a gearbox fills with steel

_PROOF_STRESS_MPA = {"10.9": 940, "12.9": 1100}  # ISO 898-1


class Thread(NamedTuple):
    stress_area_mm2: float  # ISO 898-1
    clearance_hole_mm: float  # ISO 273, medium


THREADS = {
    2: Thread(2.07, 2.4), 3: Thread(5.03, 3.4), 4: Thread(8.78, 4.5), 5: Thread(14.2, 5.5), 6: Thread(20.1, 6.6),
    8: Thread(36.6, 9), 10: Thread(58, 11), 12: Thread(84.3, 13.5), 14: Thread(115, 15.5), 16: Thread(157, 17.5),
    18: Thread(192, 20), 20: Thread(245, 22), 22: Thread(303, 24), 24: Thread(353, 26),
}  # fmt: skip


class Key(NamedTuple):
    up_to_shaft_mm: float
    width_mm: float
    height_mm: float
    shaft_depth_mm: float
    hub_depth_mm: float


_KEYS = (  # DIN 6885-1
    Key(8, 2, 2, 1.2, 1), Key(10, 3, 3, 1.8, 1.4), Key(12, 4, 4, 2.5, 1.8), Key(17, 5, 5, 3, 2.3),
    Key(22, 6, 6, 3.5, 2.8), Key(30, 8, 7, 4, 3.3), Key(38, 10, 8, 5, 3.3), Key(44, 12, 8, 5, 3.3),
    Key(50, 14, 9, 5.5, 3.8), Key(58, 16, 10, 6, 4.3), Key(65, 18, 11, 7, 4.4), Key(75, 20, 12, 7.5, 4.9),
    Key(85, 22, 14, 9, 5.4), Key(95, 25, 14, 9, 5.4), Key(110, 28, 16, 10, 6.4),
)  # fmt: skip


def standard_key(shaft_mm: float) -> Key:
    return next((key for key in _KEYS if shaft_mm <= key.up_to_shaft_mm), _KEYS[-1])


def bolt_circle_mm(torque_nm: float, bolts: int, thread_mm: float, grade: str, share: float = PRELOAD_SHARE) -> float:
    """Return the circle on which these bolts transmit the torque by friction."""
    preload_n = share * _PROOF_STRESS_MPA[grade] * THREADS[int(thread_mm)].stress_area_mm2
    return 2000 * torque_nm / (FRICTION * bolts * preload_n)


def bearing_length_mm(span_mm: float, overhang_mm: float) -> float:
    """Return twice the distance from the output face to the middle of the bearing pair."""
    return span_mm - 2 * overhang_mm


def mass_length_mm(mass_kg: float, diameter_mm: float, bore_mm: float = 0, fill: float = FILL) -> float:
    """Return the length of a partly filled steel tube of this mass."""
    return mass_kg / (fill * STEEL_KG_PER_MM3 * math.pi / 4 * (diameter_mm**2 - bore_mm**2))
