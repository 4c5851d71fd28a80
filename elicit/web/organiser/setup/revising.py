"""Change a session's rules, until somebody ranks."""

from aiohttp import web

from elicit.model.errors import ElicitError
from elicit.web.forms import read_form
from elicit.web.organiser.context import SESSION, Desk
from elicit.web.organiser.setup import fields, quotas
from elicit.web.organiser.setup.blame import blamed

routes = web.RouteTableDef()


@routes.get(f"{SESSION}/rules")
async def rules(request: web.Request) -> web.Response:
    desk = await Desk.of(request)
    return _page(desk, fields.as_form(desk.history.limits, desk.history.rules))


@routes.post(f"{SESSION}/rules")
async def revise(request: web.Request) -> web.Response:
    form, desk = await read_form(request), await Desk.of(request)
    try:
        limits = fields.read_limits(form, desk.history.kind)
        await desk.room.session.revise(limits, fields.read_rules(form))
    except ElicitError as error:
        return _page(desk, form, blamed(error, form, {}))
    raise desk.go(done="rules")


def _page(desk: Desk, form: quotas.Form, error: ElicitError | None = None) -> web.Response:
    found = quotas.found_among(desk.history.options.values())
    return desk.page(
        "setup/rules.html",
        error=error,
        form=form,
        kind=desk.history.kind,
        sheet=quotas.sheet(form, found, desk.history.limits.traits),
        usual=fields.standard(form),
        asked=quotas.asked_pairs(form),
    )
