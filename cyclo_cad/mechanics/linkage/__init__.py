"""Mechanisms beyond a tree of rotary axes: slides, stages, springs, closed loops and further supports."""
