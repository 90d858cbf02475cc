import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The whole library, built as a user would, in a folder whose name needs escaping in an address."""
    root = tmp_path_factory.mktemp("library") / "Getriebe #1 ä"
    run = subprocess.run([sys.executable, "-m", "cyclo_cad", "library", "-o", root], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return root
