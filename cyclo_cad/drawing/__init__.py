"""Dimensioned outline drawings, made from an envelope without a CAD kernel."""
