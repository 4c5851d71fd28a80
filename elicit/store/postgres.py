"""Connect to PostgreSQL as it is hosted: by a provider's URL, over TLS, perhaps through PgBouncer.

Behind a pooler, each transaction may run in another server process. So nothing is kept in one:
statements are unnamed, and `Engine.writing` sets its time limits for one transaction at a time.
"""

import os
import ssl
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

import sqlalchemy as sa

from elicit.model.errors import StoreError
from elicit.model.names import suggestion
from elicit.store.faults import fault, why_not_connected
from elicit.store.location import Location

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncEngine

_CONNECTIONS = 10
_RENEWED_AFTER = 240  # seconds: many hosts drop a connection that has been idle for five minutes

# A URL's options, by who reads them.
_SQLALCHEMY = {"host", "port", "user", "password", "database", "prepared_statement_cache_size"}
_DRIVER = {
    *("dbname", "passfile", "service", "target_session_attrs", "krbsrvname", "gsslib"),
    *("sslmode", "sslrootcert", "sslcert", "sslkey", "sslpassword", "sslcrl", "sslnegotiation"),
    *("ssl_min_protocol_version", "ssl_max_protocol_version"),
    *("application_name", "options"),  # which it passes on to the server
}
_OURS = {"connect_timeout", "channel_binding", "ssl"}
_NOBODY = {  # these tune other clients, and bear on neither safety nor where the tables are
    *("keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count"),
    *("tcp_user_timeout", "client_encoding", "fallback_application_name", "sslcompression"),
    *("sslsni", "pgbouncer", "supa", "connection_limit", "pool_timeout", "uselibpqcompat"),
}
_HARMLESS = {("gssencmode", "disable"), ("gssencmode", "prefer"), ("schema", "public")}


def open_engine(location: Location) -> "AsyncEngine":
    # Imported on use: it loads the whole ORM, which would slow every command on SQLite.
    from sqlalchemy.ext.asyncio import create_async_engine

    try:
        import asyncpg  # type: ignore[import-untyped]
    except ModuleNotFoundError:
        raise StoreError(
            'PostgreSQL needs a driver. Install elicit again as ".[postgres]", '
            "or run: pip install asyncpg"
        ) from None
    options = _options(location)

    async def connect(**where: Any) -> Any:
        try:
            return await asyncpg.connect(**where, **_arguments(dict(options)))
        except Exception as error:
            why = why_not_connected(error)
            if options.get("channel_binding") == "require" and "TLS" in why:
                why += ". With channel_binding=require, elicit always checks the certificate"
            raise fault(location, why) from error

    unnamed = {"prepared_statement_name_func": lambda: ""}
    try:
        return create_async_engine(
            location.url.difference_update_query(location.url.query.keys() - _SQLALCHEMY),
            connect_args={"async_creator_fn": connect, **unnamed},
            pool_size=_CONNECTIONS,
            max_overflow=0,
            pool_recycle=_RENEWED_AFTER,
            hide_parameters=True,
        )
    except (sa.exc.ArgumentError, ValueError) as error:
        raise fault(location, f"has a URL that cannot be used ({error})") from None


def _options(location: Location) -> dict[str, str]:
    """The URL's options. An unknown one is refused: it may be a misspelt demand for TLS."""
    options = {name: values[-1] for name, values in location.url.normalized_query.items()}
    known = _SQLALCHEMY | _DRIVER | _OURS | _NOBODY
    for name, value in options.items():
        if name not in known and (name, value) not in _HARMLESS:
            advice = suggestion(name, known) or " Leave it out."
            raise StoreError(f"Cannot use the option {name!r} in the URL of {location}.{advice}")
    return options


def _arguments(options: dict[str, str]) -> dict[str, Any]:
    """The arguments of `asyncpg.connect`, which reads most of libpq's options from a URL."""
    if mode := options.get("ssl"):
        options.setdefault("sslmode", {"true": "require", "false": "disable"}.get(mode, mode))
    binding = options.get("channel_binding", "prefer")
    if binding not in ("disable", "prefer", "require"):
        raise ValueError("channel_binding must be one of: disable, prefer, require")
    # The driver has no channel binding. Checking the certificate shuts out the same impostor.
    if binding == "require" or options.get("sslrootcert") == "system":
        options["sslmode"] = "verify-full"
    seconds = options.get("connect_timeout", "10")
    if not seconds.isdecimal():
        raise ValueError("connect_timeout must be a whole number of seconds")
    for name in options.keys() & {"sslrootcert", "sslcert", "sslkey", "sslcrl"}:
        options[name] = os.path.expanduser(options[name])  # noqa: PTH111
        if options[name] not in ("", "system") and not Path(options[name]).is_file():
            raise ValueError(f"{name} names {options[name]}, and there is no such file")
    options.setdefault("application_name", "elicit")
    return {
        "dsn": "postgresql://?" + urlencode({k: v for k, v in options.items() if k in _DRIVER}),
        "ssl": _trusting_the_system(options),
        "timeout": int(seconds) or None,
        "command_timeout": 120,
        "statement_cache_size": 0,  # with this, an unnamed statement is parsed at each use
    }


def _trusting_the_system(options: dict[str, str]) -> ssl.SSLContext | None:
    """A TLS context for a full check with no authority named, which the driver would refuse."""
    usual = Path(os.path.expanduser("~/.postgresql/root.crt"))  # noqa: PTH111
    authority = options.get("sslrootcert") or os.environ.get("PGSSLROOTCERT") or usual.exists()
    if options.get("sslmode") != "verify-full" or authority not in (False, "system"):
        return None
    context = ssl.create_default_context()
    if own := options.get("sslcert"):
        context.load_cert_chain(own, options.get("sslkey"), options.get("sslpassword", ""))
    return context
