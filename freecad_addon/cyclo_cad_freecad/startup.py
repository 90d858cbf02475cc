"""What FreeCAD runs when it starts. It must load in an old FreeCAD too, to say that it is too old."""

import importlib.util
import os
import sys

import FreeCAD

OLDEST_FREECAD = (1, 1)
OLDEST_PYTHON = (3, 11)


def unfit_reason() -> str:
    """Return why this FreeCAD cannot run the add-on, or nothing."""
    major, minor = FreeCAD.Version()[:2]
    if (int(major), int(minor)) < OLDEST_FREECAD:
        return f"cyclo-cad needs FreeCAD 1.1 or later, and this is {major}.{minor}."
    if (python := sys.version_info[:2]) < OLDEST_PYTHON:
        return f"cyclo-cad needs Python 3.11 or later, and this FreeCAD has {python[0]}.{python[1]}."
    for module, package in (("numpy", "numpy"), ("yaml", "PyYAML")):
        if importlib.util.find_spec(module) is None:
            return f"cyclo-cad needs {package}, which FreeCAD's own builds include and this one lacks."
    return ""


def start() -> None:
    if os.environ.get("CYCLO_CAD_JOB"):  # the command line brings its own copy, which may be another release
        return
    if reason := unfit_reason():
        FreeCAD.Console.PrintError(f"{reason} Get a current FreeCAD from https://www.freecad.org.\n")
        return
    from cyclo_cad_freecad import live

    live.start()


def start_gui() -> None:
    start()  # not every FreeCAD runs Init.py
    if not unfit_reason():
        from cyclo_cad_freecad.gui import workbench

        workbench.register()
