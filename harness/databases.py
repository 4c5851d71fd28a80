"""Scratch databases, for the tests and the benchmarks."""

import asyncio
import atexit
import os
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from tempfile import TemporaryDirectory

import asyncpg
import sqlalchemy as sa

from elicit.store import schema
from elicit.store.engine import Engine
from elicit.store.location import Location
from elicit.store.logs import Logs

SERVER = os.environ.get("ELICIT_TEST_POSTGRES")
NO_SERVER = "no PostgreSQL; to have one, run: .ci/with-postgres make test"

_EMPTYING = """
SET TRANSACTION READ WRITE;
SET LOCAL synchronous_commit = off;
SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend'
    AND pid <> pg_backend_pid();
ALTER DATABASE {} RESET ALL;
DROP SCHEMA public CASCADE;
CREATE SCHEMA public;
"""
_spare = []  # names of databases that have been emptied


def administer(statement, url=SERVER):
    # On a thread of its own, since the caller may be inside an event loop.
    with ThreadPoolExecutor(1) as pool:
        pool.submit(_administer_here, statement, url).result()


def _administer_here(statement, url):
    async def run():
        connection = await asyncpg.connect(url)
        try:
            await connection.execute(statement)
        finally:
            await connection.close()

    asyncio.run(run())


@contextmanager
def scratch_postgres():
    """The URL of an empty database. One is emptied and used again, since a new one costs more."""
    if _spare:
        name = _spare.pop()
    else:
        name = f"elicit_{uuid.uuid4().hex}"
        administer(f"CREATE DATABASE {name}")
        atexit.register(_administer_here, f"DROP DATABASE {name} WITH (FORCE)", SERVER)
    url = sa.make_url(SERVER).set(database=name).render_as_string(hide_password=False)
    try:
        yield url
    finally:
        administer(_EMPTYING.format(name), url)
        _spare.append(name)


@contextmanager
def scratch(kind):
    """The location of an empty "SQLite" or "PostgreSQL" database."""
    if kind == "PostgreSQL":
        with scratch_postgres() as url:
            yield url
    else:
        with TemporaryDirectory() as folder:
            yield f"{folder}/elicit.db"


async def with_first_schema(location, history=None):
    """Give an empty database the oldest schema, and perhaps a session called "s"."""
    engine = Engine(Location.of(location))
    async with engine.writing() as connection:
        await connection.run_sync(schema.migrate, schema.revisions()[0])
    if history is not None:
        await Logs(engine).create("s", history)
    await engine.close()
