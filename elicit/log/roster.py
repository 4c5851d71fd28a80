"""Who takes part and what is on the ballot, with the short numbers by which they go on paper."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from elicit.model.changes import Change, Changed, change_of, differences
from elicit.model.names import Directory, searchable
from elicit.model.options import Option, Person
from elicit.model.problem import Kind, Setup, as_option

_LONGEST = 4  # digits: a longer id, such as a pupil's number, is no quicker to write than a name


@dataclass
class Numbering:
    """A short number for each id, given once and for good, since sheets may be printed already.

    An id that is a number gets that number, and nobody else does: either could be what was meant.
    """

    numbers: dict[str, int] = field(default_factory=dict)
    ids: dict[int, str] = field(default_factory=dict)
    _next: int = 1

    def add(self, *ids: str) -> None:
        new = [id for id in ids if id not in self.numbers]
        for id in sorted(filter(_is_number, new), key=len):  # 7 before 007
            if int(id) not in self.ids:
                self._give(id, int(id))
        for id in new:
            if id not in self.numbers:
                while self._next in self.ids:
                    self._next += 1
                self._give(id, self._next)

    def find(self, digits: str) -> str | None:
        """The id with this number, or else the id that is these digits and too long to be one."""
        if len(digits) < 10 and int(digits) in self.ids:
            return self.ids[int(digits)]
        return digits if digits in self.numbers else None

    def _give(self, id: str, number: int) -> None:
        self.numbers[id], self.ids[number] = number, id


def _is_number(id: str) -> bool:
    return id.isascii() and id.isdecimal() and len(id) <= _LONGEST


@dataclass
class Roster:
    """The people and the options, past and present. Only a `History` changes it.

    The dicts are changed in place, since the history hands them out as its own.
    """

    committee: bool
    everybody: dict[str, Person] = field(default_factory=dict)  # in order of arrival, withdrawn too
    items: dict[str, Option] = field(default_factory=dict)  # likewise, with the struck
    people: dict[str, Person] = field(default_factory=dict)  # who take part now
    options: dict[str, Option] = field(default_factory=dict)  # that can be chosen now
    withdrawn: dict[str, Person] = field(default_factory=dict)
    struck: dict[str, Option] = field(default_factory=dict)
    sheets: Numbering = field(default_factory=Numbering)  # each person's sheet of paper
    item_numbers: Numbering = field(default_factory=Numbering)
    offered: frozenset[str] | None = None  # the options when the first ballot was cast
    changes: list[Change] = field(default_factory=list)  # since then
    ballot_version: int = 0  # grows whenever an entry of the ballot comes, goes or changes
    # Ids by each `searchable` id and name. It is filled when somebody first asks.
    _index: dict[str, list[str]] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, setup: Setup) -> "Roster":
        roster = cls(setup.kind is Kind.COMMITTEE)
        roster.sheets.add(*(person.id for person in setup.people))
        roster.item_numbers.add(*(option.id for option in setup.items))
        for person in setup.people:
            roster.welcome(person)
        for option in setup.items:
            roster.add(option)
        return roster

    @property
    def numbering(self) -> Numbering:
        """The numbers of all that is or was on the ballot, on paper as on a screen.

        On a committee, that is everybody.
        """
        return self.sheets if self.committee else self.item_numbers

    def may_stand(self, id: str) -> bool:
        """Whether this id could be an option. Nothing can that the first to rank did not see."""
        return self.offered is None or id in self.offered

    def directory(self) -> Directory:
        """A look-up of people by id or name. It has the withdrawn, so errors can say they left."""
        return Directory(self.everybody.values(), "person")

    def ever_listed(self) -> list[Option]:
        """Whatever a ballot or an answer may name: it may date from before something left."""
        if self.committee:
            return list(map(as_option, self.everybody.values()))
        return list(self.items.values())

    def called(self, name: str) -> list[Person]:
        """Those of `everybody` with this name or id, give or take case and accents."""
        if not self._index:
            self._add_to_index(self.everybody.values())
        return [self.everybody[who] for who in self._index.get(searchable(name), ())]

    def _add_to_index(self, people: Iterable[Person]) -> None:
        for person in people:
            for word in {searchable(person.id), searchable(person.label)}:
                self._index.setdefault(word, []).append(person.id)

    def freeze(self) -> None:
        """Remember what was on offer, if this is the first ballot."""
        if self.offered is None:
            self.offered = frozenset(self.options)

    def note(self, *changes: Change) -> None:
        """Keep these changes for the result to state, unless nobody has ranked yet."""
        if self.offered is not None:
            self.changes += changes

    def welcome(self, person: Person) -> None:
        """Add a person. On a committee they are an option too, if they will serve."""
        self.everybody[person.id] = self.people[person.id] = person
        self.sheets.add(person.id)
        if self._index:
            self._add_to_index([person])
        if self.committee:
            self.ballot_version += 1
            if person.eligible:
                self.options[person.id] = as_option(person)

    def admit(self, people: Iterable[Person]) -> None:
        """Add latecomers, or bring back the withdrawn, and note that the organiser did so."""
        for person in people:
            self.withdrawn.pop(person.id, None)
            self.welcome(person)
            self.note(change_of(Changed.ADMITTED, person))
        self._relist()

    def withdraw(self, who: str) -> None:
        self.withdrawn[who] = self.people.pop(who)
        if self.committee and who in self.options:
            del self.options[who]
            self.ballot_version += 1

    def amend(self, entry: Person | Option) -> None:
        if isinstance(entry, Person):
            self.note(*differences(self.people[entry.id], entry))
            self.everybody[entry.id] = entry
            self._index.clear()
        else:
            self.note(*differences(self.items[entry.id], entry))
            self.items[entry.id] = entry
        self._relist()

    def add(self, option: Option) -> None:
        self.items[option.id] = self.options[option.id] = option
        self.item_numbers.add(option.id)
        self.ballot_version += 1
        if self.struck.pop(option.id, None):
            self.note(change_of(Changed.RESTORED, option))
            self._relist()

    def strike(self, id: str) -> None:
        self.struck[id] = self.options.pop(id)
        self.note(change_of(Changed.STRUCK, self.struck[id]))
        self.ballot_version += 1

    def _relist(self) -> None:
        """Rebuild `people` and `options`, so that whatever comes back takes its old place."""
        self.people.clear()
        self.people.update({w: p for w, p in self.everybody.items() if w not in self.withdrawn})
        self.options.clear()
        if self.committee:
            self.options.update({w: as_option(p) for w, p in self.people.items() if p.eligible})
        else:
            self.options.update({i: o for i, o in self.items.items() if i not in self.struck})
        self.ballot_version += 1
