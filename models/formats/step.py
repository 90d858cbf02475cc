"""STEP (AP214, millimetres) whose bytes depend on nothing but the model.

The kernel writes the geometry and the assembly structure. Names, colours and properties are added as text, since the
kernel's own come with a clock time, process-wide counters and an order that changes from run to run.
"""

import io
import itertools
import re
from collections.abc import Sequence

from OCP.BRep import BRep_Builder
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
from OCP.TopoDS import TopoDS_Compound

from cyclo_cad.models.envelope import Envelope, Solid
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.formats.settings import own_settings
from cyclo_cad.models.solid_properties import combined, properties_of
from cyclo_cad.models.summary import properties, title

_MAX_STRING = 250  # the standard's limit for a string in the header is 256


def step_bytes(envelope: Envelope, designation: str) -> bytes:
    return step_of_solids(envelope.solids, title(envelope, designation), properties(envelope, designation))


def step_of_solids(solids: Sequence[Solid], name: str, about: dict[str, str]) -> bytes:
    data = _named(_kernel_data(solids, name), name, solids)
    added = _Entities(data)
    _add_colours(added, data, solids)
    _add_properties(added, data, about)
    _add_validation_properties(added, data, solids)
    description = ",\n  ".join(_string(f"{key}: {text}"[:_MAX_STRING]) for key, text in about.items())
    return (
        "ISO-10303-21;\nHEADER;\n"
        f"FILE_DESCRIPTION(({description}),'2;1');\n"
        f"FILE_NAME({_string(name)},'1970-01-01T00:00:00',(''),(''),'Open CASCADE','cyclo-cad','');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\n"
        f"ENDSEC;\nDATA;\n{data}{''.join(added.lines)}ENDSEC;\nEND-ISO-10303-21;\n"
    ).encode("ascii")


def _kernel_data(solids: Sequence[Solid], name: str) -> str:
    """Return the DATA section's entities, one on each line."""
    builder, parts, stream = BRep_Builder(), TopoDS_Compound(), io.BytesIO()
    builder.MakeCompound(parts)
    for solid in solids:
        builder.Add(parts, build_solid(solid))
    with own_settings():
        writer = STEPControl_Writer()
        transferred = writer.Transfer(parts, STEPControl_AsIs, False)
        if transferred != IFSelect_RetDone or writer.WriteStream(stream) != IFSelect_RetDone:
            raise RuntimeError(f"the kernel could not write {name} as STEP")
    text = stream.getvalue().decode("ascii")
    return re.sub(r"\n +", "", text[text.index("DATA;\n") + len("DATA;\n") : text.rindex("ENDSEC;")])


def _named(data: str, name: str, solids: Sequence[Solid]) -> str:
    parts = [_string(solid.name) for solid in solids]
    products = [_string(name), *parts]
    for pattern, fields in (
        (r"= PRODUCT\('[^']*',\s*'[^']*'", [f"= PRODUCT({product},{product}" for product in products]),
        (r"= MANIFOLD_SOLID_BREP\(''", [f"= MANIFOLD_SOLID_BREP({part}" for part in parts]),
        (
            r"= NEXT_ASSEMBLY_USAGE_OCCURRENCE\('[^']*',\s*'[^']*'",
            [f"= NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{part}" for number, part in enumerate(parts, 1)],
        ),
    ):
        pieces = re.split(pattern, data)
        data = "".join(piece + field for piece, field in zip(pieces, [*fields, ""], strict=True))
    return data


class _Entities:
    """Lines to append to a DATA section."""

    def __init__(self, data: str) -> None:
        last = data[data.rindex("\n#") + 2 :].partition(" ")[0]
        self._numbers = itertools.count(int(last) + 1)
        self.lines: list[str] = []

    def add(self, entity: str) -> str:
        """Append an entity and return the reference to it."""
        reference = f"#{next(self._numbers)}"
        self.lines.append(f"{reference} = {entity};\n")
        return reference


