"""The housing's widest part, from which all else is found, and its bolts."""

from cyclo_cad.models.measuring.bolts import opening_at, read_clearance
from cyclo_cad.models.measuring.printed import DIAMETERS
from cyclo_cad.models.measuring.reading import Reading, millimetres
from cyclo_cad.models.measuring.view import AS_PRINTED, BACK, FRONT, MOSTLY, NEAR, Round, has_diameter
from cyclo_cad.models.summary import label

_WIDEST_GROOVE = 0.1  # of the diameter
_LAYERS = (
    "The housing is of several solids, which are all taken as the gearbox's own. If one is not, remove it and measure "
    "again."
)


def read_outer(reading: Reading, rear_z: float) -> Round | None:
    """Return the cylinder of the printed outer diameter, across its grooves. Behind `rear_z` is the adapter."""
    view, sizes = reading.view, reading.printed.sizes
    bosses = [at for at in view.rounds if not at.is_bore and at.front > rear_z + AS_PRINTED]
    # A flange may be cut back between its bolts.
    bosses = [at for at in bosses if at.share > MOSTLY or has_diameter(at, sizes["outer_diameter"])]
    widest = max((boss.diameter for boss in bosses), default=0.0)
    if abs(widest - sizes["outer_diameter"]) > AS_PRINTED:
        reading.contradictions.append(
            f"its largest diameter is {millimetres(widest)} mm, where {sizes['outer_diameter']:g} mm is printed"
        )
        return None
    for name in (name for name in DIAMETERS if name in sizes):
        if not any(has_diameter(wall, sizes[name]) for wall in view.rounds):
            reading.contradictions.append(f"it lacks the printed {label(name).lower()} of {sizes[name]:g} mm")
    first, *others = sorted((at for at in bosses if has_diameter(at, widest)), key=lambda boss: -boss.front)
    for piece in others:
        if first.back - piece.front > _WIDEST_GROOVE * widest:
            reading.contradictions.append(f"it has two housings or flanges of {millimetres(widest)} mm")
        patches = (*first.patches, *piece.patches)
        first = first._replace(back=min(first.back, piece.back), patches=patches, solids=first.solids | piece.solids)
    reading.claim("housing", first, view.end_of(first, FRONT), view.end_of(first, BACK))
    return first


def read_flange(reading: Reading, outer: Round) -> None:
    view, face = reading.view, reading.face
    inner = reading.sizes.get("output_diameter") or reading.printed.sizes.get("output_diameter", outer.diameter / 2)
    reachable = dict.fromkeys([*opening_at(reading, FRONT), *opening_at(reading, BACK)])
    # A motor adapter has holes too, but none of them reaches the housing.
    reach = face.z - reading.sizes["length"] if face and "length" in reading.sizes else outer.back
    bolts = read_clearance(reading, [hole for hole in reachable if hole.circle > inner and hole.front > reach + NEAR])
    front, back = view.end_of(outer, FRONT), view.end_of(outer, BACK)
    if front and back and front.solid != back.solid and reading.printed.housing_style == "flanged":
        _doubt_flange(reading, outer)
    elif front and back and all(abs(at.front - front.z) + abs(at.back - back.z) < 2 * NEAR for at in bolts or ()):
        if front.solid != back.solid:
            reading.notes.append(_LAYERS)
        reading.behind_face("flange_offset", front)
        reading.sizes["flange_thickness"] = front.z - back.z
    elif face:
        spans = [(hole.front, hole.back) for hole in bolts or ()]
        spans.append((front.z if front else outer.front, back.z if back else outer.back))
        reading.offer("flange_offset", (face.z - ahead for ahead, _ in spans))
        reading.offer("flange_thickness", (ahead - behind for ahead, behind in spans))


def _doubt_flange(reading: Reading, outer: Round) -> None:
    """A flange is of one piece, so one of its solids is a spacer or the ring that it is mounted in."""
    layers = [at for at in reading.view.rounds if not at.is_bore and has_diameter(at, outer.diameter)]
    reading.offer_behind_face("flange_offset", (reading.view.end_of(layer, FRONT) for layer in layers))
    reading.offer("flange_thickness", (layer.front - layer.back for layer in (outer, *layers)))
    for name in ("housing_pilot_length", "rear_pilot_length"):
        reading.sizes.pop(name, None)
    reading.notes.append("The flange is of several solids, so its faces are not known. Give the gearbox alone.")
