"""A document's capacity, which also says why a payload or a marker of it could not be used."""

from __future__ import annotations

from dataclasses import replace

from cyclo_cad.machine.capacity.figures import Capacity, Figure
from cyclo_cad.machine.capacity.result import capacity_of
from cyclo_cad_freecad.reading.evaluation import Evaluation
from cyclo_cad_freecad.reading.markers import LostMarker
from cyclo_cad_freecad.reading.payload import LostPayload

_NAME_ONE = "No payload is named. In the Cyclo workbench, select its parts and run Payload."


def capacity_in(evaluation: Evaluation, strict: bool = False) -> Capacity:
    machine = evaluation.machine
    capacity = capacity_of(machine, strict)
    if machine.payload is None:
        why = next((at.text for at in machine.findings if isinstance(at, LostPayload)), _NAME_ONE)
        capacity = replace(capacity, payload=Figure(None, missing=why), chart_missing="It needs a payload.")
    lost = (finding.text for finding in machine.findings if isinstance(finding, LostMarker))
    return replace(capacity, notes=(*lost, *capacity.notes))
