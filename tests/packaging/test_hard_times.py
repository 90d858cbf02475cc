"""Whole processes under a cap on memory, processor time and file size, and interrupted."""

import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples/catalogue-example.yaml"
COMMAND = [sys.executable, "-m", "cyclo_cad"]
STARTER = Path(__file__).parents[2] / "cyclo_cad/cases/starter.yaml"
ONE_THREAD = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each reserves address space
SEGMENT = "{time: 1 s, input_speed: 1 rpm, torque: 1 Nm}"


def capped(words, limits, **options):
    def cap():
        for which, amount in limits.items():
            resource.setrlimit(which, (amount, amount))

    options = {"stdout": subprocess.PIPE} | options
    return subprocess.run(
        [*COMMAND, *words], preexec_fn=cap, env=ONE_THREAD, stderr=subprocess.PIPE, text=True, **options
    )


HOSTILE = {
    "alias bomb": lambda: "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(99)),
    "merge bomb": lambda: (
        "a0: &a0 {x: 1}\n" + "".join(f"a{n + 1}: &a{n + 1} {{<<: [*a{n}, *a{n}]}}\n" for n in range(99))
    ),
    "deep lists": lambda: "cycle: " + "[" * 3_000_000,
    "deep blocks": lambda: "- " * 3_000_000,
    "many values": lambda: "cycle: [" + "1," * 3_000_000 + "]",
    "long number": lambda: f"ratio: {'1 000' * 1_000_000}",
    "long key": lambda: f"? {'k' * 5_000_000}\n: 1",
    "decimal commas": lambda: "factors: {shock: 1" + ",1" * 3_000_000 + "}",
    "too large": lambda: f"cycle:\n{f'- {SEGMENT}' * 400_000}",
}


@pytest.mark.parametrize("kind", HOSTILE)
@pytest.mark.parametrize(
    "command", [["check", "F4C-C25-119"], ["show", "F4C-C25-119", "--overrides"]], ids=lambda c: c[0]
)
def test_input_past_a_limit_is_refused_within_a_cap(tmp_path, command, kind):
    path = tmp_path / "input.yaml"
    path.write_text(HOSTILE[kind]())
    done = capped([*command, path], {resource.RLIMIT_AS: 700 << 20, resource.RLIMIT_CPU: 20})
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr[-500:]
    assert str(path) in done.stderr
    assert len(done.stderr) < 900


@pytest.mark.parametrize(
    ("words", "name"),
    [
        (["check", "F4C-C25-119", EXAMPLE, "--report"], "report.html"),
        (["step", "F4C-C25-119", "-o"], "model.step"),
        (["drawing", "F4C-C25-119", "-o"], "drawing.dxf"),
    ],
)
def test_a_full_disk_leaves_the_old_file_whole(tmp_path, words, name):
    path = tmp_path / name
    path.write_text("old")
    done = capped([*words, path], {resource.RLIMIT_FSIZE: 4000})
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert f"{path}: cannot write here" in done.stderr
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], "old")


def test_output_that_cannot_be_written_is_no_pass(tmp_path):
    with open(tmp_path / "out.json", "w") as out:
        done = capped(["check", "F4C-C25-119", EXAMPLE, "--json"], {resource.RLIMIT_FSIZE: 100}, stdout=out)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr


def test_a_reader_that_leaves_early_gets_no_message_and_no_pass():
    command = [*COMMAND, "select", STARTER, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(timeout=60)) == (b"", 141)


def test_ctrl_c():
    """`select --json` prints more than a pipe holds, so the process is still running after its first byte."""
    with subprocess.Popen(
        [*COMMAND, "select", STARTER, "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (130, b"cyclo-cad: interrupted\n")
