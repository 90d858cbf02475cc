"""Loads that the assembly computes itself: what rides on each gearbox, in every pose and in motion."""
