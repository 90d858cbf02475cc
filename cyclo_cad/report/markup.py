"""HTML and inline SVG, escaped by construction: a plain string is always text, and only `tag` makes markup."""

import html
import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias


class Markup(str):
    """Finished markup. Any string operation on it gives plain text again."""

    __slots__ = ()


Content: TypeAlias = str | Iterable["Content"] | None

_VOID = ("br", "col", "img", "input", "meta")
# Control characters, lone surrogates, and the marks that would show the following figures backwards.
_UNPRINTABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")


def joined(*parts: Content) -> Markup:
    return Markup("".join(map(_rendered, parts)))


def tag(name: str, /, *children: Content, **attributes: str | float | None) -> Markup:
    """Return an element. `class_` is written `class`, and `text_anchor` is written `text-anchor`."""
    pairs = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(value) if isinstance(value, str) else round(value, 2)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{pairs}>" + ("" if name in _VOID else f"{joined(*children)}</{name}>"))


def table(columns: Sequence[tuple[str, int, str]], rows: Iterable[Sequence[Content]], class_: str = "") -> Markup:
    """Return a table. A column is its heading, its width in per cent and the class of its cells."""
    headings = [tag("th", heading, class_=kind or None) for heading, _, kind in columns]
    body = (
        tag("tr", (tag("td", cell, class_=column[2] or None) for cell, column in zip(row, columns, strict=True)))
        for row in rows
    )
    grid = tag(
        "table",
        tag("colgroup", (tag("col", style=f"width:{width}%") for _, width, _ in columns)),
        tag("thead", tag("tr", headings)) if any(column[0] for column in columns) else None,
        tag("tbody", body),
        class_=class_ or None,
    )
    return tag("div", grid, class_="table")  # it scrolls where a screen is too narrow


def pairs(rows: Iterable[tuple[str, Content]], label_width: int = 22) -> Markup:
    """Return a table of labels and what they stand for."""
    return table((("", label_width, "label"), ("", 100 - label_width, "")), rows, "pairs")


def blank(name: str, hint: str = "not given") -> Markup:
    """Return a field to fill in. Unlike an input it grows with its text, so all of that is printed."""
    return tag("div", contenteditable="true", role="textbox", aria_label=name, data_hint=hint, class_="blank")


def bullets(entries: Iterable[Content]) -> Markup | None:
    items = [tag("li", entry) for entry in entries]
    return tag("ul", items) if items else None


def titled(title: str, content: Content, class_: str | None = None) -> Markup | None:
    """Return content under a small heading, or nothing if there is none."""
    return tag("div", tag("h3", title), content, class_=class_) if content else None


def _rendered(part: Content) -> str:
    if isinstance(part, Markup):
        return part
    if isinstance(part, str):
        return _escaped(part)
    return "" if part is None else joined(*part)


def _escaped(text: str) -> str:
    return html.escape(_UNPRINTABLE.sub("\ufffd", text))
