"""Find the folders that ship beside the code."""

from pathlib import Path
from typing import Literal


def folder(name: Literal["migrations", "templates"]) -> Path:
    """A wheel holds these inside the package; a checkout holds them at its top."""
    package = Path(__file__).parent
    packaged = package / "_shipped" / name
    return packaged if packaged.is_dir() else package.parent / name
