"""Edits of simulations, springs, stages and the settings of joints, each building on those before it."""

from cyclo_test_edits_document import MOVES, box
from cyclo_test_motion import by_label
from cyclo_test_simulation import simulate
from cyclo_test_support import placement

from cyclo_cad_freecad.examples.jointing import add_joint
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, add_stage
from cyclo_cad_freecad.objects.spring import TENSION, add_spring


def _formula(document):
    return document.Simulation.Group[0]


def setting(find, name, value):
    def edit(document):
        setattr(find(document) if callable(find) else by_label(document, find), name, value)

    edit.__name__ = f"{getattr(find, '__name__', find)}.{name} = {value}"
    return edit


def simulate_the_wrist(document):
    joint = by_label(document, "Hand on Wrist")
    joint.JointType = "Revolute"
    simulate(document.Root, {joint: "0.1*time"}, 8)


def end_it_by_a_variable(document):
    document.addObject("App::VarSet", "Timing").addProperty("App::PropertyTime", "End").End = 4
    document.Simulation.setExpression("bTimeEnd", "Timing.End")


def move_another_joint(document):
    _formula(document).Joint = by_label(document, "Rider on Arm")


def delete_the_simulation(document):
    document.removeObject("Simulation")


def hang_a_spring_on_a_bystander(document):
    document.Root.addObject(post := box(document, "Post", (500, 2500, 0), (50, 50, 50)))
    document.recompute()
    add_spring((post, "Face3"), (document.Arm, "Face4"), TENSION, 300, label="Balancer")


def let_the_hand_drive_a_wheel(document):
    centre = document.Gearbox001.Placement.Base
    wheel = box(document.Root, "Wheel", (centre.x - 20, centre.y + 180, centre.z), (40, 40, 30))
    box(document, "Marker", (centre.x - 1, centre.y + 49, centre.z + 3000), (2, 2, 2))
    document.recompute()
    hinge = add_joint(document.Root, "Revolute", (wheel, "Face5"), (document.Arm, "Face6"))
    mesh = add_joint(document.Root, "Gears", (document.Hand, "Face5"), (wheel, "Face5"))
    hinge.Label, mesh.Label, mesh.Offset2, mesh.Distance, mesh.Distance2 = "Hinge", "Mesh", placement(), 50, 150


def give_the_stage_its_settings(document):
    add_stage(by_label(document, "Mesh"), (document.Marker, "Face5"), EfficiencyPercent=90).Label = "Teeth"


def bring_the_marker_nearer(document):
    document.Marker.Placement = placement(z=-1000) * document.Marker.Placement


def give_the_wheel_friction(document):
    add_joint_motion(by_label(document, "Hinge"), FrictionTorque=20).Label = "Settings"


def put_the_arm_on_a_track(document):
    by_label(document, "Base on Drive").JointType = "Slider"
    add_joint_motion(by_label(document, "Base on Drive"), MOVES).Label = "Track"


def delete_the_spring(document):
    document.removeObject(by_label(document, "Balancer").Name)


IN_ORDER = (
    simulate_the_wrist,
    setting(_formula, "Formula", "0.3 - 0.3*cos(pi*time/2)"),
    setting("Wrist motion", "Simulation", "Use"),
    end_it_by_a_variable,
    setting("Timing", "End", 8),
    setting("Demo", "Label", "Show"),
    setting("Wrist motion", "Simulation", "Automatic"),
    setting(_formula, "MotionType", "Linear"),
    move_another_joint,
    delete_the_simulation,
    hang_a_spring_on_a_bystander,
    setting("Post", "Placement", placement(2500, 2500, 0)),
    setting("Balancer", "Force", "500 N"),
    let_the_hand_drive_a_wheel,
    setting("Mesh", "Distance2", 100),
    give_the_stage_its_settings,
    bring_the_marker_nearer,
    give_the_wheel_friction,
    setting("Teeth", "EfficiencyPercent", 70),
    setting("Mesh", "JointType", "Belt"),
    setting("Mesh", "Suppressed", True),
    put_the_arm_on_a_track,
    setting("Track", "Move1Time", 1),
    delete_the_spring,
)
