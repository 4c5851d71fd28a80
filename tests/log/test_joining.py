import elicit
from elicit import Person
from elicit.log.joining import is_taken
from tests.web.hall import budget


async def test_a_name_is_taken_whenever_and_however_its_bearer_came():
    async with elicit.connect() as database:
        session = await database.create("s", budget(), joining=True)
        history = session.history
        assert not is_taken(history, "Zoe")
        await session.join(Person("z", "Zoë"))
        assert is_taken(history, "ZOE") and not is_taken(history, "z")
        await session.amend("z", name="Łucja")
        assert is_taken(history, "lucja") and not is_taken(history, "Zoe")
        await session.admit(Person("late", "Yan"))
        await session.withdraw("late")
        assert is_taken(history, "yan")
