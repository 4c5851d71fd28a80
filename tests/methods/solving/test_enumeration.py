from hypothesis import given

from elicit.methods.profile import UNRANKED, Profile
from elicit.methods.solving import enumeration
from elicit.methods.solving.constraints import Constraints
from tests.methods.rooms import rooms


@given(rooms())
def test_it_lists_the_selections_that_miss_few_enough_and_have_no_room_for_more(room):
    profile = Profile.of(room.problem)
    constraints = Constraints.of(profile.options, room.problem.limits)
    spare = min(map(room.left_out, room.selections)) + room.problem.rules.outliers
    allowed = [set(one) for one in room.selections if room.left_out(one) <= spare]
    fullest = [one for one in allowed if not any(one < other for other in allowed)]
    arguments = constraints, profile.ranks != UNRANKED, spare
    listed = enumeration.maximal(*arguments, len(fullest) + 1000)
    ids = [
        {one.id for one, held in zip(profile.options, row, strict=True) if held} for row in listed
    ]
    assert sorted(map(sorted, ids)) == sorted(map(sorted, fullest))
    assert enumeration.maximal(*arguments, len(fullest) - 1) is None
