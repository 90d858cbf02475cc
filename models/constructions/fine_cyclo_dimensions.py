"""Every dimension of a Fine Cyclo: from the tables where it is printed, otherwise by a rule that names itself."""

from cyclo_cad.catalogue.gearbox import find_edition
from cyclo_cad.models.dimensions import rules
from cyclo_cad.models.dimensions.adapters import MOTOR_BOLT_COUNT
from cyclo_cad.models.dimensions.resolver import DimensionResolver, Ring, read_rings
from cyclo_cad.models.dimensions.tables import twin_in
from cyclo_cad.provenance import Value

BEARING_LENGTH_MARGIN = 0.15  # judgement, like the next: no printed length exists to test against
MASS_LENGTH_MARGIN = 0.25
CIRCLE_MARGIN = 0.01  # over twice the bolt circle rule's worst error on printed circles
COARSE_CIRCLE_MARGIN = 0.03  # for torques of two or three digits

_PROPORTION = "assumed proportion"


def measure_flange_output(resolver: DimensionResolver) -> None:
    _main_diameters(resolver)
    _bolts(resolver, "output")
    _output_flange(resolver)
    _housing(resolver)
    _input(resolver)


def measure_shaft_output(resolver: DimensionResolver) -> None:
    _main_diameters(resolver)
    resolver.take("shaft_diameter")
    resolver.take("shaft_length")
    shaft, key = resolver["shaft_diameter"], rules.standard_key(resolver["shaft_diameter"])
    resolver.estimate("output_diameter", 1.3 * shaft, 0.2 * shaft, _PROPORTION)
    resolver.estimate("key_width", key.width_mm, 2, "DIN 6885-1")
    resolver.estimate("key_height", key.height_mm, 1, "DIN 6885-1")
    resolver.estimate("keyway_depth", key.shaft_depth_mm, 1, "DIN 6885-1")
    resolver.estimate("key_length", 0.8 * resolver["shaft_length"], 0.2 * resolver["shaft_length"], _PROPORTION)
    _housing(resolver)
    _input(resolver)


def _take_tabled(resolver: DimensionResolver, *names: str) -> None:
    """Settle dimensions of features that a frame has only if its tables say so."""
    for name in names:
        if name in resolver.tabled:
            resolver.take(name)


def _main_diameters(resolver: DimensionResolver) -> None:
    resolver.take("outer_diameter", resolver.fact("outer_diameter_mm"))
    resolver.take("housing_pilot_diameter", without="The housing's pilot: its diameter is not printed.")
    if resolver.text("input_style") == "hollow":
        resolver.take("through_bore", resolver.fact("through_bore_mm"))


def _output_flange(resolver: DimensionResolver) -> None:
    _take_tabled(resolver, "output_bore", "planet_diameter", "planet_depth")
    if not resolver.tabled.keys() & {"output_pilot_diameter", "output_bore", "output_diameter"}:
        resolver.take("output_pilot_diameter", without="The output's pilot: its diameter is not printed.")
    _take_tabled(resolver, "output_pilot_diameter")
    if "output_pilot_diameter" in resolver and not resolver.take("output_pilot_height"):
        resolver.estimate("output_pilot_depth", round(0.03 * resolver["outer_diameter"]), 4, _PROPORTION)
    housing = resolver["housing_pilot_diameter" if "housing_pilot_diameter" in resolver else "outer_diameter"]
    if "output_diameter" in resolver.tabled:
        resolver.take("output_diameter")
    elif bearing := resolver.fact("bearing_diameter_mm"):
        resolver.estimate("output_diameter", bearing.value, 0.15 * bearing.value, "the main bearing's pitch diameter")
    else:
        around_bolts = max(resolver[ring.name("circle")] + 2 * ring.thread_mm for ring in resolver.rings)
        size = min(around_bolts, 0.85 * housing)
        resolver.estimate("output_diameter", size, min(0.15 * size, housing - size), "room for the output bolts")


