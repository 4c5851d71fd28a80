"""PostgreSQL as providers hand it out. Every server here is a throwaway on loopback."""

import asyncio
import socket
import traceback

import pytest
import sqlalchemy as sa

import elicit
from elicit.model.errors import StoreError
from elicit.store import engine
from harness.groups import plane, play
from harness.pgbouncer import PASSWORD, PGBOUNCER, pgbouncer
from tests.needs import missing


@pytest.fixture(autouse=True)
def no_certificates_at_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("PGSSLROOTCERT", raising=False)


@pytest.fixture
def behind(postgres):
    if not PGBOUNCER:
        missing("these tests need pgbouncer")
    return postgres


async def shown(url, setting):
    async with elicit.connect(url) as database, database.engine.reading() as connection:
        return await connection.scalar(sa.text(f"SHOW {setting}"))


async def refusal(url):
    with pytest.raises(StoreError) as raised:
        await shown(url, "port")
    assert PASSWORD not in "".join(traceback.format_exception(raised.value))
    return str(raised.value)


@pytest.mark.parametrize(
    ("options", "setting", "value"),
    [
        ("connect_timeout=5&channel_binding=prefer&sslmode=prefer", "application_name", "elicit"),
        ("application_name=ward%207&keepalives=1&pgbouncer=true", "application_name", "ward 7"),
        ("options=-c%20work_mem%3D7MB&gssencmode=disable&ssl=disable", "work_mem", "7MB"),
    ],
)
async def test_the_usual_options_are_taken(postgres, options, setting, value):
    assert await shown(f"{postgres}?{options}", setting) == value


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("sslmod=require", "Did you mean 'sslmode'"),
        ("gssencmode=require", "Cannot use the option 'gssencmode'"),
        ("sslmode=sometimes", "must be one of"),
        ("connect_timeout=soon", "whole number of seconds"),
        ("channel_binding=yes", "must be one of"),
        ("port=x", "URL"),
        ("sslmode=verify-ca&sslrootcert=nowhere.pem", "nowhere.pem, and there is no such file"),
        ("sslmode=require", "does not offer TLS"),
        ("channel_binding=require", "does not offer TLS"),
        ("options=-c%20nonsense%3D1", 'unrecognized configuration parameter "nonsense"'),
    ],
)
async def test_an_option_that_cannot_be_honoured_is_named(postgres, options, cause):
    assert cause in await refusal(f"{postgres.replace('@', f':{PASSWORD}@')}?{options}")


async def test_a_server_that_never_replies_is_given_up_on():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"postgresql://me:{PASSWORD}@127.0.0.1:{silent.getsockname()[1]}/x?connect_timeout=1"
        assert "did not reply in time" in await refusal(url)


def test_half_of_a_password_is_not_taken_for_a_host():
    with pytest.raises(StoreError, match="write @ as %40"):
        engine.Location.of(f"postgresql://me:a@{PASSWORD}@127.0.0.1/x")


@pytest.mark.parametrize("mode", ["session", "transaction"])
async def test_sessions_run_side_by_side_through_pgbouncer(behind, mode, tmp_path):
    problem, distances = plane(12, size=3)

    async def run(name):
        async with elicit.connect(url) as database:
            session = await database.create(name, problem)
            questions = await session.questions()
            await asyncio.gather(*(session.answer(*q, distances[q]) for q in questions))
            _, result = await play(session, distances)
            for copy in "12":  # twice, so that each statement is used again
                await database.back_up(tmp_path / f"{name}{copy}.db")
            return result

    with pgbouncer(behind, mode) as (url, _):
        results = await asyncio.gather(*map(run, "abc"))
    async with elicit.connect(tmp_path / "c2.db") as copy:
        assert results == [await (await copy.open("c")).result()] * 3


async def test_time_limits_hold_through_pgbouncer_and_reach_no_other_client(behind, monkeypatch):
    monkeypatch.setattr(engine, "PATIENCE", 0.05)
    with pgbouncer(behind, "transaction") as (url, _):
        async with elicit.connect(url) as database:
            session = await database.create("s", plane(6, size=2)[0])
            async with database._logs.writer(session.id, 0):
                with pytest.raises(StoreError, match="held by another program"):
                    await session.finish()
        assert [await shown(url, "lock_timeout") for _ in range(2)] == ["0", "0"]


async def test_pgbouncers_own_reasons_are_passed_on(behind):
    with pgbouncer(behind, "session") as (url, _):
        assert "no such database" in await refusal(url + "_not")
        assert "authentication failed" in await refusal(url.replace(PASSWORD, PASSWORD + "x"))
        assert "unsupported startup parameter" in await refusal(url + "?options=-c%20work_mem=7MB")


async def test_tls_is_checked_as_far_as_the_url_asks(behind, monkeypatch, tmp_path):
    with pgbouncer(behind, "transaction", tls=True) as (url, certificate):
        named = f"sslrootcert={certificate}"
        for options in ("ssl=true", "sslmode=require", f"sslmode=verify-full&{named}"):
            assert await shown(f"{url}?{options}", "port")
        assert await shown(f"{url}?sslmode=require&channel_binding=require&{named}", "port")
        strict = ("sslmode=verify-full", "sslrootcert=system", "channel_binding=require")
        for options in strict:
            assert "cannot be trusted (self" in await refusal(f"{url}?{options}")
        misnamed = url.replace("127.0.0.1", "localhost")
        assert "mismatch" in await refusal(f"{misnamed}?sslmode=verify-full&{named}")
        assert "SSL required" in await refusal(f"{url}?sslmode=disable")
        (junk := tmp_path / "junk.pem").write_text("no certificate")
        assert "over TLS" in await refusal(f"{url}?sslmode=verify-full&sslrootcert={junk}")
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))  # now the system trusts it
        for options in strict:
            assert await shown(f"{url}?{options}", "port")
