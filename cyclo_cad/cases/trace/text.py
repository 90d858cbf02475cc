"""A file's bytes as the text of a table."""

import re
from contextlib import suppress
from typing import NamedTuple

from cyclo_cad import files
from cyclo_cad.errors import InputError

MAX_LINES = 12_000_000
MAX_LINE_LENGTH = 100_000

_TELLING_BYTES = 100_000
# Two characters in a row that Windows-1252 would read as punctuation, or a word in half-width kana.
_JAPANESE = re.compile(rb"(?:[\x81-\x9f][\x40-\xfc]){2}|[\xa6-\xdf]{3}")
_FULL_WIDTH = re.compile(r"[！＃-＋－-：＜-｛｝\u3000]+")  # but for those that would become separators or quotes
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}


class Sheet(NamedTuple):
    """A workbook's sheet, with a line for each row, or a whole text file."""

    text: str
    title: str = ""
    is_hidden: bool = False
    hidden_lines: tuple[int, ...] = ()


def decoded(data: bytes, name: str) -> str:
    if data.isascii() or b"\0" in data:
        return files.decode(data, name)
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8-sig")
    is_japanese = _JAPANESE.search(data[:_TELLING_BYTES] + data[-_TELLING_BYTES:])
    for encoding in ("cp932", "cp1252") if is_japanese else ("cp1252", "cp932"):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return files.decode(data, name)


def tidied(text: str, name: str) -> str:
    """Return the text with plain line ends, digits and brackets, if it is within the limits."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > MAX_LINES and text.count("\n") > MAX_LINES:
        raise InputError(f"{name}: the file has more than the limit of {MAX_LINES} lines")
    start = 0
    while len(text) - start > MAX_LINE_LENGTH:
        end = text.rfind("\n", start, start + MAX_LINE_LENGTH + 1)
        if end < 0:
            line = text.count("\n", 0, start) + 1
            raise InputError(f"{name}, line {line}: this line is over the limit of {MAX_LINE_LENGTH} characters")
        start = end + 1
    if not text.isascii():
        text = _FULL_WIDTH.sub(lambda match: match[0].translate(_NARROW), text)
    return text.rstrip("\x1a").lstrip("\ufeff")
