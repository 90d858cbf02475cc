"""Load cases: what the machine asks of a gearbox, and the files that say it."""
