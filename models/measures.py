"""Every dimension of a Fine Cyclo: from the tables where it is printed, otherwise by a rule that names itself."""

from cyclo_cad.catalogue.gearbox import find_edition
from cyclo_cad.models import rules
from cyclo_cad.models.adapters import MOTOR_BOLT_COUNT
from cyclo_cad.models.data import twin_in
from cyclo_cad.models.sheet import Ring, Sheet, read_rings
from cyclo_cad.provenance import Value

BEARING_LENGTH_MARGIN = 0.15  # judgement, like the next: no printed length exists to test against
MASS_LENGTH_MARGIN = 0.25
CIRCLE_MARGIN = 0.01  # over twice the bolt circle rule's worst error on printed circles
COARSE_CIRCLE_MARGIN = 0.03  # for torques of two or three digits

_PROPORTION = "assumed proportion"


def measure_flange_output(sheet: Sheet) -> None:
    _main_diameters(sheet)
    _bolts(sheet, "output")
    _output_flange(sheet)
    _housing(sheet)
    _input(sheet)


def measure_shaft_output(sheet: Sheet) -> None:
    _main_diameters(sheet)
    sheet.take("shaft_diameter")
    sheet.take("shaft_length")
    shaft, key = sheet["shaft_diameter"], rules.standard_key(sheet["shaft_diameter"])
    sheet.estimate("output_diameter", 1.3 * shaft, 0.2 * shaft, _PROPORTION)
    sheet.estimate("key_width", key.width_mm, 2, "DIN 6885-1")
    sheet.estimate("key_height", key.height_mm, 1, "DIN 6885-1")
    sheet.estimate("keyway_depth", key.shaft_depth_mm, 1, "DIN 6885-1")
    sheet.estimate("key_length", 0.8 * sheet["shaft_length"], 0.2 * sheet["shaft_length"], _PROPORTION)
    _housing(sheet)
    _input(sheet)


def _take_tabled(sheet: Sheet, *names: str) -> None:
    """Settle dimensions of features that a frame has only if its tables say so."""
    for name in names:
        if name in sheet.tabled:
            sheet.take(name)


def _main_diameters(sheet: Sheet) -> None:
    sheet.take("outer_diameter", sheet.fact("outer_diameter_mm"))
    sheet.take("housing_pilot_diameter", without="The housing's pilot: its diameter is not printed.")
    if sheet.text("input_style") == "hollow":
        sheet.take("through_bore", sheet.fact("through_bore_mm"))


def _output_flange(sheet: Sheet) -> None:
    _take_tabled(sheet, "output_bore", "planet_diameter", "planet_depth")
    if not sheet.tabled.keys() & {"output_pilot_diameter", "output_bore", "output_diameter"}:
        sheet.take("output_pilot_diameter", without="The output's pilot: its diameter is not printed.")
    _take_tabled(sheet, "output_pilot_diameter")
    if "output_pilot_diameter" in sheet and not sheet.take("output_pilot_height"):
        sheet.estimate("output_pilot_depth", round(0.03 * sheet["outer_diameter"]), 4, _PROPORTION)
    housing = sheet["housing_pilot_diameter" if "housing_pilot_diameter" in sheet else "outer_diameter"]
    if "output_diameter" in sheet.tabled:
        sheet.take("output_diameter")
    elif bearing := sheet.fact("bearing_diameter_mm"):
        sheet.estimate("output_diameter", bearing.value, 0.15 * bearing.value, "the main bearing's pitch diameter")
    else:
        around_bolts = max(sheet[ring.name("circle")] + 2 * ring.thread_mm for ring in sheet.rings)
        size = min(around_bolts, 0.85 * housing)
        sheet.estimate("output_diameter", size, min(0.15 * size, housing - size), "room for the output bolts")


def _length(sheet: Sheet) -> None:
    span, overhang = sheet.fact("bearing_span_mm"), sheet.fact("bearing_overhang_mm")
    if span and overhang:
        length = round(rules.bearing_length_mm(span.value, overhang.value))
        rule = f"twice the distance to the middle of the bearings ({span.source})"
        sheet.estimate("length", length, round(BEARING_LENGTH_MARGIN * length), rule)
    elif mass := sheet.fact("mass_kg"):
        # From the tables, not the sheet: a user's diameter says nothing about the length.
        widest = sheet.fact("outer_diameter_mm") or sheet.values["outer_diameter"]
        pilot, bore = sheet.tabled.get("housing_pilot_diameter", widest), sheet.fact("through_bore_mm")
        length_mm, shortest = (
            rules.mass_length_mm(mass.value, diameter.value, bore.value if bore else 0) for diameter in (pilot, widest)
        )
        margin = max(MASS_LENGTH_MARGIN * length_mm, length_mm - shortest)
        if setback := sheet.tabled.get("housing_setback"):  # only the narrower output fills this stretch
            length_mm += setback.value * (1 - (sheet.tabled["output_diameter"].value / pilot.value) ** 2)
            margin = MASS_LENGTH_MARGIN * length_mm
        sheet.estimate("length", round(length_mm), round(margin), f"mass and diameter ({mass.source})")


