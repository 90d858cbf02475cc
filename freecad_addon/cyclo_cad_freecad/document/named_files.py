"""The files that a document depends on, whether or not a reading gets as far as them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from cyclo_cad import yamlio
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.stored import Document

_TRACE = re.compile(r"""trace["']?\s*:\s*["']?([^"',}#]+)""")


def named_files(document: Document) -> Iterator[Path]:
    """Yield the document, those that it links to, and the angles and traces of them all."""
    for source in document.getDependentDocuments(False):
        path = Path(source.FileName)
        if source.FileName:
            yield path
        for obj in source.Objects:
            names = [str(getattr(obj, "AnglesFile", "")), *_traces(getattr(obj, "CaseSettings", None))]
            yield from (path.parent / name.strip() for name in names if name.strip())


def _traces(settings: object) -> list[str]:
    if not settings or not isinstance(settings, list):  # another add-on may use the name
        return []
    lines = list(map(str, settings))
    with suppress(InputError, KeyError):
        return [yamlio.parse("\n".join(lines), "CaseSettings").mapping()["cycle"].mapping()["trace"].text()]
    return [name for line in lines for name in _TRACE.findall(line)]  # a slip of the pen must not cost the trace
