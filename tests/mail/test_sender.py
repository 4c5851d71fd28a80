"""The outbox, against a real SMTP server."""

import asyncio
from pathlib import Path

import pytest

from elicit.formats.exports.export import export
from elicit.mail import sender as postmen
from elicit.mail.sender import LEASE, MailSender
from elicit.mail.smtp import Outage
from elicit.model.errors import ElicitError, StoreError
from elicit.store import tables
from harness.mailbox import DROP, DROP_AFTER, mailbox
from tests.web.hall import BALLOTS, eventually

BO = "bo@example.org"


async def test_inviting_twice_through_three_servers_mails_everybody_once(post):
    await asyncio.gather(post.invite(), post.invite())
    others = [await post.another_sender() for _ in range(3)]
    await asyncio.gather(*(other.deliver() for other in others))
    await post.invite()
    assert set(await post.new()) == set(BALLOTS)
    assert len({mail.link for mail in post.box.received}) == 4


async def test_one_person_can_be_invited_again_at_another_address(post):
    await post.invite()
    await post.new()
    await post.invite(to="bo", email="bob@example.net")
    assert list(await post.new()) == ["bob"]
    [first], again = post.box.to(BO), post.box.received[-1]
    assert first.link == again.link and first.id != again.id


@pytest.mark.parametrize("mishap", ["451 Greylisted", "421 Too busy", DROP])
async def test_a_passing_failure_is_tried_again_ever_more_slowly(post, mishap):
    post.box.script[BO] = [mishap] * 3
    await post.invite()
    assert set(await post.new()) == {"ana", "cy", "di"}
    for attempts, pause in enumerate((5, 15, 45), 1):
        post.clock.wind(seconds=pause - 1)
        await post.new()
        assert post.box.attempts[BO] == attempts
        post.clock.wind(seconds=1)
        await post.new()
    assert len(post.box.to(BO)) == 1
    assert (await post.mail_service.report(post.room)).failed == []


async def test_a_failure_that_never_passes_is_given_up(post, monkeypatch):
    monkeypatch.setattr(postmen, "_MOST_ATTEMPTS", 2)
    post.box.script[BO] = ["452 Full"] * 9
    await post.invite()
    for _ in range(3):
        await post.new()
        post.clock.wind(hours=1)
    assert (post.box.attempts[BO], (await post.states())["bo"]) == (2, "refused")


async def test_a_refusal_is_shown_and_stands_until_the_organiser_retries(post):
    post.box.script[BO] = ["550 No such user"]
    await post.invite()
    await post.new()
    post.clock.wind(days=3)
    await post.invite()
    assert "bo" not in await post.new()
    [failed] = (await post.mail_service.report(post.room)).failed
    assert (failed.key.who, failed.state, failed.reply) == ("bo", "refused", "550 No such user")
    await post.mail_service.retry(post.room)
    assert await post.new() == {"bo": "You are invited"}


async def test_a_lost_reply_doubles_a_mail_under_the_same_id(post):
    post.box.script[BO] = [DROP_AFTER]
    await post.invite()
    await post.new()
    post.clock.wind(seconds=5)
    await post.new()
    first, second = post.box.to(BO)
    assert first.id == second.id


async def test_mail_waits_out_a_server_that_is_down(post):
    async with mailbox() as down:
        sender = await post.another_sender(port=down.port)
    await post.invite()
    with pytest.raises(Outage, match="cannot be used"):
        await sender.deliver()
    assert set((await post.states()).values()) == {"waiting"}
    post.clock.wind(seconds=5)
    assert set(await post.new()) == set(BALLOTS)


async def test_the_rate_holds_for_all_servers_together(post):
    await post.invite()
    two = [await post.another_sender(rate=3) for _ in range(2)]
    for seconds, sent in ((0, 3), (59, 3), (1, 4)):
        post.clock.wind(seconds=seconds)
        await asyncio.gather(*(one.deliver() for one in two))
        assert len(post.box.received) == sent


async def test_the_mail_in_a_dead_senders_hand_goes_when_its_lease_ends(post):
    await post.invite()
    held = await post.sender._outbox.claim(post.clock(), LEASE, 99)
    assert held.key.who not in await post.new()
    post.clock.now += LEASE
    assert list(await post.new()) == [held.key.who]


async def test_a_slow_mail_server_delays_no_save_and_doubles_no_mail(post, monkeypatch):
    monkeypatch.setattr(postmen, "_RENEWAL", 0.02)
    await post.invite(to="bo")
    post.box.open.clear()
    sending = asyncio.create_task(post.sender.deliver())
    await eventually(lambda: post.box.received)
    await post.rank("ana")
    post.clock.now += 2 * LEASE
    async with asyncio.timeout(30):
        while (await post.mail_service.counts(post.room)).due <= post.clock():  # noqa: ASYNC110
            await asyncio.sleep(0.02)
        await (await post.another_sender()).deliver()
    post.box.open.set()
    await sending
    assert len(post.box.received) == 1


async def test_a_database_that_fails_just_after_a_mail_went_does_not_double_it(post, monkeypatch):
    outbox, failures = post.sender._outbox, [StoreError("The disk is full.")]

    async def mark(*arguments, real=outbox.mark):
        if failures:
            raise failures.pop()
        await real(*arguments)

    monkeypatch.setattr(outbox, "mark", mark)
    await post.invite()
    with pytest.raises(StoreError):
        await post.sender.deliver()
    post.clock.wind(hours=1)
    assert set(await post.new()) == set(BALLOTS)


async def test_a_server_whose_links_lead_to_loopback_mails_none_abroad(post):
    await post.invite()
    abroad = type(post.smtp)(**vars(post.smtp) | {"local": False})
    await MailSender(post.rooms, abroad, lambda: "http://127.0.0.1:8000").deliver()
    assert not post.box.attempts
    report = await post.mail_service.report(post.room)
    assert ["only this computer" in mail.reply for mail in report.failed] == [True] * 4
    with pytest.raises(ElicitError, match="only this computer"):
        await post.mail_service.invite(post.room, report.mailing, "http://localhost:8000", abroad)


@pytest.mark.parametrize("way", ["forget", "erase"])
async def test_addresses_are_in_no_record_and_can_be_removed_without_a_trace(post, way):
    post.box.script[BO] = [f"550 <{BO}> is unknown"]
    await post.invite()
    await post.new()
    assert b"@" not in export("ward", post.session.history, "record").data
    post.clock.wind(days=3)
    await post.sender.collect()
    await (
        post.mail_service.forget(post.room)
        if way == "forget"
        else post.rooms.database.erase("ward")
    )
    await post.sender.deliver()
    assert len(post.box.received) == 3
    assert not any(await post.mail_service.counts(post.room))
    for file in Path(post.location).parent.glob("elicit.db*"):
        assert b"@example.org" not in file.read_bytes()


async def test_a_damaged_session_holds_up_no_others_mail(empty):
    await empty.begin(name="older")
    await empty.invite()
    await empty.new()
    async with empty.rooms.database.engine.writing() as connection:
        await connection.execute(tables.setups.update().values(body="{"))
    post = await empty.begin()
    await post.invite()
    await post.sender.deliver()
    post.clock.wind(days=3, hours=1)
    async with (await post.another_sender()).at_work():
        await eventually(lambda: len(post.box.received) == 12)
    assert {mail.subject for mail in post.box.received[8:]} == {
        "ward: Reminder: your ranking is awaited"
    }
