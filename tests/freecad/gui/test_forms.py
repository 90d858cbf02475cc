"""The forms for a gearbox's choice, dimensions and further settings."""

from pathlib import Path

import FreeCAD
import Part
import pytest
from cyclo_test_gui import fill, press, rows, run, turn_to, wait, widget
from cyclo_test_imported import feature, makers_solids, use
from cyclo_test_support import gearbox_with_cycle
from PySide import QtWidgets

from cyclo_cad.cases.reader import CASE_KEYS
from cyclo_cad.catalogue.gearbox import editions, series_frames
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panels.adapters import adapter_titles
from cyclo_cad_freecad.gui.panels.case_topics import TOPICS
from cyclo_cad_freecad.objects.duty import read_duty
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of

HEAD = ["format: 1", "frame: F4CF-DA25"]


@pytest.fixture
def gearbox(document):
    obj = add_gearbox(document, "F4CF-DA25-119", "H50G")
    document.recompute()
    return obj


def enter(title, text):
    """Type into a field and leave it. Return the refusal."""
    fill(**{title: text})
    widget(title).editingFinished.emit()
    wait(0)
    return "" if widget("message").isHidden() else widget("message").text()


def test_looking_through_series_editions_and_sizes_comes_back_to_the_same_gearbox(gearbox):
    gearbox.ViewObject.doubleClicked()
    fill(Series="ECY")
    assert gearbox.Ratio == "100"
    fill(Series="C")
    assert gearbox.Ratio == "119"  # the nearest to 100 would be 89
    fill(Series="DA")
    assert (gearbox.Designation, gearbox.Adapter) == ("F4CF-DA25-119", "H50G")
    fill(Edition="Cyclo 6000")
    fill(Edition="EU 2021")
    assert (gearbox.Designation, gearbox.Adapter) == ("F4CF-DA25-119", "H50G")
    fill(Series="T", Size="F2C-T155")
    fill(Ratio="141", Series="ECY")
    fill(Series="T")
    assert gearbox.Designation == "F2C-T155-141"
    fill(Series="DA", Size="F4CF-DA50")
    fill(Size="F4CF-DA25")
    assert press("OK") == ""
    assert (gearbox.Designation, gearbox.Adapter) == ("F4CF-DA25-119", "H50G")


def test_an_adapter_is_chosen_by_its_sizes_and_stored_as_its_code(gearbox):
    gearbox.Adapter = "None"
    gearbox.ViewObject.doubleClicked()
    fill(Adapter="Shaft 14, spigot 110, bolt circle 130, M8 (H50G)")
    assert (press("OK"), gearbox.Adapter) == ("", "H50G")
    frames = series_frames(editions()[gearbox.Edition], "DA")
    for titles in (adapter_titles(frame.gearboxes[0]) for frame in frames):
        shafts = [float(title.split()[1].rstrip(",")) for title in titles.values() if title.startswith("Shaft")]
        assert shafts and shafts == sorted(shafts)


def test_the_property_editor_offers_no_yaml_and_no_bare_code(gearbox):
    stored = FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "bill-1.FCStd"))
    for obj in (gearbox, stored.Gearbox):
        modes = [obj.getEditorMode(name) for name in ("DimensionOverrides", "CaseSettings", "Adapter")]
        assert modes == [["Hidden"], ["Hidden"], ["ReadOnly"]]


def test_dimensions_are_typed_into_a_table_that_keeps_all_else(gearbox):
    kept = ["# From the buyer", *HEAD, "source: Drawing 12", "dimensions:", "  length: 80 mm  # measured"]
    other = ["adapters:", "  J18G:", "    motor_bolt_depth: 11 mm"]
    gearbox.DimensionOverrides = kept + other
    gearbox.ViewObject.doubleClicked()
    turn_to("Dimensions")
    assert (widget("Output face to the rear of the housing").text(), widget("Source").text()) == ("80 mm", "Drawing 12")
    assert "Housing bolt circle: '147' has no unit" in enter("Housing bolt circle", "147")
    assert "“Housing bolt circle” (400 mm, user) clashes" in enter("Housing bolt circle", "400 mm")
    assert "clashes" in press("OK")
    assert enter("Housing bolt circle", "147 mm") == ""
    assert rows("dimensions")["Housing bolt circle"][0] == "147 mm\nuser"
    assert enter("Housing flange thickness", "18 mm") == enter("Housing flange thickness", "") == ""
    fill(**{"Angle of the first motor bolt": "40 deg; 140 deg, 220 deg; 320 deg"})
    assert press("OK") == ""
    angles = [f"    - {angle} deg" for angle in (40, 140, 220, 320)]
    added = ["  H50G:", "    motor_bolt_angle:", *angles]
    assert gearbox.DimensionOverrides == [*kept, "  housing_bolt_circle: 147 mm", *other, *added]
    assert envelope_of(gearbox).dimensions["housing_bolt_circle"].source == "Drawing 12"


