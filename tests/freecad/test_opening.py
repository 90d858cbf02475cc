"""Documents from a script, from the command line and from the first release, opened in FreeCAD's window."""

from pathlib import Path

import pytest

HERE = Path(__file__).parent
# Saved documents name these, so they can never move.
GEARBOX = ["objects.gearbox.Gearbox", "gui.views.GearboxView", "objects.settings.Settings", "gui.views.SettingsView"]
LOAD = ["objects.load.Load", "gui.views.LoadView"]
MOTION = [
    "motion.objects.Motion",
    "motion.objects.PartMass",
    "motion.gui.views.MotionView",
    "motion.gui.views.PartMassView",
]


@pytest.fixture
def opens(call_in_window):
    def check(path, proxies, current=True):
        call_in_window("cyclo_test_opening:assert_opens_cleanly", path=str(path), proxies=proxies, current=current)

    return check


def test_a_document_that_a_script_saved_without_a_window(call_in_freecad, call_in_window, opens, tmp_path):
    call_in_freecad("cyclo_test_opening:save_plainly", path=str(tmp_path / "plain.FCStd"))
    opens(tmp_path / "plain.FCStd", GEARBOX + LOAD + MOTION)
    arguments = {"path": str(tmp_path / "plain.FCStd"), "proxies": GEARBOX + LOAD + MOTION, "current": False}
    call_in_window("cyclo_test_opening:assert_opens_when_evaluated_early", **arguments)


def test_an_example(cli, opens, tmp_path):
    assert cli("example", "index-table", "-o", tmp_path / "table.FCStd").status == 0
    opens(tmp_path / "table.FCStd", GEARBOX + LOAD + MOTION)


def test_both_documents_of_format_1(opens):
    opens(HERE / "data" / "format-1.FCStd", GEARBOX + LOAD, current=False)
    opens(HERE.parent / "data" / "motion-format-1.FCStd", GEARBOX + MOTION, current=False)


def test_the_saved_positioner(opens):
    opens(HERE / "data" / "positioner" / "Positioner.FCStd", GEARBOX + MOTION, current=False)


def test_the_saved_imported_gearbox(opens):
    opens(HERE / "data" / "format-3.FCStd", GEARBOX, current=False)
