"""A file's bytes, wherever they came from: a path, an upload or pasted text."""

import sys
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from elicit.model import capacity
from elicit.model.errors import ElicitError


@dataclass(frozen=True)
class Source:
    """`name` is what messages call the file."""

    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if len(self.data) > capacity.FILE_BYTES:
            raise _too_large(self.name)

    @classmethod
    def from_path(cls, path: str | PathLike[str]) -> "Source":
        """Read a file, or standard input for "-"."""
        # A pipe has no size to ask for, so read one byte more than is allowed.
        enough = capacity.FILE_BYTES + 1
        if path == "-":
            return cls("standard input", sys.stdin.buffer.read(enough))
        file = Path(path)
        try:
            if file.is_dir():
                raise ElicitError(f"{file} is a folder. Name a file in it.")
            if file.stat().st_size >= enough:
                raise _too_large(file.name)
            with file.open("rb") as stream:
                return cls(file.name, stream.read(enough))
        except FileNotFoundError:
            raise ElicitError(f"There is no file {file}. Check its name and folder.") from None
        except OSError as error:
            raise ElicitError(
                f"Cannot read {file}: {error.strerror}. "
                "Check its name, that you may read it, and that no other program has locked it."
            ) from None


def _too_large(name: str) -> ElicitError:
    return ElicitError(
        f"{name} is too large: the limit is {capacity.FILE_BYTES // 2**20} MB. "
        "Save a copy with only the rows and columns that the session needs."
    )