def test_dimensions_that_do_not_apply_are_set_aside_and_not_lost(gearbox, tmp_path, monkeypatch):
    gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA35", "dimensions: {length: 90 mm}"]
    gearbox.ViewObject.doubleClicked()
    assert "Your figures are for 'F4CF-DA35', and are not used" in widget("unused").text()
    assert enter("Housing bolt circle", "147 mm") == ""
    assert "# dimensions: {length: 90 mm}" in gearbox.DimensionOverrides
    assert envelope_of(gearbox).dimensions["housing_bolt_circle"].source == "typed in FreeCAD"
    (path := tmp_path / "da25.yaml").write_text("\n".join([*HEAD, "dimensions: {length: 81 mm}"]))
    monkeypatch.setattr(QtWidgets.QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    widget("From file…").click()
    assert press("OK") == ""
    length = envelope_of(gearbox).dimensions["length"]
    assert (length.value, length.source) == (81, "da25.yaml")

    gearbox.DimensionOverrides = ["frame: [F4CF"]
    gearbox.ViewObject.doubleClicked()
    assert "not valid YAML" in press("OK")
    widget("SetAside").click()
    assert (press("OK"), gearbox.DimensionOverrides[0]) == ("", "# frame: [F4CF")


def test_a_measured_dimension_of_an_imported_gearbox_can_be_corrected(document):
    gearbox = use(feature(document, "Maker", Part.makeCompound(makers_solids())))
    document.recompute()
    gearbox.ViewObject.doubleClicked()
    widget("Dimensions").click()
    assert enter("Output thread depth", "12.5 mm") == press("OK") == ""
    depth = envelope_of(gearbox).dimensions["output_bolt_depth"]
    assert (depth.value, depth.source) == (12.5, "measured on the imported 'Maker'; corrected by hand")


def test_further_settings_are_a_form_that_keeps_what_it_does_not_show(document):
    gearbox = gearbox_with_cycle(document)
    typed = ["# ours", "notes: [Agreed on the phone]", "limits:", "  tilt: 2 arcmin  # the buyer's", "dowel_pins: Yes"]
    gearbox.CaseSettings = typed
    run("Cyclo_Cycle")
    assert widget("Topic").currentText() == "Your own limits (1 given)"
    assert (widget("Pins and options: Dowel pins").isChecked(), widget("OtherSettings").currentText()) == (
        True,
        "'notes'",
    )
    assert (press("OK"), gearbox.CaseSettings) == ("", typed)

    run("Cyclo_Cycle")
    fill(**{"Your own limits: Tilt": "3 arcmin", "Typed load on the output: Radial force": "2 kN"})
    assert press("OK").startswith("Typed load on the output: “Distance” is missing")
    assert widget("Topic").currentText().startswith("Typed load on the output")
    fill(**{"Typed load on the output: Distance": "50 mm", "Surroundings: Ambient": "5 °C"})
    fill(**{"Surroundings: Ambient to": "95 °F"})
    widget("dust").click()
    widget("Pins and options: Dowel pins").click()
    assert press("OK") == ""
    assert gearbox.CaseSettings[:4] == [*typed[:3], "  tilt: 3 arcmin  # the buyer's"]
    case = read_duty(gearbox)
    assert (case.ambient_c, case.conditions, case.dowel_pins) == (pytest.approx((5, 35)), ("dust",), False)

    run("Cyclo_Cycle")
    second = "Typed load on the output, no. 2"
    fill(**{f"{second}: Radial force": "3 kN", f"{second}: Distance": "20 mm"})
    assert press("OK") == ""
    case = read_duty(gearbox)
    assert (list(case.output_load.radial_n), case.notes) == ([2000, 3000], ("Agreed on the phone",))


def test_a_misspelt_or_unreadable_setting_can_be_set_aside(document):
    gearbox = gearbox_with_cycle(document)
    for lines, refusal in ((["dowel_pin: true"], "unknown key 'dowel_pin'"), (["limits: {tilt"], "not valid YAML")):
        gearbox.CaseSettings = lines
        run("Cyclo_Cycle")
        assert refusal in press("OK")
        widget("Set aside").click()
        widget("dust").click()
        assert press("OK") == ""
        assert lines[0].partition(":")[0] in next(line for line in gearbox.CaseSettings if line.startswith("# "))
        assert read_duty(gearbox).conditions == ("dust",)


def test_every_key_of_a_case_has_its_field_or_another_source():
    in_form = {topic.key or setting.path[0] for topic in TOPICS for setting in topic.settings}
    of_properties = {"max_input_speed", "max_output_speed", "emergency_stop_torque", "required_life", "fixed"}
    of_document = {"output_supported", "motor", "name", "ratio", "gravity", "format", "stop_states", "basis"}
    of_results = {"open_items", "masses_left_out", "notes", "warnings", "motor_open_items"}
    assert set(CASE_KEYS) - in_form == of_properties | of_document | of_results


def test_keys_are_put_in_words_and_the_users_names_are_left_alone():
    said = "'Axis 1', CaseSettings, line 3, load_inertia: the motor's MaxSpeedRpm, and its housing_setback"
    assert in_words(said) == (
        "'Axis 1', further settings, load inertia: the motor's Max Speed Rpm, and its "
        "“Output face to the front of the housing”"
    )
    own = "'output_load' on my_arm, \"Tom's load_inertia\", in logs/load_inertia.csv"
    assert in_words(own) == own
