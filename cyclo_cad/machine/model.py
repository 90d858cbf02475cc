"""A machine as its designer states it: plain data that refers to each other by name.

Everything is in SI units and in world coordinates, as drawn. A frame is a rigid 4 x 4 placement.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args

import numpy as np

from cyclo_cad.cases.cycle import Side
from cyclo_cad.cases.emergency_stop import EmergencyStop
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks.result import Term
from cyclo_cad.errors import quoted
from cyclo_cad.machine.own_mass import own_body
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.profiles import Move, Profile, describe_moves, profile_of_moves
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.screws import Screws
from cyclo_cad.units import format_number

if TYPE_CHECKING:
    from cyclo_cad.cases.angles import Recording

WORLD = ""  # the name of what stands still
FROM_CATALOGUE = "catalogue"
IN_OTHER_PARTS = "counted in other parts"  # of a gearbox's own mass, whichever size it has
NO_MASS_KG = 1e-5  # a reader gives less to a shape that only stands for an inertia
TURNED_OVER = np.diag([1.0, -1.0, -1.0, 1.0])

# What each kind of joint prevents in its own frame: sliding along x, y, z and turning about X, Y, Z.
HELD = {
    "fixed": "xyzXYZ",
    "revolute": "xyzXY",
    "cylindrical": "xyXY",
    "slider": "xyXYZ",
    "ball": "xyz",
    "parallel": "XY",
    "planar": "zXY",
    "angle": "Z",
}

FindingKind = Literal["open", "warning", "note", "mass left out"]
FINDING_KINDS: tuple[FindingKind, ...] = get_args(FindingKind)
Said = tuple[FindingKind, str]

FitStatus = Literal["fail", "consult", "not_requested", "pass", "warning"]  # the first that occurs is the check's
FIT_STATUSES: tuple[FitStatus, ...] = get_args(FitStatus)

StageKind = Literal["gear", "rack", "belt", "screw"]
STAGE_KINDS: tuple[StageKind, ...] = get_args(StageKind)

_LOAD_UNITS = {"force": "N", "torque": "Nm", "mass": "kg"}


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    label: str
    body: Body | None  # None: unknown, which is never zero
    mass_origin: str = "typed"  # or why the mass is unknown
    excluded: bool = False
    remark: str = ""  # for the ledger, where the joints do not explain its place


@dataclass(frozen=True, eq=False)
class Doubt:
    """A part whose mass or place is not certain. The machine is checked with its least and with its most."""

    part: str
    label: str
    cause: str  # reads on from the label
    least: Body | None  # where the machine has the part; None: nothing
    most: Body
    on: tuple[str, ...] = ()  # the places on which its most may ride; none: where the machine has the part
    is_held: bool = True  # False: nothing states where it rides
    may_be_no_part: bool = False  # it may be construction geometry

    @property
    def range_kg(self) -> tuple[float, float] | None:
        """What it adds where its most rides. None if only an inertia is in doubt."""
        least_kg = self.least.mass_kg if self.least and not self.on else 0.0
        return (least_kg, self.most.mass_kg) if self.most.mass_kg > NO_MASS_KG else None


@dataclass(frozen=True, eq=False)
class Joint:
    """A tie that no gearbox drives. A name that is no part's is a place without mass, such as a container."""

    name: str
    label: str
    kind: str  # one of HELD; any other holds nothing
    parts: tuple[str, str]
    frame: Array = field(default_factory=lambda: np.eye(4))
    plan: Plan | None = None  # of a hinge or a slide: the second part against the first, about or along Z
    drawn: float = 0.0  # its position as drawn, in radians or metres
    stop: EmergencyStop | None = None  # by its time, if something else drives it
    takes_thrust: bool = False  # as a further bearing on a gearbox's axis


@dataclass(frozen=True, eq=False)
class Coupling:
    """A stage between two hinges or slides that one part holds. Either may be a drive, or a drive's input."""

    name: str
    label: str
    kind: StageKind
    joints: tuple[str, str]
    radii_m: tuple[float, ...] = ()  # the pitch radius at each of the joints that turns; none for a screw
    lead_m: float = 0.0  # of a screw; negative if it is left-handed
    at_m: Array | None = None  # where the teeth meet, or a point of the belt; in the middle of their width
    efficiency: float = 1.0
    pretension_n: float | None = None  # in each strand of a belt
    pressure_angle: float | None = None  # None: the usual one
    helix_angle: float = 0.0  # positive if the first wheel is right-handed

    @property
    def title(self) -> str:
        return f"{self.kind} stage {quoted(self.label)}"


