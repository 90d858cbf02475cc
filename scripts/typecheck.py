"""Runs mypy and the import contracts on the source, laid out as it is installed.

Neither tool can follow the mapping of `models` into the package.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYOUT = {
    "cyclo_cad": "cyclo_cad",
    "models": "cyclo_cad/models",
    "freecad_addon/cyclo_cad_freecad": "cyclo_cad_freecad",
    "scripts": "scripts",
    "benchmarks": "benchmarks",
}


def main() -> int:
    with tempfile.TemporaryDirectory() as stage:
        for source, target in LAYOUT.items():
            shutil.copytree(ROOT / source, Path(stage, target), ignore=shutil.ignore_patterns("__pycache__"))
        Path(stage, "cyclo_cad/models/__init__.py").touch()
        shutil.copy(ROOT / "pyproject.toml", stage)
        tops = sorted({target.split("/")[0] for target in LAYOUT.values()})
        mypy = ["-m", "mypy", f"--cache-dir={ROOT / '.mypy_cache'}", "--explicit-package-bases", *tops]
        imports = ["-c", "from importlinter.cli import lint_imports_command as run; run()", "--no-cache", "--no-logo"]
        return max(subprocess.call([sys.executable, *arguments], cwd=stage) for arguments in (mypy, imports))


if __name__ == "__main__":
    sys.exit(main())
