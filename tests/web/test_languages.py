import gettext
from collections import Counter
from decimal import Decimal
from string import Formatter

import aiohttp
import pytest

from elicit.explain import guarantee
from elicit.i18n.locales import voice_for
from elicit.rooms.room import LinkRole
from harness.client import Visitor
from tests.web import catalogue
from tests.web.hall import budget, client

POLISH = {"Accept-Language": "pl"}


def forms(text):
    return text if isinstance(text, tuple | list) else (text,)


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


@pytest.fixture(scope="module")
def messages():
    return [forms(message.id) for message in catalogue.messages() if message.id]


@pytest.mark.parametrize("language", catalogue.TRANSLATED)
def test_every_message_is_translated_with_its_placeholders(language, messages):
    """If messages have changed, run: python -m tests.web.catalogue"""
    translations = catalogue.translations(language)
    assert {forms(one.id)[0] for one in translations if one.id} == {one[0] for one in messages}
    form_of = gettext.c2py(translations.plural_expr)
    counts = Counter(map(form_of, range(1, 200))) | Counter({form_of(0): 1})
    for english in messages:
        entry = translations[english[0]]
        assert not entry.fuzzy
        assert len(forms(entry.string)) == (translations.num_plurals if english[1:] else 1)
        needed = placeholders(english[-1])
        for form, text in enumerate(forms(entry.string)):
            assert text, english
            # A form for a single count, such as Arabic's dual, may say it in words.
            spare = {"count"} if english[1:] and counts[form] == 1 else set()
            assert needed - spare <= placeholders(text) <= needed, text
    assert "Model-made" in translations.header_comment


@pytest.mark.parametrize("language", catalogue.TRANSLATED)
def test_no_count_falls_back_to_english(language, messages):
    for english in (one for one in messages if len(one) == 2):
        for count in (0, 1, 2, 5, 22, 10**6):
            assert voice_for(language).ngettext(*english, count) not in english


@pytest.mark.parametrize(
    ("header", "language"),
    [
        ("fr-CA,fr;q=0.9,en;q=0.8", "fr"),
        ("ja,pl;q=0.5,en;q=0.4", "pl"),
        ("en;q=0.2, ES-419", "es"),
        ("pl;q=0,ja", "en"),
        ("de-CH,fr;q=0.9", "de"),
        ("pt-PT", "pt"),
        ("ar-EG,en;q=0.5", "ar"),
        ("fr-../..;q=x,,;", "en"),
        ("", "en"),
    ],
)
def test_the_most_wanted_language_that_we_speak_is_chosen(header, language):
    assert voice_for(header).language == language


@pytest.mark.parametrize(
    ("tag", "number", "money"),
    [
        ("en", "12,345.678901", "€12,000.50"),
        ("es", "12.345,678901", "12.000,50 €"),
        ("es-MX", "12,345.678901", "12,000.50 EUR"),
        ("fr", "12 345,678901", "12 000,50 €"),
        ("de", "12.345,678901", "12.000,50 €"),
        ("pt", "12.345,678901", "€ 12.000,50"),
        ("pt-PT", "12 345,678901", "12 000,50 €"),
        ("ar-EG", "12,345.678901", "12,000.50 €"),
        ("pl", "12 345,678901", "12 000,50 €"),
    ],
)
def test_numbers_and_money_follow_the_reader_and_are_never_rounded(tag, number, money):
    voice = voice_for(tag)
    assert voice.number(12345.678901).split() == number.split()
    assert voice.money(Decimal("12000.5"), "EUR").split() == money.split()


async def test_a_page_follows_the_browser_and_owns_up_to_its_translator(hall):
    ana = await hall.phone(await hall.create(budget()), "ana")
    page = await ana.open(headers=POLISH)
    assert ("html", {"lang": "pl", "dir": "ltr"}) in page.tags
    assert page.heading == "Czego potrzebujesz najbardziej?"
    assert "30 000 €" in page.text
    assert "model językowy" in page.text
    assert "language model" not in (await ana.open()).text


async def switched(visitor, page, language):
    return await visitor.open(next(a for a in page.links if a.endswith(f"language={language}")))


async def test_the_switch_stays_on_the_answer_that_is_being_changed(hall):
    room = await hall.asking()
    await room.session.answer("ana", "park", 10)
    ana = await hall.phone(room, "ana")
    page = await switched(ana, await ana.open(ana.url / "answer" % "about=park"), "pt")
    assert (page.question["about"], page.heading[:12]) == ("park", "Quanto falta")


async def test_whoever_borrows_a_phone_can_switch_without_landing_on_its_owners_page(hall):
    room = await hall.create(budget(), joining=True)
    async with client(aiohttp.CookieJar(unsafe=True)) as http:
        phone = Visitor(http, await hall.url(room, LinkRole.JOIN))
        await phone.submit((await phone.open()).forms[0], name="Tom")
        page = await switched(phone, await phone.open(phone.url % "another=1"), "de")
        assert page.heading == "Mitmachen"
        assert "als Eve angemeldet" in (await phone.submit(page.forms[0], name="Eve")).text


async def test_the_guarantee_is_the_terminals_in_each_readers_language(hall):
    room = await hall.asking()
    summary = await room.summary(await hall.decide(room))
    wall = await hall.visitor(room, LinkRole.PROJECTOR)
    french = " ".join(guarantee.guarantee(summary, voice_for("fr")).split())
    assert french != guarantee.guarantee(summary)
    assert guarantee.guarantee(summary) in (await wall.open()).text
    assert french in (await wall.open(wall.url % "lang=fr", headers=POLISH)).text
