import re
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import elicit
from tests.web.hall import BALLOTS, PEOPLE, PROJECTS, budget, committee


async def test_an_invitation_has_the_words_the_link_and_the_deadline(post):
    await post.session.schedule(
        ranking_ends=datetime(2027, 4, 1, 18, tzinfo=ZoneInfo("Europe/Paris"))
    )
    await post.invite("From the board.\r\n\r\nWith thanks,\r\nZoë", to="ana")
    await post.new()
    [mail], [link] = post.box.received, await post.room.links(["ana"])
    assert mail.link == f"https://vote.example.org/p/{link.token}"
    assert link.token not in mail.stop_link
    assert f"\r\nList-Unsubscribe: <{mail.stop_link}>\r\n".encode() in mail.raw
    assert mail.message["From"] == "The Clerk <clerk@example.org>"
    assert mail.raw.isascii()
    for body in (mail.text, mail.html):
        for part in ("Hello Ana,", "From the board.", "Zoë", mail.link, mail.stop_link):
            assert part in body
        assert re.search(r"April 1, 2027, 6:00\sPM \(Central European Summer Time\)", body)


async def test_mail_is_in_the_sessions_language(empty):
    post = await empty.begin(replace(budget(), rules=elicit.Rules(language="pl")))
    await post.invite(to="ana")
    await post.new()
    [mail] = post.box.received
    assert mail.message["Content-Language"] == "pl"
    assert '<html lang="pl"' in mail.html and "5 marca 2027" in mail.text


async def test_names_and_wording_add_no_header_and_no_markup(empty):
    tag, hidden = "<b id=x>", "=?utf-8?q?x=0D=0ABcc:_eve@example.org?="
    people = [replace(PEOPLE[0], name=f"{tag} {{name}} {{{{ 7 * 7 }}}}"), *PEOPLE[1:]]
    projects = [replace(project, name=tag + project.name) for project in PROJECTS]
    post = await empty.begin(elicit.budget(projects, amount=35000, people=people), f"{tag}{hidden}")
    await post.invite(f"{tag}\r\n.\r\nBcc: eve@example.org\r\n--\r\n", to="ana")
    await post.new()
    await post.rank("ana")
    await post.session.finish()
    await post.session.result()
    await post.new()
    assert list(post.box.attempts.items()) == [("ana@example.org", 2)]
    for mail in post.box.received:
        assert "Bcc" not in mail.message and not re.search("[\r\n]", mail.subject)
        assert tag not in mail.html and "&lt;b id=x&gt; {name} {{ 7 * 7 }}" in mail.html
        assert mail.stop_link in mail.html


async def test_the_result_reads_alike_for_everybody_whatever_they_said(post):
    await post.invite()
    await post.new()
    await post.rank(*list(BALLOTS)[:3])
    await post.session.finish()
    result = await post.session.result()
    await post.new()
    [text] = {re.sub(r"Hello \w+|https\S+", "", mail.text) for mail in post.box.received[4:]}
    assert {one.id for one in PROJECTS if one.name in text} == set(result.selected)


async def test_a_candidate_is_told_what_silence_costs(empty):
    post = await empty.begin(committee("bo"))
    await post.session.amend("cy", eligible=False)
    await post.invite()
    await post.new()
    warned = {mail.to for mail in post.box.received if "you cannot be chosen" in mail.text}
    assert warned == {"ana@example.org", "di@example.org"}
