"""Names each gearbox's product by its part number when FreeCAD exports STEP.

FreeCAD gives a product and its occurrences their objects' labels, and has no hook for another name. A label is the
user's, and results go by it. So the export functions are wrapped, and the products renamed in the file.
"""

from __future__ import annotations

import functools
import importlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import FreeCAD

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of, objects_of

_STRING = rb"'(?:[^']|'')*'"
_PRODUCT = re.compile(rb"=\s*PRODUCT\(\s*(%b)\s*,\s*%b\s*,\s*(%b)" % ((_STRING,) * 3))
_OCCURRENCE = re.compile(rb"(=\s*NEXT_ASSEMBLY_USAGE_OCCURRENCE\(\s*%b\s*,\s*)(%b)" % ((_STRING,) * 2))
_Export = Callable[..., Any]
_Names = dict[DocumentObject, str]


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
        if not (gearboxes := [obj for document in documents for obj in objects_of(document, "Gearbox")]):
            return export(*arguments, **options)
        given["obj"] = _drawn(given["obj"])
        numbers, labels = _names(gearboxes)
        with _told_apart(labels, documents):
            result = export(given.pop("obj"), given.pop("name"), *arguments[2:], **given)
            products, occurrences = ({obj.Label: text for obj, text in names.items()} for names in (numbers, labels))
        path = Path(str(name))
        try:
            files.write_file(path, _renamed(path.read_bytes(), products, occurrences))
        except (InputError, OSError) as error:
            FreeCAD.Console.PrintError(f"The gearboxes in {path} are not named by their part numbers: {error}\n")
        return result

    return wrapped


def _documents(objects: Any) -> list[Document]:
    """An entry may be an object with its colours."""
    entries = (entry[0] if isinstance(entry, tuple) and entry else entry for entry in objects)
    own = {obj.Document for obj in entries if isinstance(obj, FreeCAD.DocumentObject)}
    return list({source for document in own for source in document.getDependentDocuments(False)})


def _drawn(entries: Any) -> list[Any]:
    """An imported gearbox has no shape of its own, so its geometry goes in its place."""
    found: list[Any] = []
    for entry in entries:
        is_gearbox = isinstance(entry, FreeCAD.DocumentObject) and kind_of(entry) == "Gearbox"
        geometry = getattr(entry, "Imported", None) if is_gearbox else None
        if geometry is None:
            found.append(entry)
        elif geometry not in entries:
            found.append(geometry)
    return found


def _names(gearboxes: list[DocumentObject]) -> tuple[_Names, _Names]:
    """Return the products' part numbers and the occurrences' labels, by the object that FreeCAD names each after."""
    from cyclo_cad_freecad.objects.gearbox import part_number  # slow to import, and most exports have no gearbox
    from cyclo_cad_freecad.reading.names import has_type_code

    found: dict[DocumentObject, set[str]] = defaultdict(set)
    labels: _Names = {}
    for obj in gearboxes:
        drawn = getattr(obj, "Imported", None) or obj
        source = drawn.getLinkedObject(True)
        labels.setdefault(source, source.Label)
        labels[drawn] = obj.Label if has_type_code(drawn.Label) else drawn.Label  # an import's may have an old ratio
        try:
            found[source].add(part_number(obj))
        except InputError as error:
            FreeCAD.Console.PrintWarning(f"A gearbox keeps its label in the STEP file. {error}\n")
    for source in (source for source, numbers in found.items() if len(numbers) > 1):
        FreeCAD.Console.PrintWarning(
            f"{quoted(source.Label)} keeps its label in the STEP file, as it stands for "
            f"{' and '.join(sorted(found[source]))}. Give each a copy of the geometry in place of a link.\n"
        )
    return {source: min(numbers) for source, numbers in found.items() if len(numbers) == 1}, labels


@contextmanager
def _told_apart(objects: Iterable[DocumentObject], documents: list[Document]) -> Iterator[None]:
    """Objects of several files can share a label. Those get another for a moment."""
    labels = {obj: obj.Label for obj in objects}
    try:
        for count, (obj, label) in enumerate(labels.items()):
            if sum(len(document.getObjectsByLabel(label)) for document in documents) > 1:
                obj.Label = f"Gearbox {count} being exported"
        yield
    finally:
        for obj, label in labels.items():
            if obj.Label != label:
                obj.Label = label


def _renamed(text: bytes, numbers: Mapping[str, str], labels: Mapping[str, str]) -> bytes:
    """A product that is exported alone has no occurrence, and gets the label as its description."""
    is_alone = len(_PRODUCT.findall(text)) == 1

    def product(found: re.Match[bytes]) -> bytes:
        if (name := _decoded(found[1])) not in numbers:
            return found[0]
        number = _encoded(numbers[name])
        return b"= PRODUCT(%b,%b,%b" % (number, number, _encoded(labels[name]) if is_alone else found[2])

    def occurrence(found: re.Match[bytes]) -> bytes:
        name = _decoded(found[2])
        return found[0] if labels.get(name, name) == name else found[1] + _encoded(labels[name])

    return _OCCURRENCE.sub(occurrence, _PRODUCT.sub(product, text))


def _decoded(string: bytes) -> str:
    """The kernel writes UTF-8, and breaks a long string over lines."""
    text = re.sub(rb"[\r\n]", b"", string[1:-1]).decode("utf-8", "replace")
    return text.replace("''", "'").replace("\\\\", "\\")


def _encoded(text: str) -> bytes:
    return ("'" + text.replace("\\", "\\\\").replace("'", "''") + "'").encode()
