"""Which way a gearbox and a tool flange face. The sign of a URDF's axis tells only how angles count."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from cyclo_cad.machine.readers.urdf import Robot, UrdfJoint
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined

PARALLEL = 0.9999  # a cosine

_NOTICEABLE_M = 0.001
_WRIST_AXES = 6  # with so many, the last is square to the flange


class Directions:
    """`frames` and `bodies` are by link, in the world's axes."""

    def __init__(self, robot: Robot, frames: Mapping[str, Array], bodies: Mapping[str, Body]) -> None:
        self.robot, self.frames, self.bodies = robot, frames, bodies

    def axis(self, joint: UrdfJoint) -> Array:
        return self.frames[joint.child][:3, :3] @ joint.axis

    def towards_child(self, joint: UrdfJoint) -> Array:
        """Return the axis, pointing from the link that holds the joint to the one that it turns."""
        axis = self.axis(joint)
        along_m = (self._middle(joint.child) - self._middle(joint.parent)) @ axis
        return -axis if along_m < -_NOTICEABLE_M else axis

    def _middle(self, link: str) -> Array:
        """Return the centre of a link and all that is fixed to it, or without a mass that of their joints."""
        links = self.robot.bodies[self.robot.body_of(link)]
        if (whole := combined(self.bodies[name] for name in links if name in self.bodies)).mass_kg:
            return whole.centre_m
        ends = [links[0], *(joint.child for joint in self.robot.joints.values() if joint.parent in links)]
        return np.mean([self.frames[name][:3, 3] for name in ends], axis=0)

    def out_of(self, link: str) -> tuple[int, float]:
        """Return the axis of a link's frame that points out of the flange, by its index and sign.

        By ROS-Industrial's convention that is Z of `tool0` and X of `flange`. Other frames go by the last joint.
        """
        turning = [joint for joint in self.robot.way_to(link) if joint.kind == "revolute"]
        along = self.towards_child(turning[-1]) @ self.frames[link][:3, :3] if turning else np.zeros(3)
        index = int(np.abs(along).argmax())
        if abs(along[index]) > PARALLEL and (index != 1 or len(turning) >= _WRIST_AXES):
            return index, 1.0 if link.endswith(("tool0", "flange")) else float(np.sign(along[index]))
        return 0 if link.endswith("flange") else 2, 1.0
