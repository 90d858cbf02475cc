"""The public functions. `cyclo_cad` hands them out; see docs/api.md."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, cast

import yaml

from cyclo_cad import files, selection, yamlio
from cyclo_cad.cases import reader
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import frames_of, series_names
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import Check as Check
from cyclo_cad.checks.result import Result
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.dimensions.adapters import find_part

if TYPE_CHECKING:
    import cadquery

    from cyclo_cad.catalogue.gearbox import Gearbox
    from cyclo_cad.machine.model import Machine
    from cyclo_cad.machine.result import MachineResult
    from cyclo_cad.models.envelope import Envelope
    from cyclo_cad.models.generator import Cutters
    from cyclo_cad.models.mating import Side

FilePath = str | os.PathLike[str]
Dimensions = FilePath | Mapping[str, Any]
Case = FilePath | Mapping[str, Any] | LoadCase


def designations(series: str | Sequence[str] | None = None, *, edition: str | None = None) -> list[str]:
    """Return every type code of an edition, or of some series: "DA,C" or ["DA", "C"]."""
    chosen = frames_of(() if series is None else series, edition)
    return [gearbox.designation for frame in chosen for gearbox in frame.gearboxes]


def show(
    designation: str, *, adapter: str | None = None, overrides: Dimensions | None = None, edition: str | None = None
) -> dict[str, Any]:
    """Return ratings, dimensions and adapters with their sources, as `cyclo-cad show --json` prints them."""
    from cyclo_cad.datasheet import datasheet

    gearbox, adapter = find_part(designation, adapter, edition)
    return datasheet(gearbox, _envelope(gearbox, adapter, "mounting", overrides))


def read_case(case: Case) -> LoadCase:
    """Read a case file, or a mapping with the same content, once for many checks."""
    if isinstance(case, LoadCase):
        return case
    if not isinstance(case, Mapping):
        return reader.read_case(Path(case))
    return reader.parse_case(_as_text(case, "case"))


def check(designation: str, case: Case, *, edition: str | None = None, strict: bool = False) -> Result:
    """Check one gearbox against one load case."""
    gearbox, _ = find_part(designation, edition=edition)  # no check depends on the adapter
    return check_gearbox(gearbox, read_case(case), strict)


def select(
    case: Case,
    *,
    series: str | Sequence[str] = (),
    min_ratio: float | None = None,
    max_ratio: float | None = None,
    max_outer_diameter_mm: float | None = None,
    min_through_bore_mm: float | None = None,
    max_mass_kg: float | None = None,
    margin: float = 0.0,
    edition: str | None = None,
    strict: bool = False,
) -> list[Result]:
    """Return the result of every gearbox that passes, smallest first. A margin of 0.2 leaves 20 % of each limit."""
    filters = _filters(
        edition, series, min_ratio, max_ratio, max_outer_diameter_mm, min_through_bore_mm, max_mass_kg, margin
    )
    return list(selection.select(read_case(case), filters, strict).passing)


def assembly(
    designation: str,
    *,
    adapter: str | None = None,
    detail: str = "mounting",
    overrides: Dimensions | None = None,
    edition: str | None = None,
    tagged: bool = False,
    output_angle_deg: float = 0.0,
) -> cadquery.Assembly:
    """Return the model, with its origin at the centre of the output flange's face and +Z pointing out of it.

    For `Assembly.constrain`, ask for it `tagged`: CadQuery ignores a query's tag on the plain solids of the default.
    `output_angle_deg` turns the output and its key, anticlockwise as seen on the output face.
    """
    gearbox, envelope = _model(designation, adapter, detail, overrides, edition)
    if not isinstance(output_angle_deg, numbers.Real) or not math.isfinite(output_angle_deg):
        raise InputError(f"output_angle_deg: give a number of degrees, not {quoted(str(output_angle_deg))}")
    if output_angle_deg and envelope.detail == "keep-out":
        raise InputError("output_angle_deg: a keep-out is one solid, and has no output to turn")
    from cyclo_cad.models.generator import build_assembly  # after the input is known to be good: this takes seconds

    return build_assembly(envelope, gearbox.designation, tagged, float(output_angle_deg))


def cutters(
    designation: str,
    side: str,
    *,
    thickness_mm: float | None = None,
    holes: str | None = None,
    adapter: str | None = None,
    overrides: Dimensions | None = None,
    edition: str | None = None,
) -> Cutters:
    """Return what gives a CadQuery part the pilot and holes for one side: "housing", "output" or "motor"."""
    from cyclo_cad.models.plate import plate_for

    gearbox, adapter = find_part(designation, adapter, edition)
    model = _envelope(gearbox, adapter, "mounting", overrides)
    plate = plate_for(gearbox, model, cast("Side", str(side)), thickness_mm, holes=holes)
    from cyclo_cad.models.generator import make_cutters  # after the input is known to be good: this takes seconds

    return make_cutters(plate)


def export(
    designation: str,
    path: FilePath,
    *,
    adapter: str | None = None,
    detail: str = "mounting",
    overrides: Dimensions | None = None,
    edition: str | None = None,
) -> None:
    """Write the model as STEP, STL or glTF, by the path's suffix."""
    from cyclo_cad.models.formats.export import write_model

    with files.guarding():
        gearbox, envelope = _model(designation, adapter, detail, overrides, edition)
        write_model(envelope, gearbox.designation, Path(path))