def _length(resolver: DimensionResolver) -> None:
    span, overhang = resolver.fact("bearing_span_mm"), resolver.fact("bearing_overhang_mm")
    if span and overhang:
        length = round(rules.bearing_length_mm(span.value, overhang.value))
        rule = f"twice the distance to the middle of the bearings ({span.source})"
        resolver.estimate("length", length, round(BEARING_LENGTH_MARGIN * length), rule)
    elif mass := resolver.fact("mass_kg"):
        # From the tables, not the overrides: a user's diameter says nothing about the length.
        widest = resolver.fact("outer_diameter_mm") or resolver.values["outer_diameter"]
        pilot, bore = resolver.tabled.get("housing_pilot_diameter", widest), resolver.fact("through_bore_mm")
        length_mm, shortest = (
            rules.mass_length_mm(mass.value, diameter.value, bore.value if bore else 0) for diameter in (pilot, widest)
        )
        margin = max(MASS_LENGTH_MARGIN * length_mm, length_mm - shortest)
        if setback := resolver.tabled.get("housing_setback"):  # only the narrower output fills this stretch
            length_mm += setback.value * (1 - (resolver.tabled["output_diameter"].value / pilot.value) ** 2)
            margin = MASS_LENGTH_MARGIN * length_mm
        resolver.estimate("length", round(length_mm), round(margin), f"mass and diameter ({mass.source})")


def _housing(resolver: DimensionResolver) -> None:
    _length(resolver)
    length, style = resolver["length"], resolver.text("housing_style")
    if "planet_depth" in resolver:
        resolver.estimate(
            "housing_setback", resolver["planet_depth"] + 1, 0.15 * length, "just behind the planet gears"
        )
    else:
        resolver.estimate("housing_setback", max(round(0.04 * length), 1), 0.15 * length, _PROPORTION)
    body = max(length - resolver["housing_setback"], 10)
    if style == "flanged":
        pilot = resolver["housing_pilot_diameter"]
        resolver.estimate("rear_pilot_diameter", pilot, 0.05 * pilot, "taken as the housing pilot's")
        resolver.estimate("flange_offset", round(resolver["housing_setback"] + 0.3 * body), 0.3 * body, _PROPORTION)
        resolver.estimate("flange_thickness", round(0.3 * body), 0.2 * body, _PROPORTION)
    else:
        _take_tabled(resolver, "rear_pilot_diameter")
        for end, share in (("housing", 0.45 if style == "nosed" else 0.12), ("rear", 0.06)):
            if f"{end}_pilot_diameter" in resolver and resolver[f"{end}_pilot_diameter"] != resolver["outer_diameter"]:
                resolver.estimate(f"{end}_pilot_length", round(share * body, 1), 0.6 * share * body, _PROPORTION)
    _bolts(resolver, "housing")
    resolver.left_out.append("Seals, dowel holes, grease ports and chamfers. The inside is schematic.")


def _input(resolver: DimensionResolver) -> None:
    length = resolver["length"]
    if resolver.adapter:
        _adapter(resolver)
    elif "through_bore" in resolver:
        _bolts(resolver, "input")
        ring = resolver.rings[-1]
        resolver.estimate(
            "input_diameter", resolver[ring.name("circle")] + 2 * ring.thread_mm, 4, "room for the input bolts"
        )
        resolver.estimate("input_protrusion", round(0.1 * length), 0.15 * length, _PROPORTION)
    else:
        _input_hub(resolver)
    if "pinion_depth" in resolver.tabled:
        resolver.take("pinion_depth")
        resolver.estimate("pinion_width", 8, 4, "taken as on the UA series")
        resolver.estimate(
            "pinion_diameter", round(0.6 * resolver["output_bore"], 1), 0.3 * resolver["output_bore"], _PROPORTION
        )


