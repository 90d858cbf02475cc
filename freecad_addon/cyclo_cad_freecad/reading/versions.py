"""Names a FreeCAD that the add-on has not been tried with."""

from __future__ import annotations

from collections.abc import Iterator

import FreeCAD

from cyclo_cad.machine.model import Finding

_TRIED = ("1.1", "26.3")


def untried_freecad() -> Iterator[Finding]:
    if (version := ".".join(FreeCAD.Version()[:2])) not in _TRIED:
        yield Finding(
            "warning",
            f"cyclo-cad has been tried with FreeCAD {' and '.join(_TRIED)}, and this is {version}. It may not "
            "understand what is new there, so check in the list of parts that each counts where it should.",
        )
