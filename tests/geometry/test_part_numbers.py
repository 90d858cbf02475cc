"""The name of an exported model stands wherever a type code does."""

import pytest

import cyclo_cad
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.adapters import adapters_of, find_part

CODE, NUMBER = "F4CF-DA35-119", "F4CF-DA35-119-N60G"
CASE = {"format": 1, "cycle": [{"time": "1 s", "output_speed": "10 rpm", "torque": "100 Nm"}]}


def machine(**joint):
    place = {"between": ["ground", "arm"], "at": ["0 mm", "0 mm", "0 mm"], "axis": [0, 0, 1]}
    arm = {"mass": "5 kg", "centre": ["0 mm", "0 mm", "50 mm"]}
    return {"format": 1, "parts": {"arm": arm}, "joints": {"axis": place | joint}}


@pytest.fixture
def case_file(cli, tmp_path):
    cli("new-case", "-o", tmp_path / "case.yaml")
    return tmp_path / "case.yaml"


@pytest.mark.parametrize("edition", editions())
def test_every_part_number_names_its_gearbox_and_adapter(edition):
    for gearbox in (gearbox for frame in frames(None, edition) for gearbox in frame.gearboxes):
        for code in (None, *(adapter.code for adapter in adapters_of(gearbox))):
            number = f"{gearbox.designation}-{code}" if code else gearbox.designation
            assert find_part(number, edition=edition) == (gearbox, code)
            assert find_gearbox(f"{number}-keep-out", edition) is gearbox


@pytest.mark.parametrize("typed", ["f4cfda35119n60g", "F4CF_DA35_119_N60G_keep_out", "F4CF-DA35-119.0 N60G"])
def test_dashes_case_and_decimals_do_not_matter(typed):
    assert find_part(typed, "n60g") == (find_gearbox(CODE), "N60G")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (f"{CODE}-C06G", "has no adapter 'C06G'"),
        ("F4C-C25-119-N60G", "tabulates none"),
        ("CHH-6135-29-N60G", "has no adapter"),
        (f"{CODE}-N60", "has no ratio"),
        (f"{NUMBER}-N60G", "has no ratio"),
        ("F4CF-DA35-120-N60G", "has no ratio '120'"),
    ],
)
def test_a_wrong_part_number_is_refused_everywhere(typed, cause, cli, case_file, tmp_path):
    (tmp_path / "sizes.yaml").write_text(f"format: 1\nframe: {typed}\n")
    for words in (
        ("check", typed, case_file),
        ("show", typed),
        ("overrides", typed),
        ("step", typed, "-o", tmp_path / "a.step"),
        ("drawing", typed, "-o", tmp_path / "a.svg"),
        ("show", CODE, "--overrides", tmp_path / "sizes.yaml"),
    ):
        run = cli(*words)
        assert run.status == 2
        assert cause in run.err
    for call in (
        lambda: cyclo_cad.check(typed, CASE),
        lambda: cyclo_cad.show(typed),
        lambda: cyclo_cad.assembly(typed),
        lambda: cyclo_cad.export(typed, tmp_path / "a.step"),
        lambda: cyclo_cad.read_machine(machine(gearbox=typed)),
    ):
        with pytest.raises(InputError, match=cause):
            call()


@pytest.mark.parametrize(("command", "name"), [("step", "a.step"), ("drawing", "a.svg")])
@pytest.mark.parametrize(("ending", "flags"), [("", ()), ("-keep-out", ("--detail", "keep-out"))])
def test_a_part_number_writes_the_same_file_as_the_flags(command, name, ending, flags, cli, tmp_path):
    assert cli(command, NUMBER + ending, "-o", tmp_path / name).status == 0
    cli(command, CODE, "--adapter", "N60G", *flags, "-o", tmp_path / f"flags-{name}")
    assert (tmp_path / name).read_bytes() == (tmp_path / f"flags-{name}").read_bytes()


def test_the_adapter_reaches_the_sheet_the_template_and_the_report(cli, case_file, tmp_path):
    for command in ("show", "overrides"):
        assert cli(command, f"{NUMBER}-keep-out").out == cli(command, CODE, "--adapter", "N60G").out
    assert "motor_pilot_diameter" in cyclo_cad.show(NUMBER)["dimensions"]
    cli("check", NUMBER, case_file, "--report", tmp_path / "report.html")
    assert "with adapter N60G" in (tmp_path / "report.html").read_text()
    assert cyclo_cad.check(NUMBER, CASE).designation == CODE


def test_the_adapter_and_the_keep_out_reach_models_and_machines(tmp_path):
    assert cyclo_cad.assembly(f"{NUMBER}-keep-out").name == f"{NUMBER}-keep-out"
    cyclo_cad.export(NUMBER, tmp_path / "a.step")
    assert "PRODUCT('adapter'" in (tmp_path / "a.step").read_text()
    (drive,) = cyclo_cad.read_machine(machine(gearbox=f"{NUMBER}-keep-out")).drives
    assert (drive.envelope.adapter, drive.envelope.detail) == ("N60G", "keep-out")


def test_a_part_number_may_not_disagree_with_an_argument(cli, tmp_path):
    assert "has the adapter N60G, but Z70G is given too" in cli("show", NUMBER, "--adapter", "Z70G").err
    run = cli("drawing", f"{NUMBER}-keep-out", "--detail", "mounting", "-o", tmp_path / "a.svg")
    assert "is a keep-out, but 'mounting' is given too" in run.err
    with pytest.raises(InputError, match=r"line \d+, adapter.*Z70G is given too"):
        cyclo_cad.read_machine(machine(gearbox=NUMBER, adapter="Z70G"))
    with pytest.raises(InputError, match=r"line \d+, detail.*is a keep-out"):
        cyclo_cad.read_machine(machine(gearbox=f"{CODE}-keep-out", detail="mounting"))


@pytest.mark.parametrize("name", [NUMBER, f"{NUMBER}-keep-out", "F4CF-DA35-N60G"])  # the library's have no ratio
def test_an_override_file_may_name_its_frame_as_a_model_is_named(name, tmp_path):
    (tmp_path / "sizes.yaml").write_text(f"format: 1\nframe: {name}\ndimensions: {{length: 91.5 mm}}\n")
    assert cyclo_cad.show(CODE, overrides=tmp_path / "sizes.yaml")["dimensions"]["length"]["value"] == 91.5
