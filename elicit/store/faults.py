"""Turn what a database driver raises into a sentence for the organiser."""

import socket
import sqlite3
import ssl
from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from elicit.model.errors import Message, StoreError
from elicit.store.location import Location

_UNSAVED = Message(StoreError.NOTHING_SAVED)  # a part of its own, which a caller may replace
_FULL = "has no room left on its disk. " + _UNSAVED + ": free some space and try again"
_READ_ONLY = "is read-only. " + _UNSAVED + ": make it and its folder writable, or use a copy"
_LOCKED = "is held by another program. " + _UNSAVED + ": close that program and try again"
_UNREACHABLE = (
    "cannot be reached ({reason}). Check that its server runs, then repeat the last step, "
    "which may not have been saved"
)

_BY_SQLITE_CODE = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: (
        "could not be read or written: its disk may be full or failing. Check the disk, "
        "then repeat the last step, which may not have been saved"
    ),
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_BUSY: _LOCKED,
    sqlite3.SQLITE_LOCKED: _LOCKED,
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that its folder exists and is writable",
}
_BY_SQLSTATE_PREFIX = {
    "53100": _FULL,
    "25006": _READ_ONLY,
    "42501": "may not be changed by this user. " + _UNSAVED + ": grant them the right",
    "55P03": _LOCKED,
    "08": _UNREACHABLE,
    "57P": _UNREACHABLE,
}
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_DAMAGE_STATES = ("XX00", "42P01")  # the second: a table is missing
# Damage for which SQLite has no code. The last of these would quote somebody's ballot.
_UNCODED = ("no such table", "no such column", "Could not decode to UTF-8")


class Damaged(StoreError):
    """Something in the database cannot be read, and trying again will not help."""


def fault(location: Location, what: str) -> StoreError:
    """The error that says `what` of this database."""
    return StoreError(f"The database {location} " + what + ".")


def damaged(location: Location) -> Damaged:
    advice = "Check its name, or go back to a backup"
    return Damaged(f"The database {location} is damaged, or is not elicit's. {advice}.")


def why_not_connected(error: Exception) -> str:
    """Why PostgreSQL could not be connected to. No reason that it quotes holds the password."""
    state, reason = getattr(error, "sqlstate", None) or "", _reason(error)
    if isinstance(error, ssl.SSLCertVerificationError):
        return (
            f"has a TLS certificate that cannot be trusted ({error.verify_message.rstrip('.')}). "
            "Check the host, and name your provider's certificate in the URL: sslrootcert=FILE"
        )
    if isinstance(error, ssl.SSLError):
        return f"could not be connected to over TLS ({reason}). Check the URL's ssl options"
    if "rejected SSL upgrade" in reason:
        return "does not offer TLS, which its URL demands. Check the host and the port"
    if state == "3D000":
        return "does not exist. Create it first, with createdb"
    if state == "28P01":
        return "refused the user or the password. Check the URL"
    if state:
        return f"refused the connection ({reason}). Check the URL, and the server's settings"
    if isinstance(error, ValueError | OverflowError):
        return f"has a URL that cannot be used ({reason})"
    if isinstance(error, socket.gaierror):
        return f"cannot be reached ({reason}). Check the host's name, and your network"
    return f"cannot be reached ({reason}). Check that its server runs, and the host and the port"


def _reason(error: BaseException) -> str:
    if isinstance(error, TimeoutError):
        return "it did not reply in time"
    if isinstance(error, ConnectionRefusedError):
        return "connection refused"
    return str(error).partition("\n")[0].rstrip(".") or type(error).__name__


@contextmanager
def explained(location: Location) -> Iterator[None]:
    """A block in which a driver's errors become `StoreError`s."""
    try:
        yield
    except sa.exc.IntegrityError:
        raise  # the caller knows which constraint it may meet
    except Exception as error:
        ours = isinstance(error, sa.exc.DBAPIError | sa.exc.TimeoutError | sqlite3.Error | OSError)
        # While connecting, asyncpg's errors come unwrapped.
        if not (ours or type(error).__module__.startswith("asyncpg")):
            raise
        raise _translated(location, error) from error


def _translated(location: Location, error: Exception) -> StoreError:
    cause = getattr(error, "orig", None) or error
    code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
    state, reason = getattr(cause, "sqlstate", None) or "", _reason(cause)
    if code in _DAMAGE_CODES or state.startswith(_DAMAGE_STATES) or reason.startswith(_UNCODED):
        return damaged(location)
    return fault(location, _BY_SQLITE_CODE.get(code) or _describe(location, error, state, reason))


def _describe(location: Location, error: Exception, state: str, reason: str) -> str:
    for prefix, what in _BY_SQLSTATE_PREFIX.items():
        if state.startswith(prefix):
            return what.format(reason=reason) if what is _UNREACHABLE else what
    if isinstance(error, sa.exc.TimeoutError):
        return "is too busy. " + _UNSAVED + ": try again"
    if location.path and isinstance(error, OSError):
        return f"cannot be opened ({error.strerror}). Check its path and its folder"
    if not location.path and not state:
        return _UNREACHABLE.format(reason=reason)
    return f"failed ({reason}). Repeat the last step, which may not have been saved"
