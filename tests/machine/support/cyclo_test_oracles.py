"""Two calculations that share nothing with the engine: MuJoCo's dynamics, and statics with elastic joints."""

import mujoco
import numpy as np
from cyclo_test_rigs import G

import cyclo_cad

_KINDS = {"revolute": mujoco.mjtJoint.mjJNT_HINGE, "slider": mujoco.mjtJoint.mjJNT_SLIDE}
_STEP = 1e-6


def _across(vector):
    return np.cross(vector, np.eye(3)).T


class Simulated:
    """MuJoCo has the tree of a RandomMachine, with every body's frame the world's as drawn.

    Its Jacobians close the loops, and give the forces of the pins and the teeth.
    """

    def __init__(self, machine):
        self.machine, self.rig, spec = machine, machine.rig, mujoco.MjSpec()
        spec.option.gravity, bodies = G * self.rig.gravity, {"ground": spec.worldbody}
        waiting = dict(machine.children)
        while waiting:
            name = next(at for at in waiting if {*self.rig.joints[at]["between"]} & bodies.keys())
            joint, child = self.rig.joints[name], waiting.pop(name)
            is_reversed, part = joint["between"][0] == child, self.rig.parts[child]
            parent = bodies[joint["between"][is_reversed]]
            bodies[child] = self._add(parent, child, part["kg"], part["centre"] / 1000, part["inertia"])
            kind, axis = _KINDS.get(joint["kind"], mujoco.mjtJoint.mjJNT_BALL), (-1) ** is_reversed * joint["axis"]
            bodies[child].add_joint(name=name, type=kind, pos=joint["at"] / 1000, axis=axis)
        for drive in cyclo_cad.read_machine(self.rig.content()).drives:
            own, holder = drive.own_part.body, bodies[self.rig.joints[drive.name]["between"][0]]
            self._add(holder, drive.housing, own.mass_kg, own.centre_m, own.inertia_kgm2)
        self.model = spec.compile()
        self.data = mujoco.MjData(self.model)
        self.given = [self.model.joint(name).dofadr[0] for name in machine.inputs]
        self.free = [at for at in range(self.model.nv) if at not in self.given]

    @staticmethod
    def _add(parent, name, kg, centre, inertia):
        body = parent.add_body(name=name, mass=kg, ipos=centre, explicitinertial=True)
        body.inertia, axes = np.linalg.eigh(inertia)
        mujoco.mju_mat2Quat(body.iquat, (axes * np.linalg.det(axes)).ravel())
        return body

    def wrenches(self, positions, speeds, accelerations):
        """Return by joint the force and the couple on it, as the body beyond it would have them in the drawn pose."""
        self._reach(positions)
        slopes, pose = self._slopes(), self.data.qpos.copy()
        velocity = self._completed(slopes, speeds, 0)
        later, earlier = (self._go(pose, sign * _STEP * velocity) or self._slopes() for sign in (1, -1))
        self._go(pose, 0 * velocity)
        self.data.qvel[:], self.data.xfrc_applied[:] = velocity, 0
        self.data.qacc[:] = self._completed(slopes, accelerations, (later - earlier) @ velocity / (2 * _STEP))
        mujoco.mj_inverse(self.model, self.data)
        needed = self.data.qfrc_inverse - sum(map(self._apply, self._springs()))
        forces = np.linalg.lstsq(slopes[:, self.free].T, needed[self.free], rcond=1e-9)[0]
        for force, unit in zip(forces, self._units(), strict=True):
            for body, point, along, twist in unit:
                self._apply((body, point, force * along, force * twist))
        for force, tie in zip(forces, self.machine.ties, strict=False):
            for action in self._touching(tie, 0, max(abs(force), tie.least_n)):
                self._apply(action)
        mujoco.mj_rnePostConstraint(self.model, self.data)
        return {name: self._on(name) for name in self.machine.inputs}

    def _on(self, name):
        body = self._body(self.machine.children[name])
        couple, force = np.split(-body.cfrc_int, 2)  # about the centre of mass of the whole tree
        arm = self.data.subtree_com[self.model.body_rootid[body.id]] - self.data.joint(name).xanchor
        return np.array([force, couple + np.cross(arm, force)]) @ body.xmat.reshape(3, 3)

    def _body(self, name):
        return self.data.body("world" if name == "ground" else name)

    def _turned(self, name, vector):
        return self._body(name).xmat.reshape(3, 3) @ vector

    def _point(self, name, drawn_mm):
        return self._body(name).xpos + self._turned(name, drawn_mm / 1000)

    def _go(self, pose, step):
        self.data.qpos[:] = pose
        mujoco.mj_integratePos(self.model, self.data.qpos, step, 1)
        mujoco.mj_kinematics(self.model, self.data)
        mujoco.mj_comPos(self.model, self.data)

    def _reach(self, positions, steps=6):
        self._go(self.model.qpos0, np.zeros(self.model.nv))
        for step in [positions / steps] * steps + [0 * positions] * 3:
            gaps = [self._point(first, at) - self._point(second, at) for first, second, at in self._pinned()]
            gaps = np.concatenate([np.zeros(len(self.machine.ties)), *gaps])
            self._go(self.data.qpos.copy(), self._completed(self._slopes(), step, gaps))

    def _completed(self, slopes, given, drift):
        found = np.zeros(self.model.nv)
        found[self.given] = given
        found[self.free] = np.linalg.lstsq(slopes[:, self.free], -slopes @ found - drift, rcond=1e-6)[0]
        return found

    def _pinned(self):
        """A hinge holds two points together."""
        for joint in (self.rig.joints[name] for name in self.machine.closers):
            for offset in (0,) if joint["kind"] == "ball" else (0, 300):
                yield *joint["between"], joint["at"] + offset * joint["axis"]

    def _touching(self, tie, force, pull):
        for touch in tie.touches:
            along, twist = (
                self._turned(tie.carrier, at) for at in (force * touch.along + pull * touch.apart, touch.twist)
            )
            for body, sign in zip(tie.bodies, (1, -1), strict=True):
                yield body, self._point(tie.carrier, touch.point), sign * along, sign * force * twist

    def _units(self):
        """What 1 N in each stage and pin does."""
        yield from (list(self._touching(tie, 1, 0)) for tie in self.machine.ties)
        for *bodies, at in self._pinned():
            for way in np.eye(3):
                yield [
                    (body, self._point(body, at), sign * way, 0 * way)
                    for body, sign in zip(bodies, (1, -1), strict=True)
                ]

    def _slopes(self):
        return np.array([sum(map(self._effect, unit)) for unit in self._units()]).reshape(-1, self.model.nv)

    def _effect(self, action):
        body, point, force, couple = action
        linear, angular = np.zeros((2, 3, self.model.nv))
        mujoco.mj_jac(self.model, self.data, linear, angular, point, self._body(body).id)
        return force @ linear + couple @ angular

    def _apply(self, action):
        body, point, force, couple = action
        self._body(body).xfrc_applied += [*force, *(couple + np.cross(point - self._body(body).xipos, force))]
        return self._effect(action)

    def _springs(self):
        for spring in self.rig.springs.values():
            ends = [self._point(*end) for end in zip(spring["between"], spring["ends"], strict=True)]
            length, (force_n, rate) = np.linalg.norm(ends[1] - ends[0]), spring["n"]
            pull = force_n + rate * (length - np.linalg.norm(np.diff(spring["ends"], axis=0)) / 1000)
            for body, end, other in zip(spring["between"], ends, ends[::-1], strict=True):
                yield body, end, pull * (other - end) / length, np.zeros(3)


