"""Compares the parts and the motor at a gearbox with its faces, pilots and screws."""
