"""A motor's stated sizes against the adapter that its gearbox has."""

from __future__ import annotations

from collections.abc import Iterator

from cyclo_cad.errors import quoted
from cyclo_cad.machine.fit.sizes import cite, compared, contradiction, mm
from cyclo_cad.machine.model import Drive, FitFinding, FitStatus
from cyclo_cad.motor_fit import adapter_in, fit_adapter, motor_ranges

_SYMBOLS = {"shaft diameter": "ds", "shaft length": "ls", "spigot": "dm", "bolt circle": "cm"}


def motor_findings(drive: Drive) -> Iterator[FitFinding]:
    if (adapter := adapter_in(drive.gearbox, drive.envelope)) is None:
        return
    motor = drive.case.motor
    sizes = (motor.shaft_diameter_mm, motor.shaft_length_mm, motor.spigot_diameter_mm, motor.bolt_circle_mm)
    stated = {name: size for name, size in zip(_SYMBOLS, sizes, strict=True) if size is not None}
    misses, ranges = {miss.name: miss for miss in fit_adapter(adapter, motor).misses}, motor_ranges(adapter)
    who = f"The motor {quoted(motor.name)}" if motor.name else "The motor"
    x, y, z = drive.input_frame[:3, 3].tolist()
    for name, own in stated.items():
        low, high, _ = ranges[name]
        has = f"{who} has a {name} of {mm(own)}"
        if low is None or high is None:
            yield FitFinding(
                "warning", drive.name, "", f"{has}, and that of the adapter {adapter.code} is not printed."
            )
            continue
        limit = misses[name].limit if name in misses else high
        is_wrong = name in misses and contradiction(limit, abs(own - limit.value)) == "fail"
        status: FitStatus = "fail" if is_wrong else "warning" if name in misses else "pass"
        takes = cite(high) if low.value == high.value else f"{low.value:g} to {cite(high)}"
        text = f"{has}, {'and' if status == 'pass' else 'but'} the adapter {adapter.code} takes {takes}."
        terms = compared(_SYMBOLS[name], f"The motor's {name}", own, f"adapter's {name}", limit)
        yield FitFinding(status, drive.name, "", text, (x, y, z), terms=terms)
        if status == "warning":
            yield FitFinding("not_requested", drive.name, "", "The motor's fit cannot be confirmed; see the warnings.")
    if hole := misses.get("bolt hole"):
        text = f"{who} has bolt holes of {mm(hole.own_mm)}, but the adapter {adapter.code} has {adapter.thread.value}"
        yield FitFinding("fail" if hole.is_certain else "warning", drive.name, "", f"{text} threads.", (x, y, z))
    if stated and (missing := [name for name in _SYMBOLS if name not in stated]):
        text = f"The motor's {', '.join(missing)} could not be compared with the adapter {adapter.code}: not given."
        yield FitFinding("warning", drive.name, "", text)
