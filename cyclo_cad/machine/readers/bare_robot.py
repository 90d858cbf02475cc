"""A robot's description is no machine yet, and is told so wherever a machine is expected."""

from pathlib import Path

from cyclo_cad.errors import InputError


def refuse_bare_robot(path: Path) -> None:
    if path.suffix.lower() in (".urdf", ".xacro"):
        raise InputError(
            f"{path}: a URDF has no gearboxes and no moves. Make a machine file of it, and give that instead: "
            f"cyclo-cad new-machine --urdf {path} -o robot.yaml"
        )
