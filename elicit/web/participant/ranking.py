"""A participant's ranking: made by taps, kept as a draft, and then handed in."""

from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from aiohttp import web
from multidict import MultiDict

from elicit.model.errors import OutOfTurn, StoreError
from elicit.model.rankings import Ranking, flat
from elicit.web.forms import read_form
from elicit.web.pages import anchor_of
from elicit.web.participant import ballot, drafts
from elicit.web.participant.ballot import cards_of
from elicit.web.participant.context import HOME, ParticipantContext
from elicit.web.participant.screens import mark_of, ranking_reopened

routes = web.RouteTableDef()


@routes.get(f"{HOME}/rank")
async def show(request: web.Request) -> web.Response:
    ctx = await ParticipantContext.of(request)
    if not ctx.history.may_rank(ctx.who):
        raise ctx.go_home(closed="ranking")
    return await ranking_page(ctx)


@routes.post(f"{HOME}/rank")
async def change(request: web.Request) -> web.Response:
    form = await read_form(request)
    ctx = await ParticipantContext.of(request)
    allowed = {option.id for option in ctx.history.choices_of(ctx.who)}
    tied = set(form.getall("tied", ())) if _may_tie(ctx) else set()
    ranking = drafts.as_shown(form.getall("option", ()), tied, allowed)
    match form.get("do"):
        case "save":
            await _hand_in(ctx, ranking, form)
        case "abstain" if _may_tie(ctx):
            await _hand_in(ctx, (), form)
    if not ctx.history.may_rank(ctx.who):
        raise ctx.go_home(late="ranking")
    ranking, anchor = _edited(ranking, form, allowed)
    await ctx.room.keep_draft(ctx.who, ranking)
    if form.get("part") == "draft":  # the page's script redraws no more, and a hall taps a lot
        return _draft_page(ctx, "draft.html", ranking)
    raise _back(ctx, form, anchor)


async def ranking_page(ctx: ParticipantContext) -> web.Response:
    room, who = ctx.room, ctx.who
    mark = mark_of(room, who)  # first: a page may be newer than its mark, but never older
    draft, photos = await room.draft(who), await room.photos()
    view = ballot.View.of(ctx.history, who, ctx.request.query)
    return _draft_page(
        ctx,
        "ranking.html",
        draft,
        view=view,
        cards=cards_of(ctx, view.options, photos, tuple(view.categories)),
        mark=mark,
        reopened=ranking_reopened(ctx.history),
        stands=who in ctx.history.options,
    )


def _draft_page(
    ctx: ParticipantContext, template: str, draft: Ranking, **values: Any
) -> web.Response:
    return ctx.page(
        template,
        draft=draft,
        places={option: place for place, tier in enumerate(draft, 1) for option in tier},
        unsaved=draft != ctx.history.ranking_of(ctx.who),
        least=ctx.history.least_ranked(ctx.who),
        may_tie=_may_tie(ctx),
        **values,
    )


def _may_tie(ctx: ParticipantContext) -> bool:
    """Whether the method takes ties, and with them abstentions."""
    return not ctx.history.rules.spec.full_rankings


async def _hand_in(ctx: ParticipantContext, ranking: Ranking, form: MultiDict[str]) -> None:
    least = ctx.history.least_ranked(ctx.who)
    if form["do"] == "save" and len(flat(ranking)) < least:
        if not ctx.history.may_rank(ctx.who):
            raise ctx.go_home(late="ranking")
        await ctx.room.keep_draft(ctx.who, ranking)
        raise _back(ctx, form, "", short="1")
    if ranking == ctx.history.rankings.get(ctx.who):  # no new ballot will come to end the draft
        with suppress(StoreError):  # the ranking is saved, and must not be reported otherwise
            await ctx.room.keep_draft(ctx.who, None)
    try:
        await ctx.room.session.rank(ctx.who, ranking)
    except OutOfTurn:
        raise ctx.go_home(late="ranking") from None
    onward = ctx.go_home(ranked="1")
    if form.get("part") == "address":  # the script would fetch the next page only to leave for it
        raise web.HTTPOk(headers={"Location": onward.headers["Location"]})
    raise onward


def _edited(ranking: Ranking, form: MultiDict[str], allowed: set[str]) -> tuple[Ranking, str]:
    """The ranking after the form's edit, and where a browser without JavaScript should scroll."""
    if form.get("do") == "equal":
        return ((tuple(flat(ranking)),) if ranking else ()), "yours"
    for name, edit in drafts.EDITS.items():
        if (option := form.get(name, "")) in allowed:
            anchor = "yours" if name == "remove" else anchor_of(option, name in ("add", "drop"))
            return edit(ranking, option), anchor
    return ranking, ""


def _back(
    ctx: ParticipantContext, form: MultiDict[str], anchor: str, **news: str
) -> web.HTTPSeeOther:
    kept = {name: form[name] for name in ballot.FIELDS if form.get(name)}
    query = f"?{urlencode(kept | news)}" if kept or news else ""
    return web.HTTPSeeOther(f"{ctx.home}/rank{query}{f'#{anchor}' if anchor else ''}")
