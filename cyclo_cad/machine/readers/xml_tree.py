"""XML whose elements know their file and line. Entities and sizes past the limits are refused while it is parsed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from cyclo_cad.errors import InputError, quoted

MAX_BYTES = 8_000_000
MAX_ELEMENTS = 100_000
MAX_DEPTH = 50
MAX_MAGNITUDE = 1e9

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list[Element] = field(default_factory=list)

    def error(self, cause: str) -> InputError:
        name = f" {quoted(self.attributes['name'])}" if "name" in self.attributes else ""
        return InputError(f"{self.file}, line {self.line}, {self.tag[:60]}{name}: {cause}")

    def walk(self) -> Iterator[Element]:
        """Yield it and all within it, in the order of the text."""
        yield self
        for child in self.children:
            yield from child.walk()

    def every(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def optional(self, tag: str) -> Element | None:
        if len(found := self.every(tag)) > 1:
            raise found[1].error(f"this is given twice, first on line {found[0].line}")
        return found[0] if found else None

    def required(self, tag: str) -> Element:
        if (found := self.optional(tag)) is None:
            raise self.error(f"<{tag}> is missing")
        return found

    def text(self, key: str) -> str:
        if not (text := self.attributes.get(key, "").strip()):
            raise self.error(f"'{key}' is missing")
        return text

    def numbers(self, key: str, default: tuple[float, ...], most: float = MAX_MAGNITUDE) -> tuple[float, ...]:
        """Return as many as the default has."""
        if key not in self.attributes:
            return default
        try:
            numbers = tuple(map(float, self.attributes[key].split()))
        except ValueError:
            numbers = ()
        if len(numbers) != len(default) or any(map(math.isnan, numbers)):
            wanted = "a number" if len(default) == 1 else f"{len(default)} numbers with spaces between them"
            raise self.error(f"'{key}' must be {wanted}, and is {quoted(self.attributes[key])}")
        if max(map(abs, numbers)) > most:
            raise self.error(f"'{key}' is over the limit of {most:g}")
        return numbers

    def number(self, key: str, default: float = 0.0, most: float = MAX_MAGNITUDE) -> float:
        return self.numbers(key, (default,), most)[0]


def without_declaration(text: str) -> str:
    """The text is decoded already, and many files have blank lines before the declaration. All lines stay."""
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)


def parse_xml(text: str, name: str) -> Element:
    parser, count = expat.ParserCreate(), 0
    document = Element("", {}, name, 0)
    unclosed = [document]

    def refusal(cause: str) -> InputError:
        return InputError(f"{name}, line {parser.CurrentLineNumber}: {cause}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if (count := count + 1) > MAX_ELEMENTS:
            raise refusal(f"there are more than the limit of {MAX_ELEMENTS} elements")
        if len(unclosed) > MAX_DEPTH:
            raise refusal(f"nested deeper than the limit of {MAX_DEPTH} levels")
        unclosed[-1].children.append(element := Element(tag, attributes, name, parser.CurrentLineNumber))
        unclosed.append(element)

    def refuse_doctype(*_: object) -> None:
        raise refusal("a DOCTYPE can declare entities, so it is not read. Take it out, and write their text in place")

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse_doctype
    parser.EndElementHandler = lambda _: unclosed.pop()
    try:
        parser.Parse(without_declaration(text), True)
    except expat.ExpatError as error:
        raise InputError(
            f"{name}, line {error.lineno}: this is not valid XML: {expat.ErrorString(error.code)}"
        ) from None
    return document.children[0]
