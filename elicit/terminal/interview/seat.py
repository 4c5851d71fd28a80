"""What one person's turn works with."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from elicit.explain.scale import Scale
from elicit.i18n.voice import ENGLISH
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.sessions.session import Session
from elicit.terminal.interview.keyboard import Keyboard


@dataclass(frozen=True)
class Seat:
    session: Session
    who: str
    keyboard: Keyboard
    characters: Mapping[str, str] = field(default_factory=dict)  # in place of descriptions

    @property
    def history(self) -> History:
        return self.session.history

    @property
    def scale(self) -> Scale:
        return Scale.of(self.history.kind, self.history.rules)

    def label(self, option: str) -> str:
        return option_labels(self.history)[option]

    def price(self, option: str) -> str:
        limits = self.history.limits
        if limits.budget is None:
            return ""
        return ENGLISH.money(self.history.options[option].price, limits.currency)

    def description(self, option: str) -> str:
        return self.characters.get(option) or self.history.options[option].description
