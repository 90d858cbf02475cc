"""Each gearbox is verified where it really is, with the loads that are meant for it."""

import FreeCAD
import pytest
from cyclo_test_support import (
    G,
    block_at,
    gearbox_with_cycle,
    link_to,
    only_result,
    open_items,
    placement,
    results,
    wrench,
)
from FreeCAD import Vector

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.reading.evaluation import evaluate

UPRIGHT = [0, 0, -10 * G, 0, 10 * G * 0.3]  # 10 kg at x = 300 mm, z = 100 mm
LYING = [0, -10 * G, 0, 10 * G * 0.1, 0]  # the same, turned 90 degrees about X
ON_ITS_SIDE = placement(500, 200, 0, (1, 0, 0), 90)


def near(expected):
    return pytest.approx(expected, abs=1e-6)


def unit_in(document, container):
    gearbox = gearbox_with_cycle(document, container=container)
    block = block_at(document, 300, 0, 100, container)
    add_mass(gearbox, (block, ""), 10)
    document.recompute()
    return gearbox, block


def saved(name, folder):
    document = FreeCAD.newDocument(name)
    document.saveAs(str(folder / f"{name}.FCStd"))
    return document


def holding_on_its_side(source, folder, rigid):
    """Return a new document that has `source` as a sub-assembly."""
    source.Document.save()
    outer = saved("Outer", folder)
    sub = add_assembly(outer).newObject("Assembly::AssemblyLink", "Sub")
    sub.LinkedObject = source
    outer.recompute()
    sub.Placement = ON_ITS_SIDE
    sub.Rigid = rigid
    return outer


@pytest.mark.parametrize("link_transform", [False, True])
def test_a_load_on_one_link_does_not_reach_the_other(document, link_transform):
    source = gearbox_with_cycle(document)
    source.Placement = placement(0, 0, 10)
    source.Visibility = False
    turned = document.addObject("App::Part", "Turned")
    turned.Placement = placement(0, 0, 0, (0, 1, 0), 90)
    first, second = link_to(document, source, "First", container=turned), link_to(document, source, "Second")
    first.LinkTransform = second.LinkTransform = link_transform
    first.Placement = placement(0, 0, 0)
    block = block_at(document, 110 if link_transform else 100, 0, 0)
    add_force((turned, "First."), (block, ""), 1000, (0, 1, 0))

    found = results(document)
    assert set(found) == {"First", "Second"}
    assert wrench(found["First"]) == near([0, 1000, 0, -100, 0])
    assert found["Second"].case.output_load is None
    assert found["Second"].verdict == "inconclusive"


def test_nested_parts_add_up(document):
    outer, inner = document.addObject("App::Part", "Outer"), document.addObject("App::Part", "Inner")
    outer.addObject(inner)
    folder = inner.newObject("App::DocumentObjectGroup", "Folder")
    gearbox, _ = unit_in(document, inner)
    folder.addObject(gearbox)
    outer.Placement, inner.Placement = placement(5, 6, 7, (1, 0, 0), 30), placement(9, 8, 7, (1, 0, 0), 60)
    assert wrench(only_result(document)) == near(LYING)


def test_a_linked_container_brings_its_loads_and_feels_its_own_gravity(document):
    unit = document.addObject("App::Part", "Unit")
    unit_in(document, unit)
    link_to(document, unit, "Copy", ON_ITS_SIDE)
    found = results(document)
    assert wrench(found["Gearbox"]) == near(UPRIGHT)
    assert wrench(found["Copy / Gearbox"]) == near(LYING)
    assert found["Copy / Gearbox"].case.cycle.torques_nm == near([100 + 3 * G, 3 * G])
    assert found["Copy / Gearbox"].case.gravity == near((0, -1, 0))


@pytest.mark.parametrize("show_elements", [True, False])
def test_each_element_of_a_link_array_is_verified(document, show_elements):
    unit = document.addObject("App::Part", "Unit")
    unit_in(document, unit)
    unit.Visibility = False
    array = link_to(document, unit, "Row")
    array.ShowElement, array.ElementCount = show_elements, 2
    if show_elements:
        array.ElementList[1].Placement = ON_ITS_SIDE
    else:
        array.PlacementList = [placement(), ON_ITS_SIDE]
    found = results(document)
    assert list(found) == ["Row [1] / Gearbox", "Row [2] / Gearbox"]
    assert [wrench(result) for result in found.values()] == [near(UPRIGHT), near(LYING)]


@pytest.mark.parametrize("show_elements", [True, False])
def test_a_load_can_name_one_element_of_an_array(document, show_elements):
    source = gearbox_with_cycle(document)
    source.Visibility = False
    array = link_to(document, source, "Row")
    array.ShowElement, array.ElementCount = show_elements, 2
    if show_elements:
        array.ElementList[1].Placement = placement(1000)
    else:
        array.PlacementList = [placement(), placement(1000)]
    target = array.ElementList[1] if show_elements else (array, "1.")
    add_mass(target, (block_at(document, 1300, 0, 100), ""), 10)
    first, second = results(document).values()
    assert first.case.output_load is None
    assert wrench(second) == near(UPRIGHT)


