"""The one YAML reader. Scalars stay text, so `041`, `1:30` and `no` mean what was typed, and each knows its line."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, TypeVar

import yaml

from cyclo_cad import files, units
from cyclo_cad.errors import InputError, quoted, suggestion

MAX_BYTES = 8_000_000
MAX_DEPTH = 20
MAX_VALUES = 500_000  # counted with aliases expanded

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NOTHING = ("", "~", "null", "Null", "NULL")
_YES = ("true", "yes", "on")
_NO = ("false", "no", "off")

_Option = TypeVar("_Option", bound=str)


class Node:
    """A scalar, list or mapping, with the place where it stands. Every accessor raises InputError."""

    __slots__ = ("content", "file", "key", "line", "size")

    def __init__(self, content: str | list[Node] | dict[str, Node] | None, file: str, line: int, key: str) -> None:
        self.content = content
        self.file = file
        self.line = line
        self.key = key
        self.size = 1

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}" + (f", {self.key}" if self.key else "")

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.content, dict)

    @property
    def is_list(self) -> bool:
        return isinstance(self.content, list)

    def text(self) -> str:
        if self.content is None:
            raise self.error("the value is missing")
        if not isinstance(self.content, str):
            raise self.error(f"expected one value, found a {'list' if self.is_list else 'mapping'}")
        return self.content

    def items(self) -> list[Node]:
        if not isinstance(self.content, list):
            raise self.error("expected a list, with '- ' before each entry")
        return self.content

    def one_or_more(self) -> list[Node]:
        return self.content if isinstance(self.content, list) else [self]

    def mapping(self, allowed: Collection[str] | None = None, required: Collection[str] = ()) -> dict[str, Node]:
        """Return the entries, refusing a key that is not allowed and naming one that is missing."""
        if not isinstance(self.content, dict):
            raise self.error("expected 'key: value' entries, with a space after each colon")
        if allowed is not None:
            for key, node in self.content.items():
                if key not in allowed:
                    hint = "Put a space after the colon." if ":" in key else suggestion(key, allowed)
                    raise InputError(f"{node.file}, line {node.line}: unknown key {quoted(key)}. {hint}")
        for key in required:
            if key not in self.content:
                raise self.error(f"'{key}' is missing")
        return self.content

    def number(self) -> float:
        text = self.text()
        try:
            return units.parse_number(text)
        except InputError as error:
            raise self.error(str(error)) from None

    def quantity(self, kind: units.Kind) -> float:
        """Return the value in the kind's own unit."""
        text = self.text()
        try:
            return units.parse_quantity(text, kind)
        except InputError as error:
            raise self.error(str(error)) from None

    def plain(self) -> Any:
        """Return the content as dicts, lists and strings."""
        if isinstance(self.content, dict):
            return {key: node.plain() for key, node in self.content.items()}
        return [node.plain() for node in self.content] if isinstance(self.content, list) else self.content

    def choice(self, options: Collection[_Option]) -> _Option:
        """Return the option named, read without regard to case or to spaces, dashes and underscores."""
        typed = re.sub(r"[\s_-]+", "", self.text()).casefold()
        for option in options:
            if re.sub(r"[\s_-]+", "", option).casefold() == typed:
                return option
        raise self.error(f"{quoted(self.text())} is not known. Choose from {', '.join(options)}.")

    def flag(self) -> bool:
        return self.choice(_YES + _NO) in _YES

    def require_format(self, newest: int) -> int:
        """Return this `format` entry's version, refusing one from a later release."""
        version = self.number()
        if version not in range(1, newest + 1):
            raise self.error(f"this release reads format {newest} and older, not {version:g}; update cyclo-cad")
        return int(version)


def load(path: Path) -> Node:
    return parse(files.read_text(path, MAX_BYTES), str(path))


def parse(text: str, name: str) -> Node:
    """Read one YAML document; `name` stands for it in messages."""
    if len(text) > MAX_BYTES:
        raise InputError(f"{name}: the text is larger than the limit of {MAX_BYTES / 1e6:g} MB")
    text = text.replace("\u00a0", " ").replace("\u202f", " ").rstrip("\x1a")  # pasted from a page or a PDF
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER), name).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        tabbed = "\t" in "".join(text.splitlines()[line - 1 : line])
        hint = "; indent with spaces, not tabs" if tabbed else ""
        raise InputError(f"{name}, line {line}: this is not valid YAML: {error.problem}{hint}") from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(f"{name}: the file holds control characters; save it as plain UTF-8 text") from None


class _Builder:
    def __init__(self, events: Iterator[Any], file: str) -> None:
        self._events = events
        self._file = file
        self._anchors: dict[str, Node] = {}
        self._values = 0

    def document(self) -> Node:
        roots = [
            self._node(next(self._events), "", 0) for event in self._events if type(event) is yaml.DocumentStartEvent
        ]
        roots = [root for root in roots if root.content is not None]
        if not roots:
            raise InputError(f"{self._file}: the file is empty")
        if len(roots) > 1:
            raise roots[1].error("a second document starts here; keep one in each file")
        return roots[0]

    def _node(self, event: Any, key: str, depth: int) -> Node:
        node = Node(None, self._file, event.start_mark.line + 1, key)
        before = self._values
        self._values += 1
        if type(event) is yaml.ScalarEvent:
            node.content = None if not event.style and event.value in _NOTHING else event.value
        elif type(event) is yaml.AliasEvent:
            if event.anchor not in self._anchors:
                raise node.error(f"no anchor {quoted(str(event.anchor))} is complete before this alias")
            node = self._anchors[event.anchor]
            self._values += node.size
        elif depth >= MAX_DEPTH:
            raise node.error(f"nested deeper than the limit of {MAX_DEPTH} levels")
        elif type(event) is yaml.SequenceStartEvent:
            node.content = self._list(key, depth + 1)
        else:
            node.content = self._mapping(depth + 1)
        if self._values > MAX_VALUES:
            raise InputError(f"{self._file}, line {event.start_mark.line + 1}: over the limit of {MAX_VALUES} values")
        if event.anchor and type(event) is not yaml.AliasEvent:
            node.size = self._values - before
            self._anchors[event.anchor] = node
        return node

    def _list(self, key: str, depth: int) -> list[Node]:
        entries = []
        while type(event := next(self._events)) is not yaml.SequenceEndEvent:
            entries.append(self._node(event, key, depth))
        return entries

    def _mapping(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        last: Node | None = None
        last_end = -2
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            key = self._node(event, "", depth).text()
            value_event = next(self._events)
            value = self._node(value_event, key[:60], depth)
            if last and value.content is None and key[:1].isdigit() and event.start_mark.index == last_end + 1:
                # YAML ends the value at the decimal comma of `{time: 0,3 s}`.
                last.content, last_end = f"{last.content},{key}", event.end_mark.index
                if len(last.content) > 100:
                    raise last.error("this is too long for a number")
                continue
            if key == "<<":
                for source in reversed(value.one_or_more()):
                    merged |= source.mapping()
            elif key in entries:
                raise value.error(f"the key is given twice, first on line {entries[key].line}")
            else:
                entries[key] = value
            ends_in_digit = isinstance(value.content, str) and value.content[-1:].isdigit()
            last, last_end = (value if ends_in_digit else None), value_event.end_mark.index
        return merged | entries if merged else entries
