"""Mail and deadlines when the organiser corrects a session under way."""

from decimal import Decimal

import elicit
from tests.mail.test_due import INVITED, QUESTION, RANK, REMINDER, invited
from tests.web.hall import BALLOTS, PEOPLE, PROJECTS, budget, committee

RESULT, REPLACES = "The result", "This replaces the result that we sent you earlier."


def tight(*ranked):
    """With so little money that there are questions."""
    rankings = {who: BALLOTS[who] for who in ranked}
    return elicit.budget(PROJECTS, amount=Decimal(10000), people=PEOPLE, rankings=rankings)


async def decide(post):
    await post.session.finish()
    return await post.session.result()


async def test_whoever_is_let_back_in_is_told_and_is_not_waited_for_for_ever(empty):
    post = await empty.begin(tight("ana", "bo", "cy"))
    await invited(post)
    post.clock.wind(days=4)
    assert await post.session.questions() and "di" not in await post.new()
    await post.session.admit("di")
    assert await post.new() == {"di": RANK}
    post.clock.wind(hours=12)
    assert (await post.new())["di"] == REMINDER
    post.clock.wind(hours=12)
    assert "di" in await post.session.keep_time()


async def test_whoever_may_answer_again_is_told_again(empty):
    post = await empty.begin(tight(*BALLOTS))
    asked = {question.who for question in await post.session.questions()}
    await invited(post)
    await post.session.pass_over(who := min(asked))
    await post.session.pass_over(who, undo=True)
    assert await post.new() == {who: QUESTION}
    await decide(post)
    await post.new()
    await post.session.reopen()
    assert await post.new() == dict.fromkeys(asked, QUESTION)


async def test_a_ballot_that_a_strike_empties_is_asked_for_once(empty):
    post = await empty.begin(budget("bo"))
    await invited(post)
    await post.session.rank("ana", ["park"], live=False)
    await post.session.strike("park")
    assert await post.new() == {"ana": RANK}
    assert "Park" not in post.box.received[-1].text
    await post.session.strike("lane")
    assert await post.new() == {}


async def test_a_ballot_whose_only_choice_stands_down_is_asked_for(empty):
    post = await empty.begin(committee("bo"))
    await invited(post)
    await post.session.rank("ana", ["cy"], live=False)
    await post.session.amend("cy", eligible=False)
    assert await post.new() == {"ana": RANK}


async def test_a_mended_typo_mails_nobody_but_a_new_selection_mails_all(empty):
    post = await empty.begin(budget("ana", "bo"))
    await invited(post)
    first = await decide(post)
    assert await post.new() == dict.fromkeys(BALLOTS, RESULT)
    assert not [mail for mail in post.box.received if REPLACES in mail.text]
    await post.session.amend("park", name="The park")
    assert len(post.session.history.results) == 2 and await post.new() == {}
    await post.session.strike(first.selected[0])
    await decide(post)
    assert await post.new() == dict.fromkeys(BALLOTS, RESULT)
    assert all(REPLACES in mail.text for mail in post.box.received[-4:])


async def test_a_latecomer_who_changes_nothing_is_alone_in_getting_the_result(empty):
    post = await empty.begin(budget("ana"))
    await invited(post)
    first = await decide(post)
    await post.new()
    await post.session.admit(elicit.Person("eve"))
    await post.invite(to="eve", email="eve@example.org")
    assert await post.new() == {"eve": INVITED}
    await post.session.rank("eve", BALLOTS["ana"])
    assert set((await decide(post)).selected) == set(first.selected)
    assert await post.new() == {"eve": RESULT}
    assert REPLACES not in post.box.received[-1].text


async def test_a_refused_invitation_that_is_retried_too_late_brings_the_result(empty):
    post = await empty.begin(budget("ana"))
    post.box.script["bo@example.org"] = ["550 Mailbox full"]
    await post.invite()
    await post.new()
    await decide(post)
    assert "bo" not in await post.new()
    await post.mail_service.retry(post.room)
    assert await post.new() == {"bo": RESULT}
