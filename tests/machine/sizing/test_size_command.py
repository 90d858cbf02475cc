"""`size` on files: its output, the sized file, and motors from a list."""

import shutil
from pathlib import Path

import pytest
import yaml
from cyclo_test_rigs import G

from cyclo_cad import check_machine, designations, show, verify

EXAMPLES = Path(__file__).parents[3] / "examples"
MOTORS = EXAMPLES / "motors.csv"


@pytest.fixture
def arm(tmp_path):
    text = (EXAMPLES / "arm-machine.yaml").read_text()
    path = tmp_path / "arm.yaml"
    path.write_text(text.replace("F4CF-DA35-119", "auto").replace("F4CF-DA25-119", "auto"))
    return path


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def figures(answer):
    return {(at["label"], check["id"]): check["demand"] or 0 for at in answer["gearboxes"] for check in at["checks"]}


def test_the_sized_file_is_the_users_own_with_the_gearboxes_filled_in(cli, arm):
    before = arm.read_text()
    run = cli("size", arm, "--series", "DA", "-o", sized := arm.with_name("sized.yaml"))
    # The shoulder's 646 Nm, less 17 Nm for the lighter elbow, are still over the DA15's 613 Nm.
    assert sized.read_text() == before.replace("auto", "F4CF-DA25-119", 1).replace("auto", "F4CF-DA15-119")
    assert (run.status, run.err, arm.read_text()) == (0, "", before)
    assert run.out.startswith("PASS") and "shoulder, F4CF-DA15-119: " in run.out and "stiffest" in run.out
    peak = figures(verify(sized))["shoulder", "peak_torque"]
    assert peak == pytest.approx(645.9 - (7.6 - 4.7) * 0.6 * G, abs=0.1)


def test_its_json_has_all_that_verify_gives(cli, arm):
    answer = cli("size", arm, "--json", "-o", sized := arm.with_name("sized.json")).json
    verified = verify(sized)
    assert verified.keys() <= answer.keys() and verified["gearboxes"][0].keys() <= answer["gearboxes"][0].keys()
    assert figures(answer) == figures(verified)


def test_in_another_folder_the_sized_file_still_finds_its_inputs(cli, arm):
    shutil.copy(MOTORS, arm.with_name("my motors.csv"))
    edit(arm, "    emergency_stop", "    motor: {list: my motors.csv, name: Made-up 100}\n    emergency_stop")
    (folder := arm.with_name("out")).mkdir()
    assert cli("size", arm, "--series", "DA", "-o", folder / "sized.yaml").status == 0
    text = (folder / "sized.yaml").read_text()
    assert "list: ../my motors.csv" in text and "# it moves while" in text and "adapter: M35G" in text
    assert verify(folder / "sized.yaml")["gearboxes"][0]["motor"]["status"] == "pass"


def test_a_file_that_only_we_can_read_is_written_out_anew(cli, arm):
    edit(arm, "time: 1.5 s, dwell: 3.5 s", "time: 1,5 s, dwell: 3,5 s")
    answer = cli("size", arm, "--json", "-o", sized := arm.with_name("sized.yaml")).json
    assert figures(verify(sized)) == pytest.approx(figures(answer))


def test_aliases_of_single_values_keep_their_own_comments(cli, arm):
    edit(arm, "kind: revolute\n", "kind: &kind revolute  # it turns\n")
    edit(arm, "kind: revolute\n", "kind: *kind  # so does this\n")
    edit(arm, "gearbox: auto\n", "gearbox: &open auto  # heavy\n")
    edit(arm, "gearbox: auto\n", "gearbox: *open  # light\n")
    assert cli("size", arm, "--series", "DA", "-o", sized := arm.with_name("sized.yaml")).status == 0
    expected = arm.read_text().replace("&open auto", "F4CF-DA25-119").replace("*open", "F4CF-DA15-119")
    assert [*map(str.split, sized.read_text().splitlines())] == [*map(str.split, expected.splitlines())]


def test_an_alias_of_a_replaced_gearbox_is_spelt_out(cli, arm):
    edit(arm, "gearbox: auto\n", "gearbox: &same F4CF-DA40-119\n")
    edit(arm, "gearbox: auto\n", "gearbox: *same  # bought\n")
    cli("size", arm, "--series", "DA", "--keep", "elbow", "-o", sized := arm.with_name("sized.yaml"))
    assert "gearbox: F4CF-DA40-119 # bought" in " ".join(sized.read_text().split())
    assert verify(sized)["gearboxes"][0]["designation"] != "F4CF-DA40-119"


def test_joints_that_share_their_text_each_get_their_own_gearbox(cli, arm):
    edit(arm, "  shoulder:\n", "  shoulder: &joint\n")
    edit(arm, "  elbow:\n    kind: revolute\n", "  elbow:\n    <<: *joint\n")
    edit(arm, "[0, -1, 0]\n    gearbox: auto\n", "[0, -1, 0]\n")
    answer = cli("size", arm, "--json", "-o", sized := arm.with_name("sized.yaml")).json
    assert len({at["designation"] for at in answer["gearboxes"]}) == 2
    assert figures(verify(sized)) == pytest.approx(figures(answer))


@pytest.mark.parametrize(
    ("output", "message"),
    [("arm.yaml", "this is an input"), ("sized.step", "end its name with .yaml"), ("no/sized.yaml", "does not exist")],
)
def test_an_output_that_will_not_do_is_refused(cli, arm, output, message):
    before = arm.read_bytes()
    run = cli("size", arm, "-o", arm.parent / output)
    assert (run.status, run.out, arm.read_bytes()) == (2, "", before) and message in run.err


