"""Counts the work that an edit causes."""

from contextlib import contextmanager
from dataclasses import dataclass
from unittest import mock

from cyclo_cad.machine import result
from cyclo_cad_freecad.reading import evaluation, solids


@dataclass
class Work:
    evaluations: int = 0  # that were begun
    weighings: int = 0
    mechanisms: int = 0  # that were solved


@contextmanager
def counted():
    work = Work()

    def counting(module, function, counter):
        original = getattr(module, function)

        def count(*arguments):
            setattr(work, counter, getattr(work, counter) + 1)
            return original(*arguments)

        return mock.patch.object(module, function, count)

    with (
        counting(evaluation, "read_scene", "evaluations"),
        counting(solids, "measure", "weighings"),
        counting(result, "loads_of", "mechanisms"),
    ):
        yield work
