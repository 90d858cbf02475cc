"""Finds what a gearbox, its motor or its screws run into. A reader supplies the shapes, and no kernel is needed."""
