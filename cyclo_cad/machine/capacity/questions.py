"""The questions for the maker that stand at every payload or speed, and the machine as if they were agreed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cyclo_cad.checks.agreements import ASKABLE
from cyclo_cad.machine.capacity.figures import Question
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.result import MachineResult

Questions = dict[tuple[int, str], Question]  # by the index of the axis, and the check's id


def questions_in(result: MachineResult) -> Questions:
    return {
        (index, check.id): Question(axis.label, check.id, check.title, check.note, max(check.utilisation or 0.0, 1.0))
        for index, axis in enumerate(result.axes)
        for check in axis.result.checks
        if check.status == "consult" and check.id in ASKABLE
    }


def standing(stated: MachineResult, searches: Iterable[Sequence[MachineResult]]) -> Questions:
    """Take the trials of each search in which none passed. Return the fewest questions that could change that.

    Those of the machine as stated are asked anyway. One that is over its limit counts only if no trial is rid of it,
    and only as far as the machine as stated is over.
    """
    own, found = questions_in(stated), Questions()
    for results in searches:
        asked = [questions_in(result) for result in results if _has_only_questions(result)]
        asked = [at for at in asked if all(key in own or one.most_utilisation == 1 for key, one in at.items())]
        found |= min(asked, key=lambda at: (len(at), sum(one.most_utilisation for one in at.values())), default={})
    found |= {key: one for key, one in own.items() if found and (key in found or one.most_utilisation == 1)}
    return dict(sorted(found.items()))


def agreed_to(machine: Machine, questions: Questions) -> Machine:
    drives = []
    for index, drive in enumerate(machine.drives):
        agreed = tuple((one.check, one.most_utilisation) for (at, _), one in questions.items() if at == index)
        drives.append(replace(drive, case=replace(drive.case, agreed=agreed)))
    return replace(machine, drives=tuple(drives))


def _has_only_questions(result: MachineResult) -> bool:
    unsettled = (at for axis in result.axes for at in axis.result.checks if at.status not in ("pass", "not_requested"))
    return not result.problems and all(check.status == "consult" and check.id in ASKABLE for check in unsettled)