def verify(document: FilePath, *, strict: bool = False) -> dict[str, Any]:
    """Check every gearbox of a FreeCAD document or a machine file; return what `cyclo-cad verify --json` prints."""
    from cyclo_cad.host.process import DEFAULT_TIMEOUT_S
    from cyclo_cad.host.verification import verify_file

    done = verify_file(Path(document), strict, report=False, timeout_s=DEFAULT_TIMEOUT_S)
    if done.error:
        raise InputError(done.error)
    return done.to_json()


def read_machine(machine: FilePath | Mapping[str, Any]) -> Machine:
    """Read a machine file, or a mapping with the same content, for `check_machine`."""
    from cyclo_cad.machine.readers import yaml as machine_reader

    if isinstance(machine, Mapping):
        content, shapes = _without_shapes(machine)
        return machine_reader.machine_from(yamlio.parse(_as_text(content, "machine"), "machine"), Path(), shapes)
    return machine_reader.read_machine(Path(machine))


def check_machine(machine: FilePath | Mapping[str, Any] | Machine, *, strict: bool = False) -> MachineResult:
    """Check every gearbox of a machine. The result has `verdict`, `problems` and `to_json()`."""
    from cyclo_cad.machine import model, result

    return result.check_machine(machine if isinstance(machine, model.Machine) else read_machine(machine), strict)


def size(
    machine: FilePath | Mapping[str, Any] | Machine,
    *,
    keep: str | Sequence[str] = (),
    motors: FilePath | None = None,
    series: str | Sequence[str] = (),
    min_ratio: float | None = None,
    max_ratio: float | None = None,
    max_outer_diameter_mm: float | None = None,
    min_through_bore_mm: float | None = None,
    max_mass_kg: float | None = None,
    margin: float = 0.0,
    edition: str | None = None,
    strict: bool = False,
) -> dict[str, Any]:
    """Choose the gearboxes of all axes; return what `cyclo-cad size --json` prints."""
    from cyclo_cad.cases.motor_list import read_motor_list
    from cyclo_cad.host.process import DEFAULT_TIMEOUT_S
    from cyclo_cad.host.sizing import size_file
    from cyclo_cad.machine import model
    from cyclo_cad.machine.sizing.choices import Wishes
    from cyclo_cad.machine.sizing.result import size_machine

    filters = _filters(
        edition, series, min_ratio, max_ratio, max_outer_diameter_mm, min_through_bore_mm, max_mass_kg, margin
    )
    if not (motors is None or isinstance(motors, str | os.PathLike)):
        raise InputError(f"motors: give the path of a list, not a {type(motors).__name__}")
    kept = (keep,) if isinstance(keep, str) else tuple(keep)
    wishes = Wishes(filters, kept, read_motor_list(Path(motors)).motors if motors else (), strict)
    if isinstance(machine, str | os.PathLike):
        return dict(size_file(Path(machine), wishes, None, DEFAULT_TIMEOUT_S)["result"])
    return size_machine(machine if isinstance(machine, model.Machine) else read_machine(machine), wishes).to_json()


