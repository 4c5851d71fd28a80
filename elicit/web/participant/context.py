"""One request by one participant."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from aiohttp import web

from elicit.i18n.locales import LocalVoice
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.rooms.room import Link, LinkRole, Room
from elicit.web.countdown import countdown_of
from elicit.web.pages import page, voice_of
from elicit.web.serving.addresses import path_of, route_of
from elicit.web.serving.kiosks import KIOSK
from elicit.web.site import enter

HOME = route_of(LinkRole.PERSON)


@dataclass(frozen=True)
class ParticipantContext:
    request: web.Request
    room: Room
    link: Link

    @classmethod
    async def of(cls, request: web.Request) -> "ParticipantContext":
        return cls(request, *await enter(request, LinkRole.PERSON))

    @property
    def who(self) -> str:
        return self.link.who

    @property
    def history(self) -> History:
        return self.room.history

    @property
    def home(self) -> str:
        return kiosk.turn_home if (kiosk := self.request.get(KIOSK)) else path_of(self.link)

    @property
    def voice(self) -> LocalVoice:
        return voice_of(self.request, self.history.rules.language)

    def go_home(self, **news: str) -> web.HTTPSeeOther:
        """A redirect to whatever is next for this person, with word of what just happened."""
        if language := self.request.query.get("language"):
            news["language"] = language
        return web.HTTPSeeOther(f"{self.home}?{urlencode(news)}" if news else self.home)

    def page(self, template: str, *, status: int = 200, **values: Any) -> web.Response:
        """A page that gets this person's own ranking and answers, and no way to anybody else's."""
        history, who = self.history, self.who
        person = history.roster.everybody[who]
        labels = option_labels(history)
        return page(
            self.request,
            f"participant/{template}",
            status=status,
            voice=self.voice,
            title=self.room.session.name,
            you=labels[who] if history.kind == "committee" else person.label,
            who=who,
            home=self.home,
            at_home=self.request.path == self.home,
            code=self.link.code,
            news=self.request.query,
            kind=history.kind,
            phase=history.phase,
            countdown=countdown_of(self.room),
            rules=history.rules,
            limits=history.limits,
            joining=history.joining,
            labels=labels,
            ranking=history.ranking_of(who),
            has_ranked=who in history.rankings,
            abstains=history.rankings.get(who) == (),
            emptied=history.emptied(who),
            present=who in history.people,
            answers=history.answers_of(who),
            changeable=[
                question.about
                for question in history.round_of(who)
                if question in history.answers and history.in_open_round(question)
            ],
            **values,
        )
