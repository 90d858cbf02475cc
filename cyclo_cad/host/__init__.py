"""Finding FreeCAD and running jobs in it. Nothing here imports FreeCAD."""
