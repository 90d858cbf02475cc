"""Notes what a reading of the document asks about. What it never asked about cannot have decided its result."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cyclo_cad_freecad.document.stored import DocumentObject

if TYPE_CHECKING:
    from cyclo_cad_freecad.document.instances import Instance
    from cyclo_cad_freecad.reading.expressions import Variable
    from cyclo_cad_freecad.reading.matter import Matter
    from cyclo_cad_freecad.reading.touching import Contacts


@dataclass
class Consulted:
    geometry: set[DocumentObject | Instance] = field(default_factory=set)  # for its shape, material or place
    visibility: set[DocumentObject] = field(default_factory=set)
    labels: set[str] = field(default_factory=set)  # by which an expression may name an object
    expressions: dict[Variable, frozenset[Variable]] = field(default_factory=dict)  # with what each is computed from
    matters: dict[DocumentObject, Matter] = field(default_factory=dict)  # also of those that were only neighbours
    contacts: Contacts | None = None
    # Each says whether these parts, as they are now, keep out of a space in which every part was read.
    keeps_out: list[Callable[[Collection[Instance]], bool]] = field(default_factory=list)


_open: ContextVar[Consulted | None] = ContextVar("consulted", default=None)


@contextmanager
def noting(consulted: Consulted) -> Iterator[None]:
    token = _open.set(consulted)
    try:
        yield
    finally:
        _open.reset(token)


def notes() -> Consulted:
    return _open.get() or Consulted()


def is_visible(obj: DocumentObject) -> bool:
    notes().visibility.add(obj)
    return bool(obj.Visibility)
