"""People's own words run their own way, whichever way the page around them does."""

import re
from datetime import date
from html.parser import HTMLParser

import pytest

from elicit.formats.exports.report import write_report
from elicit.i18n.locales import voice_for
from tests.web.tour import tour

WORD = "حديقة"
_EMPTY = {"input", "img", "meta", "link", "br", "hr"}
_ISOLATED = re.compile("\u2068[^\u2068\u2069]*\u2069")


class Strays(HTMLParser):
    """The texts in which WORD takes its direction from the page. Every typed text ends in it."""

    def __init__(self, html):
        super().__init__()
        self.found, self._open = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        if tag not in _EMPTY:
            self._open.append(tag == "bdi" or ("dir", "auto") in attributes)

    def handle_startendtag(self, tag, attributes):
        pass

    def handle_endtag(self, tag):
        self._open.pop()

    def handle_data(self, text):
        while _ISOLATED.search(text):
            text = _ISOLATED.sub("", text)
        if WORD in text and not any(self._open[-2:]):
            self.found.append(" ".join(text.split())[:120])


@pytest.mark.parametrize(
    ("html", "strays"),
    [
        (f"<p>You got {WORD}!</p>", 1),
        (f"<p>You got <bdi>{WORD}!</bdi></p>", 0),
        (f"<p>You got \u2068{WORD}!\u2069</p>", 0),
    ],
)
def test_the_check_finds_a_stray(html, strays):
    assert len(Strays(html).found) == strays


def test_a_quotation_in_a_sentence_keeps_its_marks_in_the_sentences_direction():
    _ = voice_for("ar").gettext
    quoted = _("“{option}”").format(option="Cycle lane")
    assert (
        _("Your first choice is {option}.")
        .format(option=quoted)
        .endswith(" «\u2068Cycle lane\u2069».")
    )


async def test_on_every_page_and_in_every_report_what_was_typed_is_set_apart(hall):
    pages = {name: page.html async for name, page in tour(hall, f" {WORD}")}
    for listing in await hall.database.sessions():
        if (room := await hall.site.rooms.open(listing.id)).history.results:
            summary = await room.summary(room.history.results[-1])
            report = write_report(listing.name, summary, room.history, date(2027, 3, 1))
            pages[f"report-{room.history.kind}"] = report
    assert {"report-budget", "report-committee"} <= pages.keys()
    assert {name: found for name, html in pages.items() if (found := Strays(html).found)} == {}
