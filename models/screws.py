"""Chooses the socket head screws of a bolted joint, and says where they sit in the gearbox's axes."""

import math
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.mass import Body, combined, tensor
from cyclo_cad.models.dimensions.rules import STEEL_KG_PER_MM3
from cyclo_cad.models.mating import BoltRing, Mating, Side
from cyclo_cad.models.summary import size_text
from cyclo_cad.provenance import Value

STANDARD = "ISO 4762"
NUT_STANDARD = "ISO 4032"
LEAST_ENGAGEMENT, MOST_ENGAGEMENT = 1.0, 2.0  # in thread diameters


class Size(NamedTuple):
    pitch_mm: float
    head_mm: float  # its diameter; it is as high as the thread is wide
    key_mm: float
    longest_mm: float
    nut_flats_mm: float
    nut_height_mm: float


SIZES = {
    2: Size(0.4, 3.8, 1.5, 20, 4, 1.6), 3: Size(0.5, 5.5, 2.5, 30, 5.5, 2.4), 4: Size(0.7, 7, 3, 40, 7, 3.2),
    5: Size(0.8, 8.5, 4, 50, 8, 4.7), 6: Size(1, 10, 5, 60, 10, 5.2), 8: Size(1.25, 13, 6, 80, 13, 6.8),
    10: Size(1.5, 16, 8, 100, 16, 8.4), 12: Size(1.75, 18, 10, 120, 18, 10.8), 14: Size(2, 21, 12, 140, 21, 12.8),
    16: Size(2, 24, 14, 160, 24, 14.8), 18: Size(2.5, 27, 14, 180, 27, 15.8), 20: Size(2.5, 30, 17, 200, 30, 18),
    22: Size(2.5, 33, 17, 200, 34, 19.4), 24: Size(3, 36, 19, 200, 36, 21.5),
}  # fmt: skip
LENGTHS_MM = (3, 4, 5, 6, 8, 10, 12, 16, *range(20, 70, 5), *range(70, 160, 10), *range(160, 301, 20))


class Plate(NamedTuple):
    """What the screws find in the mating part."""

    thickness: Value[float]  # from the seat to where a head or nut bears; if tapped, the depth of the thread
    is_tapped: bool = False
    is_blind: bool = False
    relief_mm: float = 0.0  # before the thread begins


class Screws(NamedTuple):
    """Those on one bolt circle."""

    side: Side
    ring: BoltRing
    length: Value[float] | None = None  # None: not known, and `remarks` say why
    head_z: float = 0.0  # the underside of the heads
    pointing: int = 1  # +1 if they point along +Z
    nut_z: float | None = None  # where the nuts bear
    remarks: tuple[str, ...] = ()  # sentences
    is_sound: bool = True  # False: no standard length holds in this joint

    @property
    def size(self) -> Size:
        return SIZES[int(self.ring.thread_mm)]

    @property
    def designation(self) -> str:
        length = f" x {self.length.value:g}" if self.length else ""
        return f"{STANDARD} {self.ring.thread}{length}{f' - {self.ring.grade.value}' if self.ring.grade else ''}"

    @property
    def text(self) -> str:
        torque = self.ring.tightening_nm
        tightening = f"tightened to {torque.value:g} Nm" if torque else "no tightening torque is printed"
        nuts = "" if self.nut_z is None else f" with nuts {NUT_STANDARD}"
        return " ".join((f"{self.ring.bolts} x {self.designation}{nuts}, {tightening}.", *self.remarks))

    @property
    def screw_kg(self) -> float | None:
        """Of one, from its nominal sizes: the thread counts as full."""
        if self.length is None:
            return None
        return self._head_kg + _disc(self.ring.thread_mm) * self.length.value * STEEL_KG_PER_MM3

    @property
    def nut_kg(self) -> float:
        area = _hexagon(self.size.nut_flats_mm) - _disc(self.ring.thread_mm)
        return 0.0 if self.nut_z is None else area * self.size.nut_height_mm * STEEL_KG_PER_MM3

    @property
    def body(self) -> Body | None:
        """All of them, with each head, shank and nut as a rod."""
        if not (self.length and self.screw_kg and self.ring.holes):
            return None
        rods = (
            (self._head_kg, self.head_z, -self.pointing * self.ring.thread_mm),
            (self.screw_kg - self._head_kg, self.head_z, self.pointing * self.length.value),
            (self.nut_kg, self.nut_z or 0.0, self.pointing * self.size.nut_height_mm),
        )
        return combined(
            Body(kg, np.array([x, y, z + length / 2]) / 1000, tensor(1, 1, 0) * kg * (length / 1000) ** 2 / 12)
            for x, y in self.ring.holes.centres
            for kg, z, length in rods
        )

    @property
    def _head_kg(self) -> float:
        """Its socket is half as deep as it is high."""
        return (_disc(self.size.head_mm) - _hexagon(self.size.key_mm) / 2) * self.ring.thread_mm * STEEL_KG_PER_MM3


