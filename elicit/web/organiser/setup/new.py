"""Set up a session: first see what was understood, then create it."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from aiohttp import web

from elicit.formats.intake import Intake, read_problem
from elicit.formats.tables.columns import ColumnLog
from elicit.formats.tables.source import Source
from elicit.log.history import History
from elicit.mail.config import is_address
from elicit.model.errors import ElicitError, NotFound
from elicit.model.problem import Kind, Rules
from elicit.sessions.compute import in_background
from elicit.sessions.database import Database, new_history
from elicit.sessions.session import Session
from elicit.web.forms import read_form
from elicit.web.organiser.access import UPLOADS
from elicit.web.organiser.context import organiser_page, path_to, read_name
from elicit.web.organiser.errors import in_field
from elicit.web.organiser.schedule import Plan, read_plan
from elicit.web.organiser.setup import columns, fields, quotas, uploads
from elicit.web.site import SITE

routes = web.RouteTableDef()


@dataclass
class Draft:
    """A session that is not stored yet, as far as its form could be read."""

    kind: Kind
    form: dict[str, str]
    files: Mapping[str, Source] = field(default_factory=dict)
    intake: Intake | None = None
    history: History | None = None
    plan: Plan = field(default_factory=Plan)
    read_log: ColumnLog = field(default_factory=ColumnLog)

    @property
    def name(self) -> str:
        return read_name(self.form.get("name", ""))

    @property
    def emails(self) -> dict[str, str]:
        """The addresses that would be kept."""
        found = self.intake.emails if self.intake and self.plan.keep_emails else {}
        return {who: address for who, address in found.items() if is_address(address)}

    @property
    def digest(self) -> str:
        begun = self.history and (self.history.setup, self.history.log)
        return hashlib.sha256(repr((begun, self.plan, self.emails)).encode()).hexdigest()


@routes.get(UPLOADS)
async def blank(request: web.Request) -> web.Response:
    kind = _kind(request)
    return _page(request, Draft(kind, fields.proposal(kind)))


@routes.post(UPLOADS)
async def check_or_create(request: web.Request) -> web.Response:
    kind, rooms = _kind(request), request.app[SITE].rooms
    form = {"method": Rules().method, **await read_form(request)}
    draft, do = Draft(kind, form), form.get("do")
    try:
        draft.files = await uploads.read_sources(request, fields.SLOTS[kind])
        if do in ("room", "days"):
            if do != form.get("setting"):
                form |= fields.for_setting(kind, days=do == "days")
            return _page(request, draft)
        history = await _read(draft)
        draft.plan = read_plan(form, rooms.database.clock())
        # Whatever is created has been seen: a change after the preview brings a new preview.
        if do != "create" or form.get("seen") != draft.digest:
            with in_field("name"):
                await rooms.database.check_name(draft.name)
            return _page(request, draft)
        with in_field("name"):
            session = await _create(rooms.database, draft.name, history)
        room = await rooms.open(session.id)
        await draft.plan.apply(request.app[SITE].mail_service, room, draft.emails)
    except ElicitError as error:
        return _page(request, draft, fields.blamed(error, draft.form, draft.files))
    if form.get("hold_back"):
        await room.hold_back(True)
    raise web.HTTPSeeOther(f"{path_to(room.session.id)}?done=create")


async def _read(draft: Draft) -> History:
    kind, form = draft.kind, draft.form
    sources = uploads.with_pasted(draft.files, form, fields.SLOTS[kind])
    wanted = fields.read_request(kind, form, sources, columns.settle(form, sources))
    asked = quotas.read_asked(form)
    draft.intake = await in_background(partial(read_problem, wanted, draft.read_log))
    problem = draft.intake.problem
    if kind is Kind.COMMITTEE and wanted.joining:
        asked += quotas.unlisted(problem, asked)
        draft.form = quotas.with_asked(form, asked)
    problem = replace(problem, limits=replace(problem.limits, traits=asked))
    draft.intake = replace(draft.intake, problem=problem)
    draft.history = await in_background(partial(new_history, problem, joining=wanted.joining))
    return draft.history


def _page(request: web.Request, draft: Draft, error: ElicitError | None = None) -> web.Response:
    form, intake = draft.form, draft.intake
    if intake:
        grid = quotas.grid(form, intake.traits, intake.problem.limits.traits)
    else:
        grid = quotas.grid(form, None)
    return organiser_page(
        request,
        "setup/new.html",
        error=error,
        kind=draft.kind,
        form=form,
        files=draft.files,
        packed=uploads.packed,
        intake=None if error else intake,
        joining=draft.history and draft.history.joining,
        digest=draft.digest,
        plan=draft.plan,
        emails=draft.emails,
        grid=grid,
        tables=columns.previews(draft.read_log, form),
        offers=columns.offers(error),
        usual=fields.standard(form),
        asked=quotas.asked_pairs(form),
    )


async def _create(database: Database, name: str, history: History) -> Session:
    """The second click of a double finds the session that the first one made."""
    try:
        return await database.restore(name, history)
    except ElicitError:
        with suppress(NotFound):
            if (made := await database.open(name)).history.setup == history.setup:
                return made
        raise


def _kind(request: web.Request) -> Kind:
    try:
        return Kind(request.query.get("kind", Kind.COMMITTEE))
    except ValueError:
        raise web.HTTPNotFound from None
