"""Shows long work on one line of a terminal. A pipe or a log gets nothing."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from cyclo_cad.progress import Step, reported_to
from cyclo_cad.terminal import printable

_REDRAWN_S = 0.1


@contextmanager
def showing_progress() -> Iterator[None]:
    shown, drawn_at = "", 0.0

    def draw(text: str) -> None:
        nonlocal shown
        print(f"\r{text.ljust(len(shown))}\r", end="", file=sys.stderr, flush=True)
        shown = text

    def listen(step: Step | None) -> None:
        nonlocal drawn_at
        if step and time.monotonic() - drawn_at > _REDRAWN_S:
            drawn_at = time.monotonic()
            text = printable(f"{step.title}: {step.done + 1} of {step.total}")
            draw(text[: shutil.get_terminal_size().columns - 1])

    try:
        with reported_to(listen if sys.stderr.isatty() else None):
            yield
    finally:
        if shown:
            draw("")
