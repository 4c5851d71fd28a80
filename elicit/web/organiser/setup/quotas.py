"""Quotas and caps as a grid, with a row for each value of each trait that was found.

A row is the fields `trait-N`, `value-N`, `min-N`, `max-N` and `cap-N`. A trait that newcomers are
asked about is `asked-N`, with its values in `choices-N`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count

from elicit.formats.tables.money import parse_money
from elicit.model.limits import EVERY, Cap, Limits, Quota, Trait
from elicit.model.names import fold
from elicit.model.options import Option
from elicit.model.problem import Problem
from elicit.web.forms import whole_number
from elicit.web.organiser.errors import Mistake, in_field

Form = Mapping[str, str]
Found = Mapping[str, Mapping[str, int]]  # by trait and value, how many options have it

_CELLS = ("trait", "value", "min", "max", "cap")
_VALUES_LISTED = 30  # beyond this a trait is like a household's name, and a list is no help
_ROWS_OFFERED = 600  # of five fields each, within the server's limit on a form's fields


@dataclass(frozen=True)
class Row:
    """One row of the grid: its cells as typed, and how many options have its value."""

    trait: str
    value: str = ""  # if empty, the organiser may type one
    min: str = ""
    max: str = ""
    cap: str = ""
    number: int = 0
    held: int | None = None

    @property
    def filled(self) -> bool:
        return bool(self.min or self.max or self.cap)

    @property
    def every(self) -> bool:
        return self.value == EVERY

    @property
    def group(self) -> tuple[str, str]:
        return fold(self.trait), fold(self.value)


def as_form(limits: Limits) -> dict[str, str]:
    rows = {}
    for quota in limits.quotas:
        most = "" if quota.max is None else str(quota.max)
        least = str(quota.min) if quota.min or not most else ""
        rows[quota.group] = Row(quota.trait, quota.value, least, most)
    for cap in limits.caps:
        row = Row(cap.trait, cap.value)
        rows[row.group] = replace(rows.get(row.group, row), cap=f"{cap.amount:f}")
    fields = {f"{c}-{n}": getattr(row, c) for n, row in enumerate(rows.values()) for c in _CELLS}
    return with_asked(fields, limits.traits)


def with_asked(form: Form, traits: Iterable[Trait]) -> dict[str, str]:
    """The form with these as the traits that newcomers are asked about."""
    fields = {name: form[name] for name in form if not name.startswith(("asked-", "choices-"))}
    for number, trait in enumerate(traits):
        fields |= {f"asked-{number}": trait.name, f"choices-{number}": "\n".join(trait.values)}
    return fields


def lines(form: Form, name: str) -> list[str]:
    return [line.strip() for line in form.get(name, "").splitlines() if line.strip()]


def read_quotas(form: Form) -> list[str]:
    """The quotas as `--quota` takes them. Scripts may send them so too, in the field `quotas`."""
    typed = [str(_quota(row)) for row in _filled(form) if row.min or row.max]
    return [*dict.fromkeys([*typed, *lines(form, "quotas")])]


def read_caps(form: Form) -> list[str]:
    """The caps as `--cap` takes them. Scripts may send them so too, in the field `caps`."""
    typed = []
    for row in _filled(form):
        if row.cap:
            with in_field(f"cap-{row.number}"):
                parse_money(row.cap)
            typed.append(f"{row.trait}={row.value}:{row.cap}")
    return [*dict.fromkeys([*typed, *lines(form, "caps")])]


def read_asked(form: Form) -> tuple[Trait, ...]:
    """The traits that newcomers are asked about, with their values."""
    traits = []
    for number in _numbers(form, "asked"):
        name, values = form.get(f"asked-{number}", "").strip(), lines(form, f"choices-{number}")
        if name and not values:
            raise Mistake(f"List the answers to “{name}”, one a line.", f"choices-{number}")
        if values and not name:
            raise Mistake("Say what these are answers to, such as age.", f"asked-{number}")
        if name:
            traits.append(Trait(name, tuple(values)))
    return tuple(traits)


def unlisted(problem: Problem, listed: Iterable[Trait]) -> tuple[Trait, ...]:
    """The other traits that quotas name, with every value that the people already here have."""
    wanted = {fold(q.trait) for q in problem.limits.quotas} - {fold(one.name) for one in listed}
    return tuple(
        Trait(name, tuple(sorted(values, key=fold)))
        for name, values in found_among(problem.options).items()
        if fold(name) in wanted and 0 < len(values) <= _VALUES_LISTED
    )


def asked_pairs(form: Form) -> list[int]:
    """The numbers of the traits to show: those in use, and a blank one after them."""
    used = [
        n for n in _numbers(form, "asked") if form.get(f"asked-{n}") or form.get(f"choices-{n}")
    ]
    return [*used, max(used, default=-1) + 1]


def found_among(options: Iterable[Option]) -> Found:
    found: dict[str, Counter[str]] = {}
    for option in options:
        for trait in option.traits:
            found.setdefault(trait, Counter()).update(option.values(trait))
    return found


def grid(form: Form, found: Found | None, listed: Iterable[Trait] = ()) -> list[list[Row]]:
    """The rows of each trait. While nothing can be `found`, they stay as they were sent."""
    rows = list(_posted(form))
    if found is not None:
        filled = [row for row in rows if row.filled]
        typed = {row.group: row for row in filled}
        offered = [
            replace(typed.get(row.group, row), held=row.held)
            for row in _offered(found, listed, {row.trait for row in filled})
        ]
        shown = {row.number for row in offered if row.filled}
        rows = offered + [row for row in filled if row.number not in shown]
    traits: dict[str, list[Row]] = {}
    taken = {row.number for row in rows if row.filled}
    fresh = (number for number in count() if number not in taken)
    for row in rows:
        # A filled row keeps its number, so that an error about it can point at it.
        numbered = row if row.filled or found is None else replace(row, number=next(fresh))
        traits.setdefault(fold(row.trait), []).append(numbered)
    return [sorted(group, key=lambda row: not row.value) for group in traits.values()]


def _offered(found: Found, listed: Iterable[Trait], in_use: set[str]) -> list[Row]:
    traits: dict[str, dict[str, Row]] = {}
    for trait, values in [*((t.name, dict.fromkeys(t.values)) for t in listed), *found.items()]:
        name = trait.replace("=", " ")  # a heading is matched by its letters
        rows = traits.setdefault(fold(name), {EVERY: Row(name, EVERY)})
        for value, held in values.items():
            rows[fold(value)] = Row(rows[EVERY].trait, value, held=held)
    offered: list[Row] = []
    for trait, rows in traits.items():
        every = rows[EVERY]
        if len(offered) < _ROWS_OFFERED or trait in map(fold, in_use):
            offered += rows.values() if len(rows) <= _VALUES_LISTED else [every, Row(every.trait)]
    return offered


def _numbers(form: Form, name: str) -> list[int]:
    digits = (field.removeprefix(f"{name}-") for field in form if field.startswith(f"{name}-"))
    return sorted({int(n) for n in digits if n.isascii() and n.isdigit() and len(n) < 7})


def _posted(form: Form) -> Iterator[Row]:
    for number in _numbers(form, "trait"):
        trait, value, least, most, cap = (form.get(f"{c}-{number}", "").strip() for c in _CELLS)
        yield Row(trait, value, least, most, cap, number)


def field_of(limit: Quota | Cap, form: Form) -> str | None:
    """A filled cell of the limit's own row, or else of the row for each value of its trait."""
    rows = [row for row in _posted(form) if fold(row.trait) == fold(limit.trait)]
    own = [row for row in rows if fold(row.value) == fold(limit.value)]
    rows = own + [row for row in rows if row.every]
    cells = ("cap",) if isinstance(limit, Cap) else ("min", "max")
    return next((f"{c}-{row.number}" for c in cells for row in rows if getattr(row, c)), None)


def _filled(form: Form) -> Iterator[Row]:
    for row in _posted(form):
        if row.filled and not row.value:
            raise Mistake(f"Say which {row.trait} this limit is for.", f"value-{row.number}")
        if row.filled:
            yield row


def _quota(row: Row) -> Quota:
    with in_field(f"min-{row.number}"):
        least = whole_number(row.min or "0", "“At least”")
    with in_field(f"max-{row.number}"):
        most = whole_number(row.max, "“At most”") if row.max else None
    if most is not None and most < least:
        message = f"At least {least} and at most {most} cannot both hold. Change one."
        raise Mistake(message, f"max-{row.number}")
    return Quota(row.trait, row.value, least, most)
