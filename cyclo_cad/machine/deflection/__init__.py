"""Finds how far the gearboxes let a marker move from its place."""
