"""Mail people their links, and see what became of each mail."""

import asyncio
from datetime import timedelta

import click

from elicit.i18n.english import counted
from elicit.mail.config import NOT_SET_UP, SmtpConfig, configured_smtp
from elicit.mail.sender import LEASE, MailSender
from elicit.mail.service import MailService, Report
from elicit.mail.smtp import Outage
from elicit.model.errors import ElicitError
from elicit.rooms.registry import Rooms
from elicit.rooms.room import Room
from elicit.sessions.database import Database
from elicit.terminal.commands.serve import links_address, public_url_option
from elicit.terminal.invocation import advise, command, command_line, json_option
from elicit.terminal.running import move_on, on_database
from elicit.terminal.screen import err, out, print_json, working
from elicit.terminal.views.phrases import people_named

_PATIENCE = LEASE + timedelta(seconds=1)  # for a retry, or for the mail that a killed run held


@command(
    'elicit invite panel --opening "The board asks for your view." --preview',
    "elicit invite panel --test me@example.org",
    "elicit invite panel --public-url https://vote.example.org",
    "elicit invite panel --to p7 --email ana@example.org",
)
@click.argument("name")
@click.option("--opening", metavar="TEXT", help="Your own words, to begin every mail. Remembered.")
@click.option("--preview", is_flag=True, help="Show the invitation, and send nothing.")
@click.option(
    "--test", metavar="ADDRESS", help="Send it to this address alone, with nobody's link."
)
@click.option("--to", metavar="ID", help="Invite this person alone, even if it is a second time.")
@click.option("--email", default="", metavar="ADDRESS", help="With --to: their new address.")
@public_url_option
@on_database
async def invite(
    database: Database,
    name: str,
    opening: str | None,
    preview: bool,
    test: str | None,
    to: str | None,
    email: str,
    public_url: str | None,
) -> None:
    """Mail their link to everybody who has not had it, and send whatever else is due.

    From then on a running server tells people when they have a question, reminds them before a
    deadline, and sends the result. Set ELICIT_SMTP and ELICIT_MAIL_FROM for both.
    """
    if email and to is None:
        raise click.UsageError("Say whose address --email is, with --to.")
    rooms = Rooms(database)
    room, mail_service = await rooms.open((await database.find(name)).id), MailService(rooms)
    mailing = await mail_service.mailing(room, opening, public_url)
    address = await links_address(rooms)
    for caution in await mail_service.cautions(room, mailing, address):
        err.warn(caution)
    if preview:
        await mail_service.save(room, mailing)
        letter = mail_service.preview(room, mailing, address)
        for line in (f"Subject: {letter.subject}", "", *letter.text.splitlines()):
            out.say(line)
        return
    smtp = _smtp(room)
    if test is not None:
        await mail_service.save(room, mailing)
        await mail_service.send_test(room, mailing, address, smtp, test)
        out.say(f"The mail server took a test for {test}. If none arrives, look among the spam.")
        return
    await move_on(room.session)
    await room.refresh()
    who = None if to is None else room.history.roster.directory().find(to)
    await mail_service.invite(room, mailing, address, smtp, who, email)
    await _send(MailSender(rooms, smtp, lambda: address), mail_service, room)
    if not room.shown:
        err.say(
            "Notes, reminders and the result go out while `elicit serve` runs with ELICIT_SMTP."
        )


@command("elicit mail panel", "elicit mail panel --retry", "elicit mail panel --forget")
@click.argument("name")
@click.option("--retry", is_flag=True, help="Send now whatever waits or was refused.")
@click.option("--forget", is_flag=True, help="Delete the addresses, and so end all mail.")
@json_option
@on_database
async def mail(database: Database, name: str, retry: bool, forget: bool, as_json: bool) -> None:
    """Show what was sent, what waits, and what the mail server refused."""
    if retry + forget + as_json > 1:
        raise click.UsageError("Give only one of --retry, --forget and --json.")
    rooms = Rooms(database)
    room, mail_service = await rooms.open((await database.find(name)).id), MailService(rooms)
    if forget:
        await mail_service.forget(room)
        out.say(
            "The addresses are deleted, and no more mail will be sent. Backups still hold them."
        )
    elif retry:
        smtp, address = _smtp(room), await links_address(rooms)
        await mail_service.retry(room)
        await _send(MailSender(rooms, smtp, lambda: address), mail_service, room)
    elif as_json:
        print_json(_as_json(await mail_service.report(room)))
    else:
        _show(room, await mail_service.report(room))


def _smtp(room: Room) -> SmtpConfig:
    if smtp := configured_smtp():
        return smtp
    error = ElicitError(NOT_SET_UP)
    merge = command_line("links", room.session.name, "--csv")
    advise(error, "Or send the links yourself, with a mail merge:", merge)
    raise error


async def _send(sender: MailSender, mail_service: MailService, room: Room) -> None:
    """Until the outbox is empty, or holds only what must wait a good while."""
    session, before = room.session, await mail_service.counts(room)
    try:
        with working("Sending") as progress:
            await sender.collect(session.id)
            while (
                now := await mail_service.counts(room)
            ).due and now.due < session.clock() + _PATIENCE:
                progress(f"Sending, with {now.waiting:,} to go")
                await sender.deliver(session.id)
                await asyncio.sleep(0.2)
    except Outage as error:
        again = command_line("mail", session.name, "--retry")
        advise(error, "The mail waits in the outbox. A server will try again, or you can:", again)
        raise
    out.say(f"Sent {counted(now.sent - before.sent, 'mail')}.")
    _show(room, await mail_service.report(room))
    if now.refused > before.refused and now.sent == before.sent:
        raise ElicitError("The mail server refused every mail.")


def _show(room: Room, report: Report) -> None:
    history, name = room.history, room.session.name
    if tally := report.tally():
        rows = [
            (topic.capitalize(), *(f"{n:,}" for n in row.values())) for topic, row in tally.items()
        ]
        out.table(("Mail", "Sent", "Waiting", "Refused"), rows, align="<>>>")
    if not report.recipients:
        out.say("No addresses are kept for this session.")
        return
    for one in report.failed:
        who = people_named(history, [one.key.who]) if one.key.who else "you"
        fate = "was refused" if one.state == "refused" else "will be tried again"
        out.say(f"The {one.key.kind} for {who} {fate}: {one.reply}")
    for label, people in (
        ("Not invited yet", report.uninvited),
        ("No address", report.unreachable),
        ("Asked for no more mail", [who for who in report.stopped if who]),
    ):
        if people:
            out.say(f"{label}: {people_named(history, people, most=20)}.")
    if report.unreachable or any(one.state == "refused" for one in report.failed):
        fix = command_line("invite", name, "--to", "ID", "--email", "ADDRESS")
        err.offer("To give or correct an address:", fix)


def _as_json(report: Report) -> dict[str, object]:
    return {
        "addresses": len(report.recipients),
        "uninvited": report.uninvited,
        "unreachable": report.unreachable,
        "stopped": report.stopped,
        "mails": [
            {
                "who": one.key.who,
                "kind": one.key.kind,
                "state": one.state,
                "attempts": one.attempts,
                "tried": one.tried.isoformat(timespec="seconds") if one.tried else None,
                "reply": one.reply,
            }
            for one in report.mails
        ],
    }
