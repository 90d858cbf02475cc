"""The short forms, on a real pseudo-terminal."""

import fcntl
import json
import math
import os
import pty
import struct
import subprocess
import sys
import termios
from contextlib import suppress
from pathlib import Path

import pytest

from cyclo_cad import blocks
from cyclo_cad.cli.main import COMMANDS
from cyclo_cad.cli.screen import fitted
from cyclo_cad.terminal import table

EXAMPLES = Path(__file__).parents[2] / "examples"
CASE, MOVES, ARM = (EXAMPLES / name for name in ("catalogue-example.yaml", "index-moves.yaml", "arm-machine.yaml"))


def on_terminal(*words, columns=80, lines=24):
    """Return the exit status and all that the terminal gets."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", lines, columns, 0, 0))
    environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
    command, received = [sys.executable, "-m", "cyclo_cad", *map(str, words)], b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment) as process:
        os.close(theirs)
        with suppress(OSError):  # Linux ends a terminal's output so
            while chunk := os.read(ours, 65536):
                received += chunk
    os.close(ours)
    shown = (line.rpartition("\r")[2] for line in received.decode().split("\r\n"))  # progress is overwritten
    return process.returncode, "\n".join(shown)


def fits(text, columns=80, lines=24):
    """The last line, which is empty, is the prompt's."""
    return sum(math.ceil(len(line) / columns) or 1 for line in text.split("\n")) <= lines


def flat(text):
    return " ".join(text.split())


def rows_of(text):
    return {line.split()[0]: line for line in text.splitlines() if line.strip()}


def test_check_has_the_verdict_and_the_whole_table_and_names_the_rest(cli):
    status, text = on_terminal("check", "F4C-C25-119", CASE)
    checks = cli("check", "F4C-C25-119", CASE, "--json").json["checks"]
    assert status == 0 and fits(text)
    assert text.startswith("F4C-C25-119 (EU 2021): PASS (not requested: ambient_temperature).")
    assert {check["id"] for check in checks if check["status"] == "pass"} <= rows_of(text).keys()
    assert "Rulings" not in text and flat(text).endswith("rulings. Add --full to see all.")


def test_the_flag_gives_what_a_pipe_gets_and_json_is_the_same(cli):
    words = "check", "F4C-C25-119", CASE
    piped = cli(*words).out
    assert "Rulings" in piped and "Not shown" not in piped and cli(*words, "--full").out == piped
    assert flat(on_terminal(*words, "--full")[1]) == flat(piped)
    assert json.loads(on_terminal(*words, "--json")[1]) == cli(*words, "--json").json


def test_a_screen_too_small_hides_no_failure_and_ends_with_the_verdict(cli):
    status, text = on_terminal("check", "F4CF-C15-119", CASE, lines=10)
    failed = [at for at in cli("check", "F4CF-C15-119", CASE, "--json").json["checks"] if at["status"] == "fail"]
    assert (status, len(failed)) == (1, 5)
    assert all("fail" in rows_of(text)[at["id"]] and f"{at['title']}: " in text for at in failed)
    assert "near limit" in rows_of(text)["input_radial"]  # 196 of 218.4 N
    assert "5 of 11 checks (they pass)" in flat(text) and text.splitlines()[-1] == text.splitlines()[0]


def test_an_open_item_a_warning_and_an_estimate_stay_on_any_screen(case_file):
    more = "open_items: [The cable's pull is unknown.]\nwarnings: [The tool is assumed. Weigh it before you order.]\n"
    case = case_file((EXAMPLES / "conveyor.yaml").read_text(encoding="utf-8") + more)
    status, text = on_terminal("check", "CHHM5-6135-R2-29", case, lines=5)
    assert status == 3 and "The cable's pull is unknown." in text and "The tool is assumed. [...]" in text
    assert "estimated" in rows_of(text)["motor_peak_torque"] and "not requested: emergency_torque" in flat(text)


