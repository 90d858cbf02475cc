import argparse
from pathlib import Path

from cyclo_cad.host.install import install_addon
from cyclo_cad.host.job import run_job

EXAMPLE = "cyclo-cad install-addon"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--mod-dir", metavar="DIR", type=Path, help="FreeCAD's Mod folder; by default FreeCAD is asked")


def run(args: argparse.Namespace) -> int:
    target = install_addon(args.mod_dir or Path(run_job("mod_folder", {})["folder"]))
    print(f"Installed the add-on in {target}. Restart FreeCAD and choose the Cyclo workbench.")
    return 0
