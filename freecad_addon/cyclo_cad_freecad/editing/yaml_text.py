"""Changes stored YAML for a form. What the form has not changed stays as it was typed, and so does every comment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

import yaml

from cyclo_cad import yamlio
from cyclo_cad.errors import InputError

Content: TypeAlias = dict[str, Any]  # of texts, lists and further such mappings

_ONE_LINE = 10_000


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def content_of(lines: Sequence[str], name: str) -> Content:
    """`name` stands for the lines in messages."""
    if all(line.strip()[:1] in ("", "#") for line in lines):
        return {}
    return {key: node.plain() for key, node in yamlio.parse("\n".join(lines), name).mapping().items()}


def rewritten(lines: Sequence[str], wanted: Content) -> list[str]:
    """Return lines that hold `wanted`. The given ones must be readable."""
    old, text = content_of(lines, ""), "\n".join(lines).replace("\u00a0", " ").replace("\u202f", " ")
    if old == wanted:
        return list(lines)
    comments = dict(_comments(text))
    with suppress(InputError, yaml.YAMLError, KeyError):
        if (root := yaml.compose(text, yaml.BaseLoader)) and _is_block(root):
            for edit in reversed(list(_edits(text, comments, root, old, wanted))):
                text = text[: edit.start] + edit.text + text[edit.end :]
            if content_of(edited := text.splitlines(), "") == wanted:
                return edited
    return [*comments.values(), *_block(wanted)]  # it is in braces, or has anchors


def set_aside(lines: Sequence[str]) -> list[str]:
    """Return them as comments, which count for nothing and can still be read."""
    return [f"# {line}" if line.strip()[:1] not in ("", "#") else line for line in lines]


def with_entry_set_aside(lines: Sequence[str], key: str) -> list[str]:
    content = content_of(lines, "")
    entry = {key: content.pop(key)}
    return [*rewritten(lines, content), *set_aside(_block(entry))]


def _edits(text: str, comments: dict[int, str], node: yaml.Node, old: Content, new: Content) -> Iterator[_Edit]:
    """Yield, in the text's order, what turns one mapping without braces into the new one."""
    indent = " " * node.value[0][0].start_mark.column
    for key, value in node.value:
        name, start, end = key.value, key.start_mark.index - len(indent), _end(value)
        within = [comment for at, comment in comments.items() if start <= at < end]
        if name not in new:
            line_end = _line_end(text, end)
            kept = [*within, *filter(None, [text[end:line_end].strip()])]
            yield _Edit(start, line_end + 1, "".join(f"{indent}{line}\n" for line in kept))
        elif new[name] != old[name]:
            if _is_block(value) and isinstance(new[name], dict) and new[name]:
                yield from _edits(text, comments, value, old[name], new[name])
            else:
                yield _Edit(start, end, "\n".join(indent + line for line in (*within, *_block({name: new[name]}))))
    if added := {name: value for name, value in new.items() if name not in old}:
        at = _line_end(text, _end(node))
        lines = "".join(f"{indent}{line}\n" for line in _block(added))
        yield _Edit(at + 1, at + 1, lines if at < len(text) else f"\n{lines}")


def _is_block(node: yaml.Node) -> bool:
    return isinstance(node, yaml.MappingNode) and not node.flow_style


def _end(node: yaml.Node) -> int:
    """A block's own mark lies beyond the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        return _end(node.value[-1][1] if _is_block(node) else node.value[-1])
    assert node.end_mark
    return node.end_mark.index


def _line_end(text: str, index: int) -> int:
    return end if (end := text.find("\n", index)) >= 0 else len(text)


def _comments(text: str) -> Iterator[tuple[int, str]]:
    """Yield each with where it starts. Only the scanner knows whether a # is part of a text."""
    tokens: Iterator[Any] = yaml.scan(text.replace("\t", " "), yaml.BaseLoader)
    scalars = [range(at.start_mark.index, at.end_mark.index) for at in tokens if at.id == "<scalar>"]
    index = text.find("#")
    while index >= 0:
        end = index + 1
        if not any(index in scalar for scalar in scalars):
            end = _line_end(text, index)
            yield index, text[index:end]
        index = text.find("#", end)


def _block(content: Content) -> list[str]:
    return yaml.safe_dump(content, allow_unicode=True, sort_keys=False, width=_ONE_LINE).splitlines() if content else []