def test_select_has_the_best_ratio_of_the_smallest_frames_and_more_on_a_larger_screen(cli):
    answer, margins = cli("select", MOVES, "--json").json, {}
    for result in answer["passing"]:
        margins.setdefault(result["designation"].rpartition("-")[0], {})[result["designation"]] = result["margin"]
    counts = []
    for size in ({"columns": 80, "lines": 24}, {"columns": 120, "lines": 50}):
        status, text = on_terminal("select", MOVES, **size)
        shown = [name for name, line in rows_of(text).items() if line.endswith("%")]
        assert status == 0 and fits(text, **size)
        for name, of_frame in zip(shown, margins.values(), strict=False):
            assert of_frame[name] == pytest.approx(max(of_frame.values()))
        assert f"{len(margins) - len(shown)} of {len(margins)} frames, other ratios" in flat(text)
        assert answer["next_smaller"]["shortfalls"][0] in text and "Inconclusive (37 in all)" in text
        counts.append(len(shown))
    assert 3 <= counts[0] < counts[1]


def test_six_axes_are_sized_and_verified_on_one_screen_each(cli, tmp_path):
    robot, sized = tmp_path / "robot.yaml", tmp_path / "sized.yaml"
    cli("new-machine", "--urdf", EXAMPLES / "six-axis.urdf", "--payload", "20kg", "-o", robot)
    for words in (("size", robot, "--series", "da,ECY", "-o", sized), ("verify", sized)):
        status, text = on_terminal(*words, columns=80 + len(str(tmp_path)) // 2)
        assert status == 0 and fits(text, 80 + len(str(tmp_path)) // 2)
        assert all(" pass" in rows_of(text)[f"joint_{number}"] for number in range(1, 7))
        assert text.count("The moves of all axes are assumed") == 1 and "Not requested: emergency_torque" in text


def test_verify_says_which_axis_needs_action(case_file):
    status, text = on_terminal("verify", case_file(ARM.read_text().replace("F4CF-DA35-119", "F4CF-DA15-119")))
    assert status == 1 and " fail " in rows_of(text)["shoulder"] and " pass " in rows_of(text)["elbow"]
    assert "shoulder: Peak torque: 645.9 Nm would have to fall to 613 Nm" in flat(text)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["capacity", ARM], "Largest payload: "),
        (["list"], "F2CF-UA80"),
        (["show", "F4CF-DA25-119"], "of 20 dimensions, 2 derived and 15 estimated"),
    ],
)
def test_the_other_commands_fit_too(words, expected):
    status, text = on_terminal(*words)
    assert status == 0 and fits(text) and expected in text and "--full" in text


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_fits(cli, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "80")
    text = cli(*command.split(), "--help").out
    assert fits(text) and max(map(len, text.splitlines())) <= 80
    assert ("--full" in text) == ("--json" in text)


def test_a_warning_is_cut_only_after_a_sentence_and_never_before_an_estimate():
    texts = ["Read Fig. A-8 for this point. Then ask the maker about it.", "It is tight. The bore is an estimate."]
    text = fitted([blocks.cautions("Warnings", texts)], 60, 2)
    assert "Read Fig. A-8 for this point. [...]" in text and texts[1] in text


def test_wide_characters_keep_the_columns_and_control_characters_are_harmless():
    assert table([("手首", "pass"), ("a\x1b[2J", "fail")]) == "手首   pass\na [2J  fail"


def test_a_failing_motor_stands_beside_the_verdict_of_a_machine(cli, tmp_path):
    machine = tmp_path / "weak.yaml"
    machine.write_text(
        ARM.read_text("utf-8").replace("    range: [-30", "    motor: {peak_torque: 1 Nm}\n    range: [-30")
    )
    assert "PASS (2 gearboxes; motors: 1 fail)" in cli("verify", machine).out
    assert cli("capacity", machine).out.startswith("As stated: PASS (motors: 1 fail)")


def test_a_typed_rating_is_marked():
    _, text = on_terminal("check", "CHHM5-6135-R2-29", EXAMPLES / "conveyor.yaml")
    assert "your rating" in rows_of(text)["mean_torque"] and "grade above 8.8" in flat(text)


@pytest.mark.parametrize("start", ["Checked by J. Smith.", "See Fig. A.", "Ask Dr. No, e.g. By post."])
def test_a_warning_is_not_cut_at_an_abbreviation(start):
    assert blocks.first_sentence(f"{start[:-1]} today. More follows.") == f"{start[:-1]} today."
