"""Hides a YAML text's aliases of scalars from ruamel.yaml, which moves their comments and doubles the anchor's."""

from collections.abc import Callable
from typing import NamedTuple

import yaml


class Alias(NamedTuple):
    anchor: str
    scalar: str


def hidden(text: str, is_exempt: Callable[[str], bool]) -> tuple[str, dict[str, Alias]]:
    """Return the text with a plain word for each such alias, and what the words stand for."""
    scalars: dict[str, str | None] = {}
    pieces, aliases, done = list[str](), dict[str, Alias](), 0
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.AliasEvent):
            if event.anchor and (scalar := scalars.get(event.anchor)) and not is_exempt(scalar):
                assert event.start_mark and event.end_mark
                word = f"cyclo-alias-{len(aliases)}-"
                aliases[word] = Alias(event.anchor, scalar)
                pieces += [text[done : event.start_mark.index], word]
                done = event.end_mark.index
        elif isinstance(event, yaml.NodeEvent) and event.anchor:
            scalars[event.anchor] = event.value if isinstance(event, yaml.ScalarEvent) else None
    return "".join([*pieces, text[done:]]), aliases


def restored(text: str, aliases: dict[str, Alias]) -> str:
    """An alias whose anchor has gone, with a value that was replaced, is spelt out."""
    events = yaml.parse(text, yaml.SafeLoader)
    anchored = {Alias(at.anchor, at.value) for at in events if isinstance(at, yaml.ScalarEvent) and at.anchor}
    for word, alias in aliases.items():
        spelt = yaml.safe_dump([alias.scalar], default_flow_style=True, allow_unicode=True, width=10_000)[1:-2]
        text = text.replace(word, f"*{alias.anchor}" if alias in anchored else spelt)
    return text