def _housing(sheet: Sheet) -> None:
    _length(sheet)
    length, style = sheet["length"], sheet.text("housing_style")
    if "planet_depth" in sheet:
        sheet.estimate("housing_setback", sheet["planet_depth"] + 1, 0.15 * length, "just behind the planet gears")
    else:
        sheet.estimate("housing_setback", max(round(0.04 * length), 1), 0.15 * length, _PROPORTION)
    body = max(length - sheet["housing_setback"], 10)
    if style == "flanged":
        pilot = sheet["housing_pilot_diameter"]
        sheet.estimate("rear_pilot_diameter", pilot, 0.05 * pilot, "taken as the housing pilot's")
        sheet.estimate("flange_offset", round(sheet["housing_setback"] + 0.3 * body), 0.3 * body, _PROPORTION)
        sheet.estimate("flange_thickness", round(0.3 * body), 0.2 * body, _PROPORTION)
    else:
        _take_tabled(sheet, "rear_pilot_diameter")
        for end, share in (("housing", 0.45 if style == "nosed" else 0.12), ("rear", 0.06)):
            if f"{end}_pilot_diameter" in sheet and sheet[f"{end}_pilot_diameter"] != sheet["outer_diameter"]:
                sheet.estimate(f"{end}_pilot_length", round(share * body, 1), 0.6 * share * body, _PROPORTION)
    _bolts(sheet, "housing")
    sheet.left_out.append("Seals, dowel holes, grease ports and chamfers. The inside is schematic.")


def _input(sheet: Sheet) -> None:
    length = sheet["length"]
    if sheet.adapter:
        _adapter(sheet)
    elif "through_bore" in sheet:
        _bolts(sheet, "input")
        ring = sheet.rings[-1]
        sheet.estimate("input_diameter", sheet[ring.name("circle")] + 2 * ring.thread_mm, 4, "room for the input bolts")
        sheet.estimate("input_protrusion", round(0.1 * length), 0.15 * length, _PROPORTION)
    else:
        _input_hub(sheet)
    if "pinion_depth" in sheet.tabled:
        sheet.take("pinion_depth")
        sheet.estimate("pinion_width", 8, 4, "taken as on the UA series")
        sheet.estimate("pinion_diameter", round(0.6 * sheet["output_bore"], 1), 0.3 * sheet["output_bore"], _PROPORTION)


def _input_hub(sheet: Sheet) -> None:
    largest = sheet.tabled["largest_input_bore"]
    rule = f"the largest that is offered ({largest.source}); the bore is made to order"
    sheet.estimate("input_bore", largest.value, largest.value / 2, rule)
    bore = sheet["input_bore"]
    if sheet.text("input_style") == "keyed":
        key = rules.standard_key(bore)
        sheet.estimate("input_keyway_width", key.width_mm, 2, "DIN 6885-1")
        sheet.estimate(
            "input_keyway_height",
            bore + key.hub_depth_mm,
            0.5 if sheet.values["input_bore"].confirmed else bore / 2,
            "DIN 6885-1",
        )
    sheet.estimate("input_diameter", round(1.3 * bore + 6), 0.5 * bore, _PROPORTION)
    sheet.estimate("input_protrusion", round(0.2 * sheet["length"]), 0.25 * sheet["length"], _PROPORTION)
    depth = min(2 * bore, sheet["input_protrusion"] + 0.3 * sheet["length"])
    sheet.estimate("input_bore_depth", depth, depth / 2, _PROPORTION)


def _adapter(sheet: Sheet) -> None:
    _take_tabled(sheet, "adapter_diameter", "adapter_square", "adapter_width", "motor_shaft_max_length")
    _take_tabled(sheet, "motor_pilot_diameter", "motor_pilot_depth", "motor_bolt_circle", "motor_bolt_depth")
    sheet.add_ring(read_rings("motor", f"{MOTOR_BOLT_COUNT} x {sheet.text('motor_thread')}")[0], 45)
    sheet.estimate("motor_shaft_recess", 8.5, 2, "as printed for most adapters without a bushing")
    bored = sheet.take("motor_shaft_bore", without="The motor shaft's bore: its diameter is not printed.")
    bore = sheet["motor_shaft_bore"] if bored else 10
    sheet.estimate("clamp_diameter", round(1.3 * bore + 6), 0.5 * bore, _PROPORTION)
    sheet.left_out.append("The clamp screw, its lid in the adapter, and the adapter's own bolts.")


def _bolts(sheet: Sheet, joint: str) -> None:
    bolts = sheet.fact(f"{joint}_bolts")
    rings = read_rings(joint, bolts.value) if bolts else []
    for number, ring in enumerate(rings):
        pattern = f"The {joint} bolt pattern, {ring.bolts} x M{ring.thread_mm:g}"
        if not sheet.take(
            ring.name("circle"), _circle_from_torque(sheet, ring), f"{pattern}: its circle cannot be derived."
        ):
            sheet.absent += [ring.name("hole" if joint == "housing" else "depth"), ring.name("angle")]
            continue
        if joint == "housing":
            clearance = rules.THREADS[int(ring.thread_mm)].clearance_hole_mm
            sheet.estimate(ring.name("hole"), clearance, 0.1 * clearance, "ISO 273, medium clearance")
        else:
            sheet.estimate(ring.name("depth"), 1.5 * ring.thread_mm, ring.thread_mm / 2, "1.5 thread diameters")
        # A second ring may lie on nearly the same circle, so it starts between the holes of the first.
        sheet.add_ring(ring, 180 / rings[0].bolts if number == 1 else 0)


def _circle_from_torque(sheet: Sheet, ring: Ring) -> Value[float] | None:
    edition = sheet.text(f"{ring.joint}_circle_from")
    twin = twin_in(sheet.gearbox, find_edition(edition)) if edition else None
    if twin is None:
        return None
    torque, grade = twin.facts.number(f"{ring.joint}_bolt_torque_nm"), twin.facts.text("bolt_grade")
    if torque is None or grade is None:
        return None
    circle = round(2 * rules.bolt_circle_mm(torque.value, ring.bolts, ring.thread_mm, grade.value)) / 2
    margin = COARSE_CIRCLE_MARGIN if torque.value < 1000 else CIRCLE_MARGIN
    return Value(
        circle, "mm", "derived", f"the bolts' transmittable torque ({torque.source})", uncertainty=margin * circle
    )
