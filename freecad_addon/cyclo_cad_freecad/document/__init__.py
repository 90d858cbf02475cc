"""What FreeCAD stores, and where its objects really stand."""
