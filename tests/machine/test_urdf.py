"""A machine file over a URDF: its loads against MuJoCo and closed forms, and what it says of the URDF's gaps."""

import math

import mujoco
import numpy as np
import pytest
import yaml
from cyclo_test_rigs import UPPER_KG, G, deg, mm, move, open_items, result_of
from cyclo_test_robots import joint, link, written
from pytest import approx

from cyclo_cad import InputError, check_machine, read_machine
from cyclo_cad.machine.writer import machine_text
from cyclo_cad.mechanics.systems import axis_loads

GEARBOX = {"gearbox": "F4CF-DA35-119"}
DEPTH_M = 0.163 - 0.0378  # of its far bearing behind the face: l1 - a
BASE, ARM = link("base", 30), link("arm", 10, (0.5, 0.1, 0))
SHOULDER = joint("shoulder", "base", "arm", at=(0, 0, 0.4))
TOOL = (link("tool0"), joint("to_tool", "arm", "tool0", "fixed", (1, 0, 0), rpy=(0, math.pi / 2, 0)))


@pytest.fixture
def machine(tmp_path):
    def content(*lines, shoulder=None, joints=None, **more):
        driven = {"shoulder": GEARBOX | (shoulder or {})} | (joints or {})
        return {"urdf": written(tmp_path, *(lines or (BASE, ARM, SHOULDER, *TOOL))), "joints": driven, **more}

    return content


def at_rest_nm(content, name="shoulder"):
    return next(axis for axis in check_machine(content).axes if axis.label == name).loads.worst.at_rest_nm


def said(content, kind="warnings"):
    return " ".join(getattr(result_of(content, "shoulder").case, kind))


@pytest.mark.parametrize("seed", range(6))
def test_a_random_robot_has_the_torques_that_mujoco_finds_in_the_same_file(seed, tmp_path):
    random, lines, parent = np.random.default_rng(seed), [link("world")], "world"

    def place():
        return {"at": random.uniform(-0.4, 0.4, 3), "rpy": random.uniform(-3, 3, 3)}

    for number in range(5):
        low, inertia = random.uniform(-2, 0.5), [*random.uniform(0.2, 0.3, 3), *random.uniform(-0.02, 0.02, 3)]
        limits, axis = (low, low + 1), random.normal(size=3)
        lines += [
            link(f"frame{number}"),
            link(f"link{number}", random.uniform(2, 20), inertia=inertia, **place()),
            link(f"cover{number}", random.uniform(1, 2), **place()),
            joint(f"mount{number}", parent, f"frame{number}", "fixed", axis=(0, 0, 0), limits=None, **place()),
            joint(f"j{number}", f"frame{number}", f"link{number}", axis=axis, limits=limits, **place()),
            joint(f"clip{number}", f"link{number}", f"cover{number}", "fixed", axis=None, limits=None, **place()),
        ]
        parent = f"{random.choice(['link', 'cover'])}{number}"
    path = written(tmp_path, *random.permutation(lines), '<transmission><joint name="j0"/></transmission>')
    joints = {f"j{number}": GEARBOX for number in range(5)}
    mechanism = check_machine({"urdf": path, "joints": joints}).axes[0].loads.worst.mechanism
    model = mujoco.MjModel.from_xml_path(str(path))
    model.opt.gravity, data, torques = [0, 0, -G], mujoco.MjData(model), np.zeros(5)
    data.qpos, data.qvel, accelerations = motion = random.uniform(-2, 2, (3, 5))
    mujoco.mj_forward(model, data)
    data.qacc = accelerations
    mujoco.mj_rne(model, data, 1, torques)
    senses = np.array([math.copysign(1, axis.plan.shown(1.0)) for axis in mechanism.axes])
    motion = motion * senses
    motion[0] -= [axis.drawn_angle for axis in mechanism.axes]
    loads = axis_loads(mechanism.chain, *motion[..., None], np.zeros((5, 1)))
    assert -senses * loads[:, 5, 0] == approx(torques, rel=1e-5, abs=1e-5)  # a drive gives what its load takes


