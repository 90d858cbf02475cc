"""Every frame of every edition, with every adapter: exported, read back and measured."""

import re
from collections import Counter
from itertools import combinations

import arris
import pytest

from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.formats.step import step_bytes

FRAMES = [
    frame for edition in editions().values() if edition.family == "Fine Cyclo" for frame in frames(None, edition.id)
]


def by_size(types, sizes, **columns):
    return {
        (kind, size): {solid: rows[at] for solid, rows in columns.items()}
        for kind in types.split()
        for at, size in enumerate(sizes.split())
    }


def rows(*columns):
    return [set(row) for row in zip(*columns, strict=True)]


A, T = "A15 A25 A35 A45 A65 A75", "T155 T255 T355 T455 T555 T655 T755"
A_REAR, A_PILOT, T_BORE = (85, 110, 135, 170, 210, 235), (45, 60, 80, 100, 130, 150), (23.5, 28, 35, 42, 47, 58, 62)

# The diameters that the catalogues print, by solid: read from the tables apart from catalogs/geometry.
PRINTED = {
    **by_size(
        "FC",
        A,
        housing=rows((115, 145, 180, 220, 270, 310), A_REAR),
        output=rows(A_PILOT),
        input=[{11}, {14}, *[set()] * 4],
    ),
    **by_size("F1C", A, housing=rows((140, 170, 205, 265, 350, 430), A_REAR), output=rows(A_PILOT)),
    **by_size(
        "F2C", A[:15], housing=rows((126, 156, 186, 231), (125, 155, 185, 230)), output=rows((84, 106, 133, 167))
    ),
    **by_size(
        "F2CF", A[:15], housing=[{145, 123, 124}, {190, 160}, {222, 190}, {256, 220}], output=rows((84, 106, 133, 167))
    ),
    **by_size(
        "F3C",
        A,
        housing=rows((140, 170, 200, 250, 300, 350), (110, 135, 160, 200, 240, 280), A_REAR),
        output=rows((35, 45, 55, 70, 90, 100)),
    ),
    **by_size(
        "F4CF",
        "DA15 DA25 DA35 DA40 DA45 DA50",
        housing=rows((136, 159, 189, 198, 221, 238), (113, 136, 160, 170, 186, 202)),
        output=rows((47, 65, 80, 75, 90, 100)),
    ),
    **by_size(
        "F2C F2CF F4C F4CF",
        "C15 C25 C35 C45 C55 C65",
        housing=rows((160, 185, 256, 292, 325, 362), (137, 185, 220, 250, 284, 320)),
        output=rows((71, 133, 167, 192, 218, 245)),
        input=rows((40, 49, 65, 79, 92, 99), (49.5, 59, 79, 94, 109, 119)),
    ),
    **by_size(
        "F2CF F4CF",
        "UA15 UA25 UA35 UA45 UA55 UA65 UA80",
        housing=rows((133, 165, 189, 224, 244, 295, 325), (113, 137, 160, 188, 208, 255, 284)),
        output=rows(
            (28, 32, 35, 47, 42, 55, 62),
            (90, 110, 130, 155, 174, 210, 238),
            (104.5, 124.3, 143.2, 179, 199.7, 231.3, 262.7),
        ),
    ),
    **by_size(
        "FC F2C",
        T,
        housing=rows((126, 156, 186, 231, 261, 296, 331), (125, 155, 185, 230, 260, 295, 330)),
        output=rows(T_BORE),
    ),
    **by_size(
        "F2CF",
        T,
        housing=rows((145, 190, 222, 256, 292, 325, 370), (124, 160, 190, 220, 250, 284, 328)),
        output=rows(T_BORE),
    ),
    **by_size("ECY", "103 105 107", housing=rows((74, 84, 95)), input=rows((19, 21, 25.5))),
}

PRINTED_CIRCLES = {
    **by_size(
        "F2CF F4CF",
        "UA15 UA25 UA35 UA45 UA55 UA65 UA80",
        output=rows((72, 86, 107, 131, 140, 177, 193), (48, 50, 72, 93, 97, 136, 139)),
    ),
    **by_size(
        "ECY", "103 105 107", output=rows((48, 55.5, 63)), housing=rows((68, 78, 87.5)), input=rows((22, 24, 30))
    ),
}
T_OUTPUT = rows((72, 84, 104, 135, 165, 180, 200), (66, 82, 102, 129, 150, 170, 190), (45, 50, 63, 93, 115, 115, 130))
PRINTED_CIRCLES |= by_size("FC F2C", T, output=T_OUTPUT, housing=rows((114, 142, 171, 210, 240, 272, 305)))
PRINTED_CIRCLES |= by_size("F2CF", T, output=T_OUTPUT)


