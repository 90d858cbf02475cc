"""Runs the tests under headless/ and gui/ inside a real FreeCAD, and reports each one here.

Each kind has one FreeCAD, started at its first test and again after a crash. inside/cyclo_test_server.py is its end.
"""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from cyclo_cad.host.locate import find_freecad
from cyclo_cad.host.process import freecad_environment

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
END_OF_TEST = "end of the test, status "


def freecad_command(gui):
    console = find_freecad()
    if not gui:
        return [str(console)]
    program = str(console.with_name(console.name.replace("cmd", "").replace("Cmd", "")))
    return ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", program] if sys.platform == "linux" else [program]


class Server:
    def __init__(self, gui):
        self.gui = gui
        self.process = None
        self.cleanup = ExitStack()

    def start(self):
        home = self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="cyclo-tests-"))
        shutil.copy(HERE / "inside" / "user.cfg", home)
        environment = freecad_environment() | {
            "FREECAD_USER_HOME": home,
            "FREECAD_USER_TEMP": home,
            "CYCLO_TEST_PYTEST": str(Path(pytest.__file__).parents[1]),
        }
        environment.pop("WAYLAND_DISPLAY", None)
        script = HERE / "inside" / "cyclo_test_server.py"
        self.process = subprocess.Popen(
            [*freecad_command(self.gui), "-u", str(Path(home, "user.cfg")), "-M", str(ROOT), str(script)],
            cwd=home, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            encoding="utf-8", errors="replace",
        )  # fmt: skip

    def run(self, test):
        """Return whether the test passed, and what FreeCAD printed meanwhile."""
        if self.process is None:
            self.start()
        self.process.stdin.write(f"{test}\n")
        self.process.stdin.flush()
        lines = []
        for line in self.process.stdout:
            if END_OF_TEST in line:
                return line.split()[-1] == "0", "".join(lines)
            lines.append(line)
        self.stop()
        return False, "".join(lines) + "\nFreeCAD ended before the test did."

    def stop(self):
        if self.process is not None:
            self.process.communicate(timeout=60)  # the end of its input ends it
            self.process = None
        self.cleanup.close()


SERVERS = {"headless": Server(gui=False), "gui": Server(gui=True)}


def has_swallowed_fault(output):
    """FreeCAD prints what a callback raises, and goes on."""
    expected = re.findall(r"cyclo_cad\.errors\.InputError|<class 'Exception'>: Joint\d*: Broken link", output)
    return output.count("Traceback (most recent call last)") > len(expected)


class InsideFile(pytest.File):
    def collect(self):
        for node in ast.parse(self.path.read_bytes()).body:
            if isinstance(node, ast.FunctionDef) and node.name.startswith("test_"):
                yield InsideTest.from_parent(self, name=node.name)


class InsideTest(pytest.Item):
    def runtest(self):
        passed, output = SERVERS[self.path.parent.name].run(f"{self.path}::{self.name}")
        if not passed or has_swallowed_fault(output):
            pytest.fail(output, pytrace=False)
        print(output)

    def reportinfo(self):
        return self.path, None, self.name


def pytest_pycollect_makemodule(module_path, parent):
    return InsideFile.from_parent(parent, path=module_path) if module_path.parent.name in SERVERS else None


def pytest_sessionfinish():
    for server in SERVERS.values():
        server.stop()


@pytest.fixture(scope="module", autouse=True)
def freecad_home(tmp_path_factory):
    """Keeps every FreeCAD that a test starts away from the developer's own profile."""
    home = tmp_path_factory.mktemp("profile")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FREECAD_USER_HOME", str(home))
        yield home


@pytest.fixture(scope="session")
def call_in_freecad():
    """Calls "module:function" of inside/ in FreeCAD, and fails if it raises."""

    def call(function, **arguments):
        passed, output = SERVERS["headless"].run(json.dumps([function, arguments]))
        assert passed, output

    return call


@pytest.fixture(scope="session")
def call_in_window():
    """As `call_in_freecad`, in FreeCAD's real window."""

    def call(function, **arguments):
        passed, output = SERVERS["gui"].run(json.dumps([function, arguments]))
        assert passed and not has_swallowed_fault(output), output

    return call


@pytest.fixture
def run_script(tmp_path):
    """Runs Python in a FreeCAD that knows nothing of this clone, and returns what it printed."""

    def run(code, gui=False, home=None):
        script = tmp_path / "cyclo_test_script.py"
        script.write_text(SCRIPT.format(code=code), encoding="utf-8")
        environment = freecad_environment() | {"FREECAD_USER_HOME": str(home or os.environ["FREECAD_USER_HOME"])}
        settings = shutil.copy(HERE / "inside" / "user.cfg", tmp_path)
        command = [*freecad_command(gui), "-u", str(settings), str(script)]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
        assert "script finished" in done.stdout, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


SCRIPT = """
import faulthandler, functools, os, sys, traceback
import FreeCAD

def main():
    say = functools.partial(print, file=sys.__stdout__, flush=True)
    faulthandler.dump_traceback_later(240, exit=True, file=sys.__stderr__)
    try:
        exec({code!r}, {{"FreeCAD": FreeCAD, "print": say}})
        say("script finished")
    except BaseException:
        say(traceback.format_exc())
    os._exit(0)

if FreeCAD.GuiUp:
    from PySide import QtCore
    QtCore.QTimer.singleShot(0, main)
else:
    main()
"""