@pytest.mark.parametrize(
    "seat",
    [{}, {"axis": [0, -1, 0]}, {"between": ["arm", "base"]}, {"between": ["arm", "base"], "axis": [0, 1, 0]}],
    ids=["likely", "turned round", "housing on the arm", "both"],
)
def test_ranges_and_moves_count_as_in_the_urdf_however_the_gearbox_sits(machine, seat, tmp_path):
    """The arm rises at 45 degrees, so one sense takes it down to level, and the other upright."""
    lines = (BASE, link("arm", 10, (0.5, 0.1, 0.5)), joint("shoulder", "base", "arm", limits=(-1, -0.2)))
    assert at_rest_nm(machine(*lines, shoulder=seat)) == approx(10 * G * math.sqrt(0.5) * math.cos(math.pi / 4 + 0.2))
    content = machine(*lines, shoulder=seat | {"start": "-15 deg", "moves": [move(60, 2, 2), move(-60, 2, 2)]})
    (saved := tmp_path / "saved.yaml").write_text(machine_text(read_machine(content), tmp_path), encoding="utf-8")
    for one in (content, saved):
        assert at_rest_nm(one) == approx(10 * G * math.sqrt(0.5))
        assert "shoulder from -57.3 to 45 deg" in said(one, "notes")
        assert "From -15 deg: 60 deg" in result_of(one, "shoulder").case.cycle.description


@pytest.mark.parametrize("axis", [(0, 1, 0), (0, -1, 0), (0, 7, 0)])
def test_a_gearbox_faces_its_link_whatever_the_sign_of_the_axis(machine, axis):
    result = result_of(content := machine(BASE, ARM, joint("shoulder", "base", "arm", axis=axis)), "shoulder")
    assert result["output_moment"].demand == approx(10 * G * (0.1 + DEPTH_M))
    assert f"{'against' if axis[1] < 0 else 'along'} the URDF's axis for 'shoulder'" in said(content)
    assert "taken to be at the joint's origin" in said(content)


def test_the_real_seat_changes_the_lever_and_ends_the_warnings(machine):
    content = machine(shoulder={"frame": "arm", "at": mm(0, 250, 0), "axis": [0, -1, 0]})
    assert result_of(content, "shoulder")["output_moment"].demand == approx(10 * G * (0.15 + DEPTH_M))
    assert "URDF" not in said(content)
    assert "is 400 mm beside its axis" in said(machine(shoulder={"at": mm(0, 250, 0)}))


def test_a_frame_places_parts_loads_markers_and_the_flange(machine):
    gripper = {"frame": "tool0", "mass": "5 kg", "centre": mm(0, 0, 200), "inertia": ["1 kg m2", "2 kg m2", "3 kg m2"]}
    push = {"frame": "tool0", "at": mm(0, 0, 100), "force": ["40 N", "0 N", "0 N"]}
    markers = {"origin": {"part": "tool0"}, "tip": {"frame": "tool0", "at": mm(30, 0, 300)}}
    content = machine(parts={"gripper": gripper}, loads={"push": push}, markers=markers, payload="gripper")
    found = read_machine(content)
    body = next(part.body for part in found.parts if part.name == "gripper")
    assert (body.centre_m, body.inertia_kgm2) == (approx([1.2, 0, 0.4]), approx(np.diag([3, 2, 1])))
    assert [marker.point_m for marker in found.markers] == [approx([1, 0, 0.4]), approx([1.3, 0, 0.37])]
    assert approx(np.array([[1, 0, 0], [1, 0, 0.4]])) == found.payload.flange[:3, 2:].T
    assert found.loads[0].turns_with == "tool0"
    assert at_rest_nm(content) == approx((10 * 0.5 + 5 * 1.2) * G + 40 * 1.1)


@pytest.mark.parametrize(
    ("name", "rpy"), [("flange", (0, 0, 0)), ("tool0", (0, math.pi / 2, 0)), ("hand", (0, 0, math.pi))]
)
def test_the_flange_faces_outwards_in_every_convention(machine, name, rpy):
    lines = (BASE, ARM, joint("shoulder", "base", "arm", axis=(-1, 0, 0)), link(name))
    load = {"frame": name, "mass": "1 kg", "centre": mm(0, 0, 0)}
    content = machine(
        *lines, joint("end", "arm", name, "fixed", (1, 0, 0), rpy=rpy), parts={"load": load}, payload="load"
    )
    assert read_machine(content).payload.flange[:3, 2] == approx([1, 0, 0])


