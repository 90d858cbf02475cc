"""Simulations as FreeCAD's own dialog makes them, and the frames that its solver gives."""

import builtins
import sys
from functools import cache
from unittest.mock import patch

import UtilsAssembly
from PySide import QtCore


@cache
def workbench():
    """Its module names QtCore, which it imports only if there is a window."""
    if "CommandCreateSimulation" not in sys.modules:
        with patch.object(builtins, "QtCore", QtCore, create=True):
            __import__("CommandCreateSimulation")
    return sys.modules["CommandCreateSimulation"]


def simulate(assembly, formulas, end_s, start_s=0.0, label="Demo"):
    """`formulas` has one for each joint."""
    simulation = UtilsAssembly.getSimulationGroup(assembly).newObject("App::FeaturePython", "Simulation")
    workbench().Simulation(simulation)
    simulation.Label, simulation.aTimeStart, simulation.bTimeEnd = label, start_s, end_s
    simulation.cTimeStepOutput = (end_s - start_s) / 20
    for joint, formula in formulas.items():
        add_formula(assembly, simulation, joint, formula)
    return simulation


def add_formula(assembly, simulation, joint, formula):
    motion = assembly.newObject("App::FeaturePython", "Motion")
    workbench().Motion(motion, "Linear" if joint.JointType == "Slider" else "Angular", joint, formula)
    simulation.Group = [*simulation.Group, motion]
    return motion


def frames(assembly, simulation, part):
    """Return each frame's time with the part's displacement from its drawn place; none if the solver gives up."""
    drawn = {obj: obj.Placement for obj in assembly.Group if hasattr(obj, "Placement")}
    assembly.generateSimulation(simulation)
    found = []
    for frame in range(1, assembly.numberOfFrames()):
        assembly.updateForFrame(frame)
        time_s = (frame - 1) * simulation.cTimeStepOutput.Value
        found.append((time_s, part.Placement * drawn[part].inverse()))
    for obj, placement in drawn.items():
        obj.Placement = placement
    return found


def index_step(radians, ramp_s=1, dwell_at_s=3):
    """From rest to rest with a trapezoid's ramps. It stands from `dwell_at_s` on."""
    top, braking_s = radians / (dwell_at_s - ramp_s), dwell_at_s - ramp_s
    return f"{top}*integral(time, rampstep(time,0,0,{ramp_s},1) + rampstep(time,{braking_s},0,{dwell_at_s},-1))"
