"""Gearboxes among imported parts: finding them, what they carry, and their names in an exported STEP file."""

import re

import FreeCAD
import Import
import numpy as np
import Part
import pytest
from cyclo_test_imported import (
    ARM_KG,
    ARM_NM,
    DA35,
    STEEL,
    TRUE_SIZES,
    arm_shape,
    baked,
    feature,
    group,
    makers_solids,
    plate_shape,
    solids_of,
    use,
)
from cyclo_test_motion import running_rig
from cyclo_test_support import G, link_to, only_result, open_items, placement, results
from pytest import approx

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.editing.candidates import candidates
from cyclo_cad_freecad.editing.riders import carry, propose
from cyclo_cad_freecad.examples.jointing import block
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, set_designation
from cyclo_cad_freecad.objects.motion import add_motion
from cyclo_cad_freecad.objects.settings import set_gravity
from cyclo_cad_freecad.reading import surveying
from cyclo_cad_freecad.reading.evaluation import evaluate
from cyclo_cad_freecad.reading.names import named_in

FAR = placement(5000, 0, 0)
DA15 = "F4CF-DA15-119"


def loose_axis(document, **parts):
    set_gravity(document, (0, -G, 0))
    shapes = {"Plate": plate_shape(), "Foot": block((-200, 200), (-320, -300), (-200, 100)), "Arm": arm_shape()}
    for label, shape in (shapes | parts).items():
        feature(document, label, shape)
    return group(document, "Maker", makers_solids())


def proposal(gearbox):
    return {rider.part.label: (rider.is_proposed, rider.why) for rider in propose(gearbox)}


def torque_nm(result):
    return np.abs(result.case.cycle.torques_nm).max() - 100


def test_every_fine_cyclo_is_known_by_its_name():
    gearboxes = [at for edition in editions() for frame in frames(edition=edition) for at in frame.gearboxes]
    for designation in (at.designation for at in gearboxes if not at.designation[0].isdigit()):
        assert named_in(f"Axis 2 {designation} (bought)").number == designation
    assert named_in("CHH-6165-29").number == "CHH-6165-29"
    assert named_in("F4CF-DA35-119-N60G001")[1:] == ("F4CF-DA35-119-N60G", True)
    assert named_in("Bearing 6205-2RS") is None


@pytest.mark.parametrize("label", ["F4CF-DA35-120", "F4CF-DA35-089", "F4CF-DA35-119"])
def test_a_count_that_freecad_has_put_in_a_label_is_no_ratio(label):
    assert named_in(label, {"F4CF-DA35-118"}) == ("F4CF-DA35", "", True)


def test_an_unchecked_gearbox_keeps_the_others_from_passing_until_it_is_renamed_or_excluded(document):
    rig = running_rig(document)
    other = group(document, "Bought", solids_of(DA35, FAR))
    box = feature(document, "F4CF-DA35-119 bracket", baked(plate_shape(), placement(-5000)))
    result = only_result(document)
    assert result.verdict == "pass" and "its shape does not confirm that" in " ".join(result.warnings)
    other.Label = "Axis 2 F4CF-DA35-119"
    document.recompute()
    assert rig.gearbox.Verdict == "inconclusive"
    assert "has the shape of the gearbox F4CF-DA35, and is not checked" in open_items(only_result(document))
    other.Label, other.Group[0].Label, other.Group[1].Label = "Bought", "housing001", "output001"
    assert "'Bought' has the shape of" in open_items(only_result(document))
    add_motion(rig.gearbox, Excludes=[other])
    assert only_result(document).verdict == "pass"
    box.Label = "F4CF-DA35-119"
    assert "is named as a gearbox is, but its shape does not confirm" in open_items(only_result(document))


def test_only_what_has_a_gearboxs_name_is_surveyed_and_only_once(document, monkeypatch):
    surveys, survey_of = [], surveying.survey_of
    monkeypatch.setattr(surveying, "survey_of", lambda patches: surveys.append(patches) or survey_of(patches))
    for label in ("Bought", DA35):
        group(document, label, solids_of(DA35))
    for shift in (0, 100):
        document.Group001.Placement = placement(shift)
        assert "Use as Gearbox" in evaluate(document).problems[0]
    assert len(surveys) == 1


