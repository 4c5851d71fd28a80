"""The organiser's pages about single people: one person, a latecomer, and answers to check."""

from collections.abc import Mapping

from aiohttp import web

from elicit.explain.suspect_answers import suspect_answers
from elicit.formats.paper.typed import parse_ballot
from elicit.log.history import History, Phase
from elicit.log.joining import may_decline, namesake, traits_asked
from elicit.log.status import likely_doubles, status_of
from elicit.model.errors import ElicitError
from elicit.model.names import id_and_name, visible
from elicit.model.options import Person
from elicit.model.questions import Question
from elicit.rooms.room import LinkRole
from elicit.web.forms import Paging, read_distance, read_form
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.organiser.errors import Mistake

routes = web.RouteTableDef()

_PAGE = 25


@routes.get(f"{SESSION}/person")
async def show(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    return await _person_page(ctx, _who(ctx), {})


@routes.post(f"{SESSION}/person")
async def act(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    who = _who(ctx)
    try:
        await _act(ctx, who, form)
    except ElicitError as error:
        return await _person_page(ctx, who, form, error)
    raise ctx.go("/person", who=who, done=form["do"])


def _who(ctx: OrganiserContext) -> str:
    who = ctx.request.query.get("who", "")
    if who not in ctx.history.roster.everybody:
        raise web.HTTPNotFound
    return who


async def _person_page(
    ctx: OrganiserContext, who: str, form: Mapping[str, str], error: ElicitError | None = None
) -> web.Response:
    link, history = await ctx.room.link(LinkRole.PERSON, who), ctx.history
    person, drafts = history.roster.everybody[who], await ctx.room.unsaved()
    return ctx.page(
        "person.html",
        error=error,
        form={"name": person.label, "statement": person.statement, **form},
        person=person,
        status=status_of(history, who, drafts),
        draft=drafts.get(who, ()),
        namesakes=next((group for group in likely_doubles(history) if person in group), []),
        may_decline=may_decline(history),
        link=link,
    )


async def _act(ctx: OrganiserContext, who: str, form: Mapping[str, str]) -> None:
    session = ctx.room.session
    match form.get("do"):
        case "rank" | "abstain" as do:
            typed = form.get("ranking", "") if do == "rank" else "abstain"
            if not typed.strip(" ,;|\r\n\t"):
                raise ElicitError("The ranking is empty. Type it, or record that they abstain.")
            await session.rank(who, parse_ballot(typed, ctx.history), live=False)
        case "answer":
            await session.answer_all(_answers(ctx.history, who, form))
        case "pass" | "ask-again" as do:
            await session.pass_over(who, undo=do == "ask-again")
        case "withdraw":
            await session.withdraw(who)
        case "reopen":
            if ctx.history.phase is Phase.DONE:
                await session.reopen()
        case "bring-back":
            await session.admit(who)
        case "amend":
            await _amend(ctx, ctx.history.roster.everybody[who], form)
        case "decline" | "stand" as do:
            await session.amend(who, eligible=do == "stand", person=True)
        case "replace":
            await ctx.room.replace_link(LinkRole.PERSON, who, form.get("code", ""))
        case _:
            raise web.HTTPBadRequest


async def _amend(ctx: OrganiserContext, person: Person, form: Mapping[str, str]) -> None:
    name = visible(form.get("name", ""))
    statement = visible(form.get("statement", person.statement))
    if not name:
        raise Mistake("Give their name.", "name")
    await ctx.room.session.amend(
        person.id,
        name=None if name == visible(person.label) else name,
        description=None if statement == visible(person.statement) else statement,
        person=True,
    )


def _answers(history: History, who: str, form: Mapping[str, str]) -> dict[Question, float]:
    """The answers that the organiser changed. The person may have corrected the rest meanwhile."""
    answers = {}
    for name, text in form.items():
        about = name.removeprefix("value:")
        if about != name and text.strip() and text != form.get(f"was:{about}"):
            question = Question(who, about)
            answers[question] = read_distance(question, text, history.rules.scale)
    if not answers:
        raise ElicitError("No answer was entered or changed.")
    return answers


@routes.get(f"{SESSION}/latecomer")
async def latecomer_form(request: web.Request) -> web.Response:
    return _latecomer_page(await OrganiserContext.of(request), {})


@routes.post(f"{SESSION}/latecomer")
async def admit(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    try:
        person = _latecomer(ctx.history, form)
        if known := namesake(ctx.history, person):
            raise ctx.go("/person", who=known.id, done="known")
        await ctx.room.session.admit(person)
    except ElicitError as error:
        return _latecomer_page(ctx, form, error)
    raise ctx.go("/person", who=person.id, done="let-in")


def _latecomer_page(
    ctx: OrganiserContext, form: Mapping[str, str], error: ElicitError | None = None
) -> web.Response:
    history = ctx.history
    return ctx.page(
        "latecomer.html",
        form=form,
        error=error,
        traits=traits_asked(history),
        may_decline=may_decline(history),
    )


def _latecomer(history: History, form: Mapping[str, str]) -> Person:
    id, name = id_and_name(form.get("name", ""))
    if not id:
        raise Mistake("Give their name.", "name")
    traits = {
        trait.name: value
        for trait in traits_asked(history)
        if (value := visible(form.get(f"trait:{trait.name}", "")))
    }
    willing = bool(form.get("serve")) or not may_decline(history)
    return Person(id, name, traits=traits, eligible=willing)


@routes.get(f"{SESSION}/answers")
async def suspect_answers_page(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    found = suspect_answers(ctx.history)
    paging = Paging.of(request.query.get("page", ""), len(found), _PAGE)
    return ctx.page("answers.html", suspect_answers=found[paging.span], paging=paging)
