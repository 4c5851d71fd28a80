"""The manual's nginx snippet, in a real nginx on loopback."""

import asyncio
import os
import re
import shutil
import ssl
from contextlib import aclosing, asynccontextmanager, suppress
from pathlib import Path

import aiohttp
import pytest
import trustme

from elicit.rooms.room import LinkRole
from elicit.web.organiser.context import path_to
from harness.client import Organiser, Phone
from harness.pgbouncer import free_port
from tests.needs import missing
from tests.web.hall import opened

NGINX = shutil.which("nginx", path=f"{os.environ.get('PATH')}{os.pathsep}/usr/sbin")
MANUAL = Path(__file__).parents[3] / "docs"
# Logs are on, as in a distribution's own nginx.conf, so that the snippet must turn them off.
FRAME = """
daemon off; master_process off; pid nginx.pid; error_log error.log info;
events {}
http {
    access_log access.log;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; uwsgi_temp_path unused; scgi_temp_path unused;
    server {
        listen 127.0.0.1:%d ssl;
        ssl_certificate site.pem; ssl_certificate_key site.pem;
        %s
    }
}
"""


@asynccontextmanager
async def nginx(folder, port, behind):
    """Yields a client that trusts its certificate."""
    pages = "".join(page.read_text("utf-8") for page in MANUAL.rglob("*.md"))
    [snippet] = re.findall(r"```nginx\n(.*?)```", pages, re.DOTALL)
    assert "http://127.0.0.1:8000" in snippet
    snippet = snippet.replace("http://127.0.0.1:8000", behind)
    (folder / "nginx.conf").write_text(FRAME % (port, snippet))
    authority, trust = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(trust)
    certificate = authority.issue_cert("127.0.0.1")
    certificate.private_key_and_cert_chain_pem.write_to_path(folder / "site.pem")
    words = ("-p", folder, "-c", "nginx.conf", "-e", "error.log")
    process = await asyncio.create_subprocess_exec(NGINX, *words)
    jar, connector = aiohttp.CookieJar(unsafe=True), aiohttp.TCPConnector(ssl=trust)
    try:
        async with aiohttp.ClientSession(cookie_jar=jar, connector=connector) as http:
            while process.returncode is None:
                with suppress(aiohttp.ClientConnectorError):
                    await http.head(f"https://127.0.0.1:{port}/")
                    break
                await asyncio.sleep(0.05)
            yield http
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


@pytest.fixture
async def proxied(tmp_path):
    if not NGINX:
        missing("this test needs nginx")
    port = free_port()
    async with (
        opened(public_url=f"https://127.0.0.1:{port}") as hall,
        nginx(tmp_path, port, hall.server.addresses[0]) as http,
    ):
        yield hall, http


async def test_answers_live_updates_and_uploads_pass_and_no_link_is_logged(proxied, tmp_path):
    hall, http = proxied
    room = await hall.asking()
    ana = Phone(http, await hall.url(room, LinkRole.PERSON, "ana"))
    organiser = Organiser(http, hall.site.address + path_to(room.session.id))
    await organiser.open(hall.server.organiser_url)
    async with asyncio.timeout(60), aclosing(ana.marks()) as marks:
        assert await anext(marks) == (await ana.open()).mark
        assert (await ana.answer(lambda _: 20)).url.query["saved"] == "pool"
        await organiser.do("finish")
        while await anext(marks) != "result-1":
            pass
    form = await organiser.open("/organiser/new?kind=committee")
    over_nginxs_usual_limit = b"name\nAna\nBo\nCy\n" + b" " * 2**21
    files = {"people": ("people.csv", over_nginxs_usual_limit)}
    assert "people.csv" in (await organiser.set_up(form, "check", files, name="Big", size=1)).text
    logged = "".join(log.read_text() for log in tmp_path.glob("*.log"))
    assert "nginx" in logged and ana.url.name not in logged and "sign-in" not in logged
