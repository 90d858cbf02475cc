"""Prints a command's short form on a terminal, as much of it as fits, and its full form anywhere else."""

import math
import shutil
import sys
from collections import Counter
from collections.abc import Sequence
from typing import Literal, get_args

from cyclo_cad.blocks import ALWAYS, CUT, NEVER, SPACING, Block, Entry
from cyclo_cad.terminal import bullet, cell_count, table, wrapped

Spacing = Literal["all", "tables", "none"]  # where blank lines go, the most first


def print_answer(full: str, short: Sequence[Block], wants_full: bool, below: Sequence[str] = ()) -> None:
    """Room is left for the lines `below`, which the caller prints next."""
    if wants_full or not sys.stdout.isatty():
        print(full)
    else:
        width, height = shutil.get_terminal_size()
        print(fitted(short, width, height - sum(lines_in(line, width) for line in below)))


def fitted(blocks: Sequence[Block], width: int, height: int) -> str:
    """Return as much as leaves a line for the prompt, with a last sentence that names the rest."""
    blocks = [block for block in blocks if block["entries"]]
    reached = [ALWAYS] * len(blocks)  # the last turn that each block has had

    def fits(turns: Sequence[int], spacing: Spacing) -> bool:
        return lines_in(_page(blocks, turns, spacing, width), width) < height

    spacing: Spacing = "none"
    if not fits(reached, spacing):
        verdicts = [_text(block, ALWAYS, spacing, width) for block in blocks if block["kind"] == "verdict"]
        return "\n".join([_page(blocks, reached, "tables", width), *verdicts])  # again, where they stay in view
    growing = set(range(len(blocks)))
    turns = {(one["turn"], number) for number, block in enumerate(blocks) for one in block["entries"]}
    for turn, number in sorted({*turns, (SPACING, -1)}):
        if turn == SPACING:
            spacing = next(option for option in get_args(Spacing) if fits(reached, option))
        elif ALWAYS < turn < NEVER and number in growing:
            tried = [*reached[:number], turn, *reached[number + 1 :]]
            if fits(tried, spacing):
                reached = tried
            else:
                growing.remove(number)
    return _page(blocks, reached, spacing, width)


def lines_in(text: str, width: int) -> int:
    """Count those too that the terminal wraps."""
    return sum(max(1, math.ceil(cell_count(line) / width)) for line in text.split("\n"))


def _page(blocks: Sequence[Block], reached: Sequence[int], spacing: Spacing, width: int) -> str:
    texts = [(block["kind"], _text(block, turn, spacing, width)) for block, turn in zip(blocks, reached, strict=True)]
    if names := _not_shown(blocks, reached, width):
        texts.append(("text", wrapped(f"Not shown: {', '.join(names)}. Add --full to see all.", width)))
    lines, before = list[str](), ""
    for kind, text in texts:
        if text:
            is_apart = spacing == "all" or (spacing == "tables" and (before == "table" or kind in ("table", "verdict")))
            lines += ["", text] if lines and is_apart else [text]
            before = kind
    return "\n".join(lines)


def _shown(block: Block, turn: int) -> list[Entry]:
    return [one for one in block["entries"] if one["turn"] <= turn or one["start"]]


def _text(block: Block, turn: int, spacing: Spacing, width: int) -> str:
    if not (shown := _shown(block, turn)):
        return ""
    title = block["heading"] if block["heading"].endswith(".") else f"{block['heading']}:"
    heading = [wrapped(title, width)] if block["heading"] else []
    if block["kind"] == "table":
        return "\n".join([*heading, _table(block, shown, _columns(block, shown, width), width)])
    texts = [one["cells"][0] if one["turn"] <= turn else f"{one['start']} {CUT}" for one in shown]
    if block["kind"] != "list":
        return "\n".join(wrapped(text, width) for text in texts)
    if len(texts) == 1 and spacing != "all" and title.endswith(":"):
        return wrapped(f"{title} {texts[0]}", width, "    ")
    return "\n".join([*heading, *(bullet(text, width) for text in texts)])


def _table(block: Block, shown: Sequence[Entry], columns: Sequence[int], width: int | None) -> str:
    rows = [[cells[at] for at in columns] for cells in (block["columns"], *(one["cells"] for one in shown))]
    return table(rows, [place for place, at in enumerate(columns) if at in block["right"]], width=width)


def _filled_columns(block: Block, shown: Sequence[Entry]) -> list[int]:
    return [at for at in range(len(block["columns"])) if any(one["cells"][at] for one in shown)]


def _columns(block: Block, shown: Sequence[Entry], width: int) -> list[int]:
    columns = _filled_columns(block, shown)
    for spare in block["spare"]:
        if spare in columns and lines_in(_table(block, shown, columns, None), width) > len(shown) + 1:
            columns.remove(spare)
    return columns


def _not_shown(blocks: Sequence[Block], reached: Sequence[int], width: int) -> list[str]:
    total, hidden, columns, is_cut = Counter[str](), Counter[str](), list[str](), False
    for block, turn in zip(blocks, reached, strict=True):
        shown = _shown(block, turn)
        total[block["name"]] += len(block["entries"])
        hidden[block["name"]] += len(block["entries"]) - len(shown)
        is_cut |= any(one["turn"] > turn for one in shown)
        if block["spare"] and shown:
            kept = _columns(block, shown, width)
            columns += [block["columns"][at] for at in _filled_columns(block, shown) if at not in kept]
    names = [
        name if count == total[name] else f"{count} of {total[name]} {name}" for name, count in hidden.items() if count
    ]
    names += [f"column '{column}'" for column in dict.fromkeys(columns)]
    return [*names, f"text at {CUT}"] if is_cut else names
