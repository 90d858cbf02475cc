"""The FreeCAD end of test_opening.py."""

from unittest import mock

import FreeCAD
from cyclo_test_support import block_at

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.index_table import build_index_table
from cyclo_cad_freecad.objects.settings import Settings


def save_plainly(path):
    """As a script does, which leaves the file without any view."""
    document = FreeCAD.newDocument("Plain")
    try:
        build_index_table(document)
        block_at(document, 0, 0, 0, name="Hidden").Visibility = False
        document.recompute()
        document.saveAs(path)
    finally:
        FreeCAD.closeDocument(document.Name)


def assert_opens_when_evaluated_early(**arguments):
    """FreeCAD handles events while it opens a large file, so the timer that evaluates it can come first."""
    with mock.patch.object(Settings, "onDocumentRestored", lambda _, obj: live.refresh(obj.Document)):
        assert_opens_cleanly(**arguments)


def assert_opens_cleanly(path, proxies, current):
    """`proxies` are the stored paths of classes that must be among the objects' and their views'.

    Opening updates a stored result, so only a document with a `current` one must stay unmodified.
    """
    import FreeCADGui
    from cyclo_test_gui import press, wait

    document = FreeCAD.openDocument(path)
    try:
        wait()
        ours = [obj for obj in document.Objects if hasattr(obj, "CycloType")]
        found = {
            f"{type(it.Proxy).__module__}.{type(it.Proxy).__name__}" for obj in ours for it in (obj, obj.ViewObject)
        }
        assert found >= {f"cyclo_cad_freecad.{name}" for name in proxies}, found
        for obj in (*document.findObjects("Part::Feature"), *document.findObjects("App::Part")):
            assert obj.ViewObject.isVisible() == (obj.Name != "Hidden"), obj.Name
        for obj in ours:
            if obj.CycloType == "Gearbox" and not obj.Imported:
                assert len({look.DiffuseColor for look in obj.ViewObject.ShapeAppearance}) >= 3
            if obj.CycloType == "Load":
                assert obj.ViewObject.isVisible() and obj.ViewObject.Proxy.arrows.drawn
                assert obj.ViewObject.getBoundingBox().isValid(), "the arrow is not in the scene"
        assert not (current and FreeCADGui.getDocument(document.Name).Modified)

        for obj in document.Objects:
            obj.touch()
        document.recompute()
        wait(0)
        assert [obj.Name for obj in document.Objects if not obj.isValid()] == []
        assert {obj.Verdict for obj in ours if obj.CycloType == "Gearbox"} == {"pass"}
        for obj in {obj.CycloType: obj for obj in ours}.values():
            obj.ViewObject.doubleClicked()
            assert FreeCADGui.Control.activeDialog(), obj.Name
            press("Cancel")
    finally:
        FreeCAD.closeDocument(document.Name)
