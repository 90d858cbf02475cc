"""CAD models and load checks for Sumitomo Fine Cyclo gearboxes.

The names in `__all__` are the public API. Every submodule is private and may change in any release.
"""

import os.path
from typing import TYPE_CHECKING

from cyclo_cad.version import __version__ as __version__

if TYPE_CHECKING:
    from cyclo_cad.api import (
        Check,
        InputError,
        LoadCase,
        Result,
        assembly,
        capacity,
        check,
        check_machine,
        cutters,
        designations,
        export,
        read_case,
        read_machine,
        select,
        show,
        size,
        verify,
    )

__all__ = [
    "Check",
    "InputError",
    "LoadCase",
    "Result",
    "assembly",
    "capacity",
    "check",
    "check_machine",
    "cutters",
    "designations",
    "export",
    "read_case",
    "read_machine",
    "select",
    "show",
    "size",
    "verify",
]

# A wheel holds `models` and `catalogs` inside this package; a clone holds them beside it.
if not os.path.isdir(os.path.join(__path__[0], "catalogs")):
    __path__.append(os.path.dirname(os.path.realpath(__path__[0])))

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import on first use, so that a command loads only what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'cyclo_cad' has no attribute {name!r}")
        from cyclo_cad import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
