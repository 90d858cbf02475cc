"""Parts that are STEP files or CadQuery shapes, against the closed forms of boxes and tubes."""

import math
import subprocess
import sys

import cadquery as cq
import numpy as np
import pytest
from cyclo_test_rigs import mm, upright
from cyclo_test_robots import joint, link, written
from pytest import approx

from cyclo_cad import InputError, files, read_machine

STEEL = {"density": "7.85 g/cm3"}
BOX_KG = 7850 * 0.4 * 0.1 * 0.05
BOX_KGM2 = BOX_KG / 12 * np.array([0.1**2 + 0.05**2, 0.4**2 + 0.05**2, 0.4**2 + 0.1**2])


def box():
    return cq.Workplane().box(400, 100, 50).translate((300, 0, 0))


def part_of(**keys):
    return read_machine(upright(arm=keys)).parts[0]


def exported(shape, folder):
    cq.exporters.export(shape, str(path := folder / "part.step"))
    return path


@pytest.mark.parametrize("form", ["file", "workplane", "solid", "assembly"])
def test_a_box_has_its_closed_form(form, tmp_path):
    placed = cq.Assembly().add(cq.Workplane().box(400, 100, 50), loc=cq.Location((300, 0, 0)))
    shape = {"file": exported(box(), tmp_path), "workplane": box(), "solid": box().val(), "assembly": placed}[form]
    part = part_of(shape=shape, **STEEL)
    assert (part.body.mass_kg, part.body.centre_m) == (approx(BOX_KG), approx([0.3, 0, 0]))
    assert part.body.inertia_kgm2 == approx(np.diag(BOX_KGM2)) and "7850 kg/m3" in part.mass_origin


def test_a_stated_mass_is_spread_over_a_tube():
    body = part_of(shape=cq.Workplane().circle(100).circle(60).extrude(200), mass="12 kg").body
    radii = 0.1**2 + 0.06**2
    assert body.inertia_kgm2.diagonal() == approx([3 * radii + 0.2**2, 3 * radii + 0.2**2, 6 * radii], rel=1e-5)


def test_a_file_in_another_unit_keeps_its_real_size(tmp_path):
    text = (path := exported(box(), tmp_path)).read_text(encoding="utf-8")
    path.write_text(text.replace("SI_UNIT(.MILLI.,.METRE.)", "SI_UNIT(.CENTI.,.METRE.)"), encoding="utf-8")
    assert part_of(shape=path, **STEEL).body.mass_kg == approx(1000 * BOX_KG)
    assert (
        "Is the size of part.step right?"
        in read_machine(upright(arm={"shape": path, "mass": "15 kg"})).findings[-1].text
    )


def test_the_solids_of_an_assembly_count_where_they_are_placed(tmp_path):
    pair = cq.Assembly().add(one := box(), name="one").add(one, name="two", loc=cq.Location((0, 0, 0), (0, 0, 1), 90))
    pair.export(str(path := tmp_path / "pair.step"))
    with files.guarding() as inputs:
        part = part_of(shape=path, **STEEL)
    assert (part.body.mass_kg, part.body.centre_m) == (approx(2 * BOX_KG), approx([0.15, 0.15, 0]))
    assert part.body.inertia_kgm2[0, 1] == approx(2 * BOX_KG * 0.15**2)
    assert part.mass_origin.startswith("2 solids of pair.step") and path in inputs


def test_a_shape_is_placed_and_then_taken_in_its_links_frame(tmp_path):
    turned = joint("j", "a", "b", at=(0, 0, 1), rpy=(0, 0, math.pi / 2))
    arm = {"shape": box(), **STEEL, "frame": "b", "at": mm(100, 0, 0), "axis": [-1, 0, 0], "x_axis": [0, 0, 1]}
    path = written(tmp_path, link("a"), link("b"), turned)
    body = read_machine({"urdf": path, "parts": {"b": arm}, "joints": {"j": {"gearbox": "auto"}}}).parts[-1].body
    assert (body.centre_m, body.inertia_kgm2) == (approx([0, 0.1, 1.3]), approx(np.diag(BOX_KGM2[[1, 2, 0]])))


def test_surfaces_beside_the_solids_leave_the_mass_open(tmp_path):
    sheet = cq.Face.makePlane(500, 500, (0, 0, 200))
    path = exported(cq.Workplane(obj=cq.Compound.makeCompound([box().val(), sheet])), tmp_path)
    for keys, kind in ((STEEL, "open"), ({"mass": "20 kg"}, "warning")):
        finding = read_machine(upright(arm={"shape": path, **keys})).findings[-1]
        assert finding.kind == kind and "enclose no volume" in finding.text
    with pytest.raises(InputError, match="only surfaces"):
        part_of(shape=exported(cq.Workplane(obj=sheet), tmp_path), **STEEL)
    lidless = cq.Solid.makeSolid(cq.Shell.makeShell(box().val().Faces()[1:]))
    with pytest.raises(InputError, match="no closed solid"):
        part_of(shape=lidless, **STEEL)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"shape": "a.step"}, "either a 'density', or a 'mass'"),
        ({"shape": "a.step", "mass": "1 kg", **STEEL}, "either a 'density', or a 'mass'"),
        ({"shape": "a.step", "density": "7.85 kg/m3"}, "no material has 7.85 kg/m3"),
        ({"shape": "a.step", "centre": mm(0, 0, 0), **STEEL}, "this comes from the 'shape'"),
        ({"shape": "a.step", "axis": [1, 0, 0], **STEEL}, "give 'x_axis'"),
        ({"shape": "a.step", **STEEL}, "a.step: cannot read the file"),
        ({"shape": __file__, **STEEL}, "this is not a STEP file"),
        ({"shape": 5, **STEEL}, "Workplane or Assembly, not a int"),
        ({"mass": "1 kg", **STEEL}, "only a part with a 'shape'"),
    ],
)
def test_a_slip_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        part_of(**keys)


def test_reading_a_machine_without_shapes_loads_no_kernel_and_no_xacro():
    program = "import sys, cyclo_cad.machine.readers.yaml; print({'OCP', 'cadquery', 'xacro'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "set()\n"
