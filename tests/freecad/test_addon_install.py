"""The add-on as users get it, and documents in the hands of those who do not have it."""

import shutil
from datetime import date
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cyclo_cad import __version__
from cyclo_cad.host import install

ROOT = Path(__file__).resolve().parents[2]
FIXTURE = Path(__file__).parent / "data" / "format-1.FCStd"

USE_THE_WORKBENCH = """
import FreeCADGui
from PySide import QtCore, QtWidgets

FreeCADGui.activateWorkbench("CycloWorkbench")
document = FreeCAD.openDocument("arm.FCStd")
FreeCADGui.runCommand("Cyclo_Verify")
loop = QtCore.QEventLoop()
QtCore.QTimer.singleShot(500, loop.quit)
loop.exec()
print(FreeCADGui.getMainWindow().findChild(QtWidgets.QLabel, "verdict").text())
print("arrows", len(document.Force.ViewObject.Proxy.arrows.drawn), document.Force.ViewObject.isVisible())
print("colours", len({look.DiffuseColor for look in document.Gearbox.ViewObject.ShapeAppearance}))
print("arm", document.Arm.ViewObject.Visibility, [round(part, 2) for part in document.Arm.ViewObject.ShapeColor[:3]])
import cyclo_cad
print("from", cyclo_cad.__file__)
"""


def test_install_addon_gives_a_workbench_in_which_an_example_opens_well(cli, run_script, tmp_path, monkeypatch):
    home = tmp_path / "Jürgen Müller"
    home.mkdir()
    monkeypatch.setenv("FREECAD_USER_HOME", str(home))
    installed = home / "Mod" / "cyclo-cad"
    assert cli("install-addon").status == 0
    (installed / "left-over.py").write_text("")
    assert str(installed) in cli("install-addon").out
    assert [path.name for path in (home / "Mod").iterdir()] == ["cyclo-cad"]
    assert not (installed / "left-over.py").exists()
    assert cli("example", "arm", "-o", tmp_path / "arm.FCStd").status == 0

    said = run_script(USE_THE_WORKBENCH, gui=True)
    for line in (
        "PASS   F4CF-DA25-119",
        "arrows 1 True",
        "colours 4",
        "arm True [0.95, 0.62, 0.15]",
        f"from {installed}",
    ):
        assert line in said

    # An installed copy of another release must not get in the way of the command line's own.
    (installed / "cyclo_cad_freecad" / "live.py").write_text("raise SystemExit")
    assert cli("verify", tmp_path / "arm.FCStd").status == 0


def test_install_addon_replaces_nothing_that_it_did_not_make(cli, tmp_path):
    (tmp_path / "cyclo-cad" / ".git").mkdir(parents=True)
    run = cli("install-addon", "--mod-dir", tmp_path)
    assert (run.status, "did not make it" in run.err) == (2, True)
    assert (tmp_path / "cyclo-cad" / ".git").is_dir()


def test_a_full_disk_leaves_the_earlier_install_whole(cli, tmp_path, monkeypatch):
    assert cli("install-addon", "--mod-dir", tmp_path).status == 0
    before = sorted(tmp_path.rglob("*"))

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", full)
    run = cli("install-addon", "--mod-dir", tmp_path)
    assert (run.status, "cannot install here" in run.err) == (2, True)
    assert sorted(tmp_path.rglob("*")) == before


def test_a_clone_and_an_install_describe_the_same_add_on():
    assert {name: (ROOT / "freecad_addon" / name).read_text() for name in install.INIT_FILES} == install.INIT_FILES
    package = ElementTree.parse(ROOT / "package.xml")
    assert package.findtext("{*}version") == __version__
    assert (ROOT / package.findtext("{*}icon")).is_file()


def test_freecad_reads_from_package_xml_all_that_its_format_requires(run_script):
    said = run_script(f"""
about = FreeCAD.Metadata({str(ROOT / "package.xml")!r})
required = ("Name", "Version", "Date", "Description", "Maintainer", "License", "Icon")
print("lacks", [name for name in required if not getattr(about, name)])
print(about.supportsCurrentFreeCAD(), about.PythonMin, about.Content["workbench"][0].Classname)
""")
    assert "lacks []" in said
    assert "True 3.11.0 CycloWorkbench" in said
    assert date.fromisoformat(ElementTree.parse(ROOT / "package.xml").findtext("{*}date"))


