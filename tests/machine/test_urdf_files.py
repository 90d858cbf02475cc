"""URDF and xacro files as they come, the ones that are refused, and the machine file that is made from them."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest
import yaml
from cyclo_test_robots import joint, link, robot, written
from pytest import approx

import cyclo_cad
from cyclo_cad import InputError
from cyclo_cad.machine.readers.urdf import read_robot

EXAMPLE = Path(__file__).parents[2] / "examples/six-axis.urdf"
A, B, C = link("a", 1), link("b", 2, (0.1, 0, 0)), link("c", 3)
AB = joint("ab", "a", "b")
ENTITIES = '<?xml version="1.0"?>\n<!DOCTYPE robot [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>\n<robot name="&b;"/>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ENTITIES, "line 2: a DOCTYPE can declare entities"),
        (robot(A, B, AB, joint("ba", "b", "a")), "line [45], joint '..': the links form a cycle"),
        (robot(A, joint("aa", "a", "a")), "line 3, joint 'aa': the links form a cycle"),
        (robot(A, B, C, AB, joint("cb", "c", "b")), "line 6, joint 'cb': 'b' is the child of 'ab' too"),
        (robot(*(link(f"l{number}") for number in range(501))), "line 502.*limit of 500 links"),
        (robot("<a>" * 60), "line 2: nested deeper than the limit"),
        (robot("<a/>" * 100_001), "line 2: there are more than the limit of 100000 elements"),
        (robot(" " * 8_000_001), "larger than the limit of 8 MB"),
        (robot(A, "<link>"), "line 4: this is not valid XML"),
        ("<sdf/>", "line 1, sdf: this is no URDF"),
        (robot(A, A), "line 3, link 'a': this name is given twice"),
        (robot(A, AB), "line 3, joint 'ab': there is no link 'b'"),
        (robot(link("a", -1)), "line 2, mass: a mass cannot be negative"),
        (robot(link("a", "nan")), "line 2, mass: 'value' must be a number"),
        (robot(link("a", 1, "0,5 0 0")), "line 2, origin: 'xyz' must be 3 numbers"),
        (robot(link("a", 1, "1e99 0 0")), "line 2, origin: 'xyz' is over the limit"),
        (robot(A, B, joint("ab", "a", "b", axis=(0, 0, 0))), "line 4, axis: a direction cannot be"),
        (robot(A, B, joint("ab", "a", "b", limits=(1, -1))), "line 4, limit: 'lower' is more"),
        (robot(A, B, joint("ab", "a", "b", "hinge")), "line 4, joint 'ab': the type 'hinge'"),
        (robot(A, B, joint("ab", "a", "b", more='<mimic joint="ab"/>')), "line 4, joint 'ab'.*form a cycle"),
        (robot(A, B, joint("ab", "a", "b", more='<mimic joint="x"/>')), "line 4, joint 'ab': it mimics 'x'"),
        (robot(A, "<xacro:arm/>"), "line 3, xacro:arm: this is xacro"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_urdf_is_refused_with_its_file_and_line(text, message, tmp_path):
    (path := tmp_path / "bad.urdf").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=rf"bad\.urdf.*{message}"):
        cyclo_cad.read_machine({"urdf": path, "joints": {"ab": {"gearbox": "auto"}}})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_urdf_is_read_as_exporters_write_it(encoding, tmp_path):
    text = robot(link("Stäubli", " 5.5272E1", " .0515  -.1\t+2."), '<drake:extra name="x"/>')
    (path := tmp_path / "robot.urdf").write_text(f'\n<?xml version="1.0" encoding="UTF-8"?>{text}', encoding=encoding)
    body = read_robot(path).links["Stäubli"].body
    assert (body.mass_kg, body.centre_m) == (55.272, approx([0.0515, -0.1, 2]))


MACRO = (
    '<xacro:property name="sizes" value="${xacro.load_yaml(\'sizes.yaml\')}"/>',
    '<xacro:macro name="arm" params="kg">',
    link("b", "${kg * sizes.factor}", "${sizes.length / 2} 0 0", inertia=(1, 1, 1, 0, 0, 0)),
    joint("ab", "a", "b", limits=("${-pi / 2}", "${radians(30)}")),
    "</xacro:macro>",
)


@pytest.fixture
def packaged(tmp_path):
    """A robot's package, and elsewhere one that it uses."""
    macros = written(tmp_path / "vendor/arms/urdf", *MACRO[1:], name="arm.xacro")
    written(macros.parent, '<xacro:include filename="arm.xacro"/>', name="all.xacro")
    (folder := tmp_path / "work/cell").mkdir(parents=True)
    (folder / "sizes.yaml").write_text("factor: 2\nlength: 0.8\n", encoding="utf-8")
    include = '<xacro:include filename="$(find arms)/urdf/all.xacro"/>'
    return written(folder, include, MACRO[0], A, '<xacro:arm kg="$(arg kg)"/>', name="cell.urdf.xacro")


