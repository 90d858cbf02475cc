"""Our two packages, which FreeCAD imports."""

import importlib.util
import shutil
from pathlib import Path

import cyclo_cad
from cyclo_cad.errors import InputError

PACKAGES = ("cyclo_cad", "cyclo_cad_freecad")


def package_folder(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise InputError(f"the package {name} is missing; install cyclo-cad again")
    return Path(spec.origin).parent


def copy_packages(target: Path) -> None:
    ignore = shutil.ignore_patterns("__pycache__")
    for name in PACKAGES:
        shutil.copytree(package_folder(name), target / name, ignore=ignore, copy_function=shutil.copyfile)
    for name in ("catalogs", "models"):  # a clone holds them beside the package
        if not (inner := target / "cyclo_cad" / name).exists():
            shutil.copytree(Path(cyclo_cad.__path__[-1], name), inner, ignore=ignore, copy_function=shutil.copyfile)
