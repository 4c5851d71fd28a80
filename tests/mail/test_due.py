"""Who is written to, and when."""

from dataclasses import replace
from decimal import Decimal

import elicit
from tests.web.hall import BALLOTS, PEOPLE, budget, committee

INVITED, RANK, QUESTION = "You are invited", "Your ranking is awaited", "A question for you"
REMINDER = "Reminder: your ranking is awaited"


async def invited(post):
    await post.invite()
    assert await post.new() == dict.fromkeys(post.session.history.people, INVITED)


async def test_nobody_is_written_to_before_the_organiser_invites(post):
    await post.mail_service.save(post.room, await post.mail_service.mailing(post.room, "Dear all"))
    post.clock.wind(days=3.5)
    assert await post.new() == {}
    await post.invite(to="bo")
    assert await post.new() == {"bo": INVITED}


async def test_one_reminder_goes_to_just_those_still_awaited(post):
    await invited(post)
    await post.rank("ana", "cy")
    post.clock.wind(days=3, seconds=-1)
    assert await post.new() == {}
    post.clock.wind(seconds=1)
    assert await post.new() == {"bo": REMINDER, "di": REMINDER}
    post.clock.wind(hours=23)
    assert await post.new(await post.another_sender()) == {}


async def test_a_moved_deadline_has_its_own_reminder(post):
    await invited(post)
    await post.rank("ana", "bo", "cy")
    post.clock.wind(days=3)
    assert await post.new() == {"di": REMINDER}
    await post.session.schedule(ranking_ends=post.clock.after(hours=30))
    assert await post.new() == {}
    post.clock.wind(hours=15)
    assert await post.new() == {"di": REMINDER}


async def test_a_late_invitation_is_its_own_reminder(post):
    post.clock.wind(days=3.5)
    await invited(post)
    assert await post.new() == {}


async def test_a_note_goes_to_just_those_with_a_question_and_the_result_to_all(empty):
    post = await empty.begin(
        replace(budget(), limits=replace(budget().limits, budget=Decimal(10000)))
    )
    await invited(post)
    await post.rank("ana", "bo", "cy")
    post.clock.wind(days=4)
    asked = {question.who for question in await post.session.questions()}
    assert asked and await post.new() == dict.fromkeys(asked, QUESTION)
    post.clock.wind(hours=12)
    assert await post.new() == dict.fromkeys(asked, "Reminder: a question for you")
    await post.session.finish()
    await post.session.result()
    assert await post.new() == dict.fromkeys(BALLOTS, "The result")
    assert await post.new(await post.another_sender()) == {}


async def test_a_mail_that_has_lost_its_point_is_not_sent(post):
    await invited(post)
    post.clock.wind(days=3)
    await post.sender.collect()
    await post.rank("ana")
    await post.session.withdraw("bo")
    assert await post.new() == {"cy": REMINDER, "di": REMINDER}


async def test_a_result_that_is_held_back_is_mailed_once_revealed(post):
    await invited(post)
    await post.rank("ana", "bo")
    await post.session.finish()
    await post.session.result()
    await post.sender.collect()
    await post.room.hold_back(True)  # with the result already in the outbox
    assert await post.new() == {"clerk": "The session is waiting for you"}
    assert "Park" not in post.box.received[-1].text
    await post.room.refresh()
    await post.room.reveal(1)
    assert await post.new() == dict.fromkeys(BALLOTS, "The result")


async def test_the_organiser_is_told_once_that_nobody_ranked(post):
    await invited(post)
    post.clock.wind(days=4)
    assert await post.new() == {"clerk": "The session is waiting for you"}
    assert "Nobody had ranked" in post.box.received[-1].text
    await post.rank("ana")
    assert await post.new() == {}


async def test_the_organiser_is_told_that_the_quotas_clash(empty):
    post = await empty.begin(committee("bo", "cy", "di", quotas=["home=tenant:1.."]))
    await invited(post)
    post.clock.wind(days=4)
    assert await post.new() == {"clerk": "The session is waiting for you"}
    assert "tenant" in post.box.received[-1].text


async def test_people_are_told_when_ranking_opens_or_reopens(empty):
    post = await empty.begin(elicit.committee(PEOPLE, size=1), joining=True)
    await invited(post)
    await post.session.start()
    assert await post.new() == dict.fromkeys(BALLOTS, RANK)
    for who in ("ana", "bo"):
        await post.session.rank(who, [other for other in BALLOTS if other != who])
    await post.session.start()
    await post.session.reopen(ranking=True)
    assert await post.new() == {"cy": RANK, "di": RANK}


async def test_whoever_stops_gets_nothing_more_even_at_a_new_address(post):
    await invited(post)
    post.clock.wind(days=3)
    await post.sender.collect()
    token = post.box.to("bo@example.org")[0].stop_link.rpartition("/")[2]
    await post.mail_service.set_stopped(await post.mail_service.reader(token), True)
    await post.mail_service.keep(post.room, {"bo": "bo@example.net"})
    await post.invite()
    assert set(await post.new()) == {"ana", "cy", "di"}