def test_an_example_is_weighed_though_a_card_without_density_has_its_materials_name(cli, tmp_path, monkeypatch):
    """FreeCAD 26.3 has such a twin of Steel-Generic, and lists it first."""
    (tmp_path / "Material").mkdir()
    card = 'General:\n  UUID: "00000000-0000-4000-8000-000000000001"\n  Name: "Steel-Generic"\n'
    (tmp_path / "Material" / "Steel-Generic.FCMat").write_text(f"---\n{card}")
    monkeypatch.setenv("FREECAD_USER_HOME", str(tmp_path))
    assert cli("example", "index-table", "-o", tmp_path / "table.FCStd").status == 0
    assert cli("verify", tmp_path / "table.FCStd").status == 0


def test_a_clones_own_init_starts_the_add_on_as_later_freecads_run_it(run_script, tmp_path):
    said = run_script(
        f"""
import sys
sys.path.append({str(ROOT)!r})
exec(compile(open({str(ROOT / "Init.py")!r}).read(), {str(ROOT / "Init.py")!r}, "exec"), {{}})
FreeCAD.openDocument({str(FIXTURE)!r}).Gearbox.Size = "F4CF-DA15"
FreeCAD.ActiveDocument.recompute()
print("verdict", FreeCAD.ActiveDocument.Gearbox.Verdict)
""",
        home=tmp_path,
    )
    assert "verdict fail" in said


def clone_into(home):
    (home / "Mod").mkdir(parents=True)
    (home / "Mod" / "cyclo-cad").symlink_to(ROOT, target_is_directory=True)
    return home


@pytest.mark.parametrize("neighbour", ["a-neighbour", "z-neighbour"])
def test_a_clone_works_beside_an_add_on_with_the_same_folder_names(run_script, tmp_path, neighbour):
    home = clone_into(tmp_path / "home")
    for name in ("models", "catalogs", "freecad_addon", "tests"):
        (home / "Mod" / neighbour / name).mkdir(parents=True)
        (home / "Mod" / neighbour / name / "__init__.py").write_text("OWNER = 'neighbour'")
    said = run_script(
        f"""
import catalogs, freecad_addon, models, tests
print({{module.OWNER for module in (catalogs, freecad_addon, models, tests)}})
document = FreeCAD.openDocument({str(FIXTURE)!r})
document.Gearbox.Size = "F4CF-DA15"
document.recompute()
print(document.Gearbox.Designation, document.Gearbox.Verdict)
""",
        home=home,
    )
    assert "{'neighbour'}" in said
    assert "F4CF-DA15-119 fail" in said


def test_a_colleague_sees_the_gearbox_and_what_they_save_is_repaired(cli, run_script, tmp_path):
    path = tmp_path / "arm.FCStd"
    assert cli("example", "arm", "-o", path).status == 0
    said = run_script(
        """
document = FreeCAD.openDocument("arm.FCStd")
gearbox = document.Gearbox
print("seen", gearbox.Proxy, len(gearbox.Shape.Solids), gearbox.ViewObject.isVisible(), gearbox.Designation)
print("drawn", gearbox.ViewObject.getBoundingBox().XLength > 150)
gearbox.Size = "F4CF-DA15"
document.recompute()
document.save()
""",
        gui=True,
    )
    assert "seen None 4 True F4CF-DA25-119" in said
    assert "drawn True" in said

    run = cli("verify", path, "--json")
    assert (run.status, run.json["gearboxes"][0]["designation"]) == (1, "F4CF-DA15-119")
    said = run_script(
        """
document = FreeCAD.openDocument("arm.FCStd")
print("opened", type(document.Gearbox.Proxy).__name__, type(document.Force.ViewObject.Proxy).__name__)
volume = document.Gearbox.Shape.Volume
document.recompute()
from cyclo_cad_freecad import live
live.current(document)
print("rebuilt", document.Gearbox.Shape.Volume < volume, document.Gearbox.Verdict)
print("ratios", document.Gearbox.getEnumerationsOfProperty("Ratio"))
""",
        gui=True,
        home=clone_into(tmp_path / "home"),
    )
    assert "opened Gearbox LoadView" in said
    assert "rebuilt True fail" in said
    assert "ratios ['41', '59', '89', '119']" in said
