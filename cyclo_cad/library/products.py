"""The slow work, which runs in the worker processes. Each function returns files' contents by path."""

import base64
import io
import json
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from cyclo_cad.drawing.sheet import draw_sheet
from cyclo_cad.drawing.svg import svg_bytes
from cyclo_cad.library.manifest import NOTICE
from cyclo_cad.library.models import Model
from cyclo_cad.library.preview import preview_script

_RATIOS_IN_A_TITLE = 8
_COMPRESSION = 4  # higher levels take much longer and save little


def model_files(model: Model) -> dict[str, bytes]:
    # The parent process, and a worker that only packs archives, need neither the kernel nor ezdxf.
    from cyclo_cad.drawing.dxf import dxf_bytes
    from cyclo_cad.models.formats.step import step_bytes

    frame, paths = model.mounting.frame, model.downloads
    ratios = " / ".join(f"{ratio:g}" for ratio in model.ratios)
    title = f"{frame}, ratio {ratios}" if len(model.ratios) <= _RATIOS_IN_A_TITLE else f"{frame}, all ratios"
    sheet = draw_sheet(model.mounting, title, model.edition)
    downloads = {
        paths["step"]: step_bytes(model.mounting, frame),
        paths["dxf"]: dxf_bytes(sheet),
        paths["svg"]: svg_bytes(sheet),
    }
    if model.keep_out:
        downloads[paths["keep_out"]] = step_bytes(model.keep_out, frame)
    return downloads | {model.preview_path: preview_script(model), model.packed_path: packed_script(downloads)}


def packed_script(downloads: Mapping[str, bytes]) -> bytes:
    """From a folder, a browser shows a linked STEP file instead of saving it. It does save what a script hands it."""
    packed = {
        path: base64.b64encode(zlib.compress(content, _COMPRESSION)).decode() for path, content in downloads.items()
    }
    return f"receiveFiles({json.dumps(packed)});\n".encode()


def archive_file(path: str, root: Path, members: Sequence[str], manifests: Mapping[str, bytes]) -> dict[str, bytes]:
    """Pack the members under their paths in the site, so that the manifests hold inside the archive too."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:

        def add(name: str, content: bytes) -> None:
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # the same on every platform
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION)

        for name, content in {"README.txt": f"{NOTICE}\r\n".encode(), **manifests}.items():
            add(name, content)
        for name in members:
            add(name, (root / name).read_bytes())
    return {path: packed.getvalue()}
