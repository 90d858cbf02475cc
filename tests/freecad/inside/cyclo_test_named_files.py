"""Documents that name the file axis.csv, each in another way."""

from pathlib import Path

import FreeCAD
from cyclo_test_motion import Rig, running_rig

from cyclo_cad_freecad.objects.motion import add_motion

WAYS = {
    "angles": lambda document: add_motion(Rig(document).gearbox, AnglesFile="axis.csv"),
    "angles_and_cycle": lambda document: add_motion(running_rig(document).gearbox, AnglesFile=" axis.csv "),
    "trace": lambda document: setattr(Rig(document).gearbox, "CaseSettings", ["cycle:", "  trace: axis.csv"]),
    "typo": lambda document: setattr(Rig(document).gearbox, "CaseSettings", ["cycle: {trace: axis.csv", "motor: ["]),
}


def save_documents(folder):
    """The outer one links to the one with angles, from another folder."""
    Path(folder, "units").mkdir()
    documents = {name: FreeCAD.newDocument() for name in (*WAYS, "outer")}
    for name, build in WAYS.items():
        build(documents[name])
        documents[name].recompute()
        documents[name].saveAs(str(Path(folder, "units", f"{name}.FCStd")))
    outer = documents["outer"]
    outer.saveAs(str(Path(folder, "outer.FCStd")))
    outer.addObject("App::Link", "Station").LinkedObject = documents["angles"].Assembly
    outer.recompute()
    outer.save()
    for document in reversed(documents.values()):
        FreeCAD.closeDocument(document.Name)
