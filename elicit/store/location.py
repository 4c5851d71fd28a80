"""Where the database is: a path or a URL, given, in the environment, or the default."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import sqlalchemy as sa

from elicit.model.errors import StoreError


@dataclass(frozen=True)
class Location:
    url: sa.URL

    @classmethod
    def of(cls, given: str | os.PathLike[str] | None = None) -> "Location":
        text = os.fspath(given or os.environ.get("ELICIT_DB") or _default())
        if "://" not in text:
            return cls._file(text)
        try:
            url = sa.make_url(text)
        except (sa.exc.ArgumentError, ValueError):
            url = sa.URL.create("unreadable")
        match url.get_backend_name():
            case "sqlite":
                return cls._file(url.database or "")
            case "postgres" | "postgresql" if "@" in f"{url.host}{url.database}":
                # What follows the first @ is taken for the host, and would be shown.
                raise StoreError("Cannot read the database's URL. In a password, write @ as %40.")
            case "postgres" | "postgresql":
                return cls(url.set(drivername="postgresql+asyncpg"))
        raise StoreError(
            "Cannot read the database's URL. Give a file's path, sqlite:///FILE "
            "or postgresql://USER@HOST/NAME."
        )

    @classmethod
    def _file(cls, path: str) -> "Location":
        if path in ("", ":memory:"):
            raise StoreError("A database in memory would lose its answers. Name a file.")
        return cls(sa.URL.create("sqlite", database=str(Path(path).expanduser().absolute())))

    @cached_property
    def path(self) -> Path | None:
        """The SQLite file, or None for a database server."""
        return Path(self.url.database or "") if self.url.get_backend_name() == "sqlite" else None

    def __str__(self) -> str:
        """The path, or the URL without its password and options."""
        return str(self.path or self.url.set(drivername="postgresql", query={}))


def _default() -> Path:
    import platformdirs

    try:
        return platformdirs.user_data_path("elicit", False, ensure_exists=True) / "elicit.db"
    except OSError as error:
        raise StoreError(f"Cannot make {error.filename}. Name a database with --db.") from error
