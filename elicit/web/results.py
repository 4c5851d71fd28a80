"""A result as a room sees it. It is the same for everybody, so it is drawn once per language."""

import asyncio
from collections.abc import Hashable
from weakref import WeakKeyDictionary

from markupsafe import Markup

from elicit.explain import guarantee
from elicit.i18n.locales import LocalVoice
from elicit.log.ballot import option_labels
from elicit.model.result import Result
from elicit.rooms.room import LinkRole, Room
from elicit.web.pages import render
from elicit.web.serving.addresses import path_of

_MOST_KEPT = 32

_drawn: WeakKeyDictionary[Room, tuple[asyncio.Lock, dict[Hashable, Markup]]] = WeakKeyDictionary()


async def told(
    room: Room, result: Result, voice: LocalVoice, template: str, address: str = ""
) -> Markup:
    """The result as HTML. With the server's `address`, the link to the public page is whole."""
    drawing, drawn = _drawn.setdefault(room, (asyncio.Lock(), {}))
    key = (result.number, room.version, voice, template, address)
    if key in drawn:  # a lock lets one waiter through at a time, and a whole hall is asking
        return drawn[key]
    async with drawing:
        if key not in drawn:
            if len(drawn) >= _MOST_KEPT:
                del drawn[next(iter(drawn))]
            drawn[key] = render(
                f"results/{template}",
                voice,
                labels=option_labels(room.history),
                steps=guarantee.stages(room.history, voice),
                public=address + path_of(await room.link(LinkRole.RESULT)) if room.shown else "",
                summary=await room.summary(result),
            )
        return drawn[key]
