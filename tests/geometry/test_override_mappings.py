import pytest

import cyclo_cad

DA25 = "F4CF-DA25-119-H50G"
SIZES, OF_ADAPTER = {"length": "81.5 mm"}, {"motor_pilot_depth": "0.25 in"}
CONTENT = {"format": 1, "frame": "F4CF-DA25", "dimensions": SIZES, "adapters": {"H50G": OF_ADAPTER}}


@pytest.mark.parametrize(
    "mapping", [SIZES | OF_ADAPTER, CONTENT, {"dimensions": SIZES, "adapters": CONTENT["adapters"]}]
)
@pytest.mark.parametrize("source", [None, "drawing 12, rev. B"])
def test_a_mappings_dimensions_are_the_users(mapping, source):
    shown = cyclo_cad.show(DA25, overrides=mapping | {"source": source})["dimensions"]
    given = {name: (size["value"], size["source"]) for name, size in shown.items() if size["provenance"] == "user"}
    cited = source or "the calling program"
    assert given == {"length": (81.5, cited), "motor_pilot_depth": (6.35, cited)}


def test_a_mapping_shapes_the_assembly_and_the_export(tmp_path, read_step):
    cyclo_cad.export(DA25, tmp_path / "a.step", overrides=SIZES)
    assert "user length: 81.5 mm, from the calling program" in (tmp_path / "a.step").read_text()
    for model in (cyclo_cad.assembly(DA25, overrides=SIZES), read_step((tmp_path / "a.step").read_bytes())):
        assert model.toCompound().BoundingBox().zmin == pytest.approx(-81.5 - 30)


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ({"lenght": "80 mm"}, "Did you mean length"),
        ({"length": 80}, "length: .*unit"),
        ({"length": object()}, "use plain dicts"),
        ({"outer_diameter": "100 mm"}, "clashes"),
        ({"shaft_length": "50 mm"}, "has no place in the model"),
        (OF_ADAPTER, "motor adapter, and none is named"),
        (SIZES | {"dimensions": {}}, "unknown key 'length'"),
        (SIZES | {"frame": "F4CF-DA35"}, "of F4CF-DA35, not of F4CF-DA25"),
        (SIZES | {"frame": "F4CF-DA25-119-Z70G"}, "names the adapter Z70G, and the model has none"),
        (CONTENT | {"format": 2}, "update cyclo-cad"),
        (["da25.yaml"], "one file's path or a mapping, not a list"),
    ],
)
def test_a_bad_mapping_is_refused_with_its_cause(mapping, cause):
    with pytest.raises(cyclo_cad.InputError, match=f"^overrides.*{cause}"):
        cyclo_cad.show("F4CF-DA25-119", overrides=mapping)
