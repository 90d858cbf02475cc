"""Names each gearbox's product by its part number when FreeCAD exports STEP.

FreeCAD gives a product and its occurrences their objects' labels, and has no hook for another name. A label is the
user's, and results go by it. So the export functions are wrapped, and the products renamed in the file.
"""

from __future__ import annotations

import functools
import importlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import FreeCAD

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.stored import Document, DocumentObject, objects_of

_STRING = rb"'(?:[^']|'')*'"
_PRODUCT = re.compile(rb"=\s*PRODUCT\(\s*(%b)\s*,\s*%b\s*,\s*(%b)" % ((_STRING,) * 3))
_OCCURRENCE = re.compile(rb"(=\s*NEXT_ASSEMBLY_USAGE_OCCURRENCE\(\s*%b\s*,\s*)(%b)" % ((_STRING,) * 2))
_Export = Callable[..., Any]


@functools.cache
def start() -> None:
    for name in ("Import", "ImportGui") if FreeCAD.GuiUp else ("Import",):
        with suppress(ImportError):  # then this FreeCAD exports no STEP
            module: Any = importlib.import_module(name)
            module.export = _naming(module.export)


def _naming(export: _Export) -> _Export:
    @functools.wraps(export)
    def wrapped(*arguments: Any, **options: Any) -> Any:
        given = dict(zip(("obj", "name"), arguments, strict=False)) | options
        objects, name = given.get("obj"), given.get("name")
        is_step = isinstance(name, str) and name.lower().endswith((".step", ".stp"))
        documents = _documents(objects) if is_step and isinstance(objects, list | tuple) else []
        if not (numbers := _part_numbers(documents)):
            return export(*arguments, **options)
        with _told_apart(numbers, documents) as products:
            result = export(*arguments, **options)
        path = Path(str(name))
        try:
            files.write_file(path, _renamed(path.read_bytes(), products))
        except (InputError, OSError) as error:
            FreeCAD.Console.PrintError(f"The gearboxes in {path} are not named by their part numbers: {error}\n")
        return result

    return wrapped


def _documents(objects: Any) -> list[Document]:
    """An entry may be an object with its colours."""
    entries = (entry[0] if isinstance(entry, tuple) and entry else entry for entry in objects)
    own = {obj.Document for obj in entries if isinstance(obj, FreeCAD.DocumentObject)}
    return list({source for document in own for source in document.getDependentDocuments(False)})


def _part_numbers(documents: list[Document]) -> dict[DocumentObject, str]:
    """Return them by the object that FreeCAD makes the product of."""
    found: dict[DocumentObject, set[str]] = defaultdict(set)
    for obj in (obj for document in documents for obj in objects_of(document, "Gearbox")):
        from cyclo_cad_freecad.objects.gearbox import part_number  # slow to import, and most exports have no gearbox

        drawn = (getattr(obj, "Imported", None) or obj).getLinkedObject(True)
        try:
            found[drawn].add(part_number(obj))
        except InputError as error:
            FreeCAD.Console.PrintWarning(f"A gearbox keeps its label in the STEP file. {error}\n")
    for drawn, numbers in found.items():
        if len(numbers) > 1:
            FreeCAD.Console.PrintWarning(
                f"{quoted(drawn.Label)} keeps its label in the STEP file, as it stands for "
                f"{' and '.join(sorted(numbers))}. Give each a copy of the geometry in place of a link.\n"
            )
    return {drawn: numbers.pop() for drawn, numbers in found.items() if len(numbers) == 1}


@contextmanager
def _told_apart(
    numbers: Mapping[DocumentObject, str], documents: list[Document]
) -> Iterator[dict[str, tuple[str, str]]]:
    """Yield part number and label by the name in the file. Objects of several files can share a label."""
    labels = {obj: obj.Label for obj in numbers}
    try:
        for count, (obj, label) in enumerate(labels.items()):
            if sum(len(document.getObjectsByLabel(label)) for document in documents) > 1:
                obj.Label = f"Gearbox {count} being exported"
        yield {obj.Label: (numbers[obj], label) for obj, label in labels.items()}
    finally:
        for obj, label in labels.items():
            if obj.Label != label:
                obj.Label = label


def _renamed(text: bytes, products: Mapping[str, tuple[str, str]]) -> bytes:
    """An occurrence keeps the user's label. A product that has none gets it as its description."""
    placed = {_decoded(found[2]) for found in _OCCURRENCE.finditer(text)}

    def product(found: re.Match[bytes]) -> bytes:
        if (name := _decoded(found[1])) not in products:
            return found[0]
        number, label = map(_encoded, products[name])
        return b"= PRODUCT(%b,%b,%b" % (number, number, found[2] if name in placed else label)

    def occurrence(found: re.Match[bytes]) -> bytes:
        label = products[name][1] if (name := _decoded(found[2])) in products else name
        return found[0] if label == name else found[1] + _encoded(label)

    return _OCCURRENCE.sub(occurrence, _PRODUCT.sub(product, text))


def _decoded(string: bytes) -> str:
    """The kernel writes UTF-8, and breaks a long string over lines."""
    text = re.sub(rb"[\r\n]", b"", string[1:-1]).decode("utf-8", "replace")
    return text.replace("''", "'").replace("\\\\", "\\")


def _encoded(text: str) -> bytes:
    return ("'" + text.replace("\\", "\\\\").replace("'", "''") + "'").encode()