def test_our_own_model_confirms_only_what_its_author_gave(document):
    given = parse_overrides("{format: 1, frame: F4CF-DA35, dimensions: {length: 95 mm}}", "given")
    plain, longer = (use(group(document, "Ours", solids_of(DA35, *at))) for at in ((), (FAR, given)))
    assert plain.DimensionOverrides == [] and "length" in envelope_of(plain).unconfirmed
    assert {name: at.value for name, at in envelope_of(longer).dimensions.items() if at.provenance == "user"} == {
        "length": 95
    }


def test_what_hangs_on_the_output_is_proposed_and_what_the_housing_holds_is_not(document):
    tool, motor = block((480, 540), (-30, 30), (20, 120)), block((-40, 40), (-40, 40), (-250, -102))
    gearbox = use(loose_axis(document, Tool=tool, Motor=motor), material="Steel-Generic")
    assert proposal(gearbox) == {"Arm": (True, "touches the output"), "Tool": (True, "touches 'Arm'")}
    result = only_result(document)
    assert (result.verdict, torque_nm(result)) == ("pass", approx(ARM_NM + STEEL * 0.06**2 * 0.1 * G * 0.51))
    assert [obj.Label for obj in document.findObjects("Part::Feature") if obj.ShapeMaterial.Name != "Default"] == [
        "Arm",
        "Tool",
    ]


def test_a_part_left_unticked_is_in_doubt(document):
    gearbox = use(loose_axis(document, Tool=block((440, 840), (-150, 150), (20, 320))))
    carry(gearbox, [at._replace(is_proposed=at.part.label == "Arm") for at in propose(gearbox)], "Steel-Generic")
    result = only_result(document)
    assert result.verdict == "inconclusive" and "'Tool'" in open_items(result)


def test_a_part_that_touches_both_sides_is_left_to_the_user_and_stays_in_doubt(document):
    setback = TRUE_SIZES["housing_setback"]
    drum = arm_shape().fuse([block((65, 75), (-5, 5), (-setback, 0)), block((200, 800), (-150, 150), (-300, 20))])
    maker = loose_axis(document, Arm=drum.removeSplitter(), Tool=block((700, 740), (-20, 20), (20, 60)))
    gearbox = use(maker, material="Steel-Generic")
    assert proposal(gearbox) == {
        "Arm": (False, "touches both the output and the housing"),
        "Tool": (False, "hangs on 'Arm', which touches both sides"),
    }
    result = only_result(document)
    assert result.verdict == "inconclusive" and "'Arm'" in open_items(result)


@pytest.mark.parametrize("order", ["inner first", "outer first"])
def test_a_second_gearbox_on_the_arm_is_reported_and_then_carried(document, order):
    maker, wrist = with_wrist(document)
    if order == "inner first":
        use(maker, material="Steel-Generic")
        assert f"'{DA15}' has the shape of the gearbox" in open_items(only_result(document))
    use(wrist, DA15, material="Steel-Generic")
    if order == "outer first":
        use(maker, material="Steel-Generic")
    found, hand_kg = results(document), STEEL * 0.06**2 * 0.05
    beyond_kg = hand_kg + find_gearbox(DA15).facts.number("mass_kg").value
    assert torque_nm(found["Gearbox Maker"]) == approx(ARM_NM + beyond_kg * G * 0.48, rel=1e-3)
    carried = {at.label: (at.axis, at.mass_kg) for at in evaluate(document).ledger.parts if at.kind == "carried"}
    assert carried.pop("Hand") == ("Gearbox", approx(hand_kg))
    assert carried.pop("Arm") == ("Gearbox Maker", approx(ARM_KG)) and list(carried) == ["Gearbox"]


def test_an_arm_on_a_shim_that_is_not_drawn_is_in_doubt_though_it_lies_against_a_stop(document):
    hub, stop = block((-60, 60), (-60, 60), (0, 20)), block((150, 190), (-300, -150), (21, 100))
    use(
        loose_axis(document, Hub=hub, Arm=block((-60, 900), (-150, 150), (21, 221)), Stop=stop),
        material="Steel-Generic",
    )
    result = only_result(document)
    assert result.verdict == "inconclusive" and "'Arm'" in open_items(result)
    document.getObjectsByLabel("Arm")[0].Placement = placement(0, 0, 10)
    assert only_result(document).verdict == "pass"