@dataclass(frozen=True, eq=False)
class Spring:
    name: str
    label: str
    parts: tuple[str, str]
    ends_m: Array  # (2, 3)
    force_n: float  # its pull as drawn; a gas spring's is negative
    rate_n_per_m: float = 0.0  # by which the pull grows with its length


@dataclass(frozen=True, eq=False)
class Marker:
    """A point whose deflection is asked for."""

    name: str
    label: str
    part: str
    point_m: Array
    limit_m: float | None = None


@dataclass(frozen=True, eq=False)
class Payload:
    """What `capacity` varies. All of it rides on one link."""

    label: str
    parts: tuple[str, ...] = ()
    loads: tuple[str, ...] = ()  # the labels of applied masses
    flange: Array | None = None  # offsets count from it, with +Z out of it. None: from the last gearbox's output face


class Course(NamedTuple):
    """A motion that is worked out from something else, in radians or metres."""

    profile: Profile
    description: str


@dataclass(frozen=True, eq=False)
class Plan:
    """What the user says of one axis. A gearbox's angle is that of the output against the housing.

    A slide's has millimetres wherever a name says degrees, and newtons for newton metres.
    """

    moves: tuple[Move, ...] = ()
    move_names: tuple[str, ...] = ()
    start_deg: float = 0.0
    recording: Recording | None = None  # in place of moves
    friction_nm: float = 0.0
    range_deg: tuple[float, float] | None = None  # None: where the moves go, or without moves a whole turn
    held: bool = False  # at rest, only the drawn angle is checked
    slides: bool = False
    course: Course | None = None  # in place of moves
    is_reversed: bool = False  # the user counts the other way: in moves, start and recording, and all that is shown

    @cached_property
    def profile(self) -> Profile | None:
        if self.course:
            return self.course.profile
        if not (self.recording or self.moves):
            return None
        profile = self.recording.profile if self.recording else profile_of_moves(self.moves, self.start_deg)
        profile = profile.scaled(-1.0) if self.is_reversed else profile
        return profile.scaled(math.degrees(0.001)) if self.slides else profile

    @property
    def range(self) -> tuple[float, float] | None:
        """In radians or metres."""
        if not self.range_deg:
            return None
        low, high = (end / 1000 if self.slides else math.radians(end) for end in self.range_deg)
        return low, high

    @property
    def stated_range(self) -> tuple[float, float] | None:
        """As the user counts."""
        return (-self.range_deg[1], -self.range_deg[0]) if self.range_deg and self.is_reversed else self.range_deg

    @property
    def unit(self) -> str:
        return "mm" if self.slides else "deg"

    def shown(self, position: float) -> float:
        """Take radians or metres to its own unit, as the user counts."""
        return self.shown_length(0.0 - position if self.is_reversed else position)

    def shown_length(self, length: float) -> float:
        """The same for a length of travel, which has no direction."""
        return 1000 * length if self.slides else math.degrees(length)

    def ends_text(self, low: float, high: float) -> tuple[str, str]:
        """Return the ends of a range, of which the user's lower one comes first."""
        first, last = sorted((low, high), key=self.shown)
        return self.position_text(first), self.position_text(last)

    def position_text(self, position: float) -> str:
        return f"{round(self.shown(position), 1) + 0.0:g} {self.unit}"

    @property
    def motion_text(self) -> str:
        if self.course:
            return self.course.description
        if self.recording:
            return f"{'Positions' if self.slides else 'Angles'} from {self.recording.description}"
        return f"From {self.start_deg:g} {self.unit}: {describe_moves(self.moves, self.unit)}"

    @property
    def remarks(self) -> list[Said]:
        """What must be said of its recording."""
        if not (at := self.recording):
            return []
        said: dict[FindingKind, tuple[str, ...]] = {"open": at.open_items, "warning": at.warnings, "note": at.notes}
        return [(kind, text) for kind, texts in said.items() for text in texts]

    @property
    def description(self) -> str:
        is_said = self.friction_nm or not self.course  # the joint that gives the course may have its own
        return f"{self.motion_text}; friction {self.friction_nm:g} Nm." if is_said else f"{self.motion_text}."

    @property
    def is_silent(self) -> bool:
        """Whether nothing says which angles the axis reaches."""
        return not (self.profile or self.range_deg or self.held)


