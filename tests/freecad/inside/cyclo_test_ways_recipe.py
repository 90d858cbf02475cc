"""Draws from a seed how each piece is made, placed, weighed and held, and says what that leaves in doubt."""

import random
from dataclasses import dataclass, field
from typing import NamedTuple

from cyclo_test_ways_truth import AXES, PIECES


class Making(NamedTuple):
    # none; halves, which fill the piece; overlap, which all reach into it; outside, if one lies wholly outside it
    operands: str = "none"
    kind: str = "solid"  # or container, array, shell, mesh


MAKINGS = {
    "primitive": Making(),
    "plain feature": Making(),
    "STEP import": Making(),
    "extrusion": Making(),
    "padded body": Making(),
    "body on a base feature": Making("overlap"),
    "body with a Boolean": Making("halves"),
    "cut": Making("outside"),
    "cut by its neighbour": Making("overlap"),
    "fuse": Making("halves"),
    "multi-fuse": Making("overlap"),
    "common": Making("overlap"),
    "compound": Making("halves"),
    "connect": Making("overlap"),
    "XOR": Making("outside"),
    "slice": Making("overlap"),
    "Boolean fragments": Making("overlap"),
    "mirror": Making("outside"),
    "Draft array": Making("overlap"),
    "Draft link array": Making("overlap", "array"),
    "link array": Making("overlap", "array"),
    "two parts in a container": Making("halves", "container"),
    "a half and its mirror image": Making("none", "container"),
    "closed shell": Making(kind="shell"),
    "shell beside a solid": Making(kind="shell"),
    "mesh": Making(kind="mesh"),
}
# These can be built in few places or are always doubtful, so they are drawn more often.
WEIGHTS = {"cut by its neighbour": 15, "mesh": 15, "closed shell": 3, "shell beside a solid": 2, "primitive": 2}
OWN_PARTS = ("two parts in a container", "link array")  # their operands are not consumed
LINKED = ("link", "link to a link", "link to a container", "sub-assembly", "external file", "external container")
BARE = ("in place", "moved from its operands")
PLACINGS = (*BARE, "nested containers", "link group", *LINKED)
TYPED = (
    "Part Mass",
    "Part Mass on the operands",
    "Part Mass on the body's feature",
    "Part Mass on the container",
    "Part Mass on the container and inside it",
    "Part Mass on the link",
)
CONFLICTING = ("stale material on the result", "stale material on the operands")
MIXED = ("two materials", "Part Mass on the container and inside it")
MASSES = ("material", "material on the operands", "two materials", *CONFLICTING, *TYPED, "annotated mass", "no mass")
JOINTED = ("fixed joint", "revolute joint", "suppressed joint")
LOOSE = ("touching", "Attachment", "BaseObject", "suppressed joint")
HOLDINGS = ("fixed joint", "revolute joint", "in its holder's container", "listed", *LOOSE)
IN_A_UNIT = "in a container with the piece on its housing"
ELBOW_HOLDINGS = ("fixed joint", "listed", IN_A_UNIT)
FENCES = ("grounded fence", "fence on the base", "fence that nothing holds")
CLUTTER = ("loose screw", "sketches and datums")
UTILISATIONS = {"ample": 0.6, "narrow pass": 0.985, "narrow fail": 1.015}
OTHER = {"steel": "aluminium", "aluminium": "steel"}


@dataclass
class Way:
    holding: str
    making: str = ""
    placing: str = ""
    mass: str = ""
    visible_operands: bool = False
    visible_stock: bool = False
    misleading_material: bool = False  # which a typed mass overrules

    def words(self):
        external = self.mass == "Part Mass" and self.placing.startswith("external")
        flags = {
            "Part Mass in the external file": external,
            "visible operands": self.visible_operands,
            "visible stock": self.visible_stock,
            "misleading material": self.misleading_material,
        }
        return [self.making, self.placing, self.mass, self.holding, *(word for word, is_so in flags.items() if is_so)]


