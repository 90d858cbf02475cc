"""The static loads of robots as cyclo-cad reads them from their URDF, beside Pinocchio's from the same file.

Goals: force, tilting moment and torque agree to 1e-9 in random poses, and the worst within the limits to 0.1 %.
Give each robot as FILE, with any arguments for xacro after commas: ur.urdf.xacro,name=ur,ur_type=ur20
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pinocchio
from xacrodoc import XacroDoc, packages

import cyclo_cad
from cyclo_cad.machine.result import MachineResult
from cyclo_cad.machine.supports import UNCHECKED
from cyclo_cad.mechanics.systems import axis_loads

GRAVITY = 9.81
COMPARED, SEARCHED = 200, 20_000  # random poses
TILT, TORQUE = 2, 3

Sizes = Callable[[np.ndarray], np.ndarray]  # of a pose, by axis: radial force, thrust, tilting moment, torque


def model_of(path: Path, arguments: dict[str, str]) -> Any:
    if path.suffix != ".xacro":
        return pinocchio.buildModelFromUrdf(str(path))
    packages.reset()
    packages.look_in([str(next(at for at in path.resolve().parents if (at / "package.xml").exists()).parent)])
    robot = XacroDoc.from_file(path, subargs=dict(arguments), resolve_packages=False)
    return pinocchio.buildModelFromXML(robot.dom.toxml())


def in_pinocchio(model: Any, tool: str, payload_kg: float) -> Sizes:
    frame = model.frames[model.getFrameId(tool)]
    model.inertias[frame.parentJoint] += pinocchio.Inertia(payload_kg, frame.placement.translation, np.zeros((3, 3)))
    model.gravity.linear = np.array([0, 0, -GRAVITY])
    data, rest = model.createData(), np.zeros(model.nv)
    pinocchio.computeJointJacobians(model, data, rest)
    local = pinocchio.ReferenceFrame.LOCAL
    axes = np.array([pinocchio.getJointJacobian(model, data, at + 1, local)[3:, at] for at in range(model.nv)])

    def sizes(pose: np.ndarray) -> np.ndarray:
        pinocchio.rnea(model, data, pose, rest, rest)
        wrenches = np.array([data.f[at + 1].vector for at in range(model.nv)]).reshape(-1, 2, 3)
        along = np.einsum("akx,ax->ak", wrenches, axes)
        across = np.linalg.norm(wrenches - along[..., None] * axes[:, None], axis=2)
        return np.abs(np.stack([across, along], axis=2).reshape(-1, 4))

    return sizes


def checked(urdf: dict[str, Any], joints: list[str], tool: str, payload_kg: float) -> MachineResult:
    """With outside bearings, the result has the worst tilting moment about the joint's origin itself."""
    load = {"frame": tool, "mass": f"{payload_kg} kg", "centre": ["0 mm"] * 3}
    driven = {name: {"gearbox": "F2CF-UA80-283", "output_supported": True} for name in joints}
    gravity = ["0 m/s2", "0 m/s2", f"{-GRAVITY} m/s2"]
    return cyclo_cad.check_machine({"urdf": urdf, "gravity": gravity, "parts": {"load": load}, "joints": driven})


def in_cyclo_cad(result: MachineResult) -> Sizes:
    mechanism = result.axes[0].loads.worst.mechanism

    def sizes(pose: np.ndarray) -> np.ndarray:
        turned = zip(mechanism.axes, np.degrees(pose), strict=True)
        angles = np.array([[degrees / axis.plan.shown(1.0) - axis.drawn_angle] for axis, degrees in turned])
        x, y, z, about_x, about_y, about_z = axis_loads(mechanism.chain, angles, load_scales=0 * angles)[..., 0].T
        return np.abs([np.hypot(x, y), z, np.hypot(about_x, about_y), about_z]).T

    return sizes


def worst_of(sizes: Sizes, poses: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """Return the tilting moments and torques by axis: the best of the poses, each refined by ever smaller steps."""
    tried, found = np.array([sizes(pose) for pose in poses]), np.zeros((len(lower), 4))
    for at in ((axis, kind) for axis in range(len(lower)) for kind in (TILT, TORQUE)):
        for pose in poses[np.argsort(-tried[:, *at])[:3]]:
            for step in np.geomspace(0.3, 1e-4, 40):
                near = np.clip(pose + step * np.vstack([0 * pose, np.eye(len(pose)), -np.eye(len(pose))]), lower, upper)
                pose = max(near, key=lambda one: sizes(one)[at])
            found[at] = max(found[at], sizes(pose)[at])
    return found[:, TILT:]


def compare(given: str, payload_kg: float) -> bool:
    name, *pairs = given.split(",")
    path, arguments = Path(name), dict(pair.split("=", 1) for pair in pairs)
    model = model_of(path, arguments)
    if model.nq != model.nv:
        sys.exit(f"{path}: only robots whose joints are all revolute, with limits, are compared")
    tool = next((at for at in ("flange", "tool0") if model.existFrame(at)), model.frames[model.nframes - 1].name)
    result = checked({"file": path, "args": arguments}, list(model.names)[1:], tool, payload_kg)
    ours, theirs = in_cyclo_cad(result), in_pinocchio(model, tool, payload_kg)
    lower, upper = model.lowerPositionLimit, model.upperPositionLimit
    poses = np.random.default_rng(0).uniform(lower, upper, (SEARCHED, model.nq))
    in_poses = max(np.abs(ours(pose) - theirs(pose)).max() / theirs(pose).max() for pose in poses[:COMPARED])
    tilt = next(at for at, title in enumerate(UNCHECKED) if "moment" in str(title))
    worst = np.array([[at.loads.worst.unchecked[tilt], at.loads.worst.at_rest_nm] for at in result.axes])
    expected = worst_of(theirs, poses, lower, upper)
    in_worst = (np.abs(worst - expected) / np.maximum(expected, 1e-4 * expected.max())).max()
    print(f"\n{result.machine.weighed} With {payload_kg:g} kg at {tool}, the worst in Nm:")
    print(f"  {'axis':22}{'tilt':>10}{'Pinocchio':>11}{'torque':>10}{'Pinocchio':>11}")
    for axis, own, other in zip(result.axes, worst, expected, strict=True):
        print(f"  {axis.label:22}{own[0]:10.1f}{other[0]:11.1f}{own[1]:10.1f}{other[1]:11.1f}")
    print(f"  Largest relative difference: {in_poses:.0e} in {COMPARED} poses, and {in_worst:.0e} in the worst.")
    return bool(in_poses < 1e-9 and in_worst < 1e-3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("robots", metavar="FILE", nargs="+")
    parser.add_argument("--payload", metavar="KG", type=float, default=50.0, help="a point at the tool flange")
    args = parser.parse_args()
    print(f"Pinocchio {pinocchio.__version__}")
    agreed = [compare(robot, args.payload) for robot in args.robots]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