def test_no_file_is_written_where_nothing_passes(cli, arm):
    run = cli("size", arm, "--max-diameter", 100, "-o", sized := arm.with_name("sized.yaml"))
    assert (run.status, sized.exists()) == (1, False)
    assert run.out.startswith("FAIL") and "No gearbox passes for 'shoulder'" in run.out and "not written" in run.err


def test_strict_is_undecided_where_something_is_not_asked(cli, arm):
    run = cli("size", arm, "--series", "DA", "--strict")
    assert run.status == 3 and run.out.startswith("INCONCLUSIVE")


def test_ratio_motor_and_adapter_are_the_first_that_pass_together(cli, arm):
    answer = cli(
        "size", arm, "--series", "DA", "--motors", MOTORS, "--json", "-o", sized := arm.with_name("s.yaml")
    ).json
    content = yaml.safe_load(sized.read_text())
    assert figures(verify(sized)) == pytest.approx(figures(answer))

    def suits(axis, designation, motor):
        fits = cli("motor", "--list", MOTORS, "--name", motor, "--gearbox", designation, "--json").json
        if not (fitting := fits["motors"][0]["adapters"][0]["fitting"]):
            return False
        joint = {"gearbox": designation, "adapter": fitting[0]["code"], "motor": {"list": str(MOTORS), "name": motor}}
        joints = content["joints"] | {axis: content["joints"][axis] | joint}
        found = next(at for at in check_machine(content | {"joints": joints}).axes if at.label == axis).result
        return found.verdict == found.motor.status == "pass" and joint["adapter"]

    frames = sorted({name.rpartition("-")[0] for name in designations("DA")})
    motors = [f"Made-up {flange}" for flange in (60, 80, 100, 130, 180)]
    every = [
        (name, motor)
        for frame in frames
        for motor in motors
        for name in designations("DA")[::-1]
        if name.startswith(frame)
    ]
    for axis in answer["gearboxes"]:
        first = next((*pair, code) for pair in every if (code := suits(axis["label"], *pair)))
        assert (axis["designation"], axis["motor_name"], axis["adapter"]) == first


def test_a_listed_motor_weighs_on_the_axes_that_carry_it(cli, arm):
    answer = cli("size", arm, "--series", "DA", "--motors", MOTORS, "--json").json
    elbow = answer["gearboxes"][1]
    added_kg = show(elbow["designation"])["mass_kg"] - 7.6 + {"Made-up 80": 3.2}[elbow["motor_name"]]
    assert figures(answer)["shoulder", "peak_torque"] == pytest.approx(645.9 + added_kg * 0.6 * G, abs=0.1)


def test_sizing_a_sized_file_again_counts_each_motor_once(cli, arm):
    words = "--series", "DA", "--motors", MOTORS, "--json"
    first = cli("size", arm, *words, "-o", sized := arm.with_name("sized.yaml")).json
    assert figures(cli("size", sized, *words).json) == pytest.approx(figures(first))


def test_a_list_of_motors_that_are_too_small_is_no_pass(cli, arm):
    (motors := arm.with_name("small.csv")).write_text("\n".join(MOTORS.read_text().splitlines()[:4]))
    run = cli("size", arm, "--motors", motors)
    assert run.status == 1 and "No motor of the list holds for 'shoulder'" in run.out


def test_a_stated_motor_rules_out_the_ratios_at_which_it_fails(cli, arm):
    motor = "{rated_torque: 2.2 Nm, peak_torque: 9 Nm, max_speed: 6000 rpm, inertia: 1 kg cm2}"
    edit(arm, "    range: [-60", f"    motor: {motor}\n    range: [-60")
    elbow = cli("size", arm, "--series", "DA,UA", "--json").json["gearboxes"][1]
    assert elbow["motor"]["checks"][0]["utilisation"] <= 1
    edit(arm, "2.2 Nm", "0.2 Nm")
    run = cli("size", arm, "--series", "DA,UA")
    assert run.status == 0 and "'elbow': the motor's status is fail" in run.out


@pytest.mark.parametrize(("designation", "is_warned"), [("ECY-103-100", False), ("F4CF-DA50-119", True)])
def test_a_gearbox_that_outweighs_the_links_said_to_include_it_is_warned_of(cli, tmp_path, designation, is_warned):
    cli("new-machine", "--urdf", EXAMPLES / "six-axis.urdf", "-o", robot := tmp_path / "robot.yaml")
    before, _, after = robot.read_text().rpartition("gearbox: auto")
    robot.write_text(f"{before}gearbox: {designation}{after}")
    assert ("weighs 22.3 kg, which cannot be within" in " ".join(cli("size", robot).out.split())) == is_warned


@pytest.mark.parametrize("kept", [["shoulder"], ["shoulder", "elbow"]])
def test_it_says_where_the_motor_list_is_not_used(cli, kept):
    keeping = (word for name in kept for word in ("--keep", name))
    notes = cli("size", EXAMPLES / "arm-machine.yaml", "--motors", MOTORS, *keeping, "--json").json["notes"]
    assert any("its own motor" in note and "the list is not used" in note for note in notes)


def test_a_frame_whose_adapters_take_only_weak_motors_says_so(cli, arm):
    axes = cli("size", arm, "--series", "UA", "--motors", MOTORS, "--json").json["gearboxes"]
    reasons = [text for axis in axes if axis["next_smaller"] for text in axis["next_smaller"]["shortfalls"]]
    assert any(text.startswith("No motor that a listed adapter takes holds. With 'Made-up 60'") for text in reasons)
