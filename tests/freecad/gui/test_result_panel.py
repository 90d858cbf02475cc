"""The overview, the findings with their remedies, and how all of it fits a small screen."""

import re
from html import unescape

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from cyclo_test_designer import activate
from cyclo_test_gui import click, dock, fill, findings, press, row, rows, run, shown_gearbox, wait, widget
from cyclo_test_mating import axis_in_files
from cyclo_test_mechanisms import there_and_back
from cyclo_test_motion import running_rig, two_axes
from cyclo_test_support import CYCLE, link_to, placement
from pivy import coin
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.checks.result import Check
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.gui.bars import bar_of
from cyclo_cad_freecad.gui.plot import Plot
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.mating import features_of
from cyclo_cad_freecad.objects.motion import add_motion, motion_of

INTERNAL = re.compile(r"\b[a-z]+_[a-z_]+\b|\.(housing|output)\b|\de-(09|[1-9]\d)\b|Cyclo_|\w#\w")


@pytest.fixture
def small_window():
    window = FreeCADGui.getMainWindow()
    before = window.geometry()
    window.setGeometry(0, 0, 1366, 768)
    yield window
    window.setGeometry(before)


def verify():
    run("Cyclo_Verify")
    wait(20)


def cells(table):
    table.expandAll()
    wait(20)
    item = table.topLevelItem(0)
    while item:
        yield from ((item, column) for column in range(table.columnCount()) if item.text(column))
        item = table.itemBelow(item)


def assert_all_can_be_read(window):
    for page in range(3):
        widget("pages").setCurrentIndex(page)
        wait(20)
        assert window.size() == QtCore.QSize(1366, 768) and window.rect().contains(dock().geometry())
        shown = [found for found in dock().findChildren(QtWidgets.QWidget) if found.isVisible()]
        texts = [unescape(re.sub("<.*?>", " ", at.text())) for at in shown if isinstance(at, QtWidgets.QLabel)]
        for area in (at for at in shown if isinstance(at, QtWidgets.QAbstractScrollArea)):
            assert area.horizontalScrollBar().maximum() == 0, area.objectName()
        for button in (at for at in shown if isinstance(at, QtWidgets.QPushButton)):
            assert button.width() > button.fontMetrics().horizontalAdvance(button.text())
        for table in (at for at in shown if isinstance(at, QtWidgets.QTreeWidget)):
            header = table.header()
            assert all(header.sectionSize(at) >= header.sectionSizeHint(at) for at in range(header.count()))
            for item, column in cells(table):
                assert_fits(table, item, column)
                texts.append(item.text(column))
        assert not INTERNAL.search(" ".join(texts))
    widget("pages").setCurrentIndex(0)


def assert_fits(table, item, column):
    box = table.visualRect(table.indexFromItem(item, column))
    width = table.viewport().width() - box.left() if item.isFirstColumnSpanned() else box.width()
    width -= 6 if item.icon(column).isNull() else 26
    metrics = QtGui.QFontMetrics(item.data(column, QtCore.Qt.FontRole) or table.font())
    needed = metrics.boundingRect(0, 0, width, 0, QtCore.Qt.TextWrapAnywhere, item.text(column))
    assert needed.height() <= box.height(), item.text(column)


def ghost_colour():
    graph = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    (node,) = (at for at in graph.getChildren() if at.getName() == "CycloWorstPose")
    search = coin.SoSearchAction()
    search.setType(coin.SoMaterial.getClassTypeId())
    search.apply(node)
    assert search.getPath().getNode(1).isOfType(coin.SoAnnotation.getClassTypeId())  # so it shows through the model
    red, _, blue = search.getPath().getTail().diffuseColor[0].getValue()
    return "red" if red > blue else "blue"


def test_the_robot_has_one_verdict_and_a_row_for_each_axis_on_a_small_screen(document, small_window):
    with live.paused():
        build_robot(document)
    verify()
    found = rows("gearboxes")
    assert [cells[0] for cells in found.values()] == ["pass", "fail", "pass"]
    assert re.fullmatch(r"1\d\d\.\d %\nOutput moment", found["Axis 2\nF4CF-DA35-119"][1])
    assert widget("gearboxes").verticalScrollBar().maximum() == 0
    widget("Show worst pose").click()
    assert ghost_colour() == "red"
    for name in ("peak_torque", "max_speed", "output_moment"):
        assert widget(f"{name} plot").lines[0][[0, -1], 0] == pytest.approx([0, 4])
    assert_all_can_be_read(small_window)

    click(row("gearboxes", "Axis 1"))
    assert shown_gearbox() == ("Axis 1", "pass") and "fail" not in [at[0] for at in rows("checks").values()]
    assert widget("verdict").text().startswith("FAIL   3 gearboxes: 1 fail, 2 pass\n")
    widget("Show worst pose").click()
    assert ghost_colour() == "blue"


