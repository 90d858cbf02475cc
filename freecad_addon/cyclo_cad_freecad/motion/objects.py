from cyclo_cad_freecad.objects.motion import Motion
from cyclo_cad_freecad.objects.part_mass import PartMass

__all__ = ["Motion", "PartMass"]
