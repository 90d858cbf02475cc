"""The moves of all axes while they are edited together. The document is not touched until they are stored."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import count

from cyclo_cad.cases.moves import in_a_slides_words
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.timeline.lengths import cycle_of, shortfalls
from cyclo_cad.machine.timeline.playback import Timeline
from cyclo_cad.machine.timeline.tracks import Moves, Track, with_moves
from cyclo_cad.mechanics.profiles import MAX_MOVES, Move
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.editing.move_lists import MoveList, Row, move_lists
from cyclo_cad_freecad.objects.motion import MOVE_TITLES, MOVES, MoveRow
from cyclo_cad_freecad.objects.move_references import FIGURE, expressions_on, is_about, require_same_moves
from cyclo_cad_freecad.reading.evaluation import Evaluation

_LONGEST_CHAIN = 20  # of expressions that name one another
_FIRST_TRAVEL = 45.0  # of a new move, in degrees or millimetres
_NOT_HERE = {
    "typed": "Its typed cycle gives no angles, so it is not played either. Edit it under Duty Cycle.",
    "recording": "Its angles come from a file. Edit that, or choose another under Motion.",
    "simulation": "A simulation moves it. Edit that in the Assembly workbench, or set it to Ignore under Motion.",
}


class Draft:
    """Each change is made whole, or refused with an InputError."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.machine, self.lists = evaluation.machine, move_lists(evaluation.scene)
        self._kept = {name for name, at in self.lists.items() if at.stored or at.fault}
        self.timeline = Timeline(self.machine, self._kept)
        self._editable = {track.name for track in self.timeline.tracks if self._is_stored_as_moves(track)}

    @property
    def changed(self) -> list[MoveList]:
        return [at for at in dict.fromkeys(self.lists.values()) if at.is_changed]

    def track(self, name: str) -> Track | None:
        return next((track for track in self.timeline.tracks if track.name == name), None)

    def why_locked(self, track: Track) -> str:
        """Return "" if its moves can be edited here."""
        if track.name in self.lists and (fault := self.lists[track.name].fault):
            return f"{fault} Put that right under Motion."
        if track.origin == "another axis":
            return f"It moves with {quoted(track.leader)}. Edit that row."
        if track.origin in _NOT_HERE:
            return _NOT_HERE[track.origin]
        return "" if track.name in self._editable else "Only a revolute or a slider joint can have moves."

    def figures(self, name: str, number: int) -> MoveRow:
        return self.lists[name].rows[number].figures

    def edit(self, name: str, number: int, figures: MoveRow) -> None:
        rows = self.lists[name].rows
        self._change(name, (*rows[:number], rows[number]._replace(figures=figures), *rows[number + 1 :]))

    def stretch(self, name: str, number: int, is_dwell: bool, duration_s: float) -> None:
        figures = self.figures(name, number)
        if isinstance(expression := figures.dwell_s if is_dwell else figures.time_s, str):
            raise InputError(f"The expression {quoted(expression)} gives this time. Change or replace it in its field.")
        stretched = figures._replace(dwell_s=duration_s) if is_dwell else figures._replace(time_s=duration_s)
        self.edit(name, number, stretched)

    def add_move(self, name: str, number: int) -> None:
        """It leads back to the start, unless the axis gets there already."""
        back = -math.fsum(move.angle_deg for move in self._moves(self.lists[name]).moves)
        self._insert(name, number, MoveRow(self._free_name(name, "Move"), round(back, 9) or _FIRST_TRAVEL, 1.0))

    def add_dwell(self, name: str, number: int) -> None:
        """An axis that has nothing else stands still for the whole cycle."""
        track = self.track(name)
        whole_s = round(cycle_of(self.timeline, track), 9) if track and not track.blocks else 0.0
        self._insert(name, number, MoveRow(self._free_name(name, "Wait"), dwell_s=whole_s or 1.0))

    def remove(self, name: str, number: int, only_dwell: bool) -> None:
        rows, figures = self.lists[name].rows, self.figures(name, number)
        if only_dwell and figures.time_s:
            self.edit(name, number, figures._replace(dwell_s=0.0, holding_torque_nm=0.0))
        else:
            self._require_free_to_shift(self.lists[name], number, rows[number])
            self._change(name, (*rows[:number], *rows[number + 1 :]))

    def even(self) -> list[str]:
        """Lengthen the last dwell of each axis that is too short, and say what was done."""
        said, done = [], set[MoveList]()
        for name in [at.track.name for at in shortfalls(self.timeline) if not self.why_locked(at.track)]:
            # An expression or a shared motion may have carried an earlier change over to this one.
            short = next((at for at in shortfalls(self.timeline) if at.track.name == name), None)
            if short and self.lists[name] not in done:
                done.add(self.lists[name])
                last = self.figures(name, number := len(self.lists[name].rows) - 1)
                self.edit(name, number, last._replace(dwell_s=_longer(last.dwell_s, short.missing_s)))
                said.append(short.evened_text)
        return said

    def take_over(self, earlier: Draft) -> list[str]:
        """Go on with the edits of a draft from before the document changed. Return the labels whose edits are lost."""
        lost = []
        for track in earlier.timeline.tracks:
            if (old := earlier.lists.get(track.name)) and old.is_changed:
                if track.name in self._editable and self.lists[track.name].stored == old.stored:
                    self.lists[track.name].rows = old.rows
                else:
                    lost.append(track.label)
        try:
            self._follow()
        except InputError:
            lost += [at.label for at in self.timeline.tracks if self.lists.get(at.name) in self.changed]
            for at in self.changed:
                at.rows = at.stored
        return lost

    def store(self) -> list[DocumentObject]:
        """Write to the document, whose transaction the caller holds. Return the objects."""
        stored = {at: at.store() for at in self.changed}
        for at, obj in stored.items():
            at.check(obj)
        return list(stored.values())

    def _is_stored_as_moves(self, track: Track) -> bool:
        return track.name in self.lists and not self.lists[track.name].fault and track.origin not in _NOT_HERE

    def _free_name(self, name: str, noun: str) -> str:
        taken = {row.figures.name for row in self.lists[name].rows}
        return next(free for number in count(len(taken) + 1) if (free := f"{noun} {number}") not in taken)

    def _insert(self, name: str, number: int, figures: MoveRow) -> None:
        rows = self.lists[name].rows
        if number < len(rows):
            self._require_free_to_shift(self.lists[name], number)
        self._change(name, (*rows[:number], Row(figures), *rows[number:]))

    def _change(self, name: str, rows: tuple[Row, ...]) -> None:
        names = [row.figures.name for row in rows]
        if len(rows) > MAX_MOVES:
            raise InputError(f"An axis takes at most {MAX_MOVES} moves.")
        if not all(names) or len(set(names)) < len(names):
            raise InputError("Loads find a move by its name, so each needs one of its own.")
        before, self.lists[name].rows = self.lists[name].rows, rows
        try:
            self._follow()
        except InputError:
            self.lists[name].rows = before
            raise

    def _follow(self) -> None:
        """One that is not changed may name a figure of one that is."""
        typed = {name: self._moves(self.lists[name]) for name in self._editable}
        self.timeline = Timeline(with_moves(self.machine, typed), self._kept)

    def _moves(self, of: MoveList) -> Moves:
        names = tuple(row.figures.name for row in of.rows)
        return Moves(tuple(self._move(of, row.figures) for row in of.rows), names, of.start_deg)

    def _move(self, of: MoveList, figures: MoveRow) -> Move:
        columns = (column for column in of.table.columns if not of.table.is_text(column))
        angle, time, dwell, ramp, process, holding = (self._figure(of, figures, column) for column in columns)
        try:
            return Move(angle, time, dwell, ramp or None, figures.profile, process, holding)
        except InputError as error:
            cause = str(error) if of.table is MOVES else in_a_slides_words(str(error))
            raise InputError(f"In {quoted(figures.name)}, {cause}.") from None

    def _figure(self, of: MoveList, figures: MoveRow, column: str, depth: int = 0) -> float:
        """An expression that names another move gets that one's figure as it is edited, not as it is stored."""
        entry = figures[list(of.table.columns).index(column)]
        if not isinstance(entry, str):
            return entry
        place = f"{MOVE_TITLES[column]} of {quoted(figures.name)}"

        def as_edited(found: re.Match[str]) -> str:
            other = next((at for at in self.lists.values() if is_about(found, of.holder, at.holder)), None)
            if other is None or other.fault or found["column"] not in other.table.columns:
                return found[0]
            if depth > _LONGEST_CHAIN:
                raise InputError(f"{place}: the expression depends on itself.")
            if not 1 <= int(found["number"]) <= len(other.rows):
                raise InputError(f"{place}: there is no move {found['number']}.")
            value = self._figure(other, other.rows[int(found["number"]) - 1].figures, found["column"], depth + 1)
            return f"({value!r} {_measure(other, found['column']).unit})"

        return quantities.evaluated(of.holder, place, FIGURE.sub(as_edited, entry), _measure(of, column))

    def _require_free_to_shift(self, of: MoveList, first: int, leaving: Row | None = None) -> None:
        for holder, text in self._expressions(of, leaving):
            require_same_moves(holder, text, of.holder, range(1, first + 1))

    def _expressions(self, of: MoveList, leaving: Row | None) -> Iterator[tuple[DocumentObject, str]]:
        drafted = [at for at in self.lists.values() if not at.fault]
        for at in drafted:
            for row in (row for row in at.rows if row is not leaving):
                entries = zip(at.table.columns, row.figures, strict=True)
                figures = (entry for column, entry in entries if not at.table.is_text(column))
                yield from ((at.holder, entry) for entry in figures if isinstance(entry, str))
        for holder, text, is_of_move in expressions_on(of.holder):
            if not (is_of_move and any(at.obj is holder for at in drafted)):
                yield holder, text


def _measure(of: MoveList, column: str) -> quantities.Measure:
    return quantities.MEASURES[of.table.columns[column][0]]


def _longer(dwell: float | str, by_s: float) -> float | str:
    """An expression stays, and is added to."""
    return f"({dwell}) + {by_s!r} s" if isinstance(dwell, str) else round(dwell + by_s, 9)
