"""Values that know where they came from."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Provenance = Literal["printed", "derived", "estimated", "user"]
T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Value(Generic[T_co]):
    """A figure with its source. A missing figure is None in its place, never a zero."""

    value: T_co
    unit: str
    provenance: Provenance
    source: str
    note: str = ""  # why it is derived, corrected or chosen over another table's
    printed: str = ""  # what the catalogue prints, if `value` corrects it
    uncertainty: float | None = None  # plus or minus, in `unit`

    @property
    def confirmed(self) -> bool:
        return self.provenance in ("printed", "user")

    def to_json(self) -> dict[str, object]:
        optional = {"note": self.note, "printed": self.printed, "uncertainty": self.uncertainty}
        return {
            "value": [list(point) for point in self.value] if isinstance(self.value, tuple) else self.value,
            "unit": self.unit,
            "provenance": self.provenance,
            "source": self.source,
        } | {key: entry for key, entry in optional.items() if entry not in ("", None)}
