"""A participant's own page, which is always whatever is next for them, and their answers."""

from decimal import Decimal
from functools import partial

from aiohttp import web

from elicit.explain.prompts import anchor, looks_reversed
from elicit.i18n.voice import ENGLISH
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.questions import Question, plain
from elicit.web.forms import read_distance, read_form
from elicit.web.participant.ballot import cards_of
from elicit.web.participant.context import HOME, Visit
from elicit.web.participant.ranking import ranking_page
from elicit.web.participant.screens import Screen, lost, mark_of, screen_of
from elicit.web.results import told
from elicit.web.serving.streams import Following, tell_changes
from elicit.web.site import SITE

routes = web.RouteTableDef()


@routes.get(HOME)
async def home(request: web.Request) -> web.Response:
    visit = await Visit.of(request)
    room, who = visit.room, visit.who
    screen = screen_of(room, who)
    if screen is Screen.RANK:
        return await ranking_page(visit)
    if screen is Screen.QUESTION:
        return await _question_page(visit, room.history.open_for(who)[0])
    following = Following.of(request, visit.home, mark_of(room, who))
    if result := room.shown:
        opening = await told(room, result, visit.voice, "news.html")
        body = await told(room, result, visit.voice, "details.html")
        cast = room.history.rankings.get(who, ()) if who in room.history.people else ()
        # No reload without JavaScript here: it would interrupt somebody who is reading.
        return visit.page(
            "result.html", opening=opening, body=body, result=result, cast=cast, following=following
        )
    return following.apply(await _waiting_page(visit, screen, following))


@routes.get(f"{HOME}/answer")
async def change_answer(request: web.Request) -> web.Response:
    visit = await Visit.of(request)
    question = Question(visit.who, request.query.get("about", ""))
    if not _is_open(visit, question):
        raise visit.go_home(closed="round") if question.about else visit.go_home()
    return await _question_page(visit, question)


@routes.post(f"{HOME}/answer")
async def answer(request: web.Request) -> web.Response:
    form = await read_form(request)
    visit = await Visit.of(request)
    question, typed = Question(visit.who, form.get("about", "")), form.get("value", "")
    scale = visit.history.rules.scale
    by_hand = "typed" in form  # the name of the button under the box, which scripts do not send
    try:
        value = read_distance(question, typed, scale, visit.voice if by_hand else ENGLISH)
    except ElicitError:
        if _is_open(visit, question):
            return await _question_page(visit, question, typed, refused=True)
        raise visit.go_home(late="answer") from None
    # Before saving, since this answer may be the one that closes its round.
    if by_hand and _is_open(visit, question) and looks_reversed(visit.history, question, value):
        turned = float(Decimal(plain(scale)) - Decimal(plain(value)))
        return await _question_page(visit, question, typed, meant=(turned, value))
    try:
        await visit.room.session.answer_all({question: value}, live=True)
    except OutOfTurn:
        raise visit.go_home(late="answer") from None
    raise visit.go_home(saved=question.about)


@routes.get(f"{HOME}/events", allow_head=False)
@routes.get(f"{HOME}/wait", allow_head=False)
async def follow(request: web.Request) -> web.StreamResponse:
    visit = await Visit.of(request)
    mark = partial(mark_of, visit.room, visit.who)
    with request.app[SITE].live.watching(visit.room, visit.link, mark) as watcher:
        return await tell_changes(request, watcher)


def _is_open(visit: Visit, question: Question) -> bool:
    history = visit.history
    here = visit.who in history.people and question.about in history.options
    return here and history.in_open_round(question)


async def _question_page(
    visit: Visit,
    question: Question,
    typed: str | None = None,
    *,
    refused: bool = False,
    meant: tuple[float, float] | None = None,
) -> web.Response:
    history, option = visit.history, visit.history.options[question.about]
    return visit.page(
        "question.html",
        status=422 if refused else 200,
        mark=mark_of(visit.room, visit.who),
        option=option,
        anchor=anchor(history, question, visit.voice),
        this_round=[asked.about for asked in history.round_of(visit.who)],
        implied=history.implied_range(question),
        typed=typed,
        refused=refused,
        meant=meant,
        card=cards_of(visit, [option], await visit.room.photos())[0],
    )


async def _waiting_page(visit: Visit, screen: Screen, following: Following) -> web.Response:
    history, who = visit.history, visit.who
    may_rank = history.may_rank(who)
    just_saved = "ranked" in visit.request.query
    draft = await visit.room.draft(who) if may_rank and not just_saved else None
    return visit.page(
        "waiting.html",
        screen=screen,
        following=following,
        may_rank=may_rank,
        unsaved=draft not in (None, history.ranking_of(who)),
        lost=lost(history, who),
    )


@routes.get(f"{HOME}/deadline")
async def show(request: web.Request) -> web.Response:
    return (await Visit.of(request)).page("deadline.html")