def test_what_leads_from_the_arm_back_to_the_housing_is_not_ticked(document):
    """The stop and its slab would balance the arm, and are fewer parts away from it than from the housing."""
    between = {
        "Stop": block((-90, -60), (-50, 50), (0, 20)),
        "Slab": block((-900, -90), (-150, 150), (0, 200)),
        "Post": block((-900, -850), (-280, -150), (0, 50)),
        "Shoe": block((-900, -850), (-320, -280), (0, 50)),
        "Rail": block((-850, -200), (-320, -300), (0, 50)),
    }
    tool = block((440, 840), (-150, 150), (20, 220))
    gearbox = use(loose_axis(document, Tool=tool, **between), material="Steel-Generic")
    ticks = {label: is_ticked for label, (is_ticked, _) in proposal(gearbox).items()}
    assert ticks == {"Arm": True, "Tool": True, "Foot": False} | dict.fromkeys(between, False)
    assert only_result(document).verdict == "inconclusive"


def with_wrist(document, **parts):
    where = placement(480, 0, 20 - min(solid.BoundBox.ZMin for solid in solids_of(DA15)))
    shapes = {"Hand": block((-30, 30), (-30, 30), (0, 50))} | parts
    maker = loose_axis(document, **{label: baked(shape, where) for label, shape in shapes.items()})
    return maker, group(document, DA15, solids_of(DA15, where))


def carried_by(document):
    return {at.label: at.axis for at in evaluate(document).ledger.parts if at.kind == "carried"}


def test_each_gearbox_gives_its_material_to_its_own_parts(document):
    maker, wrist = with_wrist(document)
    use(maker, material="Aluminum-Generic")
    use(wrist, DA15, material="Steel-Generic")
    materials = [document.getObjectsByLabel(label)[0].ShapeMaterial.Name for label in ("Arm", "Hand")]
    assert materials == ["Aluminum-Generic", "Steel-Generic"]


@pytest.mark.parametrize("order", ["inner first", "outer first"])
def test_a_tool_that_touches_two_links_is_in_doubt_until_it_is_ticked(document, order):
    rear = min(solid.BoundBox.ZMin for solid in solids_of(DA15))
    tool = block((30, 330), (-100, 100), (20, 220)).fuse(block((-300, 330), (-20, 20), (200, 220)))
    tool = tool.fuse(block((-300, -280), (-20, 20), (rear, 220))).removeSplitter()
    maker, wrist = with_wrist(document, Tool=tool)
    steps = [(maker, DA35), (wrist, DA15)]
    made = {obj: use(obj, code, material="Steel-Generic") for obj, code in steps[:: -1 if "outer" in order else 1]}
    assert "'Tool'" in open_items(results(document)["Gearbox"])
    carry(made[wrist], [at._replace(is_proposed=True) for at in propose(made[wrist])], "Steel-Generic")
    carry(made[maker], propose(made[maker]))
    assert carried_by(document)["Tool"] == "Gearbox"


def test_a_part_leaves_the_list_though_its_container_was_listed(document):
    maker = loose_axis(document, Tool=block((440, 840), (-150, 150), (20, 320)))
    link = document.addObject("App::Part", "Link")
    link.addObjects([document.getObjectsByLabel(label)[0] for label in ("Arm", "Tool")])
    gearbox = use(maker, material="Steel-Generic")
    document.Motion.Carries = [link]
    carry(gearbox, [at._replace(is_proposed=False) for at in propose(gearbox) if at.part.label == "Tool"])
    assert [obj.getSubObject(subs[0], retType=1).Label for obj, subs in document.Motion.Carries] == ["Arm"]


def test_a_gearbox_that_is_moved_away_from_its_listed_parts_says_so(document):
    use(maker := loose_axis(document), material="Steel-Generic")
    assert "is near it" not in " ".join(only_result(document).warnings)
    maker.Placement = placement(0, 0, 2000)
    assert "None of the parts that it carries is near it" in " ".join(only_result(document).warnings)


