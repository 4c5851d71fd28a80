from hypothesis import given

from elicit.methods.profile import UNRANKED, Profile
from elicit.methods.solving import enumeration
from elicit.methods.solving.constraints import Constraints
from tests.methods.instances import instances


@given(instances())
def test_it_lists_the_selections_that_miss_few_enough_and_can_take_no_more(instance):
    profile = Profile.of(instance.problem)
    constraints = Constraints.of(profile.options, instance.problem.limits)
    spare = min(map(instance.left_out, instance.selections)) + instance.problem.rules.outliers
    allowed = [set(one) for one in instance.selections if instance.left_out(one) <= spare]
    fullest = [one for one in allowed if not any(one < other for other in allowed)]
    arguments = constraints, profile.ranks != UNRANKED, spare
    listed = enumeration.maximal(*arguments, len(fullest) + 1000)
    ids = [
        {one.id for one, held in zip(profile.options, row, strict=True) if held} for row in listed
    ]
    assert sorted(map(sorted, ids)) == sorted(map(sorted, fullest))
    assert enumeration.maximal(*arguments, len(fullest) - 1) is None
