"""A torque that is typed at a gearbox comes through the stage on its output, and so loads its bearing too."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.machine.worst_loads import State, WorstLoads
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.systems import System, axis_loads, lossless, weightless

_DEAD = 1e-6  # Nm for 1 Nm, or 1 N, at the load


def has_teeth(worst: WorstLoads) -> bool:
    layout = worst.mechanism.layout
    return bool(layout and layout.outputs[worst.link].process and not worst.axis.crank_mm)


def with_torque(worst: WorstLoads, system: System, state: State, torque_nm: float) -> Sequence[State]:
    """Return the state with this torque on top, in either sense."""
    if not (torque_nm and has_teeth(worst)):
        return ()
    motion, unit = state.motion[:, :, None].repeat(2, axis=2), np.zeros((len(state.scales), 1))
    unit[len(worst.mechanism.loads) + worst.link] = 1
    per_unit = axis_loads(lossless(weightless(system)), motion[0], load_scales=unit)[worst.link, TORQUE, 0]
    scales = state.scales[:, None] + unit * [1, -1] * torque_nm / max(abs(per_unit), _DEAD)
    wrenches = axis_loads(system, motion[0], motion[1], motion[2], scales)[worst.link]
    return [state._replace(scales=scales[:, at], wrench=wrenches[:, at]) for at in range(2)]


def add_peak_torque(worst: WorstLoads) -> None:
    """Beside moves, a typed peak can come in any of the worst states."""
    for state in worst.states:
        for raised in with_torque(worst, worst.mechanism.chain, state, abs(worst.axis.case.peak_torque_nm or 0.0)):
            worst.offer_to_bearing(raised._replace(name=f"{state.name}, with the typed peak torque"))
