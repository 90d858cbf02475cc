import numpy as np
import pytest

from cyclo_cad import yamlio
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.trace.read import read_trace


@pytest.fixture(scope="session")
def trace(tmp_path_factory):
    """Reads text, bytes, or columns of numbers under `heading`, with more keys of the case's `cycle` as YAML."""
    folder = tmp_path_factory.mktemp("traces")

    def read(content, keys="", heading="time [s],input_speed [rpm],torque [Nm]"):
        if isinstance(content, tuple):
            rows = np.column_stack(np.broadcast_arrays(*content)).tolist()
            content = "\n".join([heading, *(",".join(f"{number:.12g}" for number in row) for row in rows)])
        (folder / "log.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_trace(yamlio.parse(f"trace: log.csv\n{keys}", "case.yaml"), folder)

    return read


@pytest.fixture
def case(tmp_path):
    """Reads a whole case around a trace: `keys` go under `cycle`, and `more` beside it."""

    def read(content, keys="", more="ratio: 119"):
        (tmp_path / "log.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        cycle = "".join(f"  {line}\n" for line in ["trace: log.csv", *keys.splitlines()])
        return parse_case(f"{more}\ncycle:\n{cycle}", "case.yaml", tmp_path)

    return read