@dataclass(frozen=True, eq=False)
class Drive:
    """A gearbox. It brings two places to joint to, and on the first of them its own mass."""

    name: str
    label: str
    gearbox: Gearbox
    envelope: Envelope
    frame: Array  # the housing's: at the centre of the output face, +Z pointing out of it
    case: LoadCase = field(default_factory=LoadCase)  # as typed
    cycle_names: tuple[str, ...] = ()  # of the typed cycle's segments
    plan: Plan = field(default_factory=Plan)
    drawn_angle: float = 0.0
    carries: frozenset[str] = frozenset()  # parts that ride on it without a joint
    overrides: Mapping[str, Any] | None = None  # the content of the override file that went into the envelope
    has_motor: bool = False  # a part is known to sit on its input side
    screws: tuple[Screws, ...] = ()  # of the joints whose mating part is known. Parts stand for their mass
    share: float | None = None  # the most of the torque that it gets where several gearboxes drive one axis
    unsized: str = ""  # its gearbox only holds the place until `size` chooses one. This is the error for all else
    mounted_by: str = ""  # the face that holds its housing, if another size moves the output face

    @property
    def input(self) -> str:
        """The name by which a coupling means its input shaft."""
        return f"{self.name}.input"

    @property
    def housing(self) -> str:
        return f"{self.name}.housing"

    @property
    def output(self) -> str:
        return f"{self.name}.output"

    @property
    def motor_part(self) -> str:
        """The name of a part that is its motor."""
        return f"{self.name}.motor"

    @property
    def fixed(self) -> str:
        """The side that is declared to stand still."""
        return self.output if self.case.fixed == "flange" else self.housing

    @property
    def turning(self) -> str:
        return self.housing if self.case.fixed == "flange" else self.output

    @property
    def input_frame(self) -> Array:
        """At the centre of the input shaft's end, +Z pointing out of the gearbox."""
        turned_over = TURNED_OVER.copy()
        turned_over[2, 3] = self.envelope.input_face_z / 1000
        return self.frame @ turned_over

    @property
    def model_name(self) -> str:
        """What its shape depends on, which the ratio is not."""
        return " with ".join(filter(None, (self.envelope.frame, self.envelope.adapter)))

    @property
    def segment_names(self) -> tuple[str, ...]:
        """What a load can name as the times when it acts."""
        return self.plan.move_names if self.plan.profile else self.cycle_names

    @property
    def open_items(self) -> tuple[str, ...]:
        return (*self.case.open_items, *(self.plan.recording.open_items if self.plan.recording else ()))

    def timing(self, load: AppliedLoad) -> tuple[str, ...]:
        """Return the segments in which a load acts. One that names a segment that is not there acts throughout."""
        known = self.segment_names if self.plan.profile or self.case.cycle else ()
        return load.segments if set(known).issuperset(load.segments) else ()

    @cached_property
    def own_part(self) -> Part:
        if body := own_body(self.envelope, self.drawn_angle):
            return Part(self.housing, self.label, body.placed(self.frame), FROM_CATALOGUE)
        return Part(self.housing, self.label, None, "no printed mass")


@dataclass(frozen=True, eq=False)
class AppliedLoad:
    """A force, a couple or a mass. Its point goes where its part goes."""

    label: str
    kind: Literal["force", "torque", "mass"]
    drive: str  # whose segments it names. It also reaches every drive that carries this one
    part: str
    point_m: Array
    force_n: Array = field(default_factory=lambda: np.zeros(3))
    couple_nm: Array = field(default_factory=lambda: np.zeros(3))
    mass_kg: float = 0.0
    side: Side = "output"
    turns_with: str = WORLD  # the part in whose axes its direction is fixed
    segments: tuple[str, ...] = ()  # none: the whole cycle
    emergency: bool = False  # it acts only in an emergency stop
    inertia_kgm2: Array | None = None  # of a mass about its point; None: a point mass

    @property
    def is_zero(self) -> bool:
        return not (self.mass_kg or self.force_n.any() or self.couple_nm.any())

    @property
    def caption(self) -> str:
        size = self.mass_kg if self.kind == "mass" else float(np.linalg.norm(self.force_n + self.couple_nm))
        return f"{self.label}: {format_number(size)} {_LOAD_UNITS[self.kind]}"

    def at_rest(self, gravity_ms2: Array, frame: Array) -> AppliedLoad:
        """Return the load in a frame's axes, with a mass's weight as its force."""
        turn, force = frame[:3, :3], self.force_n + self.mass_kg * gravity_ms2
        point = (self.point_m - frame[:3, 3]) @ turn
        return replace(self, point_m=point, force_n=force @ turn, couple_nm=self.couple_nm @ turn)


