"""What a STEP file says about itself, as OpenCascade's document reader finds it."""

import math

import cadquery as cq
import pytest
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name, TDataStd_NamedData
from OCP.TDF import TDF_AttributeIterator, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_Area, XCAFDoc_Centroid, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool, XCAFDoc_Volume

import cyclo_cad

TEXTS = {
    "part number": "F4CF-DA25-119-H50G",
    "designation": "F4CF-DA25-119",
    "adapter": "H50G",
    "motor_bolts": "4 x M8, 17 deep",
    "unconfirmed length": "78 +/- 12 mm, estimated",
    "user flange_offset": "27 mm, from sheet 'B'",
}


class Product:
    """Plain copies, since an attribute that outlives its document aborts the process."""

    def __init__(self, label):
        found, attributes = {}, TDF_AttributeIterator(label)
        while attributes.More():
            found[type(attributes.Value())] = attributes.Value()
            attributes.Next()
        self.name = found[TDataStd_Name].Get().ToExtString()
        self.shape = cq.Shape.cast(XCAFDoc_ShapeTool.GetShape_s(label))
        self.stated = found[XCAFDoc_Volume].Get(), found[XCAFDoc_Area].Get(), *found[XCAFDoc_Centroid].Get().Coord()
        named = found.get(TDataStd_NamedData)
        keys = [key for key in map(TCollection_ExtendedString, TEXTS) if named and named.HasString(key)]
        self.texts = {key.ToExtString(): named.GetString(key).ToExtString() for key in keys}


@pytest.fixture
def read_back(tmp_path):
    """Exports a model, and returns its products by name."""

    def read(code, overrides=None):
        cyclo_cad.export(code, tmp_path / "a.step", overrides=overrides)
        reader, document = STEPCAFControl_Reader(), TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
        reader.SetMetaMode(True)
        reader.SetPropsMode(True)
        assert reader.ReadFile(str(tmp_path / "a.step")) == IFSelect_RetDone
        assert reader.Reader().WS().ModelCheckList().IsEmpty(False)  # neither a fault nor a warning
        assert reader.Transfer(document)
        labels = TDF_LabelSequence()
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetShapes(labels)
        return {product.name: product for product in map(Product, labels)}

    return read


def test_the_metadata_reader_finds_the_attributes(read_back):
    read = read_back("F4CF-DA25-119-H50G", {"flange_offset": "27 mm", "source": "sheet 'B'"})
    assert read["F4CF-DA25-119-H50G"].texts == TEXTS


FOOT = {"outer_diameter": 300, "length": 320, "housing_setback": 5, "centre_height": 160}
FOOT |= {"foot_offset": 30, "foot_length": 190, "foot_width": 400, "foot_thickness": 25}
FEET = ("CHH-6165-29", {name: f"{size} mm" for name, size in FOOT.items()})
UNEVEN = ("F4CF-DA25-119-H50G", {"housing_bolt_angle": [f"{20 + 19 * at} deg" for at in range(16)]})


@pytest.mark.parametrize(
    ("code", "overrides", "products"),
    [(*UNEVEN, 5), (*FEET, 8), ("F3C-A35G-89", None, 5), ("F4CF-UA15-60", None, 4), ("F4C-C25-59-keep-out", None, 2)],
)
def test_the_validation_properties_are_those_of_the_geometry_read_back(code, overrides, products, read_back):
    read = read_back(code, overrides)
    assert len(read) == products
    for name, product in read.items():
        shape = product.shape
        measured = (shape.Volume(), shape.Area(), *shape.Center().toTuple())
        assert product.stated == pytest.approx(measured, rel=1e-8, abs=1e-4), name


def test_the_validation_properties_are_those_worked_out_on_paper(read_back):
    read = read_back(*FEET)
    key = (18 * 11 * 80, 2 * (18 * 11 + 18 * 80 + 11 * 80), 0, 30 - 7 + 11 / 2, 45)
    assert read["key"].stated == pytest.approx(key, abs=1e-4)
    # A half disc on a stand on a plate: each area, and the height of its centroid.
    pieces = ((math.pi * 150**2 / 2, 4 * 150 / (3 * math.pi)), (300 * 135, -135 / 2), (400 * 25, -147.5))
    section, around = sum(area for area, _ in pieces), math.pi * 150 + 2 * 160 + 2 * 50 + 400
    housing = (190 * section, 190 * around + 2 * section, 0, sum(area * y for area, y in pieces) / section, -125)
    assert read["housing"].stated == pytest.approx(housing, abs=1e-4)
