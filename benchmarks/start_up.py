"""Cold start of `check` and `select`, and how reading a case grows with its size.

Run: python benchmarks/start_up.py
"""

import compileall
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import cyclo_cad

RUNS = 15
STARTER = Path(__file__).resolve().parent.parent / "cyclo_cad/cases/starter.yaml"  # at the output: every ratio is tried
COMMANDS = {
    "import numpy, yaml": ["-c", "import numpy, yaml"],
    "check": ["-m", "cyclo_cad", "check", "F4C-C25-119", str(STARTER)],
    "select": ["-m", "cyclo_cad", "select", str(STARTER)],
    "select --json": ["-m", "cyclo_cad", "select", str(STARTER), "--json"],
}


def cold_starts() -> None:
    compileall.compile_dir(cyclo_cad.__path__[0], quiet=1)  # as pip does on installing
    samples: dict[str, list[float]] = {name: [] for name in COMMANDS}
    for _ in range(RUNS):  # interleaved, so that a busy moment hits all alike
        for name, arguments in COMMANDS.items():
            start = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
            samples[name].append(time.perf_counter() - start)
    seconds = {name: statistics.median(times) for name, times in samples.items()}
    for name, taken in seconds.items():
        print(f"{name:20} {1000 * taken:5.0f} ms  {taken / seconds['import numpy, yaml']:.2f} x")


def growth() -> None:
    costs = []
    with tempfile.TemporaryDirectory() as folder:
        for count in (1_000, 10_000):
            path = Path(folder, "case.yaml")
            rows = (f"  - {{time: 0.1 s, input_speed: {at % 999} rpm, torque: {at % 77} Nm}}\n" for at in range(count))
            path.write_text("cycle:\n" + "".join(rows))
            cyclo_cad.check("F4C-C25-119", path)
            start = time.process_time()
            cyclo_cad.check("F4C-C25-119", path)
            taken = time.process_time() - start
            tracemalloc.start()
            cyclo_cad.check("F4C-C25-119", path)
            costs.append((taken, tracemalloc.get_traced_memory()[1]))
            tracemalloc.stop()
    (small_s, small_bytes), (large_s, large_bytes) = costs
    print(f"10 times the segments: {large_s / small_s:.1f} x the time, {large_bytes / small_bytes:.1f} x the memory")


if __name__ == "__main__":
    cold_starts()
    growth()
