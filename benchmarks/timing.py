"""CPU time, of a call in this process or of a command."""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable


def cpu_seconds(action: Callable[[], object], repeats: int = 5) -> float:
    """Return the median."""
    return seconds_in_turns([action], repeats)[0]


def seconds_in_turns(actions: list[Callable[[], object]], repeats: int) -> list[float]:
    """Return each action's median. They take turns, so that a busy moment hits all alike."""
    samples: list[list[float]] = [[] for _ in actions]
    for _ in range(repeats):
        for action, times in zip(actions, samples, strict=True):
            start = time.process_time()
            action()
            times.append(time.process_time() - start)
    return [statistics.median(times) for times in samples]


def command_seconds(*words: object, repeats: int = 3) -> float:
    """Return the least of several runs of `cyclo-cad`, with all its processes."""
    samples = []
    for _ in range(repeats):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run([sys.executable, "-m", "cyclo_cad", *map(str, words)], capture_output=True, text=True)
        if done.returncode not in (0, 3):
            sys.exit(f"cyclo-cad {words[0]} ended with status {done.returncode}: {done.stderr}")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        samples.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(samples)