class Finding(NamedTuple):
    kind: FindingKind  # an open one prevents a pass
    text: str
    drives: tuple[str, ...] = ()  # none: it concerns the machine as a whole


class FitFinding(NamedTuple):
    """How one part and a gearbox go together. A warning does not change the status of the check `fit`."""

    status: FitStatus
    drive: str
    part: str  # its name
    text: str  # names the part and both dimensions
    point_m: tuple[float, float, float] | None = None  # the place to show
    angles_deg: tuple[tuple[str, float], ...] = ()  # by drive, if the pose is not the drawn one
    faces: tuple[int, ...] = ()  # the indices of those that it is about, in the part's shape
    terms: tuple[Term, ...] = ()  # the dimensions that were compared

    @classmethod
    def stale(cls, drive: str, compared: str, present: str) -> FitFinding:
        """What was found for one model says nothing of another."""
        text = f"The parts were compared with {quoted(compared)}, and not with {present}. Verify the assembly itself."
        return cls("not_requested", drive, "", text)


class Advice(NamedTuple):
    """How to put things right, in the words of the place where the user states the machine."""

    supported: str = "output_supported"
    range: str = "Give the joint its real range, or its moves."
    mass: str = "Give each its real mass."
    unloaded: str = "Give every part that it turns its mass, and add every load."
    idler: str = "Fix it to that side with fixed_to, in place of the joint."
    loop: str = (
        "Take a joint out of the loop, and give the largest forces that it passes on as loads on both its parts."
    )
    doubt: str = "State each part's real mass and place, and only then take it out of the doubts."
    cover: str = ""  # how to say that the applied loads stand for the doubtful parts


@dataclass(frozen=True, eq=False)
class Machine:
    gravity_ms2: Array
    parts: tuple[Part, ...] = ()  # one that is named as a drive's housing stands for that drive's own mass
    joints: tuple[Joint, ...] = ()
    drives: tuple[Drive, ...] = ()
    loads: tuple[AppliedLoad, ...] = ()
    findings: tuple[Finding, ...] = ()  # what its reader could not settle, or wants said
    advice: Advice = field(default_factory=Advice)
    doubts: tuple[Doubt, ...] = ()
    construction: tuple[Part, ...] = ()  # shapes that stand for no matter, which only the ledger names
    fits: tuple[FitFinding, ...] | None = None  # None: its reader knows no shapes
    couplings: tuple[Coupling, ...] = ()
    springs: tuple[Spring, ...] = ()
    markers: tuple[Marker, ...] = ()
    payload: Payload | None = None
    weighed: str = ""  # the total of the masses that a URDF supplied, in words
    sources: tuple[Path, ...] = ()  # the robot descriptions and shapes that went into it

    @cached_property
    def jointed(self) -> frozenset[str]:
        """The places that any joint holds."""
        return frozenset(place for joint in self.joints for place in joint.parts)

    @cached_property
    def in_stages(self) -> frozenset[str]:
        """The names of the joints, drives and inputs that any stage ties."""
        return frozenset(name for coupling in self.couplings for name in coupling.joints)

    @cached_property
    def in_input_stages(self) -> frozenset[str]:
        """Those of them whose stage turns a drive's input."""
        return frozenset(name for coupling in self.couplings if self.input_of(coupling) for name in coupling.joints)

    def says_how_it_moves(self, joint: Joint) -> bool:
        """Whether a stage or the joint's own plan tells its position."""
        return joint.name in self.in_stages or bool(joint.plan and not joint.plan.is_silent)

    def input_of(self, coupling: Coupling) -> Drive | None:
        """Return the drive whose input a stage turns."""
        return next((drive for drive in self.drives if drive.input in coupling.joints), None)

    @property
    def every_part(self) -> list[Part]:
        stated = {part.name for part in self.parts}
        return [*self.parts, *(drive.own_part for drive in self.drives if drive.housing not in stated)]