@dataclass
class Recipe:
    seed: int
    assembly: bool
    flange_fixed: tuple
    load: str
    moved_as_one: bool  # by the placement of the container, not of each part
    reopened: bool
    elbow: str
    extras: list = field(default_factory=list)
    pieces: dict = field(default_factory=dict)

    def materials(self):
        found = {}
        for name, way in self.pieces.items():
            own = PIECES[name].material
            found[name] = (own, OTHER[own] if way.mass in MIXED else own)
        return found

    def units(self):
        """Return, for each member of a shared container, the piece that it is named after."""
        found = {}
        for name, way in self.pieces.items():
            if way.holding == "in its holder's container":
                holder = PIECES[name].holder
                found[name] = found.setdefault(holder, holder)
        if self.elbow == IN_A_UNIT:
            piece = "Jib" if "Elbow" in self.flange_fixed else "Boom"
            found["Elbow"] = found.setdefault(piece, piece)
        return found

    def holders_of(self, name):
        """Return the pieces through which this one hangs on the shoulder."""
        holder = PIECES[name].axis if self.pieces[name].holding == "listed" else PIECES[name].holder
        if holder == "Elbow":
            holder = "Shoulder" if self.elbow == "listed" else "Boom"
        return [] if holder == "Shoulder" else [holder, *self.holders_of(holder)]

    def doubts(self):
        """Return why the document leaves a piece's mass or holding open, by the piece's name."""
        found = {}
        for name, way in self.pieces.items():
            if why := _own_doubt(self, name, way):
                found[name] = why
            elif any(self.pieces[holder].holding in LOOSE for holder in self.holders_of(name)):
                found[name] = "it hangs on a piece that nothing holds"
            if way.making == "cut by its neighbour" and PIECES[name].holder in self.units():
                found.setdefault(PIECES[name].holder, "a tool in a container may be a part or not")
        if "fence that nothing holds" in self.extras:
            found["Fence"] = "nothing says that it stands still"
        return found

    def general_words(self):
        return [
            "Assembly" if self.assembly else "no Assembly",
            self.load,
            *(f"{name}'s {'flange' if name in self.flange_fixed else 'housing'} fixed" for name in AXES),
            f"Elbow: {self.elbow}",
            "moved as one" if self.moved_as_one else "moved part by part",
            "reopened" if self.reopened else "fresh",
            *self.extras,
        ]

    def ways(self):
        return {*self.general_words(), *(word for way in self.pieces.values() for word in way.words())}

    def __str__(self):
        lines = [", ".join(self.general_words())]
        doubts = self.doubts()
        for name, way in self.pieces.items():
            lines.append(
                f"{name}: {', '.join(way.words())}" + (f" (doubtful: {doubts[name]})" if name in doubts else "")
            )
        return "\n".join(lines)


ALL_WAYS = {
    *MAKINGS,
    *PLACINGS,
    *MASSES,
    *HOLDINGS,
    *CLUTTER,
    *FENCES,
    *UTILISATIONS,
    *(f"Elbow: {holding}" for holding in ELBOW_HOLDINGS),
    *(f"{name}'s {member} fixed" for name in AXES for member in ("flange", "housing")),
    *("Assembly", "no Assembly", "moved as one", "moved part by part", "reopened", "fresh"),
    *("Part Mass in the external file", "visible operands", "visible stock", "misleading material"),
}


def draw(seed):
    chance = random.Random(seed)
    clear = chance.random() < 0.4
    while True:
        recipe = _draw(seed, chance, clear)
        if not (clear and recipe.doubts()):
            return recipe


def _draw(seed, chance, clear):
    assembly = chance.random() < 0.75
    recipe = Recipe(
        seed,
        assembly,
        flange_fixed=tuple(name for name in AXES if chance.random() < 0.3),
        load=chance.choice(list(UTILISATIONS)),
        moved_as_one=chance.random() < 0.5,
        reopened=chance.random() < 0.25,
        elbow=chance.choices(ELBOW_HOLDINGS, (4, 1, 1))[0] if assembly else "listed",
    )
    recipe.extras = [extra for extra in CLUTTER if chance.random() < 0.3]
    if chance.random() < 0.35:
        recipe.extras.append(chance.choice([fence for fence in FENCES if assembly or fence != "grounded fence"]))
    # Few doubts to a document, or one would always cover for another.
    for name in PIECES:
        recipe.pieces[name] = Way(_draw_holding(recipe, name, chance, loose=not clear and chance.random() < 0.15))
    for name, way in recipe.pieces.items():
        may_doubt = not clear and chance.random() < 0.45
        _draw_piece(recipe, name, way, chance)
        while not may_doubt and _mass_doubt(recipe, way):
            _draw_piece(recipe, name, way, chance)
    return recipe


def _draw_holding(recipe, name, chance, loose):
    holder = PIECES[name].holder
    if name == "Jib" and recipe.units().get("Elbow") == "Jib":
        return "fixed joint"  # of the container, by the gearbox's flange
    possible = {
        "revolute joint": holder in AXES and holder not in recipe.flange_fixed,
        "in its holder's container": holder in PIECES and recipe.pieces[holder].holding not in LOOSE,
        "Attachment": name in ("Ballast", "Wrist", "Gripper"),
        "BaseObject": name not in recipe.units(),
    }
    offered = [
        holding
        for holding in (*HOLDINGS, "fixed joint")
        if possible.get(holding, True) and (holding in LOOSE) == loose and (recipe.assembly or holding not in JOINTED)
    ]
    return chance.choice(offered)