def screws_for(mating: Mating, ring: BoltRing, plate: Plate | None) -> Screws:
    """The length has no allowance for washers, which only shorten the engagement."""
    if ring.holes is None or ring.in_gearbox is None:
        return Screws(mating.side, ring, remarks=("Their length is not known, since their circle is not.",))
    if plate is None:
        return Screws(mating.side, ring, remarks=("Their length is not known without the mating part's thickness.",))
    pitch, far_z = SIZES[int(ring.thread_mm)].pitch_mm, mating.seat_z + mating.direction * plate.thickness.value
    if ring.is_tapped_in_gearbox:
        placed = Screws(mating.side, ring, None, far_z, -mating.direction)
        rests_on = {"the gearbox's thread depth": ring.in_gearbox, "the mating part's thickness": plate.thickness}
        return _in_thread(placed, plate.thickness.value, ring.in_gearbox.value - pitch, rests_on)
    placed = Screws(mating.side, ring, None, ring.holes.back, 1)
    rests_on = {"the housing's thickness": ring.in_gearbox, "the mating part's thickness": plate.thickness}
    if plate.is_tapped:
        room = plate.thickness.value - plate.relief_mm - (pitch if plate.is_blind else 0)
        return _in_thread(placed, ring.in_gearbox.value + plate.relief_mm, room, rests_on)
    needed = far_z - placed.head_z + placed.size.nut_height_mm + 2 * pitch
    length = next((length for length in LENGTHS_MM if length >= needed - 1e-6), None)
    return _with_length(placed._replace(nut_z=far_z), length, rests_on)


def _in_thread(screws: Screws, grip_mm: float, room_mm: float, rests_on: dict[str, Value[float]]) -> Screws:
    """Take the longest that has room, but not more thread than is of use."""
    thread = screws.ring.thread_mm
    fitting = [length for length in LENGTHS_MM if grip_mm < length <= grip_mm + room_mm + 1e-6]
    holding = [length for length in fitting if length - grip_mm >= LEAST_ENGAGEMENT * thread - 1e-6]
    useful = [length for length in holding if length - grip_mm <= MOST_ENGAGEMENT * thread + 1e-6]
    length = max(useful, default=None) or min(holding, default=None) or max(fitting, default=None)
    if length and not holding:
        remark = (
            f"They engage only {round(length - grip_mm, 1):g} mm, less than their diameter, and the next standard "
            "length has no room. Change the mating part's thickness, or take a longer one with washers."
        )
        screws = screws._replace(remarks=(remark,), is_sound=False)
    return _with_length(screws, length, rests_on)


def _with_length(screws: Screws, length: float | None, rests_on: dict[str, Value[float]]) -> Screws:
    if length is None:
        remark = "No standard length suits this joint. Change the mating part's thickness, or counterbore it."
        return screws._replace(remarks=(remark,), is_sound=False)
    remarks = list(screws.remarks)
    unsure = [f"{what} ({size_text(size)})" for what, size in rests_on.items() if not size.confirmed]
    if unsure:
        remarks.append(f"The length rests on an estimate of {' and '.join(unsure)}.")
    if length > screws.size.longest_mm:
        remarks.append(f"{STANDARD} ends at {screws.size.longest_mm:g} mm for this size; ask your supplier.")
    value = Value(float(length), "mm", "estimated" if unsure else "derived", " and ".join(rests_on))
    return screws._replace(length=value, remarks=tuple(remarks))


def _disc(diameter: float) -> float:
    return math.pi / 4 * diameter**2


def _hexagon(across_flats: float) -> float:
    return math.sqrt(3) / 2 * across_flats**2
