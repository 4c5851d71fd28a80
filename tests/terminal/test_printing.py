import unicodedata

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

import elicit
from elicit.i18n.english import listed, ordinal
from elicit.sessions.database import connect
from elicit.terminal.invocation import command_line, db_option
from elicit.terminal.streams import safe

AWKWARD = ["Plan [draft]", "[/b] :smile:", "Red\x1b[31m\x9b2J\x07\u202eder"]


@given(st.text(st.characters(max_codepoint=0x2100)))
def test_safe_text_is_one_line_without_control_codes(text):
    assert not {unicodedata.category(one) for one in safe(text)} & {"Cc", "Zl", "Zp"}


def test_safe_text_keeps_what_other_scripts_need():
    assert safe("می‌خواهم 👩‍🔬 Zoë") == "می‌خواهم 👩‍🔬 Zoë"


@pytest.fixture
async def awkward(cli):
    people = [elicit.Person(f"p{n}", name) for n, name in enumerate(AWKWARD)]
    async with connect() as database:
        await database.create("s", elicit.committee(people, size=3))


def test_names_are_never_markup_and_lose_their_control_codes(cli, awkward, typed):
    shown = [
        cli("status s").output,
        typed("interview s", "", "2 3", "", "", "1 3", "", "", "1 2", ""),
    ]
    shown += [cli("result s").output]
    for output in shown:
        assert "Plan [draft]" in output
        assert "[/b] :smile:" in output
        assert "Red[31m2Jder" in output


def test_an_error_repeats_no_control_codes(cli):
    assert "\x1b" not in cli.fails(["new", "s", "--people", "\x1b[2J.csv", "--size", "1"])


@pytest.mark.parametrize(
    ("db", "shown"),
    [
        ("my sessions.db", "'my sessions.db'"),
        ("sqlite:///a:b@c.db", "sqlite:///a:b@c.db"),
        ("postgresql://ann@localhost:5432/x", "postgresql://ann@localhost:5432/x"),
        ("postgresql://ann:s3@cret@localhost/x", "postgresql://ann:PASSWORD@localhost/x"),
        ("postgresql:///x?password=s3cret", "'postgresql:///x?password=PASSWORD'"),
    ],
)
def test_a_printed_command_names_the_database_but_not_its_password(db, shown):
    with db_option(click.Command("any")).make_context("any", ["--db", db]):
        assert command_line("resume", "s") == f"elicit resume s --db {shown}"


def test_ordinals_are_english():
    assert " ".join(map(ordinal, (1, 2, 3, 4, 11, 12, 21, 113))) == (
        "1st 2nd 3rd 4th 11th 12th 21st 113th"
    )


def test_a_long_list_is_cut_short_but_never_by_just_one():
    assert listed("abc", most=2) == "a, b and c"
    assert listed("abcd", most=2) == "a, b and 2 more"
