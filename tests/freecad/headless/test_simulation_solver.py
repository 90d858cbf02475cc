"""What we make of a simulation is what FreeCAD's solver shows."""

import math
import random

import FreeCAD
import numpy as np
import pytest
from cyclo_test_motion import LYING, Rig, cube
from cyclo_test_simulation import frames, simulate
from cyclo_test_support import placement
from FreeCAD import Vector

from cyclo_cad.cases.formula import parse_formula
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.examples.jointing import add_joint, bolt, ground, place_gearbox
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate

RAMP = "rampstep(time,0.25,0,0.75,1)"
TAKEN = (
    *("5*time", "-2^2*time", "time*-0.5^2", "time--1", "+time", "1d-1*time + 1E-1 + 1.*time", "2^time", "2^3^time"),
    *("1/2/(1+time)", "(time+1)^-1", "pi*sin(cos(time))^2", "1-(time-(2-time))/3", "2.718^(-(time-0.5)^2)"),
    *(
        RAMP,
        "rampstep(sin(time),0.25,-1,0.75,pi)",
        "piecewise(2*time,functions(time,0.21,time^2),transitions(0.42,0.93))",
    ),
    *("integral(time,3)", f"integral(time,2*{RAMP})", "integral(time,rampstep(time,-0.5,0.2,0.75,1))"),
    *(f"integral(time,{RAMP}+rampstep(time,0.5,0,0.9,-1))", f"integral(time,{RAMP})-integral(time,{RAMP}/3)"),
    *("integral(time,1+piecewise(time,functions(1,-0.5,2*pi/3),transitions(0.3,0.6)))", f"integral(time,1+{RAMP})"),
)
REJECTED = (
    *(".5*time", "2*-time", "sin(time", "time**2", "Time", "PI*time", "time^time", "initialValue+time"),
    *("exp(time)", "arctan(time)", "abs(time)", "asin(time/2)", "integral(time,time)", "integral(time,sin(time))"),
    *(f"integral(time,integral(time,{RAMP}))", f"integral(time,{RAMP}-{RAMP}/2)", f"integral(time,-{RAMP})"),
    *("integral(time,rampstep(time,0,1,0.5,0))", "integral(time,rampstep(time,0,0,0.5,-1))", "integral(time,-1)"),
    f"integral(time,piecewise(time,functions(1,{RAMP}),transitions(0.5)))",
)


def slide(document):
    assembly = add_assembly(document)
    bed, carriage = cube(assembly, "Bed", (0, 0, 0)), cube(assembly, "Carriage", (0, 0, 100))
    ground(assembly, bed)
    joint = add_joint(assembly, "Slider", (bed, "Face6"), (carriage, "Face5"))
    document.recompute()
    simulation = simulate(assembly, {joint: "time"}, 1)

    def travels(formula):
        simulation.Group[0].Formula = formula
        return np.array([(time_s, moved.Base.z) for time_s, moved in frames(assembly, simulation, carriage)]).T

    return travels


def random_formula(chance, depth=3):
    if not depth:
        return chance.choice(("time", "time", "pi", "2", "0.37", "1.5e-1"))
    a, b = random_formula(chance, depth - 1), random_formula(chance, depth - 1)
    return chance.choice((
        f"{a}+{b}", f"{a} - {b}", f"{a}*{b}", f"({a})*-2", f"(-{a})", f"({a})/(2+sin({b}))", f"({a})^2", f"sin({a})",
        f"cos({a})", f"1.2^(cos({a}))", f"rampstep({a},0.21,-1,0.83,2)",
    ))  # fmt: skip


def test_every_formula_that_we_read_gives_the_solvers_frames(document):
    travels, chance = slide(document), random.Random(19)
    for formula in (*TAKEN, *(random_formula(chance) for _ in range(30))):
        times, millimetres = found if (found := travels(formula)).size else ([], [])
        assert len(times) == 21, formula
        assert parse_formula(formula).at(times)[0] == pytest.approx(millimetres, abs=1e-5), formula


def test_what_the_solver_rejects_is_not_read(document):
    travels = slide(document)
    for formula in REJECTED:
        assert not travels(formula).size, formula
        with pytest.raises(InputError):
            parse_formula(formula)


def position_at(plan, time_s):
    profile = plan.profile
    piece = np.searchsorted(profile.starts_s, [time_s], side="right") - 1
    return float(profile.state(piece, time_s - profile.starts_s[piece])[0][0])


