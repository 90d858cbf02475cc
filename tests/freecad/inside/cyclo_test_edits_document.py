"""The two files that the edits work on: an arm close to its limit with what stands around it, and its bought parts."""

from functools import cache

import FreeCAD
import Mesh
import numpy as np
import Part
import Sketcher
from cyclo_test_support import G, link_to, placement
from FreeCAD import Vector

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import add_joint, ground, place_gearbox
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.settings import set_gravity
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate
from cyclo_cad_freecad.reading.weights import materials

ON_THE_ARM = ("Rider", "Tool", "Bracket", "Module", "Row", "Bought", "Sub")
CARRIED = ("Arm", "Hand", *ON_THE_ARM)
MOVES = (MoveRow("Out", 40, 3, 1), MoveRow("Back", -40, 3, 1))
PAYLOADS_KG = (15, 30)  # the limit is near them


@cache
def material(name):
    return materials()[name]


def add(parent, type_id, name, corner=(0, 0, 0), made_of="", **properties):
    obj = parent.newObject(type_id, name) if hasattr(parent, "newObject") else parent.addObject(type_id, name)
    obj.Placement = placement(*corner)
    if made_of:
        obj.ShapeMaterial = material(made_of)
    for key, value in properties.items():
        setattr(obj, key, value)
    return obj


def box(parent, name, corner, sides, made_of="Steel-Generic", **properties):
    sizes = dict(zip(("Length", "Width", "Height"), sides, strict=True))
    return add(parent, "Part::Box", name, corner, made_of, **sizes, **properties)


def padded_body(parent, name, corner):
    body = add(parent, "PartDesign::Body", name, corner)
    sketch = body.newObject("Sketcher::SketchObject", f"{name}Sketch")
    sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 30))
    sketch.addConstraint(Sketcher.Constraint("Radius", 0, 30))
    pad = body.newObject("PartDesign::Pad", f"{name}Pad")
    pad.Profile, pad.Length, sketch.Visibility = sketch, 90, False
    body.ShapeMaterial = material("Steel-Generic")
    return body


def pocketed(x):
    """Wherever the pocket is, the box, the volume, the area and the number of faces are the same."""
    return Part.makeBox(90, 80, 25).cut(Part.makeBox(40, 60, 20, Vector(x, 10, 5)))


