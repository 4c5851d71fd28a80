from dataclasses import replace

import pytest

import elicit
from elicit import ElicitError, Person
from elicit.log import codec
from elicit.model.checks import check_setup
from elicit.model.limits import Limits, Trait
from elicit.model.problem import Setup


def test_a_statement_describes_its_giver_as_an_option():
    problem = elicit.committee([Person("a", statement="More trees"), "b"], size=1)
    assert [option.description for option in problem.options] == ["More trees", ""]


@pytest.mark.parametrize(
    ("text", "trait"),
    [
        (" age = 18-29, 30-59,60+,", Trait("age", ("18-29", "30-59", "60+"))),
        ("pay=to 1,000; more", Trait("pay", ("to 1,000", "more"))),
    ],
)
def test_a_traits_values_are_read_and_stored_in_their_order(text, trait):
    limits = Limits(size=1, traits=(Trait.parse(text),))
    assert codec.decode(codec.encode(limits), Limits).traits == (trait,)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["age"], "Write TRAIT=A,B,C"),
        (["=a"], "Write TRAIT=A,B,C"),
        (["age=old,Old"], "'old' twice"),
        (["age=old", "Age=young"], "listed twice"),
    ],
)
def test_a_list_of_values_that_makes_no_sense_is_refused(texts, message):
    with pytest.raises(ElicitError, match=message):
        limits = replace(Limits(size=1), traits=tuple(map(Trait.parse, texts)))
        check_setup(Setup(limits=limits), joining=True)