def _add_colours(entities: _Entities, data: str, solids: Sequence[Solid]) -> None:
    bodies = re.findall(r"= ADVANCED_BREP_SHAPE_REPRESENTATION\('',\(#\d+,(#\d+)\),(#\d+)\)", data)
    for solid, (body, context) in zip(solids, bodies, strict=True):
        style = entities.add("COLOUR_RGB('',{:.3f},{:.3f},{:.3f})".format(*solid.colour))
        for wrapper in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
        ):
            style = entities.add(wrapper.format(style))
        item = entities.add(f"STYLED_ITEM('color',({style}),{body})")
        entities.add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({item}),{context})")


def _add_properties(entities: _Entities, data: str, about: dict[str, str]) -> None:
    """Attach text attributes to the assembly, for the CAD systems that drop the header."""
    assembly = re.findall(r"= PRODUCT_DEFINITION_SHAPE\('','',(#\d+)\)", data)[0]
    context = re.findall(r"= SHAPE_REPRESENTATION\('',\([^)]*\),(#\d+)\)", data)[0]
    for key, text in about.items():
        definition = entities.add(f"PROPERTY_DEFINITION({_string(key)},'user defined attribute',{assembly})")
        # Readers find an attribute by this association, and pass over a bare definition.
        general = entities.add(f"GENERAL_PROPERTY('',{_string(key)},'')")
        entities.add(f"GENERAL_PROPERTY_ASSOCIATION('','',{general},{definition})")
        item = entities.add(f"DESCRIPTIVE_REPRESENTATION_ITEM({_string(key)},{_string(text)})")
        representation = entities.add(f"REPRESENTATION('',({item}),{context})")
        entities.add(f"PROPERTY_DEFINITION_REPRESENTATION({definition},{representation})")


def _add_validation_properties(entities: _Entities, data: str, solids: Sequence[Solid]) -> None:
    """State the volume, area and centroid of the assembly and each part, by which a reader can check its import."""
    parts = [properties_of(solid) for solid in solids]
    shapes = re.findall(r"= SHAPE_DEFINITION_REPRESENTATION\((#\d+),", data)
    contexts = re.findall(r"= (?:ADVANCED_BREP_)?SHAPE_REPRESENTATION\('',\([^)]*\),(#\d+)\)", data)
    millimetre = entities.add("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) )")
    powers = [entities.add(f"DERIVED_UNIT_ELEMENT({millimetre},{power}.)") for power in (2, 3)]
    mm2, mm3 = (entities.add(f"DERIVED_UNIT(({power}))") for power in powers)
    for (volume, area, centroid), shape, context in zip([combined(parts), *parts], shapes, contexts, strict=True):
        items = {
            "volume": f"MEASURE_REPRESENTATION_ITEM('volume measure',VOLUME_MEASURE({_real(volume)}),{mm3})",
            "surface area": f"MEASURE_REPRESENTATION_ITEM('surface area measure',AREA_MEASURE({_real(area)}),{mm2})",
            "centroid": f"CARTESIAN_POINT('centre point',({','.join(map(_real, centroid))}))",
        }
        for name, item in items.items():
            definition = entities.add(f"PROPERTY_DEFINITION('geometric validation property','{name}',{shape})")
            representation = entities.add(f"REPRESENTATION('{name}',({entities.add(item)}),{context})")
            entities.add(f"PROPERTY_DEFINITION_REPRESENTATION({definition},{representation})")


def _real(number: float) -> str:
    """Rounded, so that the last bit of a platform's arithmetic does not reach the file."""
    return f"{round(number, 4) + 0.0:.4f}"


def _string(text: str) -> str:
    """Return text as a STEP string, which holds only printable ASCII."""
    plain = text.replace("\\", "\\\\").replace("'", "''")
    return "'" + re.sub("[^ -~]+", _encoded, plain) + "'"


def _encoded(run: re.Match[str]) -> str:
    width, encoding = (4, "utf-32-be") if max(run[0]) > "\uffff" else (2, "utf-16-be")
    return f"\\X{width}\\{run[0].encode(encoding, 'replace').hex().upper()}\\X0\\"
