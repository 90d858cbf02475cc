"""Writes a model in the format that the file's suffix names."""

from pathlib import Path

from cyclo_cad import files
from cyclo_cad.errors import InputError
from cyclo_cad.models.envelope import Envelope

STEP_SUFFIXES = (".step", ".stp")
SUFFIXES = (*STEP_SUFFIXES, ".stl", ".glb", ".gltf")


def write_model(envelope: Envelope, designation: str, path: Path) -> None:
    with files.replacing(path) as temporary:  # refuses a bad path before the kernel's slow import
        suffix = path.suffix.lower()
        if suffix not in SUFFIXES:
            raise InputError(f"{path}: the suffix chooses the format; use {', '.join(SUFFIXES)}")
        temporary.write_bytes(_model_bytes(envelope, designation, suffix))


def _model_bytes(envelope: Envelope, designation: str, suffix: str) -> bytes:
    if suffix in STEP_SUFFIXES:
        from cyclo_cad.models.formats.step import step_bytes

        return step_bytes(envelope, designation)
    from cyclo_cad.models.formats import mesh

    return {".stl": mesh.stl_bytes, ".glb": mesh.glb_bytes, ".gltf": mesh.gltf_bytes}[suffix](envelope, designation)
