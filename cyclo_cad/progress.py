"""Long work says here that it is still going on. A caller that listens can show that, do other things, or stop it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import Context, ContextVar
from typing import NamedTuple, TypeVar

_Item = TypeVar("_Item")


class Stopped(BaseException):
    """Raised by a listener. It is no Exception, so that no handler of faults takes it for one."""


class Step(NamedTuple):
    title: str
    done: int
    total: int


Listener = Callable[[Step | None], None]  # None: the last step goes on

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reported_to(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def pulse(step: Step | None = None) -> None:
    """Call this every few milliseconds, at a point where the work may be abandoned."""
    if listener := _listener.get():
        Context().run(listener, step)  # what it does meanwhile is no part of this work


@contextmanager
def as_one_step(step: Step) -> Iterator[None]:
    """Show this step in place of those within the block, which come round again and again."""
    pulse(step)
    outer = _listener.get()
    with reported_to(outer and (lambda _: outer(None))):
        yield


def each(items: Collection[_Item], title: str = "") -> Iterator[_Item]:
    """Yield the items, with a pulse before each. With a title, they are the steps that are shown."""
    for done, item in enumerate(items):
        pulse(Step(title, done, len(items)) if title else None)
        yield item
