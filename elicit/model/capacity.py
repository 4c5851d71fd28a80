"""How much the program takes on. Each figure is far above real use, and bounds memory or time."""

from elicit.model.errors import ElicitError

PEOPLE = 100_000
OPTIONS = 3_000
PAIRS = 20_000_000  # people × options: the methods hold a few tables of this size
QUOTAS = 1_000
TRAITS = 100
ID_LENGTH = 200
NAME_LENGTH = 1_000
DESCRIPTION_LENGTH = 20_000
MONEY = 10**15
MONEY_DECIMALS = 6
SCALE = 10**9
FILE_BYTES = 100 * 2**20
UPLOAD_BYTES = 20 * 2**20
UNPACKED_BYTES = 100 * 2**20
PHOTO_BYTES = 20 * 2**20
PHOTO_PIXELS = 60 * 10**6
CONNECTIONS = 20_000  # a phone keeps two


def require(what: str, amount: int, most: int) -> None:
    """Refuse `amount` of `what` (a plural noun phrase) beyond `most`."""
    if amount > most:
        raise ElicitError(f"Too many {what}: {amount:,}, where the limit is {most:,}.")


def holds(people: int, options: int) -> bool:
    """Whether a session of this size is within the limits."""
    return people <= PEOPLE and options <= OPTIONS and people * options <= PAIRS


def require_size(people: int, options: int) -> None:
    """Refuse a session of a size that `holds` does not allow."""
    require("people", people, PEOPLE)
    require("options", options, OPTIONS)
    require("pairs of a person and an option", people * options, PAIRS)
