"""Draw every frame of the default edition into docs/images/frames.png. Needs a display, or xvfb-run."""

import importlib
import sys
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.formats.mesh import Mesh, meshes

vtk: Any = importlib.import_module("vtk")  # comes with CadQuery
numpy_support: Any = importlib.import_module("vtkmodules.util.numpy_support")

COLUMNS = 8
CELL_PIXELS = (230, 170)


def actors(mesh: Mesh, turn_deg: float, x: float, middle_z: float) -> list[Any]:
    """Return the shaded solid and its edges."""
    surface, points, cells = vtk.vtkPolyData(), vtk.vtkPoints(), vtk.vtkCellArray()
    points.SetData(numpy_support.numpy_to_vtk(mesh.vertices, deep=True))
    cells.SetData(3, numpy_support.numpy_to_vtkIdTypeArray(mesh.triangles.astype(np.int64).ravel(), deep=True))
    surface.SetPoints(points)
    surface.SetPolys(cells)
    surface.GetPointData().SetNormals(numpy_support.numpy_to_vtk(mesh.normals, deep=True))
    mapper, shown, pose = vtk.vtkPolyDataMapper(), vtk.vtkActor(), vtk.vtkTransform()
    mapper.SetInputData(surface)
    shown.SetMapper(mapper)
    shown.GetProperty().SetColor(*mesh.colour)
    shown.GetProperty().SetAmbient(0.4)
    pose.Translate(x, 0, 0)
    pose.RotateX(20)
    pose.RotateY(turn_deg)
    pose.Translate(0, 0, -middle_z)
    shown.SetUserTransform(pose)
    finder, line_mapper, edges = vtk.vtkFeatureEdges(), vtk.vtkPolyDataMapper(), vtk.vtkActor()
    finder.SetInputData(surface)
    line_mapper.SetInputConnection(finder.GetOutputPort())
    line_mapper.ScalarVisibilityOff()
    edges.SetMapper(line_mapper)
    edges.GetProperty().SetColor(0.1, 0.1, 0.1)
    edges.SetUserTransform(pose)
    return [shown, edges]


def cell(envelope: Envelope) -> Any:
    """Return a view of the model from the front and from behind, with its name."""
    view, caption = vtk.vtkRenderer(), vtk.vtkTextActor()
    view.SetBackground(1, 1, 1)
    reach = 0.85 * envelope.max_radius + 0.3 * (envelope.front - envelope.back)
    for turn_deg, x in ((-38, -reach), (218, reach)):
        for mesh in meshes(envelope):
            for actor in actors(mesh, turn_deg, x, (envelope.front + envelope.back) / 2):
                view.AddActor(actor)
    caption.SetInput(f"{envelope.frame} {envelope.adapter or ''}")
    caption.GetTextProperty().SetColor(0, 0, 0)
    caption.GetTextProperty().SetFontSize(14)
    caption.SetPosition(12, 4)
    view.AddViewProp(caption)
    view.GetActiveCamera().ParallelProjectionOn()
    view.ResetCamera()
    view.GetActiveCamera().SetParallelScale(1.55 * reach)
    return view


def main(target: Path) -> None:
    gearboxes = [frame.gearboxes[0] for frame in frames()]
    rows = -(-len(gearboxes) // COLUMNS)
    window, blank = vtk.vtkRenderWindow(), vtk.vtkRenderer()
    window.SetOffScreenRendering(True)
    window.SetSize(COLUMNS * CELL_PIXELS[0], rows * CELL_PIXELS[1])
    blank.SetBackground(1, 1, 1)
    window.AddRenderer(blank)
    for at, gearbox in enumerate(gearboxes):
        adapters = adapters_of(gearbox)
        view = cell(describe(gearbox, adapters[len(adapters) // 2] if adapters else None))
        row, column = divmod(at, COLUMNS)
        view.SetViewport(column / COLUMNS, 1 - (row + 1) / rows, (column + 1) / COLUMNS, 1 - row / rows)
        window.AddRenderer(view)
    window.Render()
    picture, writer = vtk.vtkWindowToImageFilter(), vtk.vtkPNGWriter()
    picture.SetInput(window)
    writer.SetInputConnection(picture.GetOutputPort())
    writer.SetFileName(str(target))
    writer.Write()
    Image.open(target).quantize(96, dither=Image.Dither.NONE).save(target, optimize=True)  # a third of the size


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent / "docs/images/frames.png")
