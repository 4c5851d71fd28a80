"""Contact details, which are no part of a problem."""

import re

from elicit.formats.tables import headings
from elicit.formats.tables.columns import Cells, ColumnRole

_HEADING = re.compile(r"mail|phone|telefon|^mobile|address|adresse|^(tel|cell|street|strasse)\d*$")
_EMAIL = re.compile(r"(?<![\w.+'-])[\w.+'-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+")


def is_contact(heading: str, cells: list[str]) -> bool:
    """Whether this column holds addresses, phone numbers or e-mail addresses."""
    return bool(_HEADING.search(headings.key(heading))) or any(map(email_in, cells))


def email_in(text: str) -> str:
    found = _EMAIL.search(text) if "@" in text else None
    return found[0] if found else ""


def without_email(name: str) -> str:
    """Ana Ruiz, from "Ana Ruiz <ana@example.org>"."""
    if not email_in(name):
        return name
    rest = re.sub(r"< ?>|\( ?\)|\[ ?\]", "", _EMAIL.sub("", name))
    return " ".join(rest.split()).strip(" ,;-–")


def are_addresses(cells: Cells) -> bool:
    return bool(cells) and not any(map(without_email, cells))


def _priority(heading: str, cells: Cells) -> int | None:
    """Addresses under the heading of the people themselves are theirs; a parent's are not."""
    own = ("", "contact", "login", *headings.ANY_PERSON)
    if are_addresses(cells) and headings.stem(heading) in own:
        return 10_000
    return headings.priority(heading, headings.EMAIL, headings.OF_PERSON)


def _misfit(cells: Cells) -> str:
    return "" if any(map(email_in, cells)) else "There is no e-mail address."


EMAIL = ColumnRole("email", "the e-mail addresses", _priority, _misfit, any_one=True)
