"""The product as a user gets it: built from the sources, and installed far from them under an awkward name."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest

from cyclo_cad.host.locate import find_freecad

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples/catalogue-example.yaml"
SCRIPTS = "Scripts" if os.name == "nt" else "bin"


def tracked_files():
    listed = subprocess.check_output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=ROOT)
    return [name for name in listed.decode().split("\0") if (ROOT / name).is_file()]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    for name in tracked_files():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for words in (["init", "-q"], ["add", "-A"], [*author, "commit", "-qm", "all"]):
        subprocess.run(["git", *words], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, "-m", "build", "-o", folder, repository], check=True, capture_output=True)
    return next(folder.glob("*.whl"))  # built from the sdist


class Install:
    """A new environment with the product in it. It borrows its dependencies, which saves gigabytes."""

    def __init__(self, folder, requirement, borrowed=None):
        self.home = folder / "Müller & Söhne 齿轮"
        self.environment = self.home / "venv"
        venv.create(self.environment)
        self.python = self.environment / SCRIPTS / "python"
        pip = [sys.executable, "-m", "pip", "--python", self.python, "install", "--quiet", "--no-deps"]
        subprocess.run([*pip, requirement], check=True, capture_output=True)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": self.environment}))
        own = Path(sysconfig.get_path("purelib"))
        if borrowed is None:
            (packages / "borrowed.pth").write_text(str(own))
        for entry in (entry for name in borrowed or () for entry in own.glob(name)):
            shutil.copytree(entry, packages / entry.name)

    def run(self, *words, **variables):
        kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "CYCLO_CAD"))}
        command = [self.environment / SCRIPTS / "cyclo-cad", *words]
        return subprocess.run(command, cwd=self.home, env=kept | variables, capture_output=True, encoding="utf-8")

    def succeed(self, *words, **variables):
        done = self.run(*words, **variables)
        assert done.returncode == 0, done.stderr
        return done.stdout


def test_the_wheel_holds_every_source_file_under_our_own_two_names(wheel):
    places = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
    expected = {
        package.replace(".", "/") + name.removeprefix(place)
        for package, place in places.items()
        for name in tracked_files()
        if name.startswith(f"{place}/")
    }
    assert {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name} == expected
    assert {name.partition("/")[0] for name in expected} == {"cyclo_cad", "cyclo_cad_freecad"}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_every_command_works_from_an_install(source, wheel, repository, tmp_path):
    install = Install(tmp_path, wheel if source == "wheel" else f"git+{repository.as_uri()}")
    where = [install.python, "-c", "import cyclo_cad; print(cyclo_cad.__file__)"]
    assert b"venv" in subprocess.check_output(where, cwd=install.home).removeprefix(os.fsencode(tmp_path))
    profile = install.home / "profile"
    profile.mkdir()
    freecad = {"CYCLO_CAD_FREECAD": str(find_freecad()), "FREECAD_USER_HOME": str(profile)}
    assert len(json.loads(install.succeed("list", "--json"))) == 62
    assert "H50G" in install.succeed("show", "F4CF-DA25-119")
    assert "H50G" in install.succeed("motor", "--spigot", "110", "--bolt-circle", "130", "--shaft-diameter", "14")
    install.succeed("new-case", "-o", "Achse ä.yaml")
    assert "F4C-C25-119" in install.succeed("select", "Achse ä.yaml")
    install.succeed("check", "F4C-C25-119", "Achse ä.yaml", "--report", "Bericht ä.html")
    install.succeed("overrides", "F4CF-DA25-119", "-o", "Maße.yaml")
    install.succeed("step", "F4CF-DA25-119", "--adapter", "H50G", "--overrides", "Maße.yaml", "-o", "Getriebe ä.step")
    install.succeed("drawing", "F4CF-DA25-119", "-o", "Getriebe ä.dxf")
    install.succeed("library", "--series", "ECY", "-o", "Bibliothek ä")
    install.succeed("example", "arm", "-o", "Arm ä.FCStd", **freecad)
    assert json.loads(install.succeed("verify", "Arm ä.FCStd", "--json", **freecad))["verdict"] == "pass"
    install.succeed("install-addon", **freecad)
    written = ["Bericht ä.html", "Getriebe ä.step", "Getriebe ä.dxf", "Bibliothek ä/index.html"]
    assert all((install.home / name).stat().st_size > 1000 for name in written)
    assert list(profile.glob("Mod/*/InitGui.py"))


def test_checks_need_neither_a_cad_kernel_nor_freecad(wheel, tmp_path):
    install = Install(tmp_path, wheel, borrowed=("numpy", "numpy.libs", "yaml"))
    for words in (["list"], ["show", "F4CF-DA25-119"], ["select", EXAMPLE]):
        assert "F4CF-DA25" in install.succeed(*words)
    assert "PASS" in install.succeed("check", "F4C-C25-119", EXAMPLE, "--report", "report.html")
    refused = install.run("verify", "any.FCStd", CYCLO_CAD_FREECAD=str(tmp_path / "none"))
    assert refused.returncode == 2
    assert "Install FreeCAD 1.1" in refused.stderr