def test_xacro_takes_packages_and_arguments_into_the_new_machine_file(packaged, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").mkdir()
    given = ("--urdf", packaged.relative_to(tmp_path), "--package", "vendor", "--arg", "kg:=3")
    assert "gives 7 kg, of which 6 kg move" in cli("new-machine", *given, "-o", "out/cell.yaml").out
    machine = cyclo_cad.read_machine("out/cell.yaml")
    assert machine.drives[0].plan.range_deg == approx((-90, 30))
    assert next(part.body.centre_m for part in machine.parts if part.name == "b") == approx([0.4, 0, 0])
    assert {path.name for path in machine.sources} == {"cell.urdf.xacro", "all.xacro", "arm.xacro", "sizes.yaml"}


@pytest.mark.parametrize(
    ("packages", "arguments", "message"),
    [
        ([], {"kg": "3"}, r"cell\.urdf\.xacro, line 2: the package 'arms' is not found"),
        (["vendor"], {}, r"cell\.urdf\.xacro, line 5: the argument 'kg' has no value"),
        (["vendor"], {"kg": "3", "kgs": "4"}, "it has no argument 'kgs'. Did you mean kg"),
        (["vendor"], {"kg": "-3"}, r"arm\.xacro, line 3, mass: a mass cannot be negative"),
    ],
)
def test_an_error_in_xacro_names_the_file_and_line_that_was_written(packaged, packages, arguments, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_robot(packaged, [tmp_path / name for name in packages], arguments)


DOUBLING = '<xacro:macro name="m" params="n"><xacro:if value="${n}">' + '<xacro:m n="${n - 1}"/>' * 2


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (['<xacro:include filename="entities.xacro"/>'], r"entities\.xacro, line 2: a DOCTYPE"),
        (['<xacro:include filename="bad.xacro"/>'], "include itself"),
        (['<xacro:include filename="absent.xacro"/>'], "line 2: .*there is no file"),
        (['<xacro:macro name="m"><xacro:m/></xacro:macro>', "<xacro:m/>"], "line 2: this never ends"),
        (
            [f"{DOUBLING}</xacro:if></xacro:macro>", '<xacro:m n="40"/>'],
            "the limit of (20000 elements|5 s)",
        ),
        (['<link name="${(lambda: pi.__class__)()}"/>'], "line 2: .*__class__ is one of Python's internals"),
        (['<link name="${lenght}"/>'], "line 2: xacro cannot expand this.*lenght"),
    ],
    ids=["entities", "own include", "no include", "own macro", "doubling", "internals", "misspelt"],
)
def test_xacro_that_cannot_be_expanded_is_refused(lines, message, tmp_path):
    (tmp_path / "entities.xacro").write_text(ENTITIES, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_robot(written(tmp_path, *lines, name="bad.xacro"))


def test_an_expression_that_never_ends_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr("cyclo_cad.machine.readers.xacro.MAX_CPU_S", 1)
    with pytest.raises(InputError, match="longer than the limit of 1 s"):
        read_robot(written(tmp_path, '<link name="${9 ** 9 ** 9 > 0}"/>', name="bad.xacro"))


@pytest.mark.parametrize("command", ["verify", "size", "capacity"])
def test_a_bare_urdf_is_told_what_to_run(command, cli):
    run = cli(command, EXAMPLE)
    assert run.status == 2 and f"cyclo-cad new-machine --urdf {EXAMPLE} -o robot.yaml" in run.err


def warnings_of(run):
    return " ".join(text for gearbox in run.json["gearboxes"] for text in gearbox["warnings"])


def test_the_new_machine_file_sizes_and_names_its_assumptions_until_they_are_edited(cli, tmp_path):
    shutil.copy(EXAMPLE, tmp_path)
    start, sized = tmp_path / "robot.yaml", tmp_path / "sized.yaml"
    assert "sized empty" in cli("new-machine", "--urdf", tmp_path / EXAMPLE.name, "-o", start).out
    schema = json.loads((tmp_path / "cyclo-cad-machine.schema.json").read_text(encoding="utf-8"))
    jsonschema.validate(yaml.safe_load(start.read_text(encoding="utf-8")), schema)
    run = cli("size", start, "-o", sized, "--json")
    assert (run.status, len(run.json["gearboxes"])) == (0, 6)
    assert "'joint_6' are assumed" in warnings_of(run) and "those of the empty machine" in warnings_of(run)
    edited = sized.read_text(encoding="utf-8").replace("time: 1.2 s", "time: 1.4 s").replace("0 kg", "0.1 kg")
    sized.write_text(edited, encoding="utf-8")
    warnings = warnings_of(cli("verify", sized, "--json"))
    assert "are assumed" not in warnings and "empty machine" not in warnings and "a point on the flange" in warnings


def test_example_moves_keep_within_the_limits_and_the_speeds(cli, tmp_path):
    limits = {"yes": (0.3, 0.31), "a: b": (-3, -0.5), "12": (-0.2, 0.1)}
    names = ["load", "one", "two", "three"]
    joints = [
        joint(name, *names[at : at + 2], "prismatic" if at == 2 else "revolute", (0, 0, 0.4), limits=span)
        for at, (name, span) in enumerate(limits.items())
    ]
    slow = [line.replace('velocity="0"', 'velocity="0.25"') for line in joints]
    path = written(tmp_path, *map(link, names), *slow)
    run = cli("new-machine", "--urdf", path, "--payload", "2kg", "-o", tmp_path / "robot.yaml")
    assert "Give the masses of 3 links" in run.out
    machine = cyclo_cad.read_machine(tmp_path / "robot.yaml")
    plans = {at.name: at.plan for at in (*machine.drives, *machine.joints) if at.plan}
    for name, (low, high) in limits.items():
        assert low <= plans[name].profile.angles.min() < plans[name].profile.angles.max() <= high
        assert abs(plans[name].profile.speeds).max() <= 0.25
    assert cli("size", tmp_path / "robot.yaml").status == 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--payload", "2kg"], "go with --urdf"),
        (["--urdf", EXAMPLE, "--payload", "20"], "has no unit"),
        (["--urdf", EXAMPLE, "--arg", "x=1"], "ends in .xacro"),
        (["--urdf", "absent.urdf"], "cannot read the file"),
    ],
)
def test_a_refused_start_writes_nothing(words, message, cli, tmp_path):
    run = cli("new-machine", *words, "-o", tmp_path / "robot.yaml")
    assert (run.status, list(tmp_path.iterdir())) == (2, []) and message in run.err
