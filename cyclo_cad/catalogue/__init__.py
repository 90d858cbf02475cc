"""Catalogue data as typed values that keep their source."""
