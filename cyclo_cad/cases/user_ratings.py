"""Catalogue figures that a case brings along, each tied to the gearbox for which it was looked up."""

from collections.abc import Iterable

from cyclo_cad.cases import keys
from cyclo_cad.cases.load_case import UserRatings
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.yamlio import Node

MAX_ENTRIES = 2000
MAX_SOURCE_LENGTH = 200


def read_ratings(node: Node) -> tuple[UserRatings, ...]:
    if len(node.one_or_more()) > MAX_ENTRIES:
        raise node.error(f"this has more than the limit of {MAX_ENTRIES} entries")
    found: dict[tuple[str, float], UserRatings] = {}
    for entry in node.one_or_more():
        ratings = _entry(entry)
        if found.setdefault((ratings.gearbox, ratings.input_speed_rpm), ratings) is not ratings:
            raise entry.error(
                f"{ratings.gearbox} at {ratings.input_speed_rpm:g} rpm is given twice; put its figures into one entry"
            )
    return tuple(found.values())


def write_ratings(ratings: Iterable[UserRatings]) -> list[dict[str, str | float]]:
    return [
        {"gearbox": entry.gearbox, **keys.write_values(entry, keys.RATINGS)}
        | ({"source": entry.source} if entry.source else {})
        for entry in ratings
    ]


def _entry(node: Node) -> UserRatings:
    entries = node.mapping(("gearbox", *keys.RATINGS, "source"), required=("gearbox", "input_speed"))
    typed = entries["gearbox"].text()
    try:
        gearbox = find_gearbox(typed)
    except InputError as error:
        raise entries["gearbox"].error(str(error)) from None
    if gearbox.facts.number("rated_torque_nm"):
        raise entries["gearbox"].error(f"the ratings of {gearbox.designation} are printed, and cannot be replaced")
    if "radial_load" in entries and gearbox.facts.text("bearing_option"):
        cause = f"the radial load of {gearbox.designation} is printed; this key is for the standard bearings"
        raise entries["radial_load"].error(cause)
    source = " ".join(entries["source"].text().split()) if "source" in entries else ""
    if len(source) > MAX_SOURCE_LENGTH:
        raise entries["source"].error(f"this is longer than the limit of {MAX_SOURCE_LENGTH} characters")
    bare = gearbox.frame.at_ratio(gearbox.ratio).designation
    return UserRatings(bare, source=source, **keys.read_values(entries, keys.RATINGS))
