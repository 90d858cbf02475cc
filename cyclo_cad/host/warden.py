"""Ends a job's FreeCAD and removes its folder when the command that started them dies, however it dies.

It runs as a script in a process of its own, and so imports nothing of ours. Each line of its input is the id of the
process to end, or is empty once that has ended. Its input ends when the command does.
"""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

_TRIES = 50


def end_with_children(leader: int) -> None:
    """A launcher script may stand between us and FreeCAD."""
    with suppress(OSError):
        if sys.platform == "win32":
            program = os.path.join(os.environ.get("SYSTEMROOT", "C:\\Windows"), "System32", "taskkill.exe")
            subprocess.run([program, "/F", "/T", "/PID", str(leader)], capture_output=True)
        else:
            os.killpg(leader, signal.SIGKILL)


def main(folder: str) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):  # a build server may send these to every process
        signal.signal(number, signal.SIG_IGN)
    if leader := ["", *sys.stdin][-1].strip():
        end_with_children(int(leader))
    for _ in range(_TRIES):  # a dying process may still hold a file, or add one
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.lexists(folder):
            return
        time.sleep(0.1)


if __name__ == "__main__":
    main(sys.argv[1])