def test_ten_loose_parts_are_one_line_and_a_problem_of_the_document_has_its_row(document, small_window):
    made = two_axes(document, placement(z=200), (300, 0, 50))
    set_cycle(made.gearbox, CYCLE)
    made.upper.Label = "WristGearboxWithAVeryLongLabelThatHasNoSpaceToBreakAt <b>"
    brackets = [made.cube(f"Bracket {number}", (0, 600 + 150 * number, 50)) for number in range(10)]
    document.addObject("App::Link", "Dangling")
    verify()
    assert "1 problem of the document" in widget("verdict").text()
    assert re.search(r"Not requested: .*input radial load,", widget("verdict").text())  # of both
    assert findings().count("'Dangling' is broken") == 1
    assert "Dangling" not in widget("detail").text() + widget("remarks").text()
    assert not any("Bracket" in heading for heading in rows("findings"))
    line = row("findings", "10 parts have no joint")
    (selected,) = click(line)
    assert set(selected[1:]) == {f"{bracket.Name}." for bracket in brackets}
    (third,) = (at for at in map(line.child, range(line.childCount())) if at.text(0).startswith("'Bracket 3' is"))
    assert click(third) == [(made.assembly.Name, f"{brackets[3].Name}.")]
    assert_all_can_be_read(small_window)

    widget("Motion").click()
    widget("Carries Add selected").click()
    assert press("OK") == ""
    wait()
    assert "9 parts have no joint" in rows("findings")
    click(row("gearboxes", "Whole document"))
    assert list(rows("findings")) == ["A link is broken"]
    assert click(row("findings", "A link is broken")) == [("Dangling",)]


def test_a_finding_on_another_axis_opens_the_motion_of_that_one(document):
    made = two_axes(document, placement(z=200), (300, 0, 50))
    add_motion(made.gearbox, there_and_back(90))
    set_cycle(made.upper, CYCLE)
    verify()
    click(row("gearboxes", "Drive"))
    click(row("findings", "An axis has no moves while others move"))
    assert widget("Timeline").isVisible()
    widget("Motion").click()
    assert motion_of(made.upper) is not None


def test_a_part_without_a_mass_is_weighed_from_its_finding(document):
    made = running_rig(document)
    made.join(made.arm, made.cube("Bare", (500, 0, 150), None))
    verify()
    click(row("findings", "1 part has no certain mass"))
    widget("Part Mass").click()
    fill(Mass="2 kg")
    assert press("OK") == ""
    wait()
    assert "certain mass" not in findings()
    assert {entry.label: entry.mass_kg for entry in live.current(document).ledger.parts}["Bare"] == pytest.approx(2)


def test_a_joint_and_a_load_in_a_linked_file_are_selected_from_their_findings(document, tmp_path):
    made = running_rig(document)
    hinge = made.join(made.arm, made.cube("Flap", (500, 0, 150)), "Ball")
    load = add_force(made.gearbox, (made.arm, "Face99"), 100, label="Pull")
    document.recompute()
    document.saveAs(str(tmp_path / "unit.FCStd"))
    outer = FreeCAD.newDocument("Outer")
    outer.saveAs(str(tmp_path / "outer.FCStd"))
    link = link_to(outer, made.assembly)
    wait(20)
    activate(outer)
    verify()
    assert click(row("findings", "No gearbox drives a joint")) == [(link.Name, f"{hinge.Name}.")]
    click(row("findings", "A load does not reach its gearbox"))
    assert FreeCAD.ActiveDocument is outer
    widget("Edit 'Pull'").click()
    assert widget("Label").text() == "Pull"
    press("Cancel")
    wait()
    click(row("findings", "A load does not reach its gearbox"))
    widget("Go to 'unit'").click()
    assert FreeCADGui.Selection.getSelection("*") == [load]


def test_a_mating_part_is_brought_up_to_date_from_its_finding(tmp_path):
    document = axis_in_files(tmp_path)
    (screws, _) = (obj for obj in document.Objects if hasattr(obj, "WithScrews"))
    features_of(screws).figures.Interface = "of another size"
    verify()
    ((_, path),) = click(row("findings", "A mating part needs an update"))
    assert document.Assembly.getSubObject(path, retType=1).getLinkedObject() is screws.Body
    widget("Update Mating Parts").click()
    wait()
    assert "needs an update" not in findings()


def test_a_bar_near_its_limit_differs_from_the_others_without_colour():
    def drawn(status, demand):
        words, bar = bar_of(Check("peak_torque", "Peak torque", status, "Nm", demand, 100))
        picture = QtGui.QImage(120, 20, QtGui.QImage.Format_RGB32)
        with QtGui.QPainter(picture) as painter:
            bar.paint(painter, picture.rect(), "", True)
        return words, np.mean([picture.pixelColor(x, 0).lightness() < 40 for x in range(120)])

    assert drawn("pass", 5) == ("5.0 %", 0)
    assert drawn("pass", 97) == ("97.0 % near limit", pytest.approx(1, abs=0.02))
    assert drawn("consult", 97) == ("consult", pytest.approx(0.65, abs=0.15))


def test_a_plot_keeps_a_last_pause_and_its_curve_is_not_flattened_by_a_far_limit():
    plot, times = Plot("Torque"), np.append(np.linspace(0, 1, 5000), 60)
    torques = np.where(times < 0.9, 20 * times, 0)
    plot.show_lines([(times, torques)], [(1000, "limit 1000")])
    assert plot.lines[0][[0, -1], 0].tolist() == [0, 60] and len(plot.lines[0]) < 2000
    assert (plot.heights, plot.caption) == ((0, torques.max()), "limit 1000, off the scale")
    plot.show_lines([(times, torques)], [(30, "limit 30")])
    assert (plot.heights, plot.caption) == ((0, 30), "limit 30")


def test_a_new_document_with_a_closed_ones_name_starts_with_its_own_worst_gearbox():
    for _ in range(2):
        document = FreeCAD.newDocument("Reused")
        with live.paused():
            build_robot(document)
        verify()
        assert shown_gearbox() == ("Axis 2", "fail")
        click(row("gearboxes", "Axis 1"))
        dock().hide()
        FreeCAD.closeDocument(document.Name)
