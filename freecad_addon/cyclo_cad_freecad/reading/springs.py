"""Turns a spring object into the machine's, once for each place where its two parts appear together."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Spring
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.instances import Pick, Place, Tree, as_drawn
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.objects.spring import ENDS, PULLING, ends_mm
from cyclo_cad_freecad.reading.motions import error_in, size_of
from cyclo_cad_freecad.reading.references import one_element

_SHORTEST_MM = 0.1
_ROUNDING_N = 1e-3
_MOST_STRETCH = 5.0  # no spring's length changes by more than this factor


@dataclass(frozen=True, eq=False)
class PlacedSpring:
    object: DocumentObject
    picks: tuple[Pick, Pick]
    spring: Spring


def springs_of(tree: Tree, place: Callable[[Pick, str], str], faults: list[str]) -> list[PlacedSpring]:
    """`place` gives the machine's name of a pick, and takes the spring's label for what it has to say."""
    found = []
    for obj in (obj for document in tree.documents for obj in objects_of(document, "Spring")):
        try:
            found += place_spring(obj, tree, place, faults)
        except InputError as error:
            faults.append(explained(str(error), Cause.UNUSABLE, obj.FullName))
    return found


def action_text(placed: PlacedSpring) -> str:
    way = "pulls" if placed.object.Kind in PULLING else "pushes"
    return f"{way} with {format_number(round(abs(placed.spring.force_n), 2))} N"


def _by_element(pick: Pick, label: str) -> str:
    """Enough to tell two parts apart where there is no machine. A gearbox has two sides."""
    return pick.instance.key + (pick.element if kind_of(pick.instance.source) == "Gearbox" else "")


def place_spring(
    obj: DocumentObject, tree: Tree, place: Callable[[Pick, str], str] = _by_element, faults: list[str] | None = None
) -> list[PlacedSpring]:
    """With `faults`, a length that is only suspect goes there, and the spring acts as it is typed."""
    force_n, rate, at_mm = (size_of(obj, name) for name in ("Force", "Rate", "AtLength"))
    if not (force_n or rate):
        raise error_in(obj, "it has neither a Force nor a Rate")
    file = "" if obj.Document is tree.document else f"{obj.Document.Name}#"
    sense, found = 1 if obj.Kind in PULLING else -1, []
    try:
        places = [(at, ends_mm(obj, at.picks)) for at in places_of(obj, tree)]
    except InputError as error:
        raise InputError(f"The spring {quoted(obj.Label)} cannot be placed: {str(error).rstrip('.')}.") from None
    for (scope, (first, second)), points in places:
        if (length_mm := math.dist(*points)) < _SHORTEST_MM:
            raise error_in(obj, "its ends are one point, so it has no direction")
        if sense * (pull_n := sense * force_n + rate * (length_mm - at_mm)) < -_ROUNDING_N:
            free = format_number(at_mm - sense * force_n / rate)
            raise error_in(
                obj,
                f"as drawn it is {format_number(length_mm)} mm long and its free length is {free} mm, so it cannot "
                f"{'pull' if sense > 0 else 'push'} as a {obj.Kind.lower()} does. Correct its Kind or its figures",
            )
        pull_n = sense * max(sense * pull_n, _ROUNDING_N)  # at its free length, the sign still tells its kind
        label = obj.Label if len(places) == 1 else f"{scope.label} / {obj.Label}"
        parts = place(first, label), place(second, label)
        if parts[0] == parts[1]:
            raise error_in(obj, f"both its ends are on {quoted(first.instance.label)}")
        is_ideal = not (at_mm or force_n)  # a balancer without a free length
        if rate and not is_ideal and not length_mm / _MOST_STRETCH <= at_mm <= length_mm * _MOST_STRETCH:
            doubt = error_in(
                obj,
                f"its AtLength is {format_number(at_mm)} mm, but as drawn it is {format_number(length_mm)} mm long. "
                "Check the unit, or give its Force at a length that it really has",
            )
            if faults is None:
                raise doubt
            if str(doubt) not in faults:
                faults.append(str(doubt))
        spring = Spring(f"{scope.key}{file}{obj.Name}", label, parts, points / 1000, pull_n, 1000 * rate)
        found.append(PlacedSpring(obj, (first, second), spring))
    return found


def places_of(obj: DocumentObject, tree: Tree) -> list[Place]:
    """Return none if it is in another document, and what is linked from there has nothing to do with it."""
    ends = [one_element(obj, name, f"{name} end") for name in ENDS]
    places = tree.locate(*ends)
    if not places and all(tree.showing(as_drawn(end)[0]) or tree.locate(end) for end in ends):
        raise InputError(
            f"its parts are linked one by one from {quoted(obj.Document.Label)}. Link a container that holds both"
        )
    return places