@pytest.mark.parametrize(
    ("arm", "reason"),
    [
        (link("arm"), "no mass in robot.urdf"),
        (link("arm", 0), "no mass in robot.urdf"),
        (link("arm", 1e-6), "only a placeholder of 1e-06 kg"),
    ],
)
def test_a_moving_link_without_a_real_mass_is_unknown_until_the_file_gives_one(machine, arm, reason):
    moves = {"moves": [move(30, 2, 3), move(-30, 2, 3)]}
    result = result_of(content := machine(BASE, arm, SHOULDER, *TOOL, shoulder=moves), "shoulder")
    assert result.verdict == "inconclusive" and f"'arm' has {reason}" in open_items(result)
    assert "tool0" not in open_items(result) and "the mass of 1 link is unknown" in said(content, "notes")
    with pytest.raises(InputError, match="'centre' is missing"):
        read_machine(content | {"parts": {"arm": {"mass": "8 kg"}}})
    content["parts"] = {"arm": {"frame": "arm", "mass": "8 kg", "centre": mm(400, 0, 0)}}
    assert (check_machine(content).verdict, at_rest_nm(content)) == ("pass", approx(8 * G * 0.4))


def test_what_is_drawn_needs_a_mass_unless_a_link_beside_it_holds_that(machine):
    camera = (link("camera", drawn=True), joint("clip", "arm", "camera", "fixed"))
    drawn_arm = link("arm", 10, (0.5, 0, 0), drawn=True)
    assert "'camera' has no mass" in said(machine(BASE, drawn_arm, SHOULDER, *camera), "open_items")
    inertia = (link("arm_inertia", 10, (0.5, 0, 0)), joint("own", "arm", "arm_inertia", "fixed"))
    assert "unknown" not in said(machine(BASE, link("arm", drawn=True), SHOULDER, *inertia), "open_items")


def chain(*links):
    names = ["base", *(f"l{number}" for number in range(len(links)))]
    joints = [joint(f"j{n}" if n else "shoulder", *names[n : n + 2], at=(0.4, 0, 0)) for n in range(len(links))]
    return [BASE, *(link(name, *figures) for name, figures in zip(names[1:], links, strict=True)), *joints]


def test_the_same_ball_at_every_origin_is_no_mass(machine):
    lines = chain(*[(2, (0, 0, 0), (0.01, 0.01, 0.01, 0, 0, 0))] * 3)
    assert "'l2' has only a placeholder of 2 kg" in said(machine(*lines), "open_items")


@pytest.mark.parametrize(
    ("links", "warning"),
    [
        ([(900,), (700,), (50,), (5,)], "1685 kg is unusually heavy"),
        ([(20_000,)], "over 10 t"),
        ([(3, (0.1, 0, 0))] * 3, "all weigh the same"),
        ([(3, (250, 0, 0))], "centre further from their joint"),
        ([(3, (0.1, 0, 0), (1, 1, -1, 0, 0, 0))], "inertia that no body has"),
        ([(30, (0.1, 0, 0), (1e-4, 1e-4, 1e-4, 0, 0, 0))], "too much mass for their inertia"),
        ([(3, (0.1, 0, 0), (4e4, 4e4, 4e4, 0, 0, 0))], "something larger than the robot"),
    ],
)
def test_absurd_figures_are_warned_of(machine, links, warning):
    findings = read_machine(machine(*chain(*links))).findings
    assert any(kind == "warning" and warning in text for kind, text, _ in findings)


def test_a_typed_mass_keeps_the_links_centre_and_scales_its_inertia(machine):
    content = machine(parts={"arm": {"mass": "20 kg"}})
    body = next(part.body for part in read_machine(content).parts if part.name == "arm")
    assert (at_rest_nm(content), body.inertia_kgm2[1, 1]) == approx((20 * G * 0.5, 20 * 0.03))


@pytest.mark.parametrize(("includes", "gearbox_kg"), [(True, 0), (False, UPPER_KG)])
def test_a_gearbox_adds_its_mass_only_if_the_urdf_lacks_it(machine, includes, gearbox_kg):
    hand = (link("hand", 2), joint("wrist", "arm", "hand", at=(1, 0, 0)))
    content = machine(BASE, ARM, SHOULDER, *hand, joints={"wrist": {"gearbox": "F4CF-DA15-119"}})
    content["urdf"] = {"file": content["urdf"], "includes_drives": includes}
    assert at_rest_nm(content) == approx((10 * 0.5 + 2 + gearbox_kg) * G, rel=1e-4)
    assert ("the motor of wrist" in said(content, "masses_left_out")) == (not includes)


