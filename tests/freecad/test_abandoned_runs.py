"""A command that is hung up on or killed leaves no FreeCAD and no folder behind."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cyclo_cad.host.locate import find_freecad

FIXTURE = Path(__file__).parent / "data" / "format-1.FCStd"
VERIFY, EXAMPLE = ["verify", FIXTURE], ["example", "arm", "-o", "arm.FCStd"]

# Like a long call of the CAD kernel, this gives no Python thread and no signal handler a turn.
BUSY_ADD_ON = """
class Busy:
    def slotCreatedDocument(self, document):
        import ctypes, os
        os.write(os.open(os.environ["BUSY_PIPE"], os.O_WRONLY), b"!")
        ctypes.PyDLL(None).sleep(120)
        open(os.environ["BUSY_PIPE"] + ".outlived", "w").close()
        os._exit(0)

FreeCAD.addDocumentObserver(Busy())
"""


@pytest.fixture
def busy(tmp_path, monkeypatch):
    """A pipe that FreeCAD holds open from when it is busy until it has ended."""
    (tmp_path / "home" / "Mod" / "busy").mkdir(parents=True)
    (tmp_path / "home" / "Mod" / "busy" / "Init.py").write_text(BUSY_ADD_ON)
    (tmp_path / "temporary").mkdir()
    os.mkfifo(pipe := tmp_path / "pipe")
    for name, path in {"FREECAD_USER_HOME": "home", "TMPDIR": "temporary", "BUSY_PIPE": "pipe"}.items():
        monkeypatch.setenv(name, str(tmp_path / path))
    monkeypatch.chdir(tmp_path)
    return pipe


def start(words, hangup=signal.SIG_DFL):
    return subprocess.Popen(
        [sys.executable, "-m", "cyclo_cad", *words],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, hangup),
    )


def left_behind(pipe):
    """Nothing tells when the tidying is over, so look until it is."""
    for _ in range(600):
        if not (left := [*pipe.with_name("temporary").iterdir()]):
            break
        time.sleep(0.1)
    return [*left, *pipe.parent.glob("*.outlived"), *pipe.parent.glob("*.FCStd")]


@pytest.mark.parametrize("words", [VERIFY, EXAMPLE], ids=["verify", "example"])
@pytest.mark.parametrize(("sent", "status"), [(signal.SIGHUP, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_a_busy_freecad_ends_with_the_command(busy, words, sent, status):
    with start(words) as process, busy.open("rb") as freecad:
        assert freecad.read(1) == b"!"
        os.killpg(process.pid, sent)
        assert freecad.read() == b""
    assert (process.returncode, left_behind(busy)) == (status, [])


@pytest.mark.parametrize("sent", [signal.SIGHUP, signal.SIGKILL])
@pytest.mark.parametrize("prefix", ["", "setsid"])
def test_so_does_one_behind_a_wrapper(busy, monkeypatch, prefix, sent):
    wrapper = busy.with_name("freecadcmd")
    wrapper.write_text(f'#!/bin/sh\n{prefix} "{find_freecad()}" "$@" &\nwait\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("CYCLO_CAD_FREECAD", str(wrapper))
    with start(VERIFY) as process, busy.open("rb") as freecad:
        assert freecad.read(1) == b"!"
        process.send_signal(sent)
        assert freecad.read() == b""
    assert left_behind(busy) == []


def test_so_does_one_that_has_not_reached_our_script(busy, monkeypatch):
    wrapper = busy.with_name("freecadcmd")
    wrapper.write_text(f'#!/bin/sh\n(echo -n !; sleep 120; touch "{busy}.outlived") > "{busy}" &\nwait\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("CYCLO_CAD_FREECAD", str(wrapper))
    with start(VERIFY) as process, busy.open("rb") as freecad:
        assert freecad.read(1) == b"!"
        process.kill()
        assert freecad.read() == b""
    assert left_behind(busy) == []


def test_under_nohup_a_hangup_is_ignored(busy):
    with start(VERIFY, signal.SIG_IGN) as process, busy.open("rb") as freecad:
        assert freecad.read(1) == b"!"
        process.send_signal(signal.SIGHUP)
        ignored = next(
            line for line in Path(f"/proc/{process.pid}/status").read_text().splitlines() if "SigIgn" in line
        )
        process.terminate()
    assert int(ignored.split()[1], 16) >> (signal.SIGHUP - 1) & 1
