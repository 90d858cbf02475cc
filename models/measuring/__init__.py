"""Reads a gearbox's dimensions off its faces. Only `step_file.py` needs a CAD kernel."""
