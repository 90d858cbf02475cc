"""Finds the face by which a gearbox's housing is held. Another size has its output nearer to that face, or further."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cyclo_cad.models.envelope import Envelope
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.objects.shape import side_of
from cyclo_cad_freecad.reading.joints import PlacedJoint

_HOLDING = ("HousingFace", "HousingPilot", "RearFace")  # what is jointed further back is a motor
_SAME_LEVEL_MM = 1e-3


def mounting_face(gearbox: Instance, envelope: Envelope, joints: Sequence[PlacedJoint]) -> str:
    """Return nothing if no joint moves the gearbox when its size changes, or if none is level with such a face."""
    held = [] if gearbox.imported else list(_levels_mm(gearbox, joints))
    levels = {face.name: face.z for face in envelope.faces}
    faces = (name for name in _HOLDING if name in levels)
    return next((name for name in faces if any(abs(z - levels[name]) < _SAME_LEVEL_MM for z in held)), "")


def _levels_mm(gearbox: Instance, joints: Sequence[PlacedJoint]) -> Iterator[float]:
    for joint in joints:
        for side, (instance, element) in enumerate(joint.picks, 1):
            if instance is gearbox and side_of(gearbox.source, element) == "housing":
                placement, offset = (getattr(joint.object, f"{name}{side}") for name in ("Placement", "Offset"))
                if not getattr(joint.object, f"Detach{side}"):
                    yield (placement * offset.inverse()).Base.z