@pytest.mark.parametrize("labels", [f"{DA15}_{{}}", "{}", "Axis 2 F4CF-DA15 {} (bought)"])
def test_a_gearbox_whose_solids_lie_among_the_other_parts_is_reported(document, labels):
    use(loose_axis(document), material="Steel-Generic")
    for name, solid in zip(("housing", "output", "input"), solids_of(DA15, FAR), strict=True):
        last = feature(document, labels.format(name), solid)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "together have the shape of the gearbox F4CF-DA15" in open_items(result)
    with pytest.raises(InputError, match="Put all its solids into a Part"):
        candidates(Tree(document), [])
    document.addObject("App::Part", "Wrist").addObjects(document.Objects[document.Objects.index(last) - 2 :][:3])
    assert [at.whole.label for at in candidates(Tree(document), [])] == ["Wrist"]


def test_an_imported_gearbox_that_is_exported_alone_is_its_geometry(document, tmp_path):
    gearbox = use(feature(document, "Maker", Part.makeCompound(makers_solids())))
    Import.export([gearbox], str(tmp_path / "alone.step"))
    assert names_in(tmp_path / "alone.step")[0] == [DA35] and len(Part.read(str(tmp_path / "alone.step")).Solids) == 3


def names_in(path):
    text = re.sub(r"\n", "", path.read_text(encoding="utf-8"))
    products = re.findall(r"= PRODUCT\(\s*'([^']*)',\s*'\1',", text)
    return products, re.findall(r"NEXT_ASSEMBLY_USAGE_OCCURRENCE\('\d+',\s*'((?:[^']|'')*)'", text)


def test_an_export_names_each_product_by_its_part_number_and_is_recognised_again(document, tmp_path):
    machine, path = document.addObject("App::Part", "Machine"), tmp_path / "machine.step"
    label = "Achse 2 für Bob's \\ Drehtisch, " + "sehr " * 20 + "lang"
    gearbox = add_gearbox(document, "F4CF-DA25-59", container=machine, label=label)
    link_to(document, gearbox, "Axis3", FAR, machine)
    add_gearbox(document, "F4CF-DA25-119", container=machine, label="Axis 1").Placement = placement(0, 900)
    use(feature(document, "Maker", Part.makeCompound(makers_solids(placement(0, -900))), machine))
    set_designation(gearbox, "F4CF-DA35-119-N60G")
    document.recompute()
    Import.export([machine], str(path))
    products, occurrences = names_in(path)
    assert products == ["Machine", "F4CF-DA35-119-N60G", "F4CF-DA25-119", DA35]
    assert occurrences == [label.replace("'", "''").replace("\\", "\\\\"), "Axis3", "Axis 1", "Maker"]
    assert gearbox.Label == label
    again = FreeCAD.newDocument("Again")
    Import.insert(str(path), again.Name)
    codes = [candidate.code for candidate in candidates(Tree(again), [])]
    assert sorted(codes) == ["F4CF-DA25-119", DA35, "F4CF-DA35-119-N60G", "F4CF-DA35-119-N60G"]


def test_gearboxes_of_several_files_that_share_a_label_are_told_apart(document, tmp_path):
    document.saveAs(str(tmp_path / "machine.FCStd"))
    machine = document.addObject("App::Part", "Machine")
    for number, designation in enumerate((DA15, DA35)):
        unit = FreeCAD.newDocument("Unit")
        gearbox = add_gearbox(unit, designation)
        unit.recompute()
        unit.saveAs(str(tmp_path / f"{designation}.FCStd"))
        link_to(document, gearbox, f"Axis{number}", placement(900 * number), machine)
    machine.newObject("Part::Box", "Box").Label = "Gearbox"
    document.recompute()
    Import.export([machine], str(tmp_path / "all.stp"))
    assert names_in(tmp_path / "all.stp") == (["Machine", DA15, DA35, "Gearbox"], ["Axis0", "Axis1", "Gearbox"])
    assert gearbox.Label == "Gearbox"
    Import.export([gearbox], str(tmp_path / "one.step"))
    assert f"PRODUCT('{DA35}','{DA35}','Gearbox'" in (tmp_path / "one.step").read_text()
