"""A belt or a pair of gears between the motor and the gearbox's input."""

from __future__ import annotations

from dataclasses import dataclass

from cyclo_cad import units
from cyclo_cad.cases.keys import COUPLINGS, Key, read_values
from cyclo_cad.cases.term_rows import Row
from cyclo_cad.yamlio import Node

STEEPEST_DEG = 45
STAGE_KEYS = {
    "ratio": Key("ratio", None, "The motor's turns for one of the input"),
    "efficiency": Key("efficiency", None, "It counts only where it raises a load"),
    "motor_side_inertia": Key("motor_side_kgm2", units.INERTIA, "Of the wheel on the motor", "not negative"),
    "input_side_inertia": Key("input_side_kgm2", units.INERTIA, "Of the wheel on the input", "not negative"),
    "pretension": Key("pretension_n", units.FORCE, "In each strand of a belt", "not negative"),
    "pressure_angle": Key("pressure_angle_deg", units.ANGLE, "Of a gear's teeth", "not negative"),
    "helix_angle": Key("helix_angle_deg", units.ANGLE, "Of a gear's teeth", "size"),
}


@dataclass(frozen=True)
class InputStage:
    """Where its force acts is the case's `input_element`."""

    ratio: float
    efficiency: float = 1.0
    motor_side_kgm2: float | None = None  # None: not known
    input_side_kgm2: float | None = None
    pretension_n: float | None = None
    pressure_angle_deg: float | None = None  # None: a belt
    helix_angle_deg: float | None = None

    @property
    def coupling(self) -> tuple[str, float]:
        """The catalogue's name and factor. A belt that may be a V-belt is taken as one."""
        name = "gear" if self.pressure_angle_deg is not None else "timing belt" if self.pretension_n else "v-belt"
        return name, COUPLINGS[name]

    @property
    def rows(self) -> tuple[Row, ...]:
        """The ratio, the efficiency, and the inertias that are known."""
        wheels = (("JP1", "motor", self.motor_side_kgm2), ("JP2", "input", self.input_side_kgm2))
        return (
            ("u", "Ratio of the stage on the input", self.ratio, "", "supplied", ""),
            (
                "ηs",
                "Efficiency of that stage",
                self.efficiency,
                "",
                "default" if self.efficiency == 1 else "supplied",
                "",
            ),
            *(
                (symbol, f"Inertia of the wheel on the {side}", kgm2, "kg m2", "supplied", "")
                for symbol, side, kgm2 in wheels
                if kgm2 is not None
            ),
        )

    def braking_nm(self, motor_nm: float) -> float:
        """Return a stopping torque as the input feels it. The losses help to stop, so they raise the gear's load."""
        return motor_nm * self.ratio / self.efficiency

    def braked_kgm2(self, motor_kgm2: float) -> float:
        """Leaving out a wheel whose inertia is not known can only raise a stop's torque."""
        return self.ratio * self.braking_nm(motor_kgm2 + (self.motor_side_kgm2 or 0.0)) + (self.input_side_kgm2 or 0.0)

    def stop_rows(self, label: str, motor_nm: float, motor_kgm2: float) -> tuple[Row, ...]:
        rotor = "JM0" if self.motor_side_kgm2 is None else "(JM0 + JP1)"
        inertia = f"{rotor} * u^2 / ηs{'' if self.input_side_kgm2 is None else ' + JP2'}"
        return (
            ("TB0", label, motor_nm, "Nm", "supplied", ""),
            ("JM0", "Inertia of the motor", motor_kgm2, "kg m2", "supplied", ""),
            *self.rows,
            ("TB", "The motor's torque at the input", self.braking_nm(motor_nm), "Nm", "derived", "TB0 * u / ηs"),
            ("JM", "Inertia before the input", self.braked_kgm2(motor_kgm2), "kg m2", "derived", inertia),
        )


def read_input_stage(node: Node) -> InputStage:
    entries = node.mapping(STAGE_KEYS, required=["ratio"])
    stage = InputStage(**read_values(entries, STAGE_KEYS))
    if not 1e-4 <= stage.ratio <= 1e4:
        raise entries["ratio"].error("give the motor's turns for one of the input, from 0.0001 to 10000")
    if not 0.01 <= stage.efficiency <= 1:
        raise entries["efficiency"].error("give a fraction from 0.01 to 1")
    for key, degrees in (("pressure_angle", stage.pressure_angle_deg), ("helix_angle", stage.helix_angle_deg)):
        if degrees and degrees > STEEPEST_DEG:
            raise entries[key].error(f"give an angle of up to {STEEPEST_DEG} deg")
    if "helix_angle" in entries:
        node.mapping(required=["pressure_angle"])
    if "pretension" in entries and "pressure_angle" in entries:
        raise entries["pretension"].error("a belt has a pretension and a gear a pressure angle; give one of them")
    return stage
