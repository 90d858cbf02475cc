"""The FreeCAD add-on. Saved documents name its modules and classes, so those are never renamed."""
