"""Chooses the gearboxes of a whole machine. `result.size_machine` is the way in."""
