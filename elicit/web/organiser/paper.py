"""Print sheets, type them in again, or add a file of ballots."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from aiohttp import web

from elicit.formats.late_ballots import Unlisted, read_late_ballots
from elicit.formats.paper import printing, typed
from elicit.formats.tables.columns import ColumnLog
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.source import Source
from elicit.log.history import History
from elicit.model.errors import ElicitError
from elicit.sessions.compute import in_background
from elicit.web.forms import Paging, read_form, whole_number
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.organiser.errors import Mistake, in_field
from elicit.web.organiser.setup import columns, uploads
from elicit.web.pages import respond, voice_of
from elicit.web.serving import assets

routes = web.RouteTableDef()

_SHEETS = 100  # to a page: each may list every option
_READING = ("encoding", "decimal", "sheet")  # what `columns.settle` leaves in the form
_ADMIT = "If they are new, tick “Admit voters who are not on the list”."


@routes.get(f"{SESSION}/paper")
async def show(request: web.Request) -> web.Response:
    return _page(await OrganiserContext.of(request), {"new": request.query.get("new", "")})


@routes.post(f"{SESSION}/paper")
async def type_in(request: web.Request) -> web.Response:
    form, ctx = dict(await read_form(request)), await OrganiserContext.of(request)
    if not (save := {"ballot": _save_ballot, "answers": _save_answers}.get(form.get("do", ""))):
        raise web.HTTPBadRequest
    try:
        news = await save(ctx, form)
    except ElicitError as error:
        return _page(ctx, form, error)
    raise ctx.go("/paper", done=form["do"], **news)


@routes.get(f"{SESSION}/paper/sheets")
async def print_sheets(request: web.Request) -> web.Response:
    ctx, query = await OrganiserContext.of(request), request.query
    history = History(ctx.history.setup, ctx.history.log)  # a copy, since people go on meanwhile
    people = printing.awaited_sheets(history)
    people = people[Paging.of(query.get("page", ""), len(people), _SHEETS).span]
    try:
        if named := query.get("for", "").strip():
            people = [typed.whose_sheet(named, history)]
        write = partial(
            printing.write_sheets,
            ctx.room.session.name,
            history,
            None if "blank" in query or not people else people,
            voice_of(request, history.rules.language),
            assets.url("sheets.css"),
        )
        return respond(await in_background(write))
    except ElicitError as error:
        return _page(ctx, {}, error)


@routes.post(f"{SESSION}/paper/file")
async def add_file(request: web.Request) -> web.Response:
    """Save a file of ballots, and say what it held. Sending it twice counts nobody twice."""
    form, ctx = dict(await read_form(request)), await OrganiserContext.of(request)
    remarks, sources = ColumnLog(), dict[str, Source]()
    try:
        if not (sources := await uploads.read_sources(request, ["rankings"])):
            raise ElicitError("Choose a file of rankings.")
        flags = columns.settle(form, sources)
        hints = Hints().plus([*flags, *((n, form[n]) for n in _READING if form.get(n))])
        history = History(ctx.history.setup, ctx.history.log)
        read = partial(read_late_ballots, new=bool(form.get("new")) or history.joining)
        found = await in_background(partial(read, sources["rankings"], history, hints, remarks))
        await ctx.room.session.rank_all(found.rankings, newcomers=found.newcomers)
    except ElicitError as error:
        return _page(
            ctx,
            form,
            ElicitError(error.args[0] + f" {_ADMIT}") if isinstance(error, Unlisted) else error,
            file=sources.get("rankings"),
            offers=columns.offers(error),
            tables=columns.previews(remarks, form),
        )
    return _page(ctx, {}, filed=found.outcome, warnings=remarks.warnings)


async def _save_ballot(ctx: OrganiserContext, form: dict[str, str]) -> dict[str, str]:
    history, whose = ctx.history, form.get("whose", "")
    # The form brings the id of a voter without a name, so that sending it twice makes one.
    admit_as = form.get("nameless") if form.get("new") or history.joining else None
    with in_field("numbers"):
        typed.parse_ballot(form.get("numbers", ""), history)
    with in_field("whose"):
        try:
            ballot = typed.read_ballot(whose, form["numbers"], history, admit_as=admit_as)
        except Unlisted as error:
            raise ElicitError(f"{error} {_ADMIT}") from None
        who = ballot.voter.id
        if ballot.replaces:
            _require_sure(form, who, history, "has another ballot. To replace it")
        await ctx.room.session.rank_all({who: ballot.ranking}, newcomers=ballot.newcomers)
    skipped = " ".join(str(history.roster.numbering.numbers[one]) for one in ballot.skipped)
    return {"who": who, "new": form.get("new", ""), "skipped": skipped}


async def _save_answers(ctx: OrganiserContext, form: dict[str, str]) -> dict[str, str]:
    history, round = ctx.history, whole_number(form.get("round", ""), "The round")
    with in_field("asked"):
        who = typed.whose_sheet(form.get("asked", ""), history)
    with in_field("answers"):
        answers = typed.read_answers(form["asked"], form.get("answers", ""), history, round)
    if typed.changes_answers(answers, history):
        _require_sure(form, who, history, "has answered otherwise. To correct that")
    await ctx.room.session.answer_all(answers)
    return {"who": who, "round": str(round)}


def _require_sure(form: dict[str, str], who: str, history: History, warning: str) -> None:
    """Ask once more, since a slip in the sheet's number would overwrite somebody else's."""
    if form.get("sure") != who:
        form["sure"] = who
        field = "whose" if form["do"] == "ballot" else "asked"
        raise Mistake(f"{typed.sheet_label(who, history)} {warning}, press Enter again.", field)


def _page(
    ctx: OrganiserContext, form: Mapping[str, str], error: ElicitError | None = None, **values: Any
) -> web.Response:
    history, query = ctx.history, ctx.request.query
    awaited = len(history.awaited)
    usual: dict[str, Any] = {"file": None, "offers": [], "tables": [], "filed": "", "warnings": ()}
    return ctx.page(
        "paper.html",
        form=form,
        error=error,
        awaited=awaited,
        paging=Paging.of("", awaited, _SHEETS),
        read_back=_read_back(history, query),
        skipped=query.get("skipped", ""),
        nameless=typed.nameless_id(),
        blank=typed.blank_word(history),
        packed=uploads.packed,
        **usual | values,
    )


def _read_back(history: History, query: Mapping[str, str]) -> str:
    """What was just saved, as the log has it. The address only says where to look."""
    who, done = query.get("who", ""), query.get("done")
    if done == "ballot" and who in history.rankings:
        said = typed.ballot_read_back(who, history)
    elif done == "answers" and who in history.people:
        rounds = {str(number): round for number, round in enumerate(history.rounds, 1)}
        asked = [one for one in rounds.get(query.get("round", ""), ()) if one.who == who]
        said = typed.answers_read_back(asked, history)
    else:
        return ""
    return f"Saved for {typed.sheet_label(who, history)}: {said}." if said else ""
