"""What an organiser, or a reader, can ask of a session's mail."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from elicit.log.history import Phase
from elicit.log.validation import require_person
from elicit.mail import due
from elicit.mail.compose import Letter, write_letter
from elicit.mail.config import SmtpConfig, checked_address, is_address, narrow_reach
from elicit.mail.smtp import Connection, Deferred, Refused
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.rooms.registry import Rooms
from elicit.rooms.room import Room
from elicit.rooms.tokens import new_token
from elicit.store.outbox import Mail, Outbox, OutboxCounts, State, Topic
from elicit.store.recipients import ORGANISER, Mailing, Recipient, Recipients

__all__ = ["MailService", "Recipient", "Report"]

LONGEST_OPENING = 5000
_MOST_NAMED = 5
_UNSENT = (State.WAITING, State.SENDING)


@dataclass(frozen=True)
class Report:
    mailing: Mailing
    recipients: dict[str, Recipient]
    mails: list[Mail]
    unreachable: list[str]  # people who have no address
    uninvited: list[str]  # who have one, and whom `invite` would write to

    @property
    def stopped(self) -> list[str]:
        return [who for who, recipient in self.recipients.items() if recipient.stopped]

    @property
    def failed(self) -> list[Mail]:
        """Refused, or to be tried again."""
        return [mail for mail in self.mails if mail.reply]

    def tally(self) -> dict[Topic, dict[str, int]]:
        """For each kind of mail that there has been, how many were sent, wait or were refused."""
        counts = Counter(
            (mail.key.kind, State.WAITING if mail.state in _UNSENT else mail.state)
            for mail in self.mails
        )
        states = State.SENT, State.WAITING, State.REFUSED
        rows = {kind: {state.value: counts[kind, state] for state in states} for kind in Topic}
        return {kind: row for kind, row in rows.items() if any(row.values())}


class MailService:
    """The organiser's requests for mail. It fills the outbox, which a `MailSender` empties."""

    def __init__(self, rooms: Rooms) -> None:
        self._clock = rooms.database.clock
        self._outbox = Outbox(rooms.database.engine)
        self._recipients = Recipients(rooms.database.engine)

    async def keep(self, room: Room, emails: Mapping[str, str]) -> None:
        """Store these people's addresses, but for any that cannot be used."""
        id, usable = room.session.id, {w: one for w, one in emails.items() if is_address(one)}
        if new := [
            Recipient(id, w, checked_address(one), new_token()) for w, one in usable.items()
        ]:
            await self._recipients.add(id, [*new, Recipient(id, ORGANISER, "", new_token())])

    async def addresses(self, room: Room) -> dict[str, Recipient]:
        recipients = await self._recipients.of(room.session.id)
        recipients.pop(ORGANISER, None)
        return recipients

    async def forget(self, room: Room) -> None:
        """Drop every address, and with them the outbox."""
        await self._recipients.forget(room.session.id)

    async def mailing(
        self, room: Room, opening: str | None = None, public_url: str | None = None
    ) -> Mailing:
        """The stored wording with these changes, which are not stored."""
        stored = await self._recipients.mailing(room.session.id)
        opening = stored.opening if opening is None else "\n".join(opening.strip().splitlines())
        if len(opening) > LONGEST_OPENING:
            raise ElicitError(f"Keep the opening words to {LONGEST_OPENING:,} characters.")
        opening = opening.replace("\0", "").encode(errors="replace").decode()
        return replace(stored, opening=opening, public_url=public_url or stored.public_url)

    async def save(self, room: Room, mailing: Mailing) -> None:
        await self._recipients.set_mailing(room.session.id, mailing)

    def preview(self, room: Room, mailing: Mailing, address: str) -> Letter:
        """The invitation, with nobody's own link in it."""
        address = mailing.public_url or address
        return write_letter(
            room,
            next(iter(room.history.people), ""),
            Topic.INVITATION,
            url=f"{address}/",
            stop_url=f"{address}/stop/test",
            opening=mailing.opening,
        )

    async def cautions(self, room: Room, mailing: Mailing, address: str) -> list[str]:
        """What may be meant, as on an intranet or in a household, but more often is a slip."""
        address, found = mailing.public_url or address, []
        if reach := narrow_reach(address):
            found.append(f"The links lead to {address}, which only {reach} can open.")
        readers = defaultdict(list)
        for who, recipient in (await self.addresses(room)).items():
            if person := room.history.people.get(who):
                readers[recipient.email.casefold()].append(person.label)
        if shared := sorted(sorted(names) for names in readers.values() if len(names) > 1):
            groups = _first_few([_first_few(names, ", ") for names in shared], "; ")
            found.append(f"These share an address, and so get each other's links: {groups}.")
        return found

    async def send_test(
        self, room: Room, mailing: Mailing, address: str, smtp: SmtpConfig, to: str
    ) -> None:
        """Send the invitation to `to` at once, past the outbox, so that a failure is told."""
        to, connection = checked_address(to), Connection(smtp)
        smtp.check_links(mailing.public_url or address)
        letter = self.preview(room, mailing, address)
        letter = replace(letter, subject=f"[Test] {letter.subject}")
        try:
            await connection.send(to, letter.packed(smtp, to, uuid.uuid4().hex, self._clock()))
        except (Refused, Deferred) as error:
            raise ElicitError(f"The mail server did not take the test ({error}).") from None
        finally:
            await connection.close()

    async def invite(
        self,
        room: Room,
        mailing: Mailing,
        address: str,
        smtp: SmtpConfig,
        to: str | None = None,
        email: str = "",
    ) -> None:
        """Queue an invitation for all who have had none, or another `to` one, at a new `email`."""
        smtp.check_links(mailing.public_url or address)
        if to is not None:
            require_person(room.history, to)
            await self.keep(room, {to: checked_address(email)} if email else {})
        id, report, now = room.session.id, await self.report(room), self._clock()
        if to is not None:
            if to not in report.recipients:
                raise ElicitError(f"No address is kept for {to}. Give theirs too.")
            if report.recipients[to].stopped:
                raise OutOfTurn(f"{to} has asked for no more mail. Hand them their link instead.")
        elif not report.recipients:
            raise ElicitError(
                "No addresses are kept for this session. Create it with --keep-emails, "
                "from a people file that has a column of them."
            )
        people = set(report.uninvited if to is None else [to])
        old = [m for m in report.mails if m.key.kind is Topic.INVITATION and m.key.who in people]
        await self.save(room, mailing)
        await self._outbox.invite(id, people, due.told_by_invitation(room, people, now), old, now)
        await self._outbox.hurry(id, [State.WAITING], now)

    async def retry(self, room: Room) -> None:
        """Try again at once whatever waits or was refused."""
        id, now, failed = room.session.id, self._clock(), [State.WAITING, State.REFUSED]
        invitations = await self._outbox.of(id, kind=Topic.INVITATION)
        people = [mail.key.who for mail in invitations if mail.state in failed]
        await self._outbox.invite(id, [], due.told_by_invitation(room, people, now), [], now)
        await self._outbox.hurry(id, failed, now)

    async def counts(self, room: Room) -> OutboxCounts:
        return await self._outbox.counts(room.session.id)

    async def report(self, room: Room) -> Report:
        recipients, mails = await self.addresses(room), await self._outbox.of(room.session.id)
        over = room.history.phase is Phase.DONE
        invited = {
            mail.key.who
            for mail in mails
            if mail.key.kind is Topic.INVITATION and (over or mail.state is not State.SKIPPED)
        }
        people = list(room.history.people)
        reachable = [who for who in people if who in recipients and not recipients[who].stopped]
        return Report(
            await self.mailing(room),
            recipients,
            mails,
            unreachable=[who for who in people if who not in recipients],
            uninvited=[who for who in reachable if who not in invited],
        )

    async def reader(self, token: str) -> Recipient | None:
        """Whose link for stopping mail this is."""
        return await self._recipients.by_token(token)

    async def set_stopped(self, reader: Recipient, stopped: bool) -> Recipient:
        if stopped != reader.stopped:
            await self._recipients.set_stopped(reader, stopped)
        return replace(reader, stopped=stopped)


def _first_few(names: list[str], between: str) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    return between.join(names[:_MOST_NAMED] + more)
