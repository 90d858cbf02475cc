"""The blocks that stand for our models in the search for clashes."""

import numpy as np
import pytest

from cyclo_cad import yamlio
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.machine.clashes.rooms import Room
from cyclo_cad.machine.model import Drive
from cyclo_cad.mechanics.blocks import depths_at, rows_of
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.overrides import overrides_from
from cyclo_cad.models.outlines import Keyed

BODY = "outer_diameter: 300 mm, length: 320 mm, housing_setback: 5 mm"
FOOT = "centre_height: 160 mm, foot_offset: 30 mm, foot_length: 190 mm, foot_width: 400 mm, foot_thickness: 25 mm"
FLANGE = """housing_pilot_diameter: 240 mm, flange_offset: 15 mm, flange_thickness: 20 mm, body_diameter: 230 mm,
    housing_bolt_circle: 270 mm, housing_bolt_hole: 11 mm, housing_bolt_thread: 10 mm,
    housing_bolt_angle: [45 deg, 135 deg, 225 deg, 315 deg]"""


def rooms_of(gearbox, sizes="", **options):
    root = yamlio.parse(f"format: 1\nframe: {gearbox.frame.name}\ndimensions: {{{sizes}}}", "sizes")
    envelope = describe(gearbox, overrides=overrides_from(root) if sizes else None, **options)
    drive = Drive("drive", "Drive", gearbox, envelope, np.eye(4), overrides=root.plain() if sizes else None)
    return [Room(drive, is_output, None, None) for is_output in (False, True)]


def is_in(solid, x, y, z):
    """Keyways count as full in a shaft, and as a wider bore in a hub."""

    def within(prism):
        is_round = isinstance(prism.outline, Keyed)
        depth = prism.outline.max_radius - np.hypot(x, y) if is_round else prism.outline.depth_of(x, y)
        return prism.back < z < prism.front and depth > 0

    return any(map(within, solid.outside)) and not any(map(within, solid.inside))


def assert_filled_alike(room, count):
    model, rows = room.model, rows_of(room.blocks(False))
    solids = [solid for solid in model.solids if solid.turns_with_output == room.is_output]
    reach = model.max_radius
    for point in np.random.default_rng(0).uniform(
        (-reach, -reach, model.back), (reach, reach, model.front), (count, 3)
    ):
        assert (depths_at(rows, point[None]) > 0).any() == any(is_in(solid, *point) for solid in solids), model.frame


@pytest.mark.parametrize("edition", editions())
def test_every_frame_fills_its_blocks_and_has_versions(edition):
    for frame in frames(None, edition):
        for room in rooms_of(frame.gearboxes[0]):
            assert_filled_alike(room, 25)
            assert room.versions(True, True)


def test_a_square_adapter_and_a_foot_keep_their_corners():
    assert_filled_alike(rooms_of(find_gearbox("F4CF-DA25-119"), adapter="N60G")[0], 1000)
    for sizes in (FOOT, FLANGE):
        assert_filled_alike(housing := rooms_of(find_gearbox("6165-29"), f"{BODY}, {sizes}")[0], 1000)
        assert housing.versions(False, True) == (housing.blocks(False),)


def test_versions_reach_the_ends_of_the_length_and_keep_the_seat_still():
    housing, _ = rooms_of(find_gearbox("F4CF-DA25-119"), adapter="N60G")
    length, offset = (housing.model.dimensions[name] for name in ("length", "flange_offset"))
    for by_housing, reach in ((False, length.uncertainty), (True, length.uncertainty + offset.uncertainty)):
        backs = [
            min(at.back for at in blocks if at.name == "adapter") for blocks in housing.versions(False, by_housing)
        ]
        assert (min(backs), max(backs)) == pytest.approx((-length.value - 30 - reach, -length.value - 30 + reach))


def test_a_keep_out_is_checked_as_the_mounting_model():
    gearbox = find_gearbox("F4CF-DA25-119")
    mounting, keep_out = (rooms_of(gearbox, "length: 90 mm", detail=at)[0] for at in ("mounting", "keep-out"))
    assert keep_out.blocks(False) == mounting.blocks(False)