def capacity(machine: FilePath | Mapping[str, Any] | Machine, *, strict: bool = False) -> dict[str, Any]:
    """Find the largest payload and speed that pass; return what `cyclo-cad capacity --json` prints."""
    if isinstance(machine, str | os.PathLike):
        from cyclo_cad.host.capacity import capacity_of_file
        from cyclo_cad.host.process import DEFAULT_TIMEOUT_S

        return dict(capacity_of_file(Path(machine), strict, report=False, timeout_s=DEFAULT_TIMEOUT_S)["result"])
    from cyclo_cad.machine import model
    from cyclo_cad.machine.capacity.result import capacity_of

    return capacity_of(machine if isinstance(machine, model.Machine) else read_machine(machine), strict).to_json()


def _filters(
    edition: str | None,
    series: str | Sequence[str],
    min_ratio: float | None,
    max_ratio: float | None,
    max_outer_diameter_mm: float | None,
    min_through_bore_mm: float | None,
    max_mass_kg: float | None,
    margin: float,
) -> selection.Filters:
    return selection.Filters(
        edition=edition,
        series=series_names(series),
        min_ratio=min_ratio,
        max_ratio=max_ratio,
        max_outer_diameter_mm=max_outer_diameter_mm,
        min_through_bore_mm=min_through_bore_mm,
        max_mass_kg=max_mass_kg,
        margin=margin,
    )


def _without_shapes(machine: Mapping[str, Any]) -> tuple[Mapping[str, Any], dict[str, object]]:
    """Return what can be written as text, and by part the shapes that are no files."""
    if not isinstance(machine.get("parts"), Mapping):
        return machine, {}
    parts, shapes = dict(machine["parts"]), {}
    for name, part in machine["parts"].items():
        if isinstance(part, Mapping) and not isinstance(part.get("shape", ""), str | os.PathLike):
            parts[name], shapes[str(name)] = {**part, "shape": "object"}, part["shape"]
    return {**machine, "parts": parts}, shapes


class _Dumper(yaml.SafeDumper):
    """Also takes a path where a file is named."""


_Dumper.add_multi_representer(PurePath, lambda dumper, path: dumper.represent_str(str(path)))


def _as_text(content: Mapping[str, Any], name: str) -> str:
    try:
        return yaml.dump(dict(content), Dumper=_Dumper, sort_keys=False, allow_unicode=True)
    except yaml.YAMLError:
        raise InputError(f"{name}: use plain dicts, lists, numbers and strings such as '600 Nm'") from None


def _model(
    designation: str, adapter: str | None, detail: str, overrides: Dimensions | None, edition: str | None
) -> tuple[Gearbox, Envelope]:
    from cyclo_cad.models.describe import find_detail

    gearbox, adapter = find_part(designation, adapter, edition)
    detail = find_detail(designation, None if detail == "mounting" else detail)  # the default yields to a part number
    return gearbox, _envelope(gearbox, adapter, detail, overrides)


def _envelope(gearbox: Gearbox, adapter: str | None, detail: str, overrides: Dimensions | None) -> Envelope:
    from cyclo_cad.models.describe import describe
    from cyclo_cad.models.dimensions.overrides import overrides_for, read_overrides

    if not overrides:
        return describe(gearbox, adapter, detail)
    if isinstance(overrides, Mapping):
        given = overrides_for(gearbox, adapter, yamlio.parse(_as_text(overrides, "overrides"), "overrides"))
        if not given.covers(gearbox):
            raise InputError(f"overrides: these are dimensions of {given.frames[0]}, not of {gearbox.frame.name}")
    elif not isinstance(overrides, str | os.PathLike):
        raise InputError(f"overrides: give one file's path or a mapping, not a {type(overrides).__name__}")
    else:
        given = read_overrides([Path(overrides)])
        if not given.covers(gearbox):
            raise InputError(f"{overrides}: the file has no dimensions for {gearbox.frame.name}")
    return describe(gearbox, adapter, detail, given)
