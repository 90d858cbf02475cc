"""Starts the add-on from a clone in FreeCAD 26.3, which does not run freecad_addon/Init.py as 1.1 does."""

import inspect
import os
import sys

# FreeCAD gives this file no __file__, and adds the folder to the path only afterwards.
sys.path.insert(0, os.path.join(os.path.dirname(inspect.getfile(inspect.currentframe())), "freecad_addon"))

from cyclo_cad_freecad import startup

startup.start()
