from cyclo_cad_freecad.gui.views import MotionView, PartMassView

__all__ = ["MotionView", "PartMassView"]
