"""From a type code or a part number, as typed, to the gearbox it names."""

import re
import unicodedata
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import DEFAULT_EDITION, Edition, Frame, Gearbox, editions, find_edition, series_frames
from cyclo_cad.errors import InputError, quoted

_MAX_LENGTH = 80
_CYCLO_6000 = re.compile(r"C[A-Z]{2}|6[0-9]{2}")  # no Fine Cyclo code starts so, nor its size alone
# What follows the ratio in a part number. An adapter's code starts with a letter, so it needs no dash to stand apart.
_OPTIONS = re.compile(r"(?:(?<=[0-9])(?P<adapter>[A-Z][0-9]{2}[A-Z]))?(?P<keep_out>KEEPOUT)?\Z")


class PartNumber(NamedTuple):
    """What a model's name says, such as F4CF-DA35-119-N60G-keep-out."""

    gearbox: Gearbox
    adapter: str | None  # as typed: only the models know which adapters a frame has
    keep_out: bool


def find_gearbox(designation: str, edition: str | None = None) -> Gearbox:
    """Return the gearbox, whatever the letter case, spaces and dashes.

    Without `edition`, the default edition answers; a frame that it lacks comes from the first edition that has it.
    A part number's adapter is passed over. For what a user has typed, call the models' `find_part`, which checks it.
    """
    return read_part_number(designation, edition).gearbox


def read_part_number(designation: str, edition: str | None = None) -> PartNumber:
    code, adapter, keep_out = split_part_number(designation)
    gearbox = _gearbox(code, designation, edition)
    if adapter and _CYCLO_6000.match(code):
        raise InputError(f"{quoted(designation)}: a Cyclo 6000 has no adapter; leave out {adapter}.")
    return PartNumber(gearbox, adapter, keep_out)


def split_part_number(designation: str) -> tuple[str, str | None, bool]:
    """Return the squeezed type code, the adapter's code, and whether it names a keep-out."""
    code = squeezed(designation[:_MAX_LENGTH])
    options = next(_OPTIONS.finditer(code))
    return code[: options.start()], options["adapter"], bool(options["keep_out"])


def _gearbox(code: str, designation: str, edition: str | None) -> Gearbox:
    searched = [find_edition(edition)] if edition else list(editions().values())
    if _CYCLO_6000.match(code):
        from cyclo_cad.catalogue.type_code import read_type_code

        return read_type_code(code, designation, searched)
    for candidate in searched:
        if frame := _frame_of(code, candidate):
            return _at_ratio(frame, code, designation)
    raise InputError(f"there is no gearbox {quoted(designation)}. {_nearest(code, searched)}")


def squeezed(designation: str) -> str:
    """Return the letters, digits and decimal point of a type code."""
    text = unicodedata.normalize("NFKC", designation).upper().replace(",", ".")
    return re.sub(r"[\s_\-\u00ad\u200b\u2010-\u2015\u2212\u30fc]", "", text)


def _frame_of(code: str, edition: Edition) -> Frame | None:
    # A series' name stands in its type codes, so most files need not be read.
    likely_first = sorted(edition.series, key=lambda name: (not re.search(rf"{name}\d", code), -len(name)))
    for series in likely_first:
        fitting = [frame for frame in series_frames(edition, series) if code.startswith(squeezed(frame.name))]
        if fitting:
            return max(fitting, key=lambda frame: len(frame.name))
    return None


def _at_ratio(frame: Frame, code: str, typed: str) -> Gearbox:
    ratio = code.removeprefix(squeezed(frame.name))
    for gearbox in frame.gearboxes:
        if re.fullmatch(r"[0-9]+(\.[0-9]+)?", ratio) and float(ratio) in (gearbox.ratio, gearbox.exact_ratio):
            return gearbox
    cause = f"{frame.name} has no ratio {quoted(ratio)}" if ratio else "the ratio is missing"
    choices = ", ".join(gearbox.designation for gearbox in frame.gearboxes)
    raise InputError(f"{quoted(typed)}: {cause} in {frame.edition.cite}. Choose from {choices}.")


def _nearest(code: str, searched: list[Edition]) -> str:
    import difflib

    for other in editions().values():
        if other not in searched and (frame := _frame_of(code, other)):
            return f"{frame.name} is in the edition {other.id}, not in {searched[0].id}."
    edition = searched[0] if len(searched) == 1 else find_edition(DEFAULT_EDITION)
    known = {
        squeezed(gearbox.designation): gearbox.designation
        for series in edition.series
        for frame in series_frames(edition, series)
        for gearbox in frame.gearboxes
    }
    nearest = difflib.get_close_matches(code, known, n=3, cutoff=0)
    return f"Nearest: {', '.join(known[name] for name in nearest)}. 'cyclo-cad list' shows all."
