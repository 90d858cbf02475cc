"""Reads a property that must name exactly one element."""

from __future__ import annotations

from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.instances import Reference
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.load import reference_of


def one_element(obj: DocumentObject, name: str, called: str = "", if_several: str = "") -> Reference:
    """`called` is the property's name in a message, and `if_several` the advice that ends one."""
    if (reference := reference_of(obj, name)) is None:
        raise InputError(f"its {called or name} is empty, or has been deleted")
    if len(getattr(obj, name)[1]) > 1:
        raise InputError(f"its {called or name} names several elements{if_several}")
    return reference
