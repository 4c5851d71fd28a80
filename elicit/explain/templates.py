"""Jinja templates in any language, for pages, the report and mail. Values in HTML are escaped."""

from collections.abc import Callable, Hashable, Mapping, MutableMapping
from contextvars import ContextVar
from decimal import Decimal
from functools import lru_cache
from typing import Any

import jinja2

from elicit import shipped
from elicit.explain import guarantee, outcome, prompts, spending
from elicit.explain.scale import Scale
from elicit.i18n.locales import LocalVoice
from elicit.model.questions import format_number

# Lets one compiled template, and the macros that it imports, serve every language.
_voice: ContextVar[LocalVoice] = ContextVar("voice")


class _Environment(jinja2.Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A template's globals as a plain dict.

        Jinja's own ChainMap is slow to walk, which it does for every page, import and include.
        """
        return {**self.globals, **(d or {})}


def new_environment() -> jinja2.Environment:
    """An environment that loads the shipped templates, and offers them this package's sentences."""
    environment = _Environment(
        loader=jinja2.FileSystemLoader(shipped.folder("templates")),
        autoescape=jinja2.select_autoescape(disabled_extensions=["txt"], default=True),
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(_=_gettext, ngettext=_ngettext, number=_number)
    environment.globals.update(money=_money, reused=_reused)
    environment.globals.update(prompts=prompts, guarantee=guarantee)
    environment.globals.update(outcome=outcome, spending=spending, Scale=Scale)
    environment.filters.update(number=_number, format_number=format_number)
    return environment


def speak(template: jinja2.Template, voice: LocalVoice, values: Mapping[str, object]) -> str:
    """The template, rendered with these values in the language of `voice`."""
    before = _voice.set(voice)
    try:
        return template.render(values, voice=voice)
    finally:
        _voice.reset(before)


def _reused(macro: Callable[..., str], *values: Hashable) -> str:
    """A macro's output, cached by its arguments and the voice.

    The macro must have been imported without context, so that it sees nothing but these values.
    """
    return _rendered(_voice.get(), macro, *values)


@lru_cache(maxsize=2**12, typed=True)
def _rendered(_: LocalVoice, macro: Callable[..., str], *values: Hashable) -> str:
    return macro(*values)


def _money(amount: Decimal, currency: str) -> str:
    return _voice.get().money(amount, currency)


def _gettext(message: str, **values: object) -> str:
    return _voice.get().gettext(message).format(**values)


def _ngettext(singular: str, plural: str, count: int, **values: object) -> str:
    return _voice.get().ngettext(singular, plural, count).format(count=_number(count), **values)


def _number(value: float) -> str:
    return _voice.get().number(value)