def _draw_piece(recipe, name, way, chance):
    # The mass comes first, or the ways that suit few makings would be rare.
    way.mass = chance.choice((*MASSES, "material", "material"))
    while True:
        (way.making,) = chance.choices(list(MAKINGS), [WEIGHTS.get(making, 1) for making in MAKINGS])
        way.placing = chance.choice((*PLACINGS, *["in place"] * 4))
        if _can_be_built(recipe, name, way):
            if _can_be_weighed(name, way):
                break
            if chance.random() < 0.02:
                way.mass = chance.choice(MASSES)
    consumed = MAKINGS[way.making].operands != "none" and way.making not in OWN_PARTS
    # A mirror's original that shows is a part, and is built as "a half and its mirror image".
    way.visible_operands = consumed and chance.random() < 0.35 and way.making != "mirror"
    way.visible_stock = way.placing in ("link", "link to a link", "link to a container") and chance.random() < 0.4
    way.misleading_material = way.mass in TYPED and way.making != "mesh" and chance.random() < 0.6


def _can_be_built(recipe, name, way):
    making, holder, units = MAKINGS[way.making], PIECES[name].holder, recipe.units()
    if way.holding == "Attachment" and (way.placing not in BARE or making.kind not in ("solid", "shell")):
        return False
    is_a_support = any(PIECES[other].holder == name for other in PIECES if recipe.pieces[other].holding == "Attachment")
    if (
        is_a_support
        and name not in units
        and (way.placing not in (*BARE, "nested containers") or making.kind == "array")
    ):
        return False  # FreeCAD attaches nothing to a whole link
    if way.making == "cut by its neighbour":
        if name not in ("Ballast", "Gripper") or way.placing != "in place" or way.holding == "Attachment":
            return False
        tool = recipe.pieces[holder]
        is_one_shape = MAKINGS[tool.making].kind == "solid" and tool.placing in (*BARE, "link")
        return is_one_shape and units.get(name) == units.get(holder)
    if way.making == "mesh":  # no joint can take hold of it
        return name in ("Ballast", "Gripper") and way.holding not in JOINTED and way.placing != "sub-assembly"
    if way.placing == "moved from its operands":
        return making.operands != "none" and way.making not in OWN_PARTS
    return recipe.assembly or way.placing != "sub-assembly"


def _can_be_weighed(name, way):
    making = MAKINGS[way.making]
    in_container = way.placing in ("nested containers", "link group", "link to a container", "external container")
    is_one_object = making.kind == "solid" and not in_container and way.placing != "sub-assembly"
    possible = {
        "material": making.kind != "mesh",
        "material on the operands": making.operands != "none" and way.making not in OWN_PARTS,
        "two materials": making.operands == "halves",
        **dict.fromkeys(CONFLICTING, making.operands != "none" and making.kind == "solid"),
        "Part Mass": making.kind != "container",
        "Part Mass on the operands": making.operands != "none",
        "Part Mass on the body's feature": "body" in way.making,
        "Part Mass on the container": making.kind == "container" or in_container,
        "Part Mass on the container and inside it": way.making == "two parts in a container",
        "Part Mass on the link": way.placing in LINKED,
        "annotated mass": is_one_object and name in ("Ballast", "Wrist", "Gripper"),  # the compact ones
    }
    return possible.get(way.mass, True)


def _own_doubt(recipe, name, way):
    if way.holding in LOOSE:
        return "no joint or list holds it"
    if recipe.units().get("Elbow") == recipe.units().get(name) == "Jib":
        return "only its container ties it to a housing that turns"
    return _mass_doubt(recipe, way)


def _mass_doubt(recipe, way):
    making = MAKINGS[way.making]
    keeps_its_operands_whole = way.making in ("compound", "Draft link array", *OWN_PARTS)
    operands_stay_behind = way.placing in ("link", "link to a link", "sub-assembly", "external file")
    apart = not operands_stay_behind and (making.operands == "outside" or way.placing == "moved from its operands")
    doubts = {
        "it has no mass": way.mass == "no mass",
        "it is no solid": making.kind in ("shell", "mesh"),
        "result and operands differ in material": way.mass in CONFLICTING,
        "one solid has two materials": way.mass == "two materials" and not keeps_its_operands_whole,
        "the mass is an operand's": way.mass == "Part Mass on the operands" and not keeps_its_operands_whole,
        "the outer mass may include the inner or not": way.mass == "Part Mass on the container and inside it",
        "a visible operand beside it may be a part or not": (way.visible_operands and apart)
        or way.making == "a half and its mirror image",
        "a hidden original in a carried container may be a part or not": way.making == "mirror"
        and not operands_stay_behind,
        "without an Assembly, visible stock may be a part or not": not recipe.assembly
        and (way.visible_stock or (way.visible_operands and way.placing in ("link", "link to a link"))),
    }
    return next((why for why, holds in doubts.items() if holds), "")
