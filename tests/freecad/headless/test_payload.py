"""The payload of a document: what it stands for, and that its capacity holds when the document is edited to it."""

from pathlib import Path

import FreeCAD
import numpy as np
from cyclo_test_motion import CUBE_KG, LYING, Rig, by_label, running_rig, two_axes
from cyclo_test_stored import TOP
from cyclo_test_support import link_to, only_result, placement, results
from pytest import approx

from cyclo_cad import yamlio
from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad.machine.readers.yaml import machine_from
from cyclo_cad.machine.writer import machine_text
from cyclo_cad_freecad.capacity import capacity_in
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.examples.arm import build_arm
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion, set_parts
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.payload import add_payload
from cyclo_cad_freecad.reading.evaluation import evaluate
from cyclo_cad_freecad.reading.payload import LostPayload


def evaluated(document):
    document.recompute()
    return evaluate(document)


def carried(document):
    """Its saved machine file must name the same payload."""
    machine = evaluated(document).machine
    saved = machine_from(yamlio.parse(machine_text(machine, Path()), "saved"), Path())
    own, read = (Carried(at, at.payload) for at in (machine, saved))
    assert (read.stated_kg, read.unit.centre_m) == (approx(own.stated_kg), approx(own.unit.centre_m))
    assert read.flange[0][:3, 2:] == approx(own.flange[0][:3, 2:], abs=1e-9)
    return own


def why_lost(document):
    machine = evaluated(document).machine
    (lost,) = (finding for finding in machine.findings if isinstance(finding, LostPayload))
    assert machine.payload is None and lost.kind == "warning"
    return lost.text


def require_the_edge(document, holder):
    capacity = capacity_in(evaluated(document))
    assert capacity.chart.curves
    for share, passes in ((0.999, True), (1.01, False)):
        quantities.write(holder, "Mass", share * capacity.payload.value)
        assert (evaluated(document).verdict == "pass") == passes
    return capacity


def test_the_robot_passes_just_under_its_capacity_and_not_one_percent_over(document):
    build_robot(document)
    assert require_the_edge(document, by_label(document, "Gripper mass")).stated_kg == approx(33)


def test_a_part_whose_mass_is_annotated_stands_for_that_load(document):
    build_arm(document)
    found = carried(document)
    assert (found.payload.parts, found.payload.loads, found.stated_kg) == ((), ("Payload weight",), approx(155))


def test_a_part_without_a_material_has_a_capacity_but_no_stated_mass(document):
    made = Rig(document, frame=LYING)
    add_motion(made.gearbox, [MoveRow("Lift", 60, 2, 2), MoveRow("Lower", -60, 2, 2)])
    made.join(made.arm, tool := made.cube("Tool", (500, 0, 150), material=None))
    add_payload(document, [tool])
    capacity = capacity_in(evaluated(document))
    assert capacity.stated_kg is None
    mass = add_part_mass(tool, 0.999 * capacity.payload.value)
    assert evaluated(document).verdict == "pass"
    quantities.write(mass, "Mass", 1.01 * capacity.payload.value)
    assert evaluated(document).verdict != "pass"


def test_a_markers_limit_can_be_what_limits_it(document):
    made = running_rig(document, frame=LYING)
    add_motion(made.gearbox, Sweep="As drawn")
    add_payload(document, [load := add_mass(made.gearbox, (made.arm, TOP), 2)])
    add_marker(made.arm, "Tip", 0.5)
    assert require_the_edge(document, load).payload.limit.check == "deflection"


def test_it_takes_parts_containers_folders_and_masses(document):
    made = running_rig(document)
    held = add_mass(made.gearbox, (made.arm, TOP), 2, "Workpiece")
    tool = made.assembly.newObject("App::Part", "Tool")
    tool.addObjects([made.cube("Jaw", (500, y, 150)) for y in (-100, 100)])
    add_motion(made.gearbox, Carries=[tool])
    folder = document.addObject("App::DocumentObjectGroup", "Work")
    folder.addObject(held)
    payload = add_payload(document)
    for parts, kg in (([made.arm], CUBE_KG), ([made.arm, held], CUBE_KG + 2), ([tool], 2 * CUBE_KG), ([folder], 2)):
        set_parts(payload, "Parts", [(part, "") for part in parts])
        assert carried(document).stated_kg == approx(kg)


def test_the_flange_points_to_the_payload_whichever_of_two_faces_is_picked(document):
    made = running_rig(document)
    made.join(made.arm, tool := made.cube("Tool", (500, 0, 150)))
    payload = add_payload(document, [tool])
    for payload.Flange in ((made.arm, [TOP]), (tool, ["Face5"])):
        frame, _ = carried(document).flange
        assert frame[:3, 2:].T.ravel() == approx([0, 0, 1, 0.5, 0, 0.1])
        assert np.linalg.det(frame) == approx(1)


def test_one_that_cannot_be_used_says_why(document):
    made = two_axes(document, placement(400, 0, 300), (200, 0, 50))
    force, stray = add_force(made.upper, (made.hand, TOP), 100, label="Push"), made.cube("Stray", (-900, 0, 900))
    payload = add_payload(document)
    for parts, said in (
        ([], "its Parts are empty, or have been deleted"),
        ([made.base], "no gearbox moves 'Base'"),
        ([made.arm, made.hand], "ride on different axes"),
        ([made.upper], "'Upper' is a drive"),
        ([force], "the load 'Push' is no mass"),
        ([stray], "nothing says for sure what 'Stray' rides on"),
    ):
        set_parts(payload, "Parts", [(part, "") for part in parts])
        assert said in why_lost(document)
    set_parts(payload, "Parts", [(made.hand, "")])
    for payload.Flange, said in (((made.hand, ["Vertex1"]), "has no axis"), ((made.hand, ["Face9"]), "no longer has")):
        assert said in why_lost(document)
    add_payload(document, [made.arm])
    assert "there are 2 of them" in capacity_in(evaluated(document)).payload.missing


def test_a_lost_payload_leaves_the_verdict(document):
    made = running_rig(document)
    add_payload(document, [made.base])
    result = only_result(document)
    assert result.verdict == "pass" and "The payload cannot be used" in " ".join(result.warnings)


def test_that_of_a_linked_file_counts_unless_the_document_has_its_own(document, tmp_path):
    unit = FreeCAD.newDocument("Unit")
    made = running_rig(unit)
    add_payload(unit, [made.arm], (made.arm, "Face1"))
    unit.recompute()
    unit.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Cell.FCStd"))
    link_to(document, made.assembly, "Left", placement(y=2000))
    assert carried(document).flange[0][:3, 3] == approx([0.45, 2, 0.05])
    right = link_to(document, made.assembly, "Right", placement(y=-2000))
    assert "'Arm' appears 2 times" in why_lost(document)
    add_payload(document, [(right, "Arm.")])
    assert carried(document).unit.centre_m == approx([0.5, -2, 0.05])
    assert [result.verdict for result in results(document).values()] == ["pass", "pass"]
