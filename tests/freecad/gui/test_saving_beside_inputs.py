"""The workbench's save dialogs keep the files that the document depends on."""

import os
from pathlib import Path
from unittest import mock

from cyclo_test_gui import run
from cyclo_test_named_files import WAYS
from PySide import QtWidgets

ANGLES = "time [s],J1 [deg]\n" + "".join(f"{row / 10},{min(row, 40 - row)}\n" for row in range(41))


def saved_with_angles(document, folder):
    (folder / "axis.csv").write_text(ANGLES)
    document.saveAs(str(folder / "axis.FCStd"))
    WAYS["angles"](document)
    document.recompute()


def test_the_proposed_name_of_the_list_is_not_that_of_the_angles(document, tmp_path):
    saved_with_angles(document, tmp_path)
    with mock.patch.object(QtWidgets.QFileDialog, "getSaveFileName", lambda _, title, proposal, kind: (proposal, kind)):
        run("Cyclo_ExportCsv")
    assert (tmp_path / "axis.csv").read_text() == ANGLES
    assert "F4CF-DA25-119" in (tmp_path / "axis gearbox list.csv").read_text("utf-8")


def test_no_command_saves_over_the_angles_or_the_document(document, tmp_path):
    saved_with_angles(document, tmp_path)
    os.symlink("axis.csv", tmp_path / "link.yaml")
    os.symlink("axis.FCStd", tmp_path / "link.html")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    names = {"ExportCsv": "axis.csv", "SaveMachine": "link.yaml", "SaveCase": "link", "Report": "link.html"}
    for command, name in names.items():
        with (
            mock.patch.object(QtWidgets.QFileDialog, "getSaveFileName", return_value=(str(Path(tmp_path, name)), "")),
            mock.patch.object(QtWidgets.QMessageBox, "warning") as warning,
        ):
            run(f"Cyclo_{command}")
        assert "this is an input" in warning.call_args.args[2]
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
