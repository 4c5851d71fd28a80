"""Run with the Python of a clean install: did the pages ship, and can it serve them?"""

import asyncio
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import aiohttp

import elicit
from elicit import shipped
from elicit.formats.exports.export import export
from elicit.model.problem import LANGUAGES
from elicit.rooms.room import LinkRole
from elicit.sessions import demo
from elicit.sessions.simulation import simulate
from elicit.web.server import serving

CHECKOUT = Path(__file__).resolve().parents[1] / "templates"


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"check_pages: {complaint}")


def files_in(folder: Path) -> set[str]:
    return {str(path.relative_to(folder)) for path in folder.rglob("[!.]*") if path.is_file()}


def check_files() -> None:
    installed = shipped.folder("templates").resolve()
    require(installed != CHECKOUT, "this Python reads the checkout's templates, not installed ones")
    absent = sorted(files_in(CHECKOUT) - files_in(installed))
    require(not absent, f"these templates did not ship: {', '.join(absent)}")


async def check_serving(location: Path) -> None:
    group = demo.budget()
    async with (
        elicit.connect(location) as database,
        serving(database, "127.0.0.1", 0) as server,
        aiohttp.ClientSession(server.site.address, raise_for_status=True) as http,
    ):

        async def fetch(url: str, language: str = "en") -> str:
            async with http.get(url, headers={"Accept-Language": language}) as response:
                return await response.text()

        session = await database.create(group.name, group.problem)
        room = await server.site.rooms.open(session.id)
        seat = server.site.url(await room.link(LinkRole.PERSON, group.you))
        pages = [await fetch(seat, language) for language in LANGUAGES]
        headings = {re.findall("<h1>(.+)</h1>", page)[0] for page in pages}
        require(len(headings) == len(LANGUAGES), f"a language is not translated: {headings}")
        assets = re.findall(r'"(/static/[^"]+)"', pages[0])
        require(assets and all([await fetch(url) for url in assets]), "a static file is empty")
        await simulate(session, group.distances)
        fingerprint = (await session.result()).fingerprint
        require(fingerprint in await fetch(seat), "the result's page is incomplete")
        report = export(session.name, session.history, "report").data.decode()
        require(fingerprint in report, "the report is incomplete")


if __name__ == "__main__":
    check_files()
    with TemporaryDirectory() as scratch:
        asyncio.run(check_serving(Path(scratch, "pages.db")))
    print("The pages, their translations and the report have shipped.")
