"""A participant's own page, which is always whatever is next for them, and their answers."""

from decimal import Decimal
from functools import partial

from aiohttp import web

from elicit.explain.prompts import anchor, looks_reversed
from elicit.i18n.voice import ENGLISH
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.questions import Question, format_number
from elicit.web.forms import read_distance, read_form
from elicit.web.participant.ballot import cards_of
from elicit.web.participant.context import HOME, ParticipantContext
from elicit.web.participant.ranking import ranking_page
from elicit.web.participant.screens import Screen, lost, mark_of, screen_of
from elicit.web.results import told
from elicit.web.serving.streams import Following, tell_changes
from elicit.web.site import SITE

routes = web.RouteTableDef()


@routes.get(HOME)
async def home(request: web.Request) -> web.Response:
    ctx = await ParticipantContext.of(request)
    room, who = ctx.room, ctx.who
    screen = screen_of(room, who)
    if screen is Screen.RANK:
        return await ranking_page(ctx)
    if screen is Screen.QUESTION:
        return await _question_page(ctx, room.history.open_for(who)[0])
    following = Following.of(request, ctx.home, mark_of(room, who))
    if result := room.shown:
        opening = await told(room, result, ctx.voice, "news.html")
        body = await told(room, result, ctx.voice, "details.html")
        cast = room.history.rankings.get(who, ()) if who in room.history.people else ()
        # No reload without JavaScript here: it would interrupt somebody who is reading.
        return ctx.page(
            "result.html", opening=opening, body=body, result=result, cast=cast, following=following
        )
    return following.apply(await _waiting_page(ctx, screen, following))


@routes.get(f"{HOME}/answer")
async def change_answer(request: web.Request) -> web.Response:
    ctx = await ParticipantContext.of(request)
    question = Question(ctx.who, request.query.get("about", ""))
    if not _is_open(ctx, question):
        raise ctx.go_home(closed="round") if question.about else ctx.go_home()
    return await _question_page(ctx, question)


@routes.post(f"{HOME}/answer")
async def answer(request: web.Request) -> web.Response:
    form = await read_form(request)
    ctx = await ParticipantContext.of(request)
    question, typed = Question(ctx.who, form.get("about", "")), form.get("value", "")
    scale = ctx.history.rules.scale
    by_hand = "typed" in form  # the name of the button under the box, which scripts do not send
    try:
        value = read_distance(question, typed, scale, ctx.voice if by_hand else ENGLISH)
    except ElicitError:
        if _is_open(ctx, question):
            return await _question_page(ctx, question, typed, refused=True)
        raise ctx.go_home(late="answer") from None
    # Before saving, since this answer may be the one that closes its round.
    if by_hand and _is_open(ctx, question) and looks_reversed(ctx.history, question, value):
        turned = float(Decimal(format_number(scale)) - Decimal(format_number(value)))
        return await _question_page(ctx, question, typed, meant=(turned, value))
    try:
        await ctx.room.session.answer_all({question: value}, live=True)
    except OutOfTurn:
        raise ctx.go_home(late="answer") from None
    raise ctx.go_home(saved=question.about)


@routes.get(f"{HOME}/events", allow_head=False)
@routes.get(f"{HOME}/wait", allow_head=False)
async def follow(request: web.Request) -> web.StreamResponse:
    ctx = await ParticipantContext.of(request)
    mark = partial(mark_of, ctx.room, ctx.who)
    with request.app[SITE].live.watching(ctx.room, ctx.link, mark) as watcher:
        return await tell_changes(request, watcher)


def _is_open(ctx: ParticipantContext, question: Question) -> bool:
    history = ctx.history
    here = ctx.who in history.people and question.about in history.options
    return here and history.in_open_round(question)


async def _question_page(
    ctx: ParticipantContext,
    question: Question,
    typed: str | None = None,
    *,
    refused: bool = False,
    meant: tuple[float, float] | None = None,
) -> web.Response:
    history, option = ctx.history, ctx.history.options[question.about]
    return ctx.page(
        "question.html",
        status=422 if refused else 200,
        mark=mark_of(ctx.room, ctx.who),
        option=option,
        anchor=anchor(history, question, ctx.voice),
        this_round=[asked.about for asked in history.round_of(ctx.who)],
        implied=history.implied_range(question),
        typed=typed,
        refused=refused,
        meant=meant,
        card=cards_of(ctx, [option], await ctx.room.photos())[0],
    )


async def _waiting_page(
    ctx: ParticipantContext, screen: Screen, following: Following
) -> web.Response:
    history, who = ctx.history, ctx.who
    may_rank = history.may_rank(who)
    just_saved = "ranked" in ctx.request.query
    draft = await ctx.room.draft(who) if may_rank and not just_saved else None
    return ctx.page(
        "waiting.html",
        screen=screen,
        following=following,
        may_rank=may_rank,
        unsaved=draft not in (None, history.ranking_of(who)),
        lost=lost(history, who),
    )


@routes.get(f"{HOME}/deadline")
async def show(request: web.Request) -> web.Response:
    return (await ParticipantContext.of(request)).page("deadline.html")