def test_a_slide_is_swept_over_its_limits_and_can_be_fixed_anywhere(machine):
    lines = (
        BASE,
        ARM,
        SHOULDER,
        link("ram", 4),
        joint("slide", "arm", "ram", "prismatic", axis=(-1, 0, 0), limits=(-0.8, 0)),
    )
    assert at_rest_nm(machine(*lines)) == approx((5 + 4 * 0.8) * G)
    held = {"slide": {"kind": "fixed", "drawn_at": "-300 mm"}}
    assert at_rest_nm(machine(*lines, joints=held)) == approx((5 + 4 * 0.3) * G)


@pytest.mark.parametrize(("kind", "limits"), [("continuous", None), ("revolute", (0, 0)), ("revolute", (-1e16, 1e16))])
def test_a_joint_without_limits_is_checked_all_round_whatever_its_moves(machine, kind, limits):
    lines = (BASE, link("arm", 10, (0, 0, -0.5)), joint("shoulder", "base", "arm", kind, limits=limits))
    content = machine(*lines, shoulder={"moves": [move(20, 2, 3), move(-20, 2, 3)]})
    assert at_rest_nm(content) == approx(10 * G * 0.5)
    assert ("no real limits" in said(content)) == (kind == "revolute")


def test_moves_start_within_limits_that_leave_out_zero(machine):
    lines = (BASE, ARM, joint("shoulder", "base", "arm", limits=(1, 2)))
    content = machine(*lines, shoulder={"moves": [move(20, 2, 3), move(-20, 2, 3)]})
    assert at_rest_nm(content) == approx(10 * G * 0.5 * math.cos(1))
    assert "counts as drawn with 'shoulder' at 57.3 deg" in said(content, "notes")


def mimicking(leader, multiplier=-1, offset=0):
    return f'<mimic joint="{leader}" multiplier="{multiplier}" offset="{offset}"/>'


def test_a_joint_that_mimics_a_gearbox_is_open_until_the_file_says_what_ties_them(machine):
    follower = joint("follower", "base", "weight", at=(0.3, 0, 0.4), more=mimicking("shoulder", -0.5))
    lines = (BASE, ARM, SHOULDER, link("weight", 4, (0.25, 0, 0)), follower)
    moves = {"range": deg(-5, 5), "moves": [move(5, 2, 3), move(-5, 2, 3)]}
    result = check_machine(machine(*lines, shoulder=moves))
    assert result.verdict == "inconclusive" and "'follower' mimics 'shoulder'" in result.problems[0]
    mesh = {"kind": "gear", "joints": ["shoulder", "follower"], "radii": mm(100, 200), "at": mm(100, 0, 400)}
    geared = machine(*lines, shoulder=moves, couplings={"mesh": mesh})
    assert (check_machine(geared).problems, at_rest_nm(geared)) == ((), approx((5 - 0.5 * 4 * 0.25) * G, rel=1e-3))
    held = machine(*lines, shoulder=moves, joints={"follower": {"kind": "fixed"}})
    assert not check_machine(held).problems and "is held as drawn" in said(held)


def test_a_joint_in_the_file_closes_a_parallelogram_that_the_urdf_only_mimics(machine):
    """The platform stays level, so its weight acts at the arm's end wherever it lies."""
    level = joint("level", "arm", "platform", at=(1, 0, 0), more=mimicking("shoulder"))
    rod = joint("rod_pin", "base", "rod", at=(0, 0, 0.7), more=mimicking("shoulder", 1))
    lines = (BASE, ARM, SHOULDER, link("platform", 20, (0.4, 0, 0)), level, link("rod", 2, (0.5, 0, 0)), rod)
    eye = {"between": ["rod", "platform"], "frame": "platform", "at": mm(0, 0, 300), "axis": [0, 1, 0]}
    content = machine(*lines, shoulder={"moves": [move(30, 3, 4), move(-30, 3, 4)]}, joints={"eye": eye})
    assert (check_machine(content).verdict, at_rest_nm(content)) == ("pass", approx((5 + 20 + 1) * G))


