"""The calculation report. It also runs inside FreeCAD, so it needs only the standard library and numpy."""
