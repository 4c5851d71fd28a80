"""How sentences, numbers and money are put to a reader."""

from collections.abc import Sequence
from decimal import Decimal

from elicit.model.questions import format_number


class Voice:
    """English. The voices of `locales` override these to follow the reader's language."""

    def gettext(self, message: str) -> str:
        return message

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return singular if count == 1 else plural

    def apart(self, text: str) -> str:
        """Somebody's own words, ready to stand in a sentence that may run the other way."""
        return text

    def listed(self, words: Sequence[str]) -> str:
        return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)

    def number(self, value: float) -> str:
        """The number in full, since a rounded bound would be a false one."""
        return format_number(value)

    def money(self, amount: Decimal, currency: str) -> str:
        decimals = -int(amount.normalize().as_tuple().exponent)
        figure = f"{amount:,.{max(decimals, 2) if decimals > 0 else 0}f}"
        if len(currency) == 1:
            return f"{currency}{figure}"
        return f"{figure} {currency}".strip()


ENGLISH = Voice()
