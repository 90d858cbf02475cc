"""Sets up a clone and runs it. Needs only Python; everything else lands in .venv and .freecad.

python scripts/run.py demo           the main job, with its files in demo/
python scripts/run.py test [ARGS]    every test; ARGS go to pytest
python scripts/run.py lint           ruff, mypy and the direction of imports
"""

import ctypes.util
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

DEMO = (
    "check F4C-C25-119 ../examples/catalogue-example.yaml --report check.html",
    "step F4CF-DA25-119 --adapter H50G -o F4CF-DA25-119.step",
    "example arm -o arm.FCStd",
    "verify arm.FCStd --report arm.html",
)

# Debian's package for each thing that may be missing on Linux.
LIBRARIES = {"GL": "libgl1", "EGL": "libegl1", "Xrender": "libxrender1"}
TEST_PROGRAMS = {
    ("xvfb-run",): "xvfb libgl1-mesa-dri fonts-dejavu-core",
    ("xauth",): "xauth",
    ("git",): "git",
    ("chromium", "chromium-browser", "google-chrome"): "chromium",
    ("firefox-esr", "firefox"): "firefox-esr",
}


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    if status := subprocess.call(command, cwd=cwd):
        sys.exit(status)


def install_python_packages(extra: str) -> None:
    stamp, wanted = VENV / f"installed-{extra}", hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.is_file() and stamp.read_text() == wanted:
        return
    print("Installing the Python packages into .venv (about 2 GB) ...", flush=True)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".[{extra}]")
    stamp.write_text(wanted)


def missing_test_packages() -> list[str]:
    missing = [packages for names, packages in TEST_PROGRAMS.items() if not any(map(shutil.which, names))]
    if not any(Path("/usr/share/fonts").rglob("LiberationSans-Regular.*")):
        missing.append("fonts-liberation")  # the drawings are laid out for Arial, whose widths it shares
    return " ".join(missing).split()


def install_system_packages(for_tests: bool) -> None:
    if sys.platform != "linux":
        return
    missing = [package for name, package in LIBRARIES.items() if not ctypes.util.find_library(name)]
    if for_tests:
        missing += missing_test_packages()
    if not missing:
        return
    if not shutil.which("apt-get"):
        sys.exit(f"Install your system's equivalent of these Debian packages, then run this again: {' '.join(missing)}")
    print(f"Installing system packages: {' '.join(missing)}", flush=True)
    apt = [*([] if os.geteuid() == 0 else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    run(*apt, "update")
    run(*apt, "install", "--yes", "--no-install-recommends", *missing)


def set_up(for_tests: bool) -> None:
    install_system_packages(for_tests)
    install_python_packages("dev" if for_tests else "freecad")
    run(PYTHON, ROOT / "scripts/fetch_freecad.py")


def demo() -> None:
    set_up(for_tests=False)
    folder = ROOT / "demo"
    folder.mkdir(exist_ok=True)
    for command in DEMO:
        print(f"\n$ cyclo-cad {command}", flush=True)
        run(PYTHON, "-m", "cyclo_cad", *command.split(), cwd=folder)
    print(f"\nThe files are in {folder}. The command is {PYTHON.with_name('cyclo-cad')}.")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script starts on whatever Python there is
        sys.exit("cyclo-cad needs Python 3.11 or later.")
    if arguments == ["demo"]:
        demo()
    elif arguments[:1] == ["test"]:
        set_up(for_tests=True)
        run(PYTHON, "-m", "pytest", *arguments[1:])
    elif arguments == ["lint"]:
        install_python_packages("dev")
        run(PYTHON, "-m", "ruff", "check", ".")
        run(PYTHON, "-m", "ruff", "format", "--check", ".")
        run(PYTHON, ROOT / "scripts/typecheck.py")
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
