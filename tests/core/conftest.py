import pytest

import cyclo_cad


def segments(*rows, side="input"):
    return [{"time": f"{t} s", f"{side}_speed": f"{n} rpm", "torque": f"{torque} Nm"} for t, n, torque in rows]


@pytest.fixture(scope="session")
def cycle():
    """Builds a cycle from (seconds, rpm, Nm) rows."""
    return segments


@pytest.fixture(scope="session")
def check():
    """Checks a gearbox against a light cycle, with the given keys added, replaced or (None) left out."""

    def run(designation, edition=None, strict=False, **keys):
        case = {"cycle": segments((1, 600, 10), (1, 0, 0))} | keys
        case = {key: value for key, value in case.items() if value is not None}
        return cyclo_cad.check(designation, case, edition=edition, strict=strict)

    return run


@pytest.fixture
def case_file(tmp_path):
    def write(content, name="case.yaml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
