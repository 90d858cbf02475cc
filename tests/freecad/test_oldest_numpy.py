"""The add-on with numpy 1.26, which FreeCAD's official builds have."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
NUMPY = ROOT / ".numpy-1.26"
SOURCES = [path for top in ("cyclo_cad", "models", "freecad_addon") for path in (ROOT / top).rglob("*.py")]

PUT_FIRST = """
import sys
sys.path.insert(0, {folder!r})
import numpy
open({log!r}, "a").write(numpy.__version__[:4] + " ")
"""

IMPORT_ALL = """
import importlib, operator, pkgutil, numpy
import cyclo_cad_freecad
packages = ["cyclo_cad_freecad", *(f"cyclo_cad.{{name}}" for name in ("checks", "machine", "mechanics", "report"))]
for package in map(importlib.import_module, packages):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        if not module.name.endswith("xacro_process"):  # it runs in the command's own Python
            importlib.import_module(module.name)
for name in {names!r}:
    operator.attrgetter(name)(numpy)
print("imported with", numpy.__version__)
"""


@pytest.fixture
def profile(tmp_path):
    """FreeCAD starts with the old numpy in this profile, and writes its version to numpy.txt each time."""
    if not NUMPY.is_dir():
        subprocess.run([sys.executable, ROOT / "scripts" / "fetch_freecad.py"], check=True)
    home = tmp_path / "profile"
    (home / "Mod" / "a-numpy").mkdir(parents=True)
    (home / "Mod" / "a-numpy" / "Init.py").write_text(PUT_FIRST.format(folder=str(NUMPY), log=str(home / "numpy.txt")))
    return home


def source_nodes():
    return (node for path in SOURCES for node in ast.walk(ast.parse(path.read_bytes())))


def test_every_module_loads_and_every_name_of_numpy_exists(profile, run_script):
    dotted = {ast.unparse(node) for node in source_nodes() if isinstance(node, ast.Attribute)}
    names = sorted(name[3:] for name in dotted if name.startswith("np.") and name.replace(".", "_").isidentifier())
    assert "linalg.norm" in names
    (profile / "Mod" / "cyclo-cad").symlink_to(ROOT, target_is_directory=True)
    assert "imported with 1.26" in run_script(IMPORT_ALL.format(names=names), gui=True, home=profile)


def test_no_array_is_asked_for_what_only_numpy_2_has():
    attributes, keywords = {"mT", "to_device", "device"}, {"device", "stable", "correction", "sorted", "copy"}
    nodes = list(source_nodes())
    assert not attributes & {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    calls = (node for node in nodes if isinstance(node, ast.Call) and any(at.arg in keywords for at in node.keywords))
    assert {ast.unparse(call.func).rpartition(".")[2] for call in calls} <= {"array", "astype", "transformed"}


def figures(answer):
    found = {}
    for gearbox in answer["gearboxes"]:
        for check in gearbox["checks"]:
            found[gearbox["label"], gearbox["designation"], check["id"], check["status"]] = check["utilisation"] or 0
    return found


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("robot", ["verify", "--report", "report.html"]),
        ("crank", ["verify", "--report", "report.html"]),
        ("index-table", ["size", "--series", "DA"]),
    ],
)
def test_the_results_are_the_same(cli, profile, tmp_path, monkeypatch, example, words):
    monkeypatch.chdir(tmp_path)
    with monkeypatch.context() as patch:
        patch.setenv("FREECAD_USER_HOME", str(profile))
        assert cli("example", example, "-o", "example.FCStd").status == 0
        old = cli(*words, "example.FCStd", "--json")
    assert (profile / "numpy.txt").read_text() == "1.26 1.26 "
    new = cli(*words, "example.FCStd", "--json")
    assert figures(old.json)
    assert (old.status, figures(old.json)) == (new.status, pytest.approx(figures(new.json), rel=1e-6, abs=1e-9))
