"""What is on the ballot, at every phase, and the organiser's corrections to it."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import count

from aiohttp import web

from elicit.formats.tables.money import one_currency, parse_money
from elicit.log.history import History, Phase
from elicit.model import share_cap
from elicit.model.errors import ElicitError
from elicit.model.names import fold, searchable, visible
from elicit.model.options import Option
from elicit.model.problem import Kind
from elicit.model.rankings import count_votes, flat
from elicit.web.forms import Paging, read_form
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.organiser.errors import Mistake, in_field
from elicit.web.organiser.setup.quotas import found_among
from elicit.web.organiser.setup.uploads import read_upload

routes = web.RouteTableDef()

Form = Mapping[str, str]

_PAGE = 50


@routes.get(f"{SESSION}/options")
async def listing(request: web.Request) -> web.Response:
    return await _list_page(await OrganiserContext.of(request), {})


@routes.post(f"{SESSION}/options")
async def add(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    try:
        await ctx.room.session.add(_new_option(ctx.history, form))
    except ElicitError as error:
        return await _list_page(ctx, form, error)
    raise ctx.go("/options", done="add")


@routes.get(f"{SESSION}/option")
async def show(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    return await _option_page(ctx, _option(ctx), {})


@routes.post(f"{SESSION}/option")
async def act(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    option, session = _option(ctx), ctx.room.session
    try:
        match form.get("do"):
            case "amend":
                await _amend(ctx, option, form)
            case "strike":
                await session.strike(option.id)
            case "restore":
                await session.add(option.id)
            case _:
                raise web.HTTPBadRequest
    except ElicitError as error:
        return await _option_page(ctx, option, form, error)
    raise ctx.go("/options", done=form["do"])


@routes.post(f"{SESSION}/photo")
async def set_photo(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    option, room = _option(ctx), ctx.room
    try:
        if form.get("do") == "remove-photo":
            await room.photo_files.remove(room.session, option.id)
        elif upload := await read_upload(request, "photo"):
            await room.photo_files.put(room.session, {option.id: upload})
        else:
            raise ElicitError("Choose a picture first.")
    except ElicitError as error:
        return await _option_page(ctx, option, {}, error)
    raise ctx.go("/option", option=option.id, done=form.get("do", ""))


async def _list_page(
    ctx: OrganiserContext, form: Form, error: ElicitError | None = None
) -> web.Response:
    history, query = ctx.history, ctx.request.query
    options = [*history.options.values(), *history.struck.values()]
    words = searchable(query.get("q", "")[:200]).split()
    found = [one for one in options if all(w in searchable(f"{one.label} {one.id}") for w in words)]
    paging = Paging.of(query.get("page", ""), len(found), _PAGE)
    # Until ranking closes, any project may yet get the votes that its price needs.
    closed = history.phase in (Phase.ASKING, Phase.DONE) and history.kind is Kind.BUDGET
    return ctx.page(
        "options.html",
        error=error,
        form=form,
        options=found[paging.span],
        paging=paging,
        search=query.get("q", "") if words or len(options) > _PAGE else None,
        numbers=history.roster.numbering.numbers,
        votes=count_votes(history.rankings.values()),
        photos=await ctx.room.photos(),
        selected=history.results[-1].selected if history.phase is Phase.DONE else (),
        barred=share_cap.barred(history.problem()) if closed else {},
        traits=found_among(history.options.values()),
    )


async def _option_page(
    ctx: OrganiserContext, option: Option, form: Form, error: ElicitError | None = None
) -> web.Response:
    history = ctx.history
    only = sum(flat(history.ranking_of(who)) == [option.id] for who in history.rankings)
    stands = {"name": option.label, "description": option.description, "price": f"{option.price:f}"}
    return ctx.page(
        "option.html",
        error=error,
        form={**stands, **form},
        option=option,
        place=history.roster.numbering.numbers[option.id],
        votes=count_votes(history.rankings.values())[option.id],
        only=only,
        photo=(await ctx.room.photos()).get(option.id),
    )


def _option(ctx: OrganiserContext) -> Option:
    if not (option := ctx.history.roster.items.get(ctx.request.query.get("option", ""))):
        raise web.HTTPNotFound
    return option


async def _amend(ctx: OrganiserContext, option: Option, form: Form) -> None:
    name, description = _name(form), _description(form)
    repriced = form.get("price", "").strip() != f"{option.price:f}"
    await ctx.room.session.amend(
        option.id,
        name=None if name == visible(option.label) else name,
        description=None if description.split() == option.description.split() else description,
        price=_price(ctx.history, form) if repriced and ctx.history.kind is Kind.BUDGET else None,
    )


def _new_option(history: History, form: Form) -> Option:
    name = _name(form)
    traits = {
        trait: next((known for known in values if fold(known) == fold(value)), value)
        for trait, values in found_among(history.options.values()).items()
        if (value := visible(form.get(f"trait:{trait}", "")))
    }
    price = _price(history, form) if history.kind is Kind.BUDGET else Decimal(0)
    # The id of a namesake, so that a double click adds one option and a second is refused.
    ids = [one.id for one in history.options.values() if fold(one.label) == fold(name)]
    id = ids[0] if ids else _free_id(history)
    option = Option(id, name, traits=traits, description=_description(form), price=price)
    if ids and option != history.options[id]:
        raise Mistake("That name is on the ballot already. Choose it there to correct it.", "name")
    return option


def _free_id(history: History) -> str:
    """An id for a new option: its number on the ballot, if no other option has that id."""
    numbers = map(str, count(len(history.roster.items) + 1))
    return next(id for id in numbers if id not in history.roster.items)


def _name(form: Form) -> str:
    if not (name := visible(form.get("name", ""))):
        raise Mistake("Give it a name.", "name")
    return name


def _description(form: Form) -> str:
    return "\n".join(map(visible, form.get("description", "").strip().splitlines()))


def _price(history: History, form: Form) -> Decimal:
    with in_field("price"):
        if not (typed := form.get("price", "").strip()):
            raise ElicitError("Give its price.")
        amount, currency = parse_money(typed)
        one_currency(history.limits.currency, currency)
    return amount
