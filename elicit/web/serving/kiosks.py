"""What a kiosk's browser remembers: whose turn it is, and when they last did something.

A turn's pages have an address of their own, which works only beside the cookie that names it. So
the browser's history never holds a personal link, and all that it holds dies with the turn. The
server stores nothing, and any number of devices can share one kiosk link.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar

from aiohttp import web

from elicit.rooms.room import Link, LinkRole
from elicit.rooms.tokens import new_token
from elicit.web.serving.addresses import path_of, path_with

_GRACE = 30  # seconds more on the server, so that the page's own warning comes first
_KEPT = 7 * 24 * 3600  # seconds: closing the browser does not end the kiosk
_TURN = "elicit-kiosk"
# A cookie apart, or a slow reply that renews the time could bring back a turn that has ended.
_TOUCHED = "elicit-kiosk-touched"


def kiosk_token(request: web.Request) -> str:
    """The token of the kiosk that this browser takes itself for, if any."""
    return request.cookies.get(_TURN, "").partition(".")[0]


@dataclass(frozen=True)
class Kiosk:
    patience: ClassVar[int] = 120  # seconds without a touch, after which a turn ends

    link: Link
    turn: str  # stands in addresses for `holder`
    holder: str  # the token of the person whose turn it is; empty between turns
    idle: float  # seconds
    now: datetime
    secure: bool

    @classmethod
    def of(cls, request: web.Request, link: Link, now: datetime, secure: bool) -> "Kiosk":
        _, turn, holder, *_ = [*request.cookies.get(_TURN, "").split("."), "", ""]
        touched = request.cookies.get(_TOUCHED, "")
        idle = now.timestamp() - (int(touched[:12]) if touched.isdecimal() else 0)
        if holder and idle > cls.patience + _GRACE:
            turn, holder = new_token(), ""
        return cls(link, turn, holder, idle if holder else 0, now, secure)

    @property
    def home(self) -> str:
        """The page between turns. To open it is to end one."""
        return path_of(self.link)

    @property
    def turn_home(self) -> str:
        return path_with(LinkRole.PERSON, self.turn)

    @property
    def seconds_left(self) -> int:
        return min(max(round(self.patience - self.idle), 1), self.patience)

    def begin_turn(self, person: Link, query: str = "") -> web.HTTPSeeOther:
        redirect = web.HTTPSeeOther(self.turn_home + query)
        self._set(redirect, _TURN, f"{self.link.token}.{self.turn}.{person.token}")
        self.touch(redirect)
        return redirect

    def touch(self, response: web.StreamResponse) -> None:
        self._set(response, _TOUCHED, str(int(self.now.timestamp())))

    def end_turn(self, response: web.StreamResponse) -> None:
        self._set(response, _TURN, f"{self.link.token}.{new_token()}.")

    def release(self, response: web.StreamResponse) -> None:
        response.del_cookie(_TURN)
        response.del_cookie(_TOUCHED)

    def _set(self, response: web.StreamResponse, name: str, value: str) -> None:
        response.set_cookie(
            name, value, max_age=_KEPT, httponly=True, samesite="Lax", secure=self.secure
        )


KIOSK = web.RequestKey("kiosk", Kiosk)  # only on the requests of a kiosk
