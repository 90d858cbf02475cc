import math
from collections import Counter

import pytest


@pytest.fixture
def read_step(tmp_path):
    """Reads STEP bytes back with CadQuery, and returns the assembly."""
    import cadquery as cq

    def read(content):
        path = tmp_path / "read-back.step"
        path.write_bytes(content)
        return cq.Assembly.load(str(path))

    return read


@pytest.fixture
def measure():
    """Measures a solid's cylinders: the diameters on the axis, and a count of holes by (diameter, circle)."""
    from OCP.BRepAdaptor import BRepAdaptor_Surface

    def cylinders(solid):
        diameters, holes = set(), Counter()
        for face in solid.Faces():
            assert face.geomType() in ("PLANE", "CYLINDER")
            if face.geomType() == "CYLINDER":
                cylinder = BRepAdaptor_Surface(face.wrapped).Cylinder()
                circle = round(2 * math.hypot(cylinder.Location().X(), cylinder.Location().Y()), 6)
                diameter = round(2 * cylinder.Radius(), 6)
                if circle:
                    holes[diameter, circle] += 1
                else:
                    diameters.add(diameter)
        return diameters, holes

    return cylinders
