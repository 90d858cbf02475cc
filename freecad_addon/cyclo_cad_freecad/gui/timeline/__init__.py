"""The Timeline command: a dock below the 3D view."""
