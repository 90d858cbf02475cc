"""Where the icons are."""

from pathlib import Path


def icon_path(name: str) -> str:
    return str(Path(__file__).parents[1] / "icons" / f"{name}.svg")
