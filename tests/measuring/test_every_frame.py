"""`measure` on our own models, built with sizes that it cannot know."""

import numpy as np
import pytest
from cyclo_test_shop import (
    compound,
    design,
    errors,
    finished,
    plain,
    random_design,
    remeasured,
    somewhere,
    surveyed,
    write_nameless,
)

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.dimensions.overrides import read_overrides
from cyclo_cad.models.measuring.recognise import frames_matching, measure

GEARBOXES = {frame.name: frame.gearboxes[0] for frame in frames()}
OLDER = {
    frame.name: frame.gearboxes[0]
    for edition in ("f-jp", "c-jp", "f2c-c")
    for frame in frames(edition=edition)
    if frame.name not in GEARBOXES
}
WITH_ADAPTERS = [name for name, gearbox in GEARBOXES.items() if adapters_of(gearbox)]


def test_there_are_62_frames():
    assert (len(GEARBOXES), len(WITH_ADAPTERS)) == (62, 13)


@pytest.mark.parametrize("name", GEARBOXES)
def test_a_finished_nameless_file_anywhere_gives_every_dimension(name, cli, tmp_path):
    gearbox = GEARBOXES[name]
    drawn = random_design(gearbox, 1)
    model = write_nameless(compound(finished(drawn.envelope), somewhere(name)), tmp_path / "maker.step")
    run = cli("measure", gearbox.designation, model, "-o", tmp_path / "sizes.yaml")
    assert (run.status, run.err) == (0, "")
    envelope = describe(gearbox, overrides=read_overrides([tmp_path / "sizes.yaml"]))
    assert errors(drawn, envelope) == {}
    assert not envelope.unconfirmed and "own models" not in run.out


def test_the_finish_is_really_there():
    envelope = design(find_gearbox("F4CF-DA25-119")).envelope
    housing = finished(envelope)["housing"]
    kinds = [face.geomType() for face in housing.Faces()]
    # In halves: 16 holes with their counterbores, 2 dowel holes, 3 outside diameters and 2 bores.
    assert kinds.count("CYLINDER") == 2 * (2 * 16 + 2 + 3 + 2)
    assert kinds.count("CONE") == 2 * (16 + 4 + 3)
    assert housing.isValid()


@pytest.mark.parametrize("name", OLDER)
def test_the_frames_of_the_other_editions(name):
    drawn = random_design(OLDER[name], 2)
    assert errors(drawn, remeasured(measure(surveyed(plain(drawn.envelope), somewhere(name)), OLDER[name]))) == {}


@pytest.mark.parametrize("name", WITH_ADAPTERS)
def test_a_model_with_an_adapter(name):
    gearbox, adapters = GEARBOXES[name], adapters_of(GEARBOXES[name])
    code = adapters[5 * WITH_ADAPTERS.index(name) % len(adapters)].code
    drawn = random_design(gearbox, 3, code)
    solids = finished(drawn.envelope) if name.endswith("25") else plain(drawn.envelope)
    assert errors(drawn, remeasured(measure(surveyed(solids, somewhere(name)), gearbox, code))) == {}


def test_an_adapter_that_is_not_named_is_never_taken_for_the_input_or_for_another():
    gearbox, recognised = find_gearbox("F4CF-DA15-119"), 0
    for adapter in adapters_of(gearbox):
        found = measure(surveyed(plain(design(gearbox, adapter.code, length=71.3).envelope)), gearbox)
        assert found.adapter in (adapter.code, None)
        assert adapter.code in found.notes[0]
        assert found.values["length"] == (71.3,)
        assert not [name for name in found.values if name.startswith("input")]
        recognised += found.adapter is not None
    assert recognised > 20


@pytest.mark.parametrize(
    ("designation", "sizes"),
    [
        ("FC-A25G-59", {"output_pilot_height": 4.5}),
        ("F4CF-DA25-119", {"output_pilot_height": 3.2, "housing_setback": 0, "input_protrusion": 0}),
        ("ECY-107-50", {"output_pilot_diameter": 44, "housing_pilot_diameter": 80, "housing_pilot_length": 3.5}),
    ],
)
def test_features_that_only_an_override_adds(designation, sizes):
    gearbox = find_gearbox(designation)
    drawn = design(gearbox, **sizes)
    assert errors(drawn, remeasured(measure(surveyed(plain(drawn.envelope), somewhere(1)), gearbox))) == {}


@pytest.mark.parametrize("designation", ["F4CF-UA25-88", "F2C-T255-81", "F4C-C25-119"])
def test_the_position_changes_nothing_and_is_found(designation):
    gearbox = find_gearbox(designation)
    solids = plain(random_design(gearbox, 4).envelope)
    at_home = measure(surveyed(solids), gearbox)
    for seed in range(3):
        found, moved = measure(surveyed(solids, somewhere(seed)), gearbox), somewhere(seed).wrapped.Transformation()
        assert (found.values, found.sides) == (at_home.values, at_home.sides)
        axis_and_origin = [[moved.Value(row, column) for column in (3, 4)] for row in (1, 2, 3)]
        assert found.placement[:3, 2:] == pytest.approx(np.array(axis_and_origin), abs=1e-6)


def test_each_model_is_refused_as_every_frame_with_other_printed_figures():
    matches = {}
    for name, gearbox in GEARBOXES.items():
        survey = surveyed(plain(random_design(gearbox, 5).envelope))
        matches[name] = {frame.name for frame in frames_matching(survey)} & GEARBOXES.keys()
        neighbour = list(GEARBOXES)[list(GEARBOXES).index(name) - 1]
        with pytest.raises(InputError, match=f"this is not {neighbour}: .* It matches .*{name}"):
            measure(survey, GEARBOXES[neighbour])
    assert matches == {name: {name} for name in GEARBOXES}
