"""The sizes of a load on the output that its checks go by. A search for the worst pose maximises each of them.

A wrench is the force, then the couple about the centre of the flange's face, in the gearbox's own axes.
"""

import math

import numpy as np

from cyclo_cad.checks.cross_roller import STATIC_AXIAL_FACTOR, equivalent_load_n
from cyclo_cad.checks.moment import pivot
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.landscape import Measure, Tabled

_THRUST_WEIGHTS = (0.0, *np.geomspace(0.8, 14, 21))  # radial over axial limit, so close that 0.1 % is missed at most
_NEAR_TABLE = 1.1  # times its last distance


def moment_nm(wrench: Array, behind_face_mm: float) -> Array:
    return _length(wrench[3] - behind_face_mm / 1000 * wrench[1], wrench[4] + behind_face_mm / 1000 * wrench[0])


def bearing_depth_mm(point: OperatingPoint) -> float:
    about = pivot(point)
    return about.behind_face_mm if about else 0.0


def bearing_measures(point: OperatingPoint) -> list[Measure]:
    def fact(name: str, absent: float = math.inf) -> float:
        value = point.facts.number(name)
        return value.value if value else absent

    def with_thrust(wrench: Array) -> Array:
        lateral = np.maximum(moment_nm(wrench, depth) / most_nm, _radial_n(wrench) / radial_n)
        return lateral + np.maximum(wrench[2] / pull_n, -wrench[2] / push_n)

    def ring(wrench: Array) -> Array:
        return _radial_n(wrench) + 2000 * moment_nm(wrench, depth) / diameter_mm

    depth, diameter_mm = bearing_depth_mm(point), fact("bearing_diameter_mm")
    most_nm, radial_n, pull_n, push_n = map(fact, ("moment_nm", "radial_n", "axial_pull_n", "axial_push_n"))
    other_depth = depth - fact("bearing_span_mm", depth)  # of the second bearing, or else the face
    measures: list[Measure] = [
        lambda wrench: moment_nm(wrench, depth),
        lambda wrench: moment_nm(wrench, other_depth),
        _radial_n,
        lambda wrench: wrench[2],
        lambda wrench: -wrench[2],
        with_thrust,
    ]
    if point.facts.number("bearing_diameter_mm"):
        measures += [
            lambda w: equivalent_load_n(ring(w), w[2]),
            lambda w: ring(w) + STATIC_AXIAL_FACTOR * np.abs(w[2]),
        ]
    if table := point.facts.curve("output_position_factor"):
        measures += _shaft_measures(*np.array(table.value).T)
    return measures


def _shaft_measures(distances_mm: Array, factors: Array) -> list[Measure]:
    """A shaft's radial force counts by where it acts. How its thrust weighs against that depends on the speed."""

    def is_in_table(wrench: Array) -> Array:
        return 1000 * _length(wrench[3], wrench[4]) < _NEAR_TABLE * distances_mm[-1] * _radial_n(wrench)

    def radial_and_factor(wrench: Array) -> tuple[Array, Array]:
        radial_n = np.maximum(_radial_n(wrench), 1e-6)  # so a couple alone counts as a slight force far out
        at_mm = 1000 * _length(wrench[3], wrench[4]) / radial_n
        return radial_n, np.interp(at_mm, distances_mm, factors) * np.maximum(at_mm / distances_mm[-1], 1)

    def with_thrust(weight: float) -> Measure:
        return lambda wrench: np.multiply(*radial_and_factor(wrench)) + weight * np.abs(wrench[2])

    def equivalent(wrench: Array) -> Array:
        return equivalent_load_n(_radial_n(wrench), wrench[2]) * np.minimum(radial_and_factor(wrench)[1], factors[-1])

    return [Tabled(size, is_in_table) for size in (equivalent, *map(with_thrust, _THRUST_WEIGHTS))]


def _radial_n(wrench: Array) -> Array:
    return _length(wrench[0], wrench[1])


def _length(x: Array, y: Array) -> Array:
    """Several times faster than numpy.hypot."""
    return np.sqrt(x * x + y * y)
