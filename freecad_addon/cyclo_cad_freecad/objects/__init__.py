"""The objects that documents store."""
