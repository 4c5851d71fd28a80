"""The files of a new session: chosen, pasted, or carried over from the preview.

Until the session is created they travel in the form itself. So no server keeps a copy, and
columns that the session does not use are never stored.
"""

import asyncio
import base64
from collections.abc import Iterable, Mapping

from aiohttp import web

from elicit.formats.tables.source import Source
from elicit.model import capacity
from elicit.model.errors import ElicitError
from elicit.web.organiser.errors import Mistake

_LONGEST_NAME = 200


async def read_sources(request: web.Request, slots: Iterable[str]) -> dict[str, Source]:
    """The files by their fields. One that is chosen takes the place of the one before."""
    posted = await request.post()
    sources = {}
    for slot in slots:
        kept = posted.get(f"{slot}_kept")
        if upload := await read_upload(request, slot):
            sources[slot] = upload
        elif isinstance(kept, str) and posted.get(f"{slot}_use"):
            sources[slot] = Source(_name(str(posted[f"{slot}_use"])), _unpack(kept))
    size = sum(len(source.data) for source in sources.values())
    if size > capacity.UPLOAD_BYTES:
        raise ElicitError(
            f"The files hold {size / 2**20:.1f} MB, and the limit is "
            f"{capacity.UPLOAD_BYTES // 2**20} MB. Save copies with only the columns that the "
            "session needs, or use the command elicit new."
        )
    return sources


async def read_upload(request: web.Request, field: str) -> Source | None:
    if not isinstance(upload := (await request.post()).get(field), web.FileField):
        return None
    with upload.file as file:
        return Source(_name(upload.filename), await asyncio.to_thread(file.read))


def with_pasted(
    files: Mapping[str, Source], form: Mapping[str, str], slots: Iterable[str]
) -> dict[str, Source]:
    """The files, and beside them the tables that were pasted."""
    sources = dict(files)
    for slot in slots:
        if (text := form.get(f"{slot}_text", "")).strip():
            if slot in files:
                raise Mistake(
                    f"The {slot} are both pasted and in {files[slot].name}. Keep only one.",
                    f"{slot}_text",
                )
            sources[slot] = Source(f"The pasted list of {slot}", text.encode())
    return sources


def packed(source: Source) -> str:
    """The file's bytes as the value of a hidden field."""
    return base64.b64encode(source.data).decode()


def _unpack(text: str) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise web.HTTPBadRequest from None


def _name(filename: str) -> str:
    return "".join(filter(str.isprintable, filename))[:_LONGEST_NAME] or "the file"
