"""Cross-sections: closed curves of lines and of arcs about the axis, in mm."""

import math
from dataclasses import dataclass
from typing import NamedTuple

Point = tuple[float, float]


class Segment(NamedTuple):
    """A line, or with `radius` an anticlockwise arc about the axis. An arc that ends where it starts is a circle."""

    start: Point
    end: Point
    radius: float | None = None

    @property
    def start_angle(self) -> float:
        """In radians from +X."""
        return math.atan2(self.start[1], self.start[0])

    @property
    def sweep(self) -> float:
        """In radians."""
        return (math.atan2(self.end[1], self.end[0]) - self.start_angle) % math.tau or math.tau

    @property
    def middle(self) -> Point:
        if self.radius is None:
            return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2
        angle = self.start_angle + self.sweep / 2
        return self.radius * math.cos(angle), self.radius * math.sin(angle)


class Outline:
    @property
    def segments(self) -> tuple[Segment, ...]:
        """The curve, anticlockwise as seen from +Z."""
        raise NotImplementedError

    @property
    def y_range(self) -> tuple[float, float]:
        """Where the plane x = 0 cuts the outline."""
        raise NotImplementedError

    def depth_of(self, x: float, y: float) -> float:
        """Return how far inside a point lies; negative outside. Never more than the true distance to the curve."""
        raise NotImplementedError

    @property
    def max_radius(self) -> float:
        return max(segment.radius or math.hypot(*segment.start) for segment in self.segments)

    @property
    def area(self) -> float:
        return sum(
            (side.radius**2 * side.sweep if side.radius else side.start[0] * side.end[1] - side.end[0] * side.start[1])
            / 2
            for side in self.segments
        )

    @property
    def perimeter(self) -> float:
        return sum(
            side.radius * side.sweep if side.radius else math.dist(side.start, side.end) for side in self.segments
        )

    @property
    def centroid(self) -> Point:
        """From the first moments of the sector or triangle that each segment spans with the axis."""
        x = y = 0.0
        for (start_x, start_y), (end_x, end_y), radius in self.segments:
            if radius:
                x += radius**2 * (end_y - start_y) / 3
                y += radius**2 * (start_x - end_x) / 3
            else:
                triangle = (start_x * end_y - end_x * start_y) / 2
                x += triangle * (start_x + end_x) / 3
                y += triangle * (start_y + end_y) / 3
        area = self.area
        return x / area, y / area


@dataclass(frozen=True)
class Circle(Outline):
    diameter: float

    @property
    def segments(self) -> tuple[Segment, ...]:
        radius = self.diameter / 2
        return (Segment((radius, 0), (radius, 0), radius),)

    @property
    def y_range(self) -> tuple[float, float]:
        return -self.diameter / 2, self.diameter / 2

    def depth_of(self, x: float, y: float) -> float:
        return self.diameter / 2 - math.hypot(x, y)


@dataclass(frozen=True)
class Rectangle(Outline):
    """Centred on x = 0. It need not contain the axis: a key or a foot does not."""

    width: float
    y_min: float
    y_max: float

    @property
    def segments(self) -> tuple[Segment, ...]:
        half = self.width / 2
        corners = ((half, self.y_min), (half, self.y_max), (-half, self.y_max), (-half, self.y_min))
        return tuple(Segment(corners[at - 1], corners[at]) for at in range(4))

    @property
    def y_range(self) -> tuple[float, float]:
        return self.y_min, self.y_max

    def depth_of(self, x: float, y: float) -> float:
        return min(self.width / 2 - abs(x), y - self.y_min, self.y_max - y)


@dataclass(frozen=True)
class Plate(Outline):
    """A square whose corners are turned down to `diameter`."""

    diameter: float
    side: float

    @property
    def segments(self) -> tuple[Segment, ...]:
        radius, half = self.diameter / 2, self.side / 2
        flat = math.sqrt(max(radius**2 - half**2, 0))
        points = [(half, -flat), (half, flat)]
        for _ in range(3):
            points += [(-y, x) for x, y in points[-2:]]
        return tuple(Segment(points[at], points[(at + 1) % 8], radius if at % 2 else None) for at in range(8))

    @property
    def y_range(self) -> tuple[float, float]:
        return -self.side / 2, self.side / 2

    def depth_of(self, x: float, y: float) -> float:
        return min(self.diameter / 2 - math.hypot(x, y), self.side / 2 - max(abs(x), abs(y)))


@dataclass(frozen=True)
class Keyed(Outline):
    """A circle with a keyway at +Y, its floor at y = `floor`: beyond the circle in a hub, within it in a shaft."""

    diameter: float
    width: float
    floor: float

    @property
    def segments(self) -> tuple[Segment, ...]:
        radius, half = self.diameter / 2, self.width / 2
        lip = math.sqrt(max(radius**2 - half**2, 0))
        points = ((half, lip), (half, self.floor), (-half, self.floor), (-half, lip))
        return (Segment(points[3], points[0], radius), *(Segment(points[at], points[at + 1]) for at in range(3)))

    @property
    def y_range(self) -> tuple[float, float]:
        return -self.diameter / 2, self.floor

    def depth_of(self, x: float, y: float) -> float:
        radius = self.diameter / 2
        in_circle = radius - math.hypot(x, y)
        if self.floor > radius:
            return max(in_circle, Rectangle(self.width, 0, self.floor).depth_of(x, y))
        return min(in_circle, -Rectangle(self.width, self.floor, self.diameter).depth_of(x, y))
