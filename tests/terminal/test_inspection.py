import re
from collections import Counter


def row(output, start):
    [line] = [line for line in output.splitlines() if line.strip().startswith(start)]
    return re.split(r"\s{2,}", line.strip())[1:]


def test_questions_prints_the_order_of_its_json(cli, asking):
    printed = re.findall(r"\((p\d+)\).*\((p\d+)\)", cli("questions s").stdout)
    assert printed == cli.open()


def test_status_counts_answers_and_shows_none_of_them(cli, asking):
    questions = cli.open()
    cli(["answer", "s", *questions[0], "37.125"])
    status = cli.json("status s")
    assert (status["answered"], status["open"]) == (1, len(questions) - 1)
    assert status["awaited"] == list(dict.fromkeys(who for who, _ in questions[1:]))
    assert "37.125" not in cli("status s").output


def test_status_shows_the_most_asked_and_the_gap_closing(cli, asking):
    cli("simulate s --distances distances.csv")
    shown, result = cli("status s").stdout, cli.json("result s")
    most = max(Counter(who for who, _ in cli.answers()).values())
    assert row(shown, "Most asked")[0].startswith(f"{most} question")
    assert row(shown, "Before round 1")[1:3] == ["0", "100"]
    assert list(map(float, row(shown, "Result")[:2])) == [result["lower"], result["upper"]]


def test_result_before_the_end_says_how_to_get_one(cli, asking):
    cli.paste(cli.fails("result s"), "finish")
    assert cli.json("result s")["ending"] == "finished"


def test_a_committee_is_shown_with_whom_it_represents_and_its_guarantee(cli, group):
    cli(f"new s {group.flags} --quota side=left:2..")
    cli("simulate s --distances distances.csv")
    shown, result = cli("result s").stdout, cli.json("result s")
    nearest = Counter(
        next(one for one in [who, *ranking] if one in result["selected"])
        for who, ranking in group.rankings.items()
    )
    for member in result["selected"]:
        assert row(shown, f"Name{member} ")[0].startswith(f"{nearest[member]} pe")
    on_the_left = sum(int(member[1:]) % 2 for member in result["selected"])
    assert row(shown, "side = left") == ["at least 2", str(on_the_left)]
    assert f"nobody is farther than {result['upper']:g} from a member" in shown
    assert f"{len(cli.answers())} questions in {result['rounds']} round" in shown
    assert result["fingerprint"] in shown


def decide_on(cli, write, *ballots):
    write("votes.csv", ["id,1,2", *(f"v{n},{ballot}" for n, ballot in enumerate(ballots))])
    cli("new s --projects projects.csv --rankings votes.csv --budget €100")
    return cli("finish s")


def test_a_budget_is_shown_beside_most_votes_first_with_both_sides(cli, projects, write):
    # Most votes first funds Arena and Bridge. Only Arena and Clinic reach everybody.
    shown = decide_on(cli, write, "a,b", "a,b", "b,a", "a,d", "c,", "c,").stdout
    assert "Spent €90 of €100; €10 is left." in shown
    assert row(shown, "Voters who got a first choice") == ["5", "4"]
    assert row(shown, "At best a second choice") == ["1", "0"]
    assert row(shown, "Nothing that they ranked") == ["0", "2"]
    assert row(shown, "Their projects funded") == ["1.00", "1.17"]
    assert "reaches 2 more voters, gives 1 more voter a first choice" in shown
    assert "the average voter fewer of their projects" in shown
    assert "would have funded Arena (a) and Bridge (b)" in shown
    assert re.search(r"Bridge.*3 votes\n.*“Arena”.*3 worse off \(1 with nothing\) and 1 b", shown)
    assert re.search(r"Dam.*\n.*more than the whole budget", shown)
    assert re.search(r"Elms.*\n.*Nobody ranked it", shown)


def test_no_difference_is_claimed_where_there_is_none(cli, projects, write):
    assert "would have funded the same projects" in decide_on(cli, write, "a,b", "b,a").stdout


def test_only_the_organiser_is_told_of_a_project_funded_for_one_person(cli, projects, write):
    done = decide_on(cli, write, "b,e", "b,e", "e,b", "b,e", "a,")
    assert "Arena (a) was selected for one person's sake" in done.stderr
    assert "one person's sake" not in done.stdout


def test_the_limits_on_rounds_and_shares_are_shown_before_and_during_a_session(cli, projects):
    new = "new s --projects projects.csv --budget €100 --max-rounds 2 --max-shares 1.5"
    dry = cli(f"{new} --dry-run").stdout
    cli(new)
    for shown in (dry, cli("status s").stdout):
        assert row(shown, "Most rounds") == ["2"]
        assert "may cost 1.5 times its voters' shares" in shown
    assert cli.json("status s").items() >= {"max_rounds": 2, "max_shares": 1.5}.items()


def test_a_frugal_result_opens_with_how_people_fared_and_tells_of_a_lot_and_a_bar(cli, write):
    write("ideas.csv", ["id,cost", "elm,60", "oak,60", "spa,100"])
    ballots = ["elm"] * 3 + ["oak"] * 3 + ["spa"]
    write("votes.csv", ["id,1", *(f"v{n},{one}" for n, one in enumerate(ballots))])
    cli("new s --projects ideas.csv --rankings votes.csv --budget 100 --method frugal")
    shown = cli("finish s").stdout
    assert [line.strip() for line in shown.splitlines()[1:3]] == [
        "3 of 7 got one of their choices.",
        "4 got nothing that they ranked. No choice within the rules leaves out fewer.",
    ]
    assert "drawn by lot" in shown and "hangs on a tie" in shown
    assert "It is barred: at its price it needed 3 votes, and it has 1." in shown
    assert "first choice" not in shown  # these ballots are approvals