def test_a_finger_follows_one_that_no_gearbox_drives(machine):
    slides = {"kind": "prismatic", "axis": (1, 0, 0), "limits": (0, 0.1)}
    left, right = (
        joint("l", "arm", "left", **slides),
        joint("r", "arm", "right", **slides, more=mimicking("l", 2, 0.05)),
    )
    strokes = [{"distance": f"{way} mm", "time": "2 s", "dwell": "3 s"} for way in (40, -40)]
    lines = (BASE, ARM, SHOULDER, link("left", 1), link("right", 2), left, right)
    content = machine(*lines, shoulder={"moves": [move(30, 2, 3), move(-30, 2, 3)]}, joints={"l": {"moves": strokes}})
    assert (check_machine(content).verdict, at_rest_nm(content)) == ("pass", approx((5 + 0.1 + 2 * 0.25) * G))
    assert "From 50 mm: 80 mm in 2 s" in said(content, "notes")


def test_a_second_root_and_a_floating_base_must_be_settled(machine):
    lines = (link("world"), BASE, ARM, SHOULDER, *TOOL, link("table", 50))
    with pytest.raises(InputError, match=r"robot\.urdf, line 8, link 'table': no joint ties"):
        read_machine(machine(*lines))
    assert at_rest_nm(machine(*lines, parts={"table": {"fixed_to": "ground"}})) == approx(5 * G)
    lines = (link("ground"), BASE, ARM, SHOULDER, joint("free", "ground", "base", "floating"))
    with pytest.raises(InputError, match="line 6, joint 'free': nothing holds a floating link"):
        read_machine(machine(*lines))
    assert at_rest_nm(machine(*lines, joints={"free": {"kind": "fixed"}})) == approx(5 * G)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"joints": {"sholder": GEARBOX}}, "has no such joint.*Did you mean shoulder"),
        ({"parts": {"arn": {"mass": "1 kg"}}}, "has no such link.*Did you mean arm"),
        ({"markers": {"tip": {"frame": "tool"}}}, "there is no link 'tool'. Did you mean tool0"),
        ({"shoulder": {"reversed": True}}, "angles count as in the URDF"),
        ({"parts": {"tool0": {"mass": "1 kg"}}}, "'centre' is missing"),
    ],
)
def test_a_slip_in_the_machine_file_is_refused(machine, more, message):
    with pytest.raises(InputError, match=message):
        read_machine(machine(**more))


def test_verify_shows_the_total_and_rests_on_the_urdf(machine, cli, tmp_path):
    content = machine(shoulder={"moves": [move(30, 2, 3), move(-30, 2, 3)]}) | {"urdf": "robot.urdf"}
    (path := tmp_path / "robot.yaml").write_text(yaml.safe_dump(content), encoding="utf-8")
    assert cli("verify", path).out.splitlines()[-2] == "robot.urdf gives 40 kg, of which 10 kg move."
    assert [at["file"] for at in cli("verify", path, "--json").json["linked_files"]] == [str(tmp_path / "robot.urdf")]
    (tmp_path / "alias.html").symlink_to(tmp_path / "robot.urdf")
    assert "this is an input" in cli("verify", path, "--report", tmp_path / "alias.html").err


@pytest.mark.parametrize(
    ("inner", "is_unknown"),
    [
        ('<inertial><inertia ixx="5" iyy="5" izz="5"/></inertial>', True),
        ('<collision><geometry><box size="1 0.1 0.1"/></geometry></collision>', True),
        ('<collision><geometry><mesh filename="a.stl"/></geometry></collision>', True),
        ('<collision><geometry><box size="0.01 0.01 0.01"/></geometry></collision>', False),
        ('<collision><geometry><sphere radius="0.005"/></geometry></collision>', False),
    ],
)
def test_a_link_that_hints_at_matter_is_no_frame(machine, inner, is_unknown):
    content = machine(BASE, ARM, SHOULDER, f'<link name="tool0">{inner}</link>', TOOL[1])
    assert ("'tool0' has no mass" in said(content, "open_items")) == is_unknown


def test_a_small_part_elsewhere_does_not_weigh_the_arm_that_it_is_fixed_to(machine):
    content = machine(BASE, link("arm", drawn=True), SHOULDER, link("tool0", 0.2), TOOL[1])
    assert "'arm' has no mass" in said(content, "open_items")


@pytest.mark.parametrize(
    ("inner", "message"),
    [("<inertial><mass>50</mass></inertial>", "write it as in"), ('<mass value="50"/>', "belongs inside <inertial>")],
)
def test_a_mass_that_would_not_be_read_is_refused(machine, inner, message):
    with pytest.raises(InputError, match=f"line 5, mass: .*{message}"):
        read_machine(machine(BASE, ARM, SHOULDER, f'<link name="tool0">{inner}</link>', TOOL[1]))
