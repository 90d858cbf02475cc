"""View providers. Saved documents name these classes."""

from __future__ import annotations

from cyclo_cad_freecad.gui.views import View


class MotionView(View):
    ICON = "motion"

    def edit(self) -> None:
        from cyclo_cad_freecad.motion.gui.motion_panel import MotionPanel

        MotionPanel(self.object.Document, self.object).show()

    def isShow(self) -> bool:
        return True  # it has nothing to show in 3D, and would be greyed in the tree


class PartMassView(MotionView):
    ICON = "part-mass"

    def edit(self) -> None:
        from cyclo_cad_freecad.motion.gui.mass_panel import MassPanel

        MassPanel(self.object.Document, self.object).show()