def without_holes(frame):
    """The joints whose bolt circle can be neither read nor derived."""
    if frame.series != "A":
        return set()
    if frame.type == "F1C":
        return {"housing"} if frame.size <= "A35" else {"housing", "output"}
    return {"housing"} if frame.type == "F3C" else {"output"}


def check_bolts(gearbox, envelope, joint, holes):
    bolts = gearbox.facts.text(f"{joint}_bolts")
    printed = [(int(count), int(size)) for count, size in re.findall(r"(\d+) x M(\d+)", bolts.value)] if bolts else []
    if joint in without_holes(gearbox.frame):
        assert not holes
        assert any(f"{joint} bolt pattern, {bolts.value}" in text for text in envelope.left_out)
    elif joint == "housing":
        [((diameter, _), count)], [(printed_count, thread)] = holes.items(), printed
        assert count == printed_count
        assert thread < diameter < 1.15 * thread
    else:
        outermost_first = sorted(holes.items(), key=lambda ring: -ring[0][1])
        assert [(count, diameter) for (diameter, _), count in outermost_first] == printed
    if circles := PRINTED_CIRCLES.get((gearbox.frame.type, gearbox.frame.size), {}).get(joint):
        assert {circle for _, circle in holes} == circles


def check_adapter(adapter, plate, plate_cylinders, input_diameters):
    size = {name: value.value for name, value in adapter.values.items()}
    diameters, holes = plate_cylinders
    assert {size["motor_pilot_diameter"], size["adapter_diameter"]} <= diameters
    assert holes == Counter({(int(size["motor_thread"][1:]), size["motor_bolt_circle"]): 4})
    box = plate.BoundingBox()
    across = size.get("adapter_square", size["adapter_diameter"])
    assert (box.xlen, box.ylen, box.zlen) == pytest.approx((across, across, size["adapter_width"]), abs=1e-4)
    assert adapter.shaft_bore is None or adapter.shaft_bore.value in input_diameters


def test_all_frames_and_adapter_rows_are_covered():
    assert len(frames()) == 62
    assert sum(len(adapters_of(frame.gearboxes[0])) for frame in frames()) == 334


@pytest.mark.parametrize("frame", FRAMES, ids=lambda frame: f"{frame.edition.id}-{frame.name}")
def test_exported_models_are_sound_and_true_to_the_print(frame, read_step, measure):
    gearbox, checked = frame.gearboxes[0], set()
    for adapter in (None, *adapters_of(gearbox)):
        envelope = describe(gearbox, adapter)
        content = step_bytes(envelope, gearbox.designation)
        parts = {child.name: child.obj for child in read_step(content).children}
        assert set(parts) - {"key"} == {"housing", "output", "input"} | ({"adapter"} if adapter else set())
        measured = {name: measure(part) for name, part in parts.items()}
        for name, diameters in PRINTED[frame.type, frame.size].items():
            assert diameters <= measured[name][0]
        for joint in ("housing", "output", "input"):
            check_bolts(gearbox, envelope, joint, measured[joint][1])
        if adapter:
            check_adapter(adapter, parts["adapter"], measured["adapter"], measured["input"][0])
        # The slow checks run once for what is the same under several adapters.
        for solid in set(envelope.solids) - checked:
            assert parts[solid.name].isValid()
            assert parts[solid.name].Volume() == pytest.approx(solid.volume_mm3, rel=1e-7)
        for one, other in set(combinations(envelope.solids, 2)) - checked:
            assert not parts[one.name].intersect(parts[other.name]).Solids()
        checked |= {*envelope.solids, *combinations(envelope.solids, 2)}
        independent = arris.Model().read_step(content.decode(), heal=False)
        assert [solid.ok for solid in independent.solids] == [True] * len(parts)


@pytest.mark.parametrize("frame", frames(), ids=lambda frame: frame.name)
def test_keep_out_is_one_solid_around_the_model_at_its_longest(frame, read_step):
    gearbox = frame.gearboxes[0]
    adapter = (None, *adapters_of(gearbox))[-1]
    model = describe(gearbox, adapter)
    [room] = [child.obj for child in read_step(step_bytes(describe(gearbox, adapter, "keep-out"), "x")).children]
    assert room.isValid()
    assert len(room.Faces()) <= 12
    for part in read_step(step_bytes(model, "x")).children:
        assert not part.obj.cut(room).Solids()
    length = model.dimensions["length"]
    behind = adapter.width.value if adapter else 0
    rim = model.dimensions["outer_diameter"].value / 2 - 0.01
    assert room.isInside((rim, 0, 0.01 - length.value - length.uncertainty))
    assert room.BoundingBox().zmin <= 1e-6 - length.value - length.uncertainty - behind