def require_the_solvers_poses(document, assembly, simulation, arm, frame):
    document.recompute()
    (drive,) = evaluate(document).machine.drives
    shown, way = frames(assembly, simulation, arm), -1 if drive.case.fixed == "flange" else 1
    assert len(shown) == 21
    for time_s, moved in shown:
        degrees = way * math.degrees(position_at(drive.plan, time_s) - drive.drawn_angle)
        ours, point = frame * placement(degrees=degrees) * frame.inverse(), frame.multVec(Vector(500, 0, 0))
        assert moved.multVec(point).distanceToPoint(ours.multVec(point)) < 0.02


def hinged(document, way, offset):
    """An arm on a lying gearbox. Return the assembly, the joint that shows the turn, and the arm."""
    assembly = add_assembly(document)
    gearbox = place_gearbox(assembly, "F4CF-DA25-119", "Drive", LYING)
    base, arm = cube(assembly, "Base", (0, 0, -300), LYING), cube(assembly, "Arm", (500, 0, 50), LYING)
    ground(assembly, base)
    stands, turns = ("OutputFace", "HousingFace") if "flange" in way else ("HousingFace", "OutputFace")
    gearbox.FixedMember = gearbox.getEnumerationsOfProperty("FixedMember")["flange" in way]
    if "at the base" in way:
        sides = (gearbox, element(gearbox, stands)), (base, "Face6")
        bolt(assembly, gearbox, turns, arm)
    else:
        bolt(assembly, gearbox, stands, base)
        sides = (gearbox, element(gearbox, turns)), (arm, "Face5")
    if "to the frame" in way:
        sides = (base, "Face6"), (arm, "Face5")
        add_joint(assembly, "Revolute", (gearbox, element(gearbox, turns)), (arm, "Face5"))
    joint = add_joint(assembly, "Revolute", *sides)
    joint.Offset2 = joint.Offset2 * offset
    if "swapped" in way:
        first, second = (joint.Reference1, joint.Offset1), (joint.Reference2, joint.Offset2)
        joint.Reference1 = joint.Reference2 = None
        (joint.Reference1, joint.Offset1), (joint.Reference2, joint.Offset2) = second, first
    return assembly, joint, arm


def test_the_gearbox_turns_as_the_solver_shows_it_however_the_joint_is_made(document):

    ways = ("at the arm", "at the base", "to the frame", "flange at the arm", "flange at the base")
    offsets = [placement(degrees=degrees) for degrees in (0, 40, -83, 97, 180, -130)]
    offsets += [placement(degrees=25) * placement(axis=(1, 0, 0), degrees=180)]
    for number, way in enumerate((*ways, *(f"{way}, swapped" for way in ways), *ways[:4])):
        other = FreeCAD.newDocument()
        assembly, joint, arm = hinged(other, way, offsets[number % len(offsets)])
        simulation = simulate(assembly, {joint: "1.4*sin(time-0.5)^3 + 0.6*(time-0.5)"}, 4.5, start_s=0.5)
        require_the_solvers_poses(other, assembly, simulation, arm, LYING)
        FreeCAD.closeDocument(other.Name)


def test_a_formula_is_an_absolute_angle_whatever_the_output_angle(document):
    rig = Rig(document, LYING, kind="Revolute")
    rig.gearbox.OutputAngle = 20
    simulation = simulate(rig.assembly, {rig.joint: "7 + sin(time)"}, 3)
    require_the_solvers_poses(document, rig.assembly, simulation, rig.arm, LYING)


def test_a_slide_goes_where_the_solver_shows_it(document):
    for swapped in (False, True):
        assembly = add_assembly(document)
        bed, carriage = cube(assembly, "Bed", (0, 0, -600)), cube(assembly, "Carriage", (0, 0, -300))
        gearbox = place_gearbox(assembly, "F4CF-DA25-119", "Drive", placement())
        ground(assembly, bed)
        bolt(assembly, gearbox, "HousingFace", carriage)
        joint = add_joint(assembly, "Slider", *((bed, "Face2"), (carriage, "Face1"))[:: -1 if swapped else 1])
        joint.Offset2 = joint.Offset2 * placement(z=70)
        simulation = simulate(assembly, {joint: "200 + 150*cos(time)"}, 3)
        document.recompute()
        *_, track = (at for at in evaluate(document).machine.joints if at.plan)
        for time_s, moved in frames(assembly, simulation, carriage):
            ours = (-1000 if swapped else 1000) * (position_at(track.plan, time_s) - track.drawn) * track.frame[:3, 2]
            assert list(moved.Base) == pytest.approx(ours, abs=0.01)
