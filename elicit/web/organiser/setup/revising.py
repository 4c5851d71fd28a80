"""Change a session's rules, until somebody ranks."""

from aiohttp import web

from elicit.model.errors import ElicitError
from elicit.web.forms import read_form
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.organiser.setup import fields, quotas

routes = web.RouteTableDef()


@routes.get(f"{SESSION}/rules")
async def rules(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    return _page(ctx, fields.as_form(ctx.history.limits, ctx.history.rules))


@routes.post(f"{SESSION}/rules")
async def revise(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    try:
        limits = fields.read_limits(form, ctx.history.kind)
        await ctx.room.session.revise(limits, fields.read_rules(form))
    except ElicitError as error:
        return _page(ctx, form, fields.blamed(error, form))
    raise ctx.go(done="rules")


def _page(
    ctx: OrganiserContext, form: quotas.Form, error: ElicitError | None = None
) -> web.Response:
    found = quotas.found_among(ctx.history.options.values())
    return ctx.page(
        "setup/rules.html",
        error=error,
        form=form,
        kind=ctx.history.kind,
        grid=quotas.grid(form, found, ctx.history.limits.traits),
        usual=fields.standard(form),
        asked=quotas.asked_pairs(form),
    )
