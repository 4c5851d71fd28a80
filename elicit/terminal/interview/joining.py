"""Let a newcomer in, while joining is open."""

from elicit.log import joining
from elicit.log.history import History
from elicit.model.errors import ElicitError
from elicit.model.limits import Trait
from elicit.model.names import fold, id_and_name
from elicit.model.options import Person
from elicit.model.problem import Kind
from elicit.sessions.session import Session
from elicit.terminal.interview.keyboard import NO, YES, Keyboard
from elicit.terminal.interview.menu import Menu


async def admit(session: Session, keyboard: Keyboard, typed: str) -> str:
    """Add this person, with what the quotas need to know. Their name becomes their id."""
    history, (id, name) = await session.refresh(), id_and_name(typed)
    if "\N{REPLACEMENT CHARACTER}" in name:
        raise ElicitError("This terminal sent a letter that cannot be read. Try without accents.")
    if not id:
        raise ElicitError("Type a name that others can read.")
    if known := joining.namesake(history, Person(id, name)):
        raise ElicitError(
            f"{known.label} has joined already. If you are somebody else, add an initial."
        )
    serves = not joining.may_decline(history) or _willing(keyboard)
    asked = joining.traits_asked(history) if serves else []
    traits = {trait.name: _value(history, keyboard, trait) for trait in asked}
    statement = _statement(keyboard) if serves and history.kind is Kind.COMMITTEE else ""
    await session.join(Person(id, name, traits=traits, eligible=serves, statement=statement))
    return id


def _willing(keyboard: Keyboard) -> bool:
    while True:
        reply = keyboard.read("Would you serve, if selected? (y/n)").lower()
        if reply in (*YES, *NO):
            return reply in YES


def _statement(keyboard: Keyboard) -> str:
    hint = "A sentence or two, which everybody sees when they rank · Enter none"
    while True:
        try:
            return joining.checked_statement(keyboard.read("What you stand for:", hint))
        except ElicitError as error:
            keyboard.caution(error)


def _value(history: History, keyboard: Keyboard, asked: Trait) -> str:
    """The newcomer's value of a trait, from a list: a misspelt one would count toward no quota."""
    trait, known = asked.name, list(asked.values)
    known += [value for person in history.people.values() for value in person.values(trait)]
    menu = Menu(map(Person, {fold(value): value for value in known}.values()), trait)
    keyboard.screen.table(("", ""), [((n, "cyan"), value) for value, n in menu.numbers.items()])
    while True:
        reply = keyboard.read(f"Your {trait}:", "A number, or your own words if none fits")
        if len(found := menu.search(reply)) == 1:
            return found[0]
        if reply and keyboard.read(f"Enter “{reply}” as it is? (y/n)").lower() in YES:
            return reply
