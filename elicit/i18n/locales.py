"""The reader's language: its sentences, and its way of writing numbers, money and times."""

import gettext
import io
import re
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache

from babel import Locale, UnknownLocaleError
from babel.dates import format_date, format_time, get_timezone_name
from babel.lists import format_list
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal, get_currency_symbol, get_decimal_symbol

from elicit import shipped
from elicit.i18n.voice import ENGLISH, Voice
from elicit.model.problem import LANGUAGES
from elicit.model.questions import format_number
from elicit.model.times import zone_or_local

_MOST_WISHES = 20
_APART = "\N{FIRST STRONG ISOLATE}"
# Unicode's blocks for scripts that run from right to left, and its marks that turn text that way.
_LEFTWARD = re.compile(
    "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
    "\u200f\u202b\u202e\u2067]"
)
_LEFTWARD_WORDS = re.compile(rf"{_LEFTWARD.pattern}+(?:[ \d-]+{_LEFTWARD.pattern}+)*")


class LocalVoice(Voice):
    def __init__(self, locale: Locale) -> None:
        self.locale = locale
        self.language = locale.language
        self.direction = locale.text_direction
        self._messages = _messages(locale.language)
        self._digits = lru_cache(maxsize=2**10)(self._grouped)

    def gettext(self, message: str) -> str:
        return _Sentence(self._messages.gettext(message), self)

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return _Sentence(self._messages.ngettext(singular, plural, count), self)

    def apart(self, text: str) -> str:
        """The text between Unicode's invisible isolates, which work in titles and mail too."""
        mixed = self.direction == "rtl" or _LEFTWARD.search(text)
        return f"{_APART}{text}\N{POP DIRECTIONAL ISOLATE}" if mixed else text

    def listed(self, words: Sequence[str]) -> str:
        return (
            super().listed(words)
            if self.language == "en"
            else format_list(words, locale=self.locale)
        )

    def date(self, day: date) -> str:
        return format_date(day, "long", self.locale)

    def number(self, value: float) -> str:
        return self._digits(format_number(value))

    def money(self, amount: Decimal, currency: str) -> str:
        figure = self._digits(ENGLISH.money(amount, "").replace(",", ""))
        if not currency:
            return figure
        symbol = get_currency_symbol(currency, self.locale)
        pattern = self.locale.currency_formats["standard"].pattern
        if symbol.isalpha() or not pattern.startswith("¤"):
            return f"{figure}\xa0{symbol}"
        return f"{symbol}\xa0{figure}" if pattern[1].isspace() else f"{symbol}{figure}"

    def _grouped(self, text: str) -> str:
        """Babel groups the whole part; the decimals are copied, so that none is rounded away."""
        whole, point, decimals = text.partition(".")
        mark = get_decimal_symbol(self.locale) if point else ""
        return f"{format_decimal(int(whole), locale=self.locale)}{mark}{decimals}"


class _Sentence(str):
    """A message whose `format` sets each text apart, so that no caller can forget to."""

    _voice: Voice

    def __new__(cls, message: str, voice: Voice = ENGLISH) -> "_Sentence":
        sentence = super().__new__(cls, message)
        sentence._voice = voice
        return sentence

    def format(self, *unnamed: object, **values: object) -> str:
        # A phrase of ours has its texts apart already, and must run the sentence's way.
        texts = {name: v for name, v in values.items() if isinstance(v, str) and _APART not in v}
        apart = {name: self._voice.apart(text) for name, text in texts.items()}
        return super().format(*unnamed, **values | apart)


def quotations_apart(english: str) -> str:
    """A finished sentence, such as an error, with its quotations set apart by their script."""
    return _LEFTWARD_WORDS.sub(lambda words: voice_for("en").apart(words[0]), english)


@lru_cache(maxsize=256)
def voice_for(accept_language: str) -> LocalVoice:
    """The voice that best suits an Accept-Language header, in the reader's own region."""
    for tag in sorted(accept_language.split(",")[:_MOST_WISHES], key=_weight, reverse=True):
        language, _, region = tag.partition(";")[0].strip().partition("-")
        if language.lower() in LANGUAGES and _weight(tag) > 0:
            return _voice(language.lower(), region.upper() if region.isalnum() else "")
    return _voice("en", "")


def _weight(tag: str) -> float:
    try:
        return float(tag.partition("q=")[2] or 1)
    except ValueError:
        return 0


@lru_cache(maxsize=256)
def _voice(language: str, region: str) -> LocalVoice:
    try:
        return LocalVoice(Locale(language, region[:3] or None))
    except (UnknownLocaleError, ValueError):
        return _voice(language, "")


@cache
def _messages(language: str) -> gettext.NullTranslations:
    """A language's translations, compiled here from the .po file so that no stale copy can ship."""
    if language == "en":
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with (shipped.folder("templates") / "translations" / f"{language}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def said_time(moment: datetime, zone: str, voice: LocalVoice) -> str:
    local, locale = moment.astimezone(zone_or_local(zone)), voice.locale
    day = format_date(local, "full", locale=locale)
    hour = format_time(local, "short", locale=locale)
    # Babel takes the offset of a zone that has no name for a zone's name.
    named = hasattr(local.tzinfo, "key")
    return f"{day}, {hour} ({get_timezone_name(local, locale=locale) if named else local.tzname()})"
