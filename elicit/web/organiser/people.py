"""What the organiser can do for one person, or about them."""

from collections.abc import Mapping

from aiohttp import web

from elicit.explain.suspect_answers import holdups
from elicit.formats.paper.typed import parse_ballot
from elicit.log.history import History, Phase
from elicit.log.joining import may_decline, traits_asked
from elicit.log.status import likely_doubles, standing_of
from elicit.model.errors import ElicitError
from elicit.model.names import fold, id_and_name, visible
from elicit.model.options import Person
from elicit.model.questions import Question
from elicit.rooms.room import Role
from elicit.web.forms import Paging, read_distance, read_form
from elicit.web.organiser.context import SESSION, Desk
from elicit.web.organiser.errors import Mistake

routes = web.RouteTableDef()


@routes.get(f"{SESSION}/person")
async def show(request: web.Request) -> web.Response:
    desk = await Desk.of(request)
    return await _person_page(desk, _who(desk), {})


@routes.post(f"{SESSION}/person")
async def act(request: web.Request) -> web.Response:
    form, desk = await read_form(request), await Desk.of(request)
    who = _who(desk)
    try:
        await _act(desk, who, form)
    except ElicitError as error:
        return await _person_page(desk, who, form, error)
    raise desk.go("/person", who=who, done=form["do"])


def _who(desk: Desk) -> str:
    who = desk.request.query.get("who", "")
    if who not in desk.history.roster.everybody:
        raise web.HTTPNotFound
    return who


async def _person_page(
    desk: Desk, who: str, form: Mapping[str, str], error: ElicitError | None = None
) -> web.Response:
    link, history = await desk.room.link(Role.PERSON, who), desk.history
    person, drafts = history.roster.everybody[who], await desk.room.unsaved()
    return desk.page(
        "person.html",
        error=error,
        form={"name": person.label, "statement": person.statement, **form},
        person=person,
        standing=standing_of(history, who, drafts),
        draft=drafts.get(who, ()),
        namesakes=next((group for group in likely_doubles(history) if person in group), []),
        may_decline=may_decline(history),
        link=link,
    )


async def _act(desk: Desk, who: str, form: Mapping[str, str]) -> None:
    session = desk.room.session
    match form.get("do"):
        case "rank" | "abstain" as do:
            typed = form.get("ranking", "") if do == "rank" else "abstain"
            if not typed.strip(" ,;|\r\n\t"):
                raise ElicitError("The ranking is empty. Type it, or record that they abstain.")
            await session.rank(who, parse_ballot(typed, desk.history), live=False)
            await desk.room.keep_draft(who, None)
        case "answer":
            await session.answer_all(_answers(desk.history, who, form))
        case "pass" | "ask-again" as do:
            await session.pass_over(who, undo=do == "ask-again")
        case "withdraw":
            await session.withdraw(who)
        case "reopen":
            if desk.history.phase is Phase.DONE:
                await session.reopen()
        case "bring-back":
            await session.admit(who)
        case "amend":
            await _amend(desk, desk.history.roster.everybody[who], form)
        case "decline" | "stand" as do:
            await session.amend(who, eligible=do == "stand", person=True)
        case "replace":
            await desk.room.replace_link(Role.PERSON, who, form.get("code", ""))
        case _:
            raise web.HTTPBadRequest


async def _amend(desk: Desk, person: Person, form: Mapping[str, str]) -> None:
    name, statement = (
        visible(form.get("name", "")),
        visible(form.get("statement", person.statement)),
    )
    if not name:
        raise Mistake("Give their name.", "name")
    await desk.room.session.amend(
        person.id,
        name=None if name == visible(person.label) else name,
        description=None if statement == visible(person.statement) else statement,
        person=True,
    )


def _answers(history: History, who: str, form: Mapping[str, str]) -> dict[Question, float]:
    """Only what the organiser changed: the person may have corrected the rest meanwhile."""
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
    return _latecomer_page(await Desk.of(request), {})


@routes.post(f"{SESSION}/latecomer")
async def admit(request: web.Request) -> web.Response:
    form, desk = await read_form(request), await Desk.of(request)
    try:
        person = _latecomer(desk.history, form)
        for known in desk.history.roster.everybody.values():
            if fold(person.name) in (fold(known.id), fold(known.label)) or known.id == person.id:
                raise desk.go("/person", who=known.id, done="known")
        await desk.room.session.admit(person)
    except ElicitError as error:
        return _latecomer_page(desk, form, error)
    raise desk.go("/person", who=person.id, done="let-in")


def _latecomer_page(
    desk: Desk, form: Mapping[str, str], error: ElicitError | None = None
) -> web.Response:
    history = desk.history
    return desk.page(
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


_PAGE = 25


@routes.get(f"{SESSION}/answers")
async def suspect_answers_page(request: web.Request) -> web.Response:
    desk = await Desk.of(request)
    found = holdups(desk.history)
    paging = Paging.of(request.query.get("page", ""), len(found), _PAGE)
    return desk.page("answers.html", holdups=found[paging.span], paging=paging)