def _input_hub(resolver: DimensionResolver) -> None:
    # The editions offer different bores, so the gearbox's own comes first.
    largest = resolver.gearbox.facts.number("max_input_bore_mm") or resolver.tabled["largest_input_bore"]
    rule = f"the largest that is offered ({largest.source}); the bore is made to order"
    resolver.estimate("input_bore", largest.value, largest.value / 2, rule)
    bore = resolver["input_bore"]
    if resolver.text("input_style") == "keyed":
        key = rules.standard_key(bore)
        resolver.estimate("input_keyway_width", key.width_mm, 2, "DIN 6885-1")
        resolver.estimate(
            "input_keyway_height",
            bore + key.hub_depth_mm,
            0.5 if resolver.values["input_bore"].confirmed else bore / 2,
            "DIN 6885-1",
        )
    resolver.estimate("input_diameter", round(1.3 * bore + 6), 0.5 * bore, _PROPORTION)
    resolver.estimate("input_protrusion", round(0.2 * resolver["length"]), 0.25 * resolver["length"], _PROPORTION)
    depth = min(2 * bore, resolver["input_protrusion"] + 0.3 * resolver["length"])
    resolver.estimate("input_bore_depth", depth, depth / 2, _PROPORTION)


def _adapter(resolver: DimensionResolver) -> None:
    _take_tabled(resolver, "adapter_diameter", "adapter_square", "adapter_width", "motor_shaft_max_length")
    _take_tabled(resolver, "motor_pilot_diameter", "motor_pilot_depth", "motor_bolt_circle", "motor_bolt_depth")
    resolver.add_ring(read_rings("motor", f"{MOTOR_BOLT_COUNT} x {resolver.text('motor_thread')}")[0], 45)
    resolver.estimate("motor_shaft_recess", 8.5, 2, "as printed for most adapters without a bushing")
    bored = resolver.take("motor_shaft_bore", without="The motor shaft's bore: its diameter is not printed.")
    bore = resolver["motor_shaft_bore"] if bored else 10
    resolver.estimate("clamp_diameter", round(1.3 * bore + 6), 0.5 * bore, _PROPORTION)
    lid = [f"{y} = {resolver.tabled[f'lid_{y}'].value:g} mm" for y in ("y1", "y2") if f"lid_{y}" in resolver.tabled]
    resolver.left_out.append(
        f"The adapter's own bolts, the clamp screw, and its lid, which must stay within reach. The lid lies at "
        f"{' and '.join(lid)}, but the figure that shows from where is missing."
    )


def _bolts(resolver: DimensionResolver, joint: str) -> None:
    bolts = resolver.fact(f"{joint}_bolts")
    rings = read_rings(joint, bolts.value) if bolts else []
    for number, ring in enumerate(rings):
        pattern = f"The {joint} bolt pattern, {ring.bolts} x M{ring.thread_mm:g}"
        if not resolver.take(
            ring.name("circle"), _circle_from_torque(resolver, ring), f"{pattern}: its circle cannot be derived."
        ):
            resolver.absent += [ring.name("hole" if joint == "housing" else "depth"), ring.name("angle")]
            continue
        if joint == "housing":
            clearance = rules.THREADS[int(ring.thread_mm)].clearance_hole_mm
            resolver.estimate(ring.name("hole"), clearance, 0.1 * clearance, "ISO 273, medium clearance")
        else:
            resolver.estimate(ring.name("depth"), 1.5 * ring.thread_mm, ring.thread_mm / 2, "1.5 thread diameters")
        # A second ring may lie on nearly the same circle, so it starts between the holes of the first.
        resolver.add_ring(ring, 180 / rings[0].bolts if number == 1 else 0)


def _circle_from_torque(resolver: DimensionResolver, ring: Ring) -> Value[float] | None:
    edition = resolver.text(f"{ring.joint}_circle_from")
    twin = twin_in(resolver.gearbox, find_edition(edition)) if edition else None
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