@pytest.mark.parametrize("rigid", [True, False])
def test_a_sub_assembly_from_another_document(tmp_path, rigid):
    inner = saved("Inner", tmp_path)
    source = add_assembly(inner)
    gearbox, block = unit_in(inner, source)
    add_force(gearbox, (block, ""), 200, (0, 0, 1))
    outer = holding_on_its_side(source, tmp_path, rigid)
    assert wrench(only_result(outer)) == near([0, -10 * G, 200, G, -60])


def test_a_flexible_sub_assembly_s_axes_are_found_from_its_gearbox(tmp_path):
    inner = saved("Inner", tmp_path)
    source = add_assembly(inner)
    gearbox = gearbox_with_cycle(inner, container=source)
    gearbox.Placement = placement(degrees=90)
    block = block_at(inner, 0, 0, 0, source)
    block.Placement = placement(0, 0, 100, (0, 1, 0), 40)
    add_force(gearbox, (block, "Vertex2"), 200, (1, 0, 0))
    inner.recompute()
    outer = holding_on_its_side(source, tmp_path, rigid=False)
    assert wrench(only_result(outer)) == near([0, -200, 0, 20, 0])


def test_loads_in_a_partly_loaded_document_are_never_dropped(tmp_path):
    inner = saved("Inner", tmp_path)
    unit = inner.addObject("App::Part", "Unit")
    unit_in(inner, unit)
    inner.save()
    outer = saved("Outer", tmp_path)
    link_to(outer, unit, "Copy", ON_ITS_SIDE)
    outer.recompute()
    outer.save()
    FreeCAD.closeDocument("Outer")
    FreeCAD.closeDocument("Inner")

    outer = FreeCAD.openDocument(str(tmp_path / "Outer.FCStd"))
    assert "only partly loaded" in " ".join(evaluate(outer).problems)
    (verified,) = live.current(outer).gearboxes
    assert wrench(verified.result) == near(LYING)
    assert verified.result.verdict == "pass"


def test_a_load_left_behind_in_another_document_is_reported(tmp_path):
    inner = saved("Inner", tmp_path)
    gearbox, _ = unit_in(inner, None)
    outer = saved("Outer", tmp_path)
    add_mass(link_to(outer, gearbox), (block_at(outer, 0, 0, 50), ""), 1)
    result = only_result(outer)
    assert result.verdict == "inconclusive"
    assert "'Mass' in 'Inner'" in open_items(result)


def test_a_broken_link_keeps_the_document_from_passing(document):
    unit_in(document, None)
    link_to(document, block_at(document, 0, 0, 0, name="Gone"), "Dangling")
    assert only_result(document).verdict == "pass"
    document.removeObject("Gone")
    result = only_result(document)
    assert result.verdict == "inconclusive"
    assert "'Dangling' is broken" in open_items(result)


def test_a_visible_source_is_verified_unless_an_assembly_shows_it(document):
    source = gearbox_with_cycle(document)
    link = link_to(document, source)
    add_mass(link, (block_at(document, 300, 0, 100), ""), 10)
    assert set(results(document)) == {"Gearbox", "Link"}
    add_assembly(document).addObject(link)
    assert only_result(document).verdict == "pass"


def test_a_hidden_source_with_a_load_of_its_own_is_still_verified(document):
    source, _ = unit_in(document, None)
    source.Visibility = False
    add_mass(link_to(document, source), (document.Block, ""), 1)
    assert set(results(document)) == {"Gearbox", "Link"}


def test_a_hidden_source_with_a_broken_load_of_its_own_is_still_reported(document):
    source, block = unit_in(document, None)
    source.Visibility = False
    link_to(document, source)
    document.removeObject(block.Name)
    assert "cannot be placed" in open_items(results(document)["Gearbox"])


@pytest.mark.parametrize("scale", [(2, 2, 2), (-1, 1, 1)])
def test_a_scaled_or_mirrored_gearbox_does_not_pass(document, scale):
    unit = document.addObject("App::Part", "Unit")
    unit_in(document, unit)
    link_to(document, unit, "Copy").ScaleVector = Vector(*scale)
    assert "scaled or mirrored" in open_items(results(document)["Copy / Gearbox"])


def test_a_copy_of_the_shape_is_reported(document):
    gearbox, _ = unit_in(document, None)
    document.addObject("Part::Mirroring", "Mirror").Source = gearbox
    assert "'Mirror' copies the gearbox's shape" in open_items(only_result(document))
