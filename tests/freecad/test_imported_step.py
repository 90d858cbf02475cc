"""Our own STEP file comes back inside a colleague's assembly."""

import json

import pytest

from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.models.formats.export import write_model


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    gearbox, adapter = find_part("F4CF-DA35-119-N60G")
    write_model(describe(gearbox, adapter), gearbox.designation, path := tmp_path_factory.mktemp("model") / "ours.step")
    return str(path)


def test_five_steps_give_a_verdict_that_the_command_line_repeats(call_in_window, cli, model, tmp_path):
    call_in_window("cyclo_test_colleague:five_steps", model=model, folder=str(tmp_path))
    before, after = (cli("verify", tmp_path / f"{name}.FCStd", "--json") for name in ("before", "after"))
    assert before.status == 3 and "has the shape of the gearbox F4CF-DA35, and is not checked" in before.out
    assert after.status == 0 and "F4CF-DA35-119" in json.dumps(json.loads(after.out))


def test_instances_are_found_one_by_one_and_exported_by_their_part_number(call_in_window, model, tmp_path):
    call_in_window("cyclo_test_colleague:instances_and_export", model=model, folder=str(tmp_path))
