"""Shared by the tests that run inside FreeCAD."""

import math
from pathlib import Path

import FreeCAD
import numpy as np
import pytest
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad import yamlio
from cyclo_cad.machine.readers.yaml import machine_from
from cyclo_cad.machine.result import check_machine
from cyclo_cad.machine.writer import machine_text
from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.gearbox import add_gearbox
from cyclo_cad_freecad.reading.evaluation import evaluate

G = 9.80665
CYCLE = (Segment("Run", 2, 1500, 100), Segment("Rest", 3, 0, 0))
SPIN = (1500 / 119 * math.pi / 30) ** 2  # what CYCLE gives in m/s2 for each metre from the axis, with ratio 119


def gearbox_with_cycle(document, designation="F4CF-DA25-119", container=None, **options):
    gearbox = add_gearbox(document, designation, container=container, **options)
    set_cycle(gearbox, CYCLE)
    return gearbox


def block_at(document, x, y, z, container=None, name="Block"):
    """A 20 mm cube centred on the point. Face1 faces -X, Face2 +X, Face6 +Z."""
    block = document.addObject("Part::Box", name)
    block.Length = block.Width = block.Height = 20
    block.Placement.Base = Vector(x - 10, y - 10, z - 10)
    if container:
        container.addObject(block)
    return block


def placement(x=0, y=0, z=0, axis=(0, 0, 1), degrees=0):
    return Placement(Vector(x, y, z), Rotation(Vector(*axis), degrees))


def link_to(document, target, name="Link", where=None, container=None):
    link = document.addObject("App::Link", name)
    link.LinkedObject = target
    link.Placement = where or Placement()
    if container:
        container.addObject(link)
    return link


def results(document):
    """Return the results by label. On the way, every document under test must agree with its machine file."""
    document.recompute()
    evaluation = evaluate(document)
    require_the_same_from_its_machine_file(evaluation)
    return {verified.label: verified.result for verified in evaluation.gearboxes}


def require_the_same_from_its_machine_file(evaluation):
    if not evaluation.axes or "assume ratio" in " ".join(open_items(axis.result) for axis in evaluation.axes):
        return  # such a machine is not saved
    saved = machine_from(yamlio.parse(machine_text(evaluation.machine, Path()), "saved"), Path())
    for own, read in zip(evaluation.axes, check_machine(saved).axes, strict=True):
        assert read.result.verdict == own.result.verdict
        assert _figures(read.result) == pytest.approx(_figures(own.result), rel=1e-6, abs=1e-6)


def _figures(result):
    return {(check.id, check.status): check.utilisation or 0 for check in result.checks}


def only_result(document):
    (result,) = results(document).values()
    return result


def wrench(result, state=0):
    """Force X, Y, Z and couple about X, Y at the centre of the output flange."""
    loads = result.case.output_load
    return np.concatenate([loads.force_n[state], loads.couple_nm[state]]).tolist()


def placed(document):
    document.recompute()
    machine = evaluate(document).machine
    (load,) = (load.at_rest(machine.gravity_ms2, np.eye(4)) for load in machine.loads)
    return [*1000 * load.point_m, *load.force_n]


def open_items(result):
    return " ".join(result.case.open_items)


def reopened(document, path):
    document.saveAs(str(path))
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(str(path))


def add_joint(assembly, kind, first, second):
    import JointObject
    import UtilsAssembly

    joint = UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "Joint")
    JointObject.Joint(joint, JointObject.JointTypes.index(kind))
    joint.Proxy.setJointConnectors(joint, [first, second])
    return joint


def ground(assembly, obj):
    import JointObject
    import UtilsAssembly

    JointObject.GroundedJoint(UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "Ground"), obj)
