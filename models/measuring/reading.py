"""What has been made out of a shape, with one of its ends taken as the output."""

from collections.abc import Iterable

from cyclo_cad.models.measuring.printed import Printed
from cyclo_cad.models.measuring.view import Hole, Level, Round, View


class Reading:
    def __init__(self, view: View, printed: Printed) -> None:
        self.view = view
        self.printed = printed
        self.sizes: dict[str, float] = {}
        self.angles: dict[str, list[float]] = {}  # of every hole, in the view's axes
        self.datums: list[float] = []  # the directions that may serve as +X
        self.candidates: dict[str, str] = {}  # for dimensions that stay blank
        self.contradictions: list[str] = []
        self.bolted_on = ""  # the joint whose threads lie under another part
        self.notes: list[str] = []
        self.evidence = 0  # printed features that lie where they belong if this end is the output
        self.face: Level | None = None  # the output face
        self.housing_front: float | None = None
        self.sides: dict[int, str] = {}  # of the patches that belong to a known feature
        self.bolt_holes: set[Hole] = set()

    def claim(self, side: str, *features: Round | Level | Hole | None) -> None:
        """A face that two sides share, as in a model of one piece, is on neither."""
        for patch in (patch for feature in features if feature for patch in feature.patches):
            self.sides[patch] = side if self.sides.get(patch, side) == side else ""

    def behind_face(self, name: str, level: Level | None) -> None:
        if self.face and level:
            self.sizes[name] = self.face.z - level.z

    def offer(self, name: str, sizes: Iterable[float]) -> None:
        """Leave a dimension blank, and say which sizes of the shape it may be."""
        if listed := ", ".join(dict.fromkeys(millimetres(size) for size in sorted(sizes) if size > -0.001)):
            self.candidates[name] = f"{listed} mm"

    def offer_behind_face(self, name: str, levels: Iterable[Level | None]) -> None:
        if self.face:
            self.offer(name, (self.face.z - level.z for level in levels if level))


def millimetres(size: float) -> str:
    return f"{round(size, 3) + 0.0:g}"
