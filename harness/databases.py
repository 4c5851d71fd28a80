"""Scratch databases, for the tests and the benchmarks."""

import asyncio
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


def administer(statement, url=SERVER):
    async def run():
        connection = await asyncpg.connect(url)
        try:
            await connection.execute(statement)
        finally:
            await connection.close()

    # On a thread of its own, since the caller may be inside an event loop.
    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, run()).result()


@contextmanager
def scratch_postgres():
    name = f"elicit_{uuid.uuid4().hex}"
    administer(f"CREATE DATABASE {name}")
    try:
        yield sa.make_url(SERVER).set(database=name).render_as_string(hide_password=False)
    finally:
        administer(f"DROP DATABASE {name} WITH (FORCE)")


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
