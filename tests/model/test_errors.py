"""An error keeps the values that it names, and is still a plain exception with a sentence."""

import copy
import pickle
import sqlite3

import pytest
import sqlalchemy as sa

from elicit import Clash, ElicitError, Quota
from elicit.model.errors import Message, NotFound, Setting, StoreError, located, with_flags
from elicit.store.faults import explained
from elicit.store.location import Location

NORTH = Quota("district", "north", 2)
COPIERS = [copy.copy, copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))]


@pytest.mark.parametrize("args", [(), ("any {text} with {--braces} {",), ("two", 2)])
def test_an_error_takes_what_any_exception_takes(args):
    error = ElicitError(*args)
    assert (error.args, str(error), error.about) == (args, str(Exception(*args)), None)


def test_a_clash_is_made_from_a_sentence_and_its_quotas():
    clash = Clash("No {way}.", [NORTH], [])
    assert (clash.args, clash.quotas, clash.remedy) == (("No {way}.",), (NORTH,), ())


@pytest.mark.parametrize("copier", COPIERS, ids=["copy", "deepcopy", "pickle"])
def test_a_copy_has_the_same_sentence_values_and_subject(copier):
    error = copier(NotFound(Message("{x} and ", NORTH), about=Setting("size")))
    assert (type(error), error.args) == (NotFound, ("{x} and district=north:2..",))
    assert (error.args[0].parts, error.about) == (("{x} and ", NORTH), Setting("size"))
    assert type(str(error)) is str


def test_only_the_template_names_settings():
    message = "{--size}.csv: " + with_flags("Use {--survey-question}") + " --budget"
    assert message == "{--size}.csv: Use --survey-question --budget"
    assert [one for one in message.parts if not isinstance(one, str)] == [
        Setting("survey_question")
    ]


def test_joining_keeps_the_values():
    assert Message(", ").join([NORTH, "x", NORTH]).parts == (NORTH, ", ", "x", ", ", NORTH)
    assert Message(", ").join([]) == ""


def test_a_place_in_front_keeps_the_values_and_the_nearest_subject():
    with (
        pytest.raises(NotFound) as caught,
        located(about=Setting("people")),
        located("{0}.csv"),
        located(about=NORTH),
    ):
        raise NotFound(Message("No ", NORTH))
    assert str(caught.value) == "{0}.csv: No district=north:2.."
    assert NORTH in caught.value.args[0].parts and caught.value.about == NORTH


@pytest.mark.parametrize(
    ("kind", "details"),
    [
        (sqlite3.OperationalError, {"sqlite_errorcode": sqlite3.SQLITE_FULL}),
        (sqlite3.OperationalError, {"sqlite_errorcode": sqlite3.SQLITE_READONLY}),
        (sqlite3.OperationalError, {"sqlite_errorcode": sqlite3.SQLITE_BUSY}),
        (OSError, {"sqlstate": "42501"}),
        (sa.exc.TimeoutError, {}),
    ],
)
def test_that_nothing_was_saved_is_a_part_apart_from_the_name_of_the_file(tmp_path, kind, details):
    cause = kind()
    vars(cause).update(details)
    location = Location.of(tmp_path / "Nothing was saved")
    with pytest.raises(StoreError) as caught, explained(location):
        raise cause
    assert str(caught.value).count("Nothing was saved") == 2
    assert caught.value.args[0].parts.count(StoreError.NOTHING_SAVED) == 1
