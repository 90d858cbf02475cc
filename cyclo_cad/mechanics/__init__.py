"""Masses, moves and rigid-body dynamics in plain numpy. Lengths are metres and angles radians unless a name differs."""