def elastic_wrenches(rig, stiffnesses):
    """Return each gearbox's wrench at rest as drawn, by the stiffness method: rigid parts, and springs for joints.

    `stiffnesses` has for each joint one for its forces in N/m, and one for its moments in Nm/rad.
    """
    numbers = {name: number for number, name in enumerate(["ground", *rig.parts])}

    def motion_at(part, point_mm):
        moved = np.block([[np.eye(3), -_across(point_mm / 1000)], [np.zeros((3, 3)), np.eye(3)]])
        return np.kron(np.eye(len(numbers))[numbers[part]], moved)[:, 6:]

    pushes = [(name, at["centre"], at["kg"] * G * rig.gravity) for name, at in rig.parts.items()]
    pushes += [(at["part"], at["at"], at["force"]) for at in rig.loads.values()]
    loads, matrix, held = sum(force @ motion_at(part, at)[:3] for part, at, force in pushes), 0, {}
    for name, joint in rig.joints.items():
        across = np.eye(3) - np.outer(joint["axis"], joint["axis"]) / (joint["axis"] @ joint["axis"])
        kind, springs = "fixed" if "gearbox" in joint else joint["kind"], np.zeros((6, 6))
        springs[:3, :3] = stiffnesses[name][0] * (across if kind in ("slider", "cylindrical") else np.eye(3))
        springs[3:, 3:] = stiffnesses[name][1] * {"revolute": across, "cylindrical": across, "ball": 0}.get(
            kind, np.eye(3)
        )
        first, second = (motion_at(part, joint["at"]) for part in joint["between"])
        held[name] = springs @ (second - first)
        matrix = matrix + (second - first).T @ held[name]
    shifts = np.linalg.solve(matrix, loads)
    return {name: held[name] @ shifts for name, joint in rig.joints.items() if "gearbox" in joint}
