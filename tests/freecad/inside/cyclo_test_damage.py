"""Saved documents that FreeCAD can read only in part."""

import re
import zipfile

import FreeCAD

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.arm import build_arm

CARD = "11111111-2222-4333-8444-555555555555"


def saved_arm(path, last=False):
    """Save the arm example, which passes. FreeCAD stops at a box whose card it lacks, and passes over other parts."""
    document = FreeCAD.newDocument()
    document.addObject("Part::Box", "First")
    build_arm(document)
    if last:
        document.addObject("Part::Box", "Spare")
    document.recompute()
    assert live.current(document).verdict == "pass"
    document.saveAs(str(path))
    FreeCAD.closeDocument(document.Name)
    return path


def rewrite(path, member, change):
    with zipfile.ZipFile(path) as archive:
        contents = {name: archive.read(name) for name in archive.namelist()}
    contents[member] = change(contents[member].decode())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)


def spoil(path, name, pattern, replacement):
    """Replace the first match in what is stored of one object."""

    def change(text):
        start = text.index(f'<Object name="{name}"', text.index("<ObjectData"))
        changed, count = re.subn(pattern, replacement, text[start:], count=1, flags=re.DOTALL)
        assert count
        return text[:start] + changed

    rewrite(path, "Document.xml", change)


def lose_card(path, name):
    spoil(path, name, r'<PropertyMaterial uuid="[^"]*"', f'<PropertyMaterial uuid="{CARD}"')


def saved_outer(path, unit_path):
    unit, outer = FreeCAD.openDocument(str(unit_path)), FreeCAD.newDocument()
    outer.saveAs(str(path))
    outer.addObject("App::Link", "Station").LinkedObject = unit.Assembly
    outer.recompute()
    outer.save()
    for document in (outer, unit):
        FreeCAD.closeDocument(document.Name)
    return path


def save_spoilt(folder):
    for name, broken in (("first", "First"), ("last", "Spare"), ("unit", "Spare")):
        saved_arm(f"{folder}/{name}.FCStd", last=True)
        if name == "unit":
            saved_outer(f"{folder}/outer.FCStd", f"{folder}/unit.FCStd")
        lose_card(f"{folder}/{name}.FCStd", broken)
