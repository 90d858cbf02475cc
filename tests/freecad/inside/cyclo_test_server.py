"""Runs inside FreeCAD: reads a test's name from each line of input, runs it, and prints its status."""

import faulthandler
import importlib.util
import json
import os
import pkgutil
import sys
import traceback
from pathlib import Path

import FreeCAD

sys.path.insert(0, str(Path(__file__).parent))
if importlib.util.find_spec("pytest") is None:
    sys.path.append(os.environ["CYCLO_TEST_PYTEST"])

import pytest

TIMEOUT_S = 300


def close_everything():
    if FreeCAD.GuiUp:
        import FreeCADGui
        from PySide import QtWidgets

        FreeCADGui.Control.closeDialog()
        FreeCADGui.Selection.clearSelection()
        if pages := FreeCADGui.getMainWindow().findChild(QtWidgets.QTabBar, "pages"):  # the panel outlives a test
            pages.setCurrentIndex(0)
    FreeCAD.closeActiveTransaction(True)
    while documents := FreeCAD.listDocuments():  # closing one can close those that it links to
        FreeCAD.closeDocument(next(iter(documents)))
    if FreeCAD.GuiUp:  # their windows go only when events are handled, and would take the next test's focus with them
        QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
        QtCore.QCoreApplication.processEvents()


class Fixtures:
    @pytest.fixture
    def document(self):
        document = FreeCAD.newDocument("Test")
        document.UndoMode = 1
        return document

    @pytest.fixture(autouse=True)
    def close_documents(self):
        yield
        close_everything()

    @pytest.fixture(autouse=bool(FreeCAD.GuiUp))
    def messages(self, monkeypatch):
        """What message boxes said. A real one would wait for a click."""
        from PySide import QtWidgets

        said = []
        monkeypatch.setattr(QtWidgets.QMessageBox, "warning", lambda parent, title, text: said.append(text))
        yield said
        assert not said

    def pytest_sessionfinish(self, session):
        if "skipped" in session.config.pluginmanager.get_plugin("terminalreporter").stats:
            session.exitstatus = 1


def call(function, arguments):
    """Lets a test outside, which has hypothesis, hand its examples to a function in here."""
    try:
        pkgutil.resolve_name(function)(**arguments)
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        close_everything()
    return 0


def serve():
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    Path("pytest.ini").write_text("[pytest]\n")
    options = ["-c", os.path.abspath("pytest.ini"), f"--rootdir={Path(__file__).parents[3]}", "--noconftest", "-qs"]
    options += ["--import-mode=importlib", "--tb=short", "-pno:cacheprovider", "-pno:faulthandler"]
    options += [f"--basetemp={os.path.abspath('tmp')}"]
    try:
        with open(0, encoding="utf-8") as requests:
            for line in requests:
                faulthandler.dump_traceback_later(TIMEOUT_S, exit=True)
                status = (
                    call(*json.loads(line)) if line[0] == "[" else pytest.main([line.strip(), *options], [Fixtures()])
                )
                faulthandler.cancel_dump_traceback_later()
                print(f"\nend of the test, status {int(status)}", flush=True)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)


if FreeCAD.GuiUp:
    from PySide import QtCore

    from cyclo_cad_freecad.gui import background

    background._QUICK_S = 0  # or a test would see its verdict at once only on a fast machine
    QtCore.QTimer.singleShot(0, serve)
else:
    serve()
