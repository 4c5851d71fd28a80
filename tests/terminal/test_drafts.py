import asyncio

import elicit
from elicit.rooms.registry import Rooms


def leave_drafts(**drafts):
    async def tap():
        async with elicit.connect() as database:
            room = await Rooms(database).open((await database.find("s")).id)
            for who, options in drafts.items():
                await room.keep_draft(who, tuple((one,) for one in options))

    asyncio.run(tap())


def test_only_drafts_that_are_long_enough_are_counted_and_only_once(cli, five):
    assert "Nobody is mid-ballot" in cli("drafts s").stderr
    leave_drafts(p1=["p3", "p2"], p2=["p1"], p3=[])
    listed = cli("drafts s")
    rows = [line.split() for line in listed.stdout.splitlines() if "(p" in line]
    assert [row[-3:] for row in rows] == [["(p1)", "2", "yes"], ["(p2)", "1", "no"]]
    assert cli.rankings() == {}
    assert "Ana Silva" in cli.paste(listed.stderr, "drafts").stdout
    assert "No draft is long enough" in cli("drafts s --count").stdout
    [ballot] = cli.log("ranked")
    assert (ballot["who"], ballot["ranking"], ballot["unsaved"]) == ("p1", [["p3"], ["p2"]], True)


def test_counting_the_last_drafts_closes_ranking_and_the_result_says_so(cli, five):
    ids = [f"p{n}" for n in range(1, 6)]
    leave_drafts(**{who: [other for other in ids if other != who] for who in ids})
    cli("drafts s --count")
    assert len(cli.log("ranking_closed")) == 1
    assert "5 ballots were counted as they stood" in " ".join(cli("finish s").stdout.split())
    cli("verify -", input=cli("export s --format record").stdout)
