from cyclo_cad_freecad.objects.motion import Motion, PartMass

__all__ = ["Motion", "PartMass"]
