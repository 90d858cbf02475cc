"""View providers. Saved documents name these classes. They hold no state, and import their panels late."""

from __future__ import annotations

from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.stored import HIDDEN, DocumentObject
from cyclo_cad_freecad.gui.icons import icon_path

_MOTION_VIEWS = "cyclo_cad_freecad.motion.gui.views"  # the path that documents name
_BADGES = {"pass": "gearbox-pass", "fail": "gearbox-fail", "inconclusive": "gearbox-inconclusive"}


class View:
    ICON: ClassVar[str]
    object: DocumentObject = None

    def attach(self, view: Any) -> None:
        self.object = view.Object

    def getIcon(self) -> str:
        return icon_path(self.ICON)

    def edit(self) -> None:
        """Open the object's task panel, if it has one."""

    def doubleClicked(self, view: Any) -> bool:
        from cyclo_cad_freecad.gui.command import run_and_tell

        if not FreeCADGui.Control.activeDialog():
            run_and_tell(self.edit)
        return True

    def dumps(self) -> None:
        return None

    def loads(self, state: Any) -> None:
        return None


class GearboxView(View):
    ICON = "gearbox"

    def getIcon(self) -> str:
        return icon_path(_BADGES.get(getattr(self.object, "Verdict", ""), "gearbox-stale"))

    def updateData(self, obj: DocumentObject, name: str) -> None:
        if name == "Verdict":
            obj.ViewObject.signalChangeIcon()

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.gearbox import GearboxPanel
        from cyclo_cad_freecad.gui.panels.imported import edit_imported

        if is_imported(self.object):
            edit_imported(self.object)
        else:
            GearboxPanel(self.object.Document, self.object).show()

    def colour(self) -> None:
        """Colour each solid of a new shape. A colour that the user has given stays until the shape changes."""
        from cyclo_cad_freecad.objects.gearbox import envelope_of

        obj, view = self.object, self.object.ViewObject
        if not hasattr(view, "ColouredFor"):
            view.addProperty("App::PropertyString", "ColouredFor", "Base", "The shape that has these colours", HIDDEN)
        key = obj.ShapeKey.partition(" ")[0]
        if key and view.ColouredFor != key and obj.isValid() and not obj.MustExecute:
            view.ShapeAppearance = [
                FreeCAD.Material(DiffuseColor=described.colour, SpecularColor=(0.25, 0.25, 0.25), Shininess=0.4)
                for described, solid in zip(envelope_of(obj).solids, obj.Shape.Solids, strict=False)
                for _ in range(solid.countElement("Face"))
            ]
            view.ColouredFor = key


class _FittingView(View):
    COLOUR: ClassVar[tuple[float, float, float]]

    def updateData(self, obj: DocumentObject, name: str) -> None:
        if name == "ShapeKey" and not hasattr(view := obj.ViewObject, "ColouredFor"):
            view.addProperty("App::PropertyString", "ColouredFor", "Base", "It has had its first colour", HIDDEN)
            view.ShapeAppearance = [FreeCAD.Material(DiffuseColor=self.COLOUR, SpecularColor=(0.25, 0.25, 0.25))]


class MotorView(_FittingView):
    ICON = "motor"
    COLOUR = (0.25, 0.25, 0.27)

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.motor import MotorPanel

        MotorPanel(self.object.Document, self.object).show()


class MatingView(_FittingView):
    ICON = "mating"
    COLOUR = (0.35, 0.35, 0.38)


class _Losable(View):
    """Its icon says when what it refers to is gone."""

    lost = False

    def getIcon(self) -> str:
        return icon_path("load-lost" if self.lost else self.ICON)

    def set_lost(self, lost: bool) -> None:
        if lost != self.lost:
            self.lost = lost
            self.object.ViewObject.signalChangeIcon()


class _Drawn(_Losable):
    """It has one display mode, whose node the workbench fills."""

    MODE: ClassVar[str]

    def drawing(self) -> Any:
        """Make what draws it, and return that one's node."""
        raise NotImplementedError

    def attach(self, view: Any) -> None:
        super().attach(view)
        view.addDisplayMode(self.drawing(), self.MODE)

    def getDisplayModes(self, view: Any) -> list[str]:
        return [self.MODE]

    def getDefaultDisplayMode(self) -> str:
        return self.MODE


class LoadView(_Drawn):
    ICON, MODE = "force", "Arrow"

    def drawing(self) -> Any:
        from cyclo_cad_freecad.gui.arrows import Arrows

        self.arrows = Arrows()
        return self.arrows.node

    def getIcon(self) -> str:
        return icon_path("load-lost" if self.lost else getattr(self.object, "Kind", self.ICON).lower())

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.load import LoadPanel

        LoadPanel.edit(self.object).show()


class SpringView(_Drawn):
    ICON, MODE = "spring", "Spring"

    def drawing(self) -> Any:
        from cyclo_cad_freecad.gui.coils import Coils

        self.coils = Coils()
        return self.coils.node

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.spring import SpringPanel

        SpringPanel(self.object.Document, self.object).show()


class MarkerView(_Drawn):
    ICON, MODE = "marker", "Marker"

    def drawing(self) -> Any:
        from cyclo_cad_freecad.gui.arrows import Targets

        self.targets = Targets()
        return self.targets.node

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.marker import MarkerPanel

        MarkerPanel(self.object.Document, self.object).show()


class _DataView(View):
    def isShow(self) -> bool:
        return True  # it has nothing to show in 3D, and would be greyed in the tree


class SettingsView(_DataView):
    ICON = "gravity"

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.gravity import GravityPanel

        GravityPanel(self.object.Document).show()


class MotionView(_DataView):
    __module__ = _MOTION_VIEWS
    ICON = "motion"

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.motion import MotionPanel

        MotionPanel(self.object.Document, self.object).show()


class JointSettingsView(_Losable, _DataView):
    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.joint import edit_joint

        edit_joint(self.object)


class JointMotionView(JointSettingsView):
    ICON = "joint-motion"


class StageView(JointSettingsView):
    ICON = "stage"


class PayloadView(_Losable, _DataView):
    ICON = "payload"

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.payload import PayloadPanel

        PayloadPanel(self.object.Document, self.object).show()


class PartMassView(_DataView):
    __module__ = _MOTION_VIEWS
    ICON = "part-mass"

    def edit(self) -> None:
        from cyclo_cad_freecad.gui.panels.part_mass import MassPanel

        MassPanel(self.object.Document, self.object).show()