class Project:
    """Edits find objects by name, since undoing and reopening replace them."""

    def __init__(self, chance, folder, jointed):
        self.chance, self.folder, self.jointed = chance, folder, jointed
        self.unseen_change = False  # a file has changed on disk, which nothing tells FreeCAD
        self.library, self.document = (self._new(name) for name in ("Library", "Machine"))
        self.write_angles(40)
        self.write_trace(100)
        with live.paused():
            self._bought_parts()
            self.root = add_assembly(self.document, "Root") if jointed else add(self.document, "App::Part", "Root")
            self._arm()
            self._riders()
            self._surroundings()
            self._parameters()
            self.document.recompute()
            self._joints() if jointed else self._lists()
            self._load_to_the_limit()
        self.document.recompute()
        for document in self.documents:
            document.save()
            document.UndoMode = 1

    @property
    def documents(self):
        return self.library, self.document

    def find(self, name):
        return self.document.getObject(name) or self.library.getObject(name)

    def open(self, name):
        document = FreeCAD.openDocument(str(self.folder / f"{name}.FCStd"))
        document.UndoMode = 1
        return document

    def write_angles(self, stroke_deg):
        times = np.linspace(0, 8, 81)
        rows = np.column_stack([times, stroke_deg * np.sin(np.minimum(times, 4) * np.pi / 4) ** 2])
        # Every version has the same length, so that its size does not give it away.
        np.savetxt(self.folder / "angles.csv", rows, "%010.6f", ",", header="time [s],J1 [deg]", comments="")

    def write_trace(self, torque_nm):
        rows = "".join(f"{time},{1500 * (time < 3)},{torque_nm:04}\n" for time in range(8))
        (self.folder / "trace.csv").write_text(f"time [s],input_speed [rpm],torque [Nm]\n{rows}")

    def _new(self, name):
        document = FreeCAD.newDocument(name)
        document.saveAs(str(self.folder / f"{name}.FCStd"))
        return document

    def _bought_parts(self):
        padded_body(self.library, "Valve", (0, 0, 0))
        add_part_mass(box(self.library, "Spare", (500, 0, 0), (50, 50, 70), ""), 4)
        gripper = add_assembly(self.library, "Gripper") if self.jointed else add(self.library, "App::Part", "Gripper")
        palm, jaw = box(gripper, "Palm", (0, 0, 0), (50, 60, 30)), box(gripper, "Jaw", (0, 0, 30), (30, 20, 60))
        self.library.recompute()
        if self.jointed:
            ground(gripper, palm)
            add_joint(gripper, "Fixed", (palm, ""), (jaw, ""))
        self.library.recompute()

    def _arm(self):
        drive = place_gearbox(self.root, "F4CF-DA25-119", "Drive", placement())
        wrist = place_gearbox(self.root, "F4CF-DA15-119", "Wrist", placement(900, 0, 0))
        wrist.Placement.Base.z = level = 20 - envelope_of(wrist).input_face_z
        box(self.root, "Base", (-150, -150, envelope_of(drive).input_face_z - 20), (300, 300, 20))
        box(self.root, "Arm", (-60, -50, 0), (1040, 105, 20))
        box(self.root, "Hand", (870, -25, level), (140, 60, 30))
        add_motion(drive, AnglesFile="angles.csv", AnglesColumn="J1")
        add_motion(wrist, MOVES)

    def _riders(self):
        document, root = self.document, self.root
        box(root, "Rider", (720, -30, 20), (60, 70, 80))
        padded_body(root, "Tool", (660, 5, 20))
        blank = box(root, "Blank", (540, -40, 20), (70, 70, 70), Visibility=False)
        drill = add(root, "Part::Cylinder", "Drill", (570, 0, 10), Radius=18, Height=100, Visibility=False)
        add(root, "Part::Cut", "Bracket", Base=blank, Tool=drill)
        stock = box(document, "Stock", (0, -2000, 0), (25, 25, 60), Visibility=False)
        module = add(root, "App::Part", "Module", (420, -40, 20))
        add(module, "Part::Feature", "Cover", made_of="Steel-Generic", Shape=pocketed(25))
        add_part_mass(box(add(module, "App::Part", "Inner", (0, 0, 25)), "Motor", (0, 0, 0), (40, 40, 60), ""), 3)
        link_to(document, stock, "Pin", placement(55, 10, 25), module)
        link_to(document, self.library.Spare, "Sensor", placement(0, 40, 25), module)
        row = link_to(document, stock, "Row", placement(300, -45, 20), root)
        row.ShowElement = self.chance.random() < 0.5
        row.ElementCount = 3
        for index, member in enumerate(row.ElementList):
            member.Placement = placement(35 * index)
        if not row.ShowElement:
            row.PlacementList = [placement(35 * index) for index in range(3)]
        link_to(document, self.library.Valve, "Bought", placement(240, 10, 20), root)
        sub = root.newObject("Assembly::AssemblyLink" if self.jointed else "App::Link", "Sub")
        sub.LinkedObject = self.library.Gripper
        document.recompute()
        sub.Placement = placement(130, -30, 20)

    def _surroundings(self):
        document = self.document
        box(self.root, "Fence", (-150, 150, -150), (900, 20, 250))
        box(document, "Near", (600, 100, 0), (70, 50, 70))  # it stands only because it touches the fence
        box(document, "Washer", (80, 20, 20), (8, 8, 2))
        box(document, "Unrelated", (3000, -20, -30), (90, 90, 90))
        box(add(document, "App::Part", "Shelf", (0, 3000, 0)), "Crate", (10, 0, 0), (100, 80, 80), "")
        scan = add(document, "Mesh::Feature", "Scan", Mesh=Mesh.createBox(80, 80, 80))
        scan.Placement = placement(-2000, 2000, 0)
        link_to(document, self.library.Valve, "Stored", placement(0, -3000, 500))
        document.addObject("App::DocumentObjectGroup", "Folder")
        if not self.jointed:
            feeder = add_gearbox(document, "F4CF-DA25-119", label="Feeder")
            feeder.Placement, feeder.CaseSettings = placement(0, 0, -3000), ["cycle: {trace: trace.csv}"]
            add_force(feeder, (feeder, ""), 300, label="Belt")

    def _parameters(self):
        document = self.document
        set_gravity(document, (0, -G, 0))
        add_mass(document.Gearbox, (document.Arm, "Face2"), 10, "Payload")
        add_force(document.Gearbox001, (document.Hand, "Face6"), 200, (0.2, -1, 0.1), "Push")
        sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
        sheet.set("A1", "70")
        sheet.setAlias("A1", "size")
        for source, name in ((document, "Sizes"), (self.library, "BoughtSizes")):
            sizes = source.addObject("App::VarSet", name)
            sizes.addProperty("App::PropertyLength", "Size")
            sizes.Size = 90
        document.Blank.setExpression("Height", "Sheet.size * 1 mm")
        document.ToolPad.setExpression("Length", "Sizes.Size")
        self.library.ValvePad.setExpression("Length", "BoughtSizes.Size")

    def _joints(self):
        document, root = self.document, self.root
        ground(root, document.Base)
        ground(root, document.Fence)
        for gearbox, behind, before in (("Gearbox", "Base", "Arm"), ("Gearbox001", "Arm", "Hand")):
            for face, part in (("HousingFace", behind), ("OutputFace", before)):
                side = (self.find(gearbox), element(self.find(gearbox), face))
                add_joint(root, "Fixed", side, (self.find(part), ""))
        subs = {"Rider": "Face5", "Module": "Cover.Face5", "Sub": f"{document.Sub.Group[0].Name}.Face5"}
        for name in ON_THE_ARM:
            add_joint(root, "Fixed", (document.Arm, ""), (self.find(name), subs.get(name, "")))

    def _lists(self):
        self.document.Motion.Carries = [(self.find(name), "") for name in ("Arm", "Gearbox001", *ON_THE_ARM)]
        self.document.Motion001.Carries = [(self.document.Hand, "")]

    def trim_payload(self, utilisation):
        """Bring the first axis from this utilisation to its limit, where most edits turn the verdict."""
        due = self.chance.uniform(0.98, 1.002)
        kilograms = max(0.5, self.document.Mass.Mass.Value + (due - utilisation) * self._kg_per_utilisation)
        self.document.Mass.Mass = f"{kilograms} kg"
        return kilograms

    def _load_to_the_limit(self):
        light, heavy = (self._utilisation_with(kilograms) for kilograms in PAYLOADS_KG)
        self._kg_per_utilisation = (PAYLOADS_KG[1] - PAYLOADS_KG[0]) / (heavy - light)
        self.trim_payload(heavy)

    def _utilisation_with(self, kilograms):
        self.document.Mass.Mass = f"{kilograms} kg"
        self.document.recompute()
        drive = next(axis for axis in evaluate(self.document).gearboxes if axis.label == "Drive")
        return max(check.utilisation or 0 for check in drive.result.checks)
