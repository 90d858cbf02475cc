"""`check` and `select` on a trace of a million rows, beside a process that reads it with numpy.loadtxt.

Goals: a ratio of at most 2 in CPU time, and under 300 MB. With --tenfold it also shows that ten times the rows cost
about ten times as much. It needs a POSIX system, which reports each child's CPU time and memory.
"""

import argparse
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROWS, REPEATS = 1_000_000, 9
MOST_RATIO, MOST_MB = 2, 300
GEARBOX = "F4C-C25-119"


def write_traces(folder: Path, rows: int) -> None:
    """Write the catalogue's example cycle over and over at 2 kHz, with noise on speed and torque."""
    import numpy as np

    random, times = np.random.default_rng(0), np.arange(rows) / 2000
    segment = np.searchsorted([0.3, 3.3, 3.6], times % 8)
    speeds = np.array([1250, 2500, 1250, 0])[segment] + random.normal(0, 2, rows)
    torques = np.array([600, 250, 400, 0])[segment] + random.normal(0, 5, rows)
    lines = map("{:.4f},{:.2f},{:.2f}\n".format, times.tolist(), speeds.tolist(), torques.tolist())
    text = "time [s],input_speed [rpm],torque [Nm]\n" + "".join(lines)
    (folder / "plain.csv").write_text(text, "utf-8")
    (folder / "german.csv").write_text(text.replace(",", ";").replace(".", ","), "utf-16", newline="\r\n")
    for name in ("plain", "german"):
        (folder / f"{name}.yaml").write_text(f"ratio: 119\ncycle: {{trace: {name}.csv}}\n", "utf-8")


def prepare(folder: Path, rows: int) -> None:
    """Write the files in another process, as a child's peak memory is never below its parent's."""
    writer = multiprocessing.Process(target=write_traces, args=(folder, rows))
    writer.start()
    writer.join()


def measure(words: list[str], folder: Path) -> tuple[float, float]:
    """Return one process's CPU seconds and peak MB."""
    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}  # as once installed
    child = subprocess.Popen([sys.executable, *words], cwd=folder, env=os.environ | cached, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1, 3):
        sys.exit(f"{' '.join(words)} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tenfold", action="store_true", help="also check a trace of ten million rows")
    tenfold = parser.parse_args().tenfold
    check = ["-m", "cyclo_cad", "check", GEARBOX]
    commands = {
        "numpy.loadtxt": ["-c", "import numpy; numpy.loadtxt('plain.csv', delimiter=',', skiprows=1)"],
        "check": [*check, "plain.yaml"],
        "select": ["-m", "cyclo_cad", "select", "plain.yaml"],
        "check --report": [*check, "plain.yaml", "--report", "report.html"],
        "check, UTF-16 with decimal commas": [*check, "german.yaml"],
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare(folder, ROWS)
        rounds = [{label: measure(words, folder) for label, words in commands.items()} for _ in range(REPEATS + 1)]
        del rounds[0]  # it compiles the bytecode
        seconds = {label: statistics.median(run[label][0] for run in rounds) for label in commands}
        megabytes = {label: max(run[label][1] for run in rounds) for label in commands}
        if tenfold:
            prepare(folder, 10 * ROWS)
            label = "check, ten times the rows"
            seconds[label], megabytes[label] = measure(commands["check"], folder)
    ratios = {label: time / seconds["numpy.loadtxt"] for label, time in seconds.items()}
    for label, time in seconds.items():
        print(f"{label:36}{time:6.2f} s{ratios[label]:7.2f} x{megabytes[label]:6.0f} MB")
    return int(any(ratios[label] > MOST_RATIO or megabytes[label] > MOST_MB for label in ("check", "select")))


if __name__ == "__main__":
    sys.exit(main())
