"""The axes, masses and loads as they are drawn: the inputs from which each load state is computed."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from cyclo_cad.machine.free_body import as_linkage
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.model import TURNED_OVER
from cyclo_cad.machine.result import AxisResult
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.report.markup import Content, Markup, table, tag, titled
from cyclo_cad.report.wording import figure

_ABOUT = (
    "All is in the world's axes. An axis moves along its direction, or right-handed about it. A body's inertia is "
    "its tensor about its centre."
)
_IN_A_LINKAGE = "The joints of stages and loops that follow from these axes are those of the file that was checked."
_AXES = (
    ("Axis", 15, ""),
    ("Rides on", 13, ""),
    ("At, in mm", 21, "vector"),
    ("Direction", 17, "vector"),
    ("Gearbox's x", 17, "vector"),
    ("Gearbox's z", 17, "vector"),
)
_MASSES = (
    ("Mass", 17, ""),
    ("Rides on", 12, ""),
    ("m in kg", 9, "number"),
    ("Centre in mm", 20, "vector"),
    ("Ixx, Iyy, Izz in kg m²", 21, "vector"),
    ("Ixy, Ixz, Iyz in kg m²", 21, "vector"),
)
_LOADS = (
    ("Load", 17, ""),
    ("Acts on", 12, ""),
    ("At, in mm", 21, "vector"),
    ("Force in N", 19, "vector"),
    ("Couple in Nm", 19, "vector"),
    ("Turns with", 12, ""),
)
_SPRINGS = (
    ("Spring", 17, ""),
    ("Between", 19, ""),
    ("From, in mm", 21, "vector"),
    ("To, in mm", 21, "vector"),
    ("Pull in N", 10, "number"),
    ("Rate in N/mm", 12, "number"),
)


def drawn_section(axes: Sequence[AxisResult]) -> Markup | None:
    """Gearboxes that bear on each other share their tables, unless one's figures take a doubtful mass otherwise."""
    users: dict[Mechanism, list[str]] = {}
    for axis in (axis for axis in axes if axis.loads.worst.states):
        users.setdefault(axis.loads.worst.mechanism, []).append(axis.label)
    if not users:
        return None
    tables = [_tables(mechanism, labels) for mechanism, labels in users.items()]
    return tag("section", tag("h2", "The machine as drawn"), tag("p", _ABOUT), tables, id="drawn")


def _tables(mechanism: Mechanism, labels: list[str]) -> Markup:
    named = cache(mechanism.link_label)
    bodies = [(part.label, part.link, part.body) for part in mechanism.parts]
    bodies += [(at.label, at.load.link, at.load.body) for at in mechanism.loads if at.load.mass_kg]
    masses = [[label, named(link), *_mass(body)] for label, link, body in bodies]
    loads = [
        [
            label,
            named(load.link),
            _place(load.point_m),
            _triple(load.force_n),
            _triple(load.couple_nm),
            named(load.turns_with),
        ]
        for label, load, *_ in mechanism.loads
        if load.force_n.any() or load.couple_nm.any()
    ]
    springs = [
        [
            at.label,
            " and ".join(map(named, at.links)),
            *map(_place, at.ends_m),
            figure(at.force_n),
            figure(at.rate_n_per_m / 1000),
        ]
        for at in (mechanism.layout.tensions if mechanism.layout else ())
    ]
    tables = [
        tag("p", f"Gravity is ({_triple(mechanism.gravity_ms2)}) m/s².", class_="gravity"),
        table(_AXES, _axes(mechanism), "axes"),
        tag("p", _IN_A_LINKAGE, class_="source") if mechanism.layout and mechanism.layout.clusters else None,
        table(_MASSES, masses, "masses") if masses else None,
        table(_LOADS, loads, "forces") if loads else None,
        table(_SPRINGS, springs, "tensions") if springs else None,
    ]
    return tag("div", titled(f"For {', '.join(labels)}", tables), class_="drawn")


def _axes(mechanism: Mechanism) -> Iterator[list[Content]]:
    layout = as_linkage(mechanism).layout
    for number, (axis, output) in enumerate(zip(mechanism.axes, layout.outputs, strict=True)):
        member, own = layout.members[output.link], ["", ""]
        if number < len(mechanism.gearboxes):
            frame = output.frame @ TURNED_OVER if axis.case.fixed == "flange" else output.frame
            own = [_triple(frame[:3, 0]), _triple(frame[:3, 2])]
        direction = _triple(output.sense * member.frame[:3, 2])
        yield [axis.label, mechanism.link_label(member.parent), _place(output.frame[:3, 3]), direction, *own]


def _mass(body: Body) -> list[str]:
    inertia = body.inertia_kgm2
    return [
        figure(body.mass_kg),
        _place(body.centre_m),
        _triple(inertia.diagonal()),
        _triple(inertia[[0, 0, 1], [1, 2, 2]]),
    ]


def _place(point_m: Array) -> str:
    """Hundredths of a millimetre, however far the machine is from the origin."""
    return ", ".join(np.format_float_positional(round(1000 * part, 2) + 0.0, trim="-") for part in point_m.tolist())


def _triple(vector: Array) -> str:
    return ", ".join(figure(round(part, 7)) for part in vector.tolist())
