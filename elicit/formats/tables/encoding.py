"""Bytes to text. Unicode says what it is; a code page has to be judged by the words it makes."""

import codecs
import re
from itertools import islice

from elicit.formats.tables.hints import Ambiguity, Resolution
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError, Setting, with_flags

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman")  # the commonest first
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "gbk", "cp932", "cp949", "cp950")
# The letters beyond a to z of the languages that those Latin pages serve.
_ALPHABETS = (
    "àâæçéèêëîïôœùûüÿäöß",  # French, German, Dutch
    "áàâãçéêíñóôõúüªº",  # Spanish, Portuguese
    "àçéèíïìóòúüù",  # Catalan, Italian
    "åäöæøéüšž",  # Nordic
    "áðéíóúýþæö",  # Icelandic
    "ąćęłńóśźż",  # Polish
    "áäčďéěíĺľňóôŕřšťúůýž",  # Czech, Slovak
    "áéíóöőúüű",  # Hungarian
    "čćđšž",  # Croatian, Slovene
    "ăâîşţ",  # Romanian
    "âçğıi̇öşü",  # Turkish
    "āąčēęėģīįķļņšūųžõäöü",  # Baltic
)
_PUNCTUATION = "[]{}\xa0€£¥§©®°±«»·–—‘’‚“”„…•™"
_APOSTROPHES = "’´"
_SAMPLE_WORDS = 500


def decoded(source: Source, encoding: str, log: ReadLog) -> str:
    """The file's text. `encoding` applies only where the file is not plainly Unicode."""
    data = source.data
    if unicode := _marked_encoding(data):
        return _strictly(source, unicode).removeprefix("\ufeff")
    # Text picks up a control character here and there, but a picture is full of them.
    controls = len(re.findall(rb"[\x00-\x08\x0e-\x19]", start := data[:2000]))
    if controls > max(3, len(start) / 25) or start.startswith((b"%PDF", b"{\\rtf", b"\x89PNG")):
        raise ElicitError(f"{source.name} is neither text nor a workbook. Save it as CSV or xlsx.")
    try:
        return data.decode()
    except UnicodeDecodeError:
        if encoding:
            return _strictly(source, encoding)
    words = _foreign_words(data)
    if _mostly_utf8(words):
        return _strictly(source, "utf-8")
    page = _latin_page(words) or _other_page(source, words)
    log.warn(
        f"{source.name} is not UTF-8. It was read as {page}, which gives "
        f"{listed([word.decode(page, 'replace') for word in words[:4]])}. If that is wrong, "
        + with_flags("save it as CSV UTF-8, or name its encoding with {--encoding}.")
    )
    return _strictly(source, page)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each plain letter.
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 3 > 10 * others.count(0):
            return encoding
    return None


def _strictly(source: Source, encoding: str) -> str:
    try:
        text = source.data.decode(encoding)
        text.encode()  # some codecs let half a character through
    except UnicodeDecodeError as error:
        before = source.data[: error.start].decode(encoding, "replace")
        line = len(f"{before}.".splitlines())
        raise ElicitError(
            f"{source.name}, line {line}: The character after {quoted(before[-20:])} is not in "
            f"the encoding {encoding}. Type it again and save the file as CSV UTF-8, "
            + with_flags("or name the right encoding with {--encoding}."),
            about=Setting("encoding"),
        ) from None
    except (LookupError, ValueError):
        raise ElicitError(
            f"Cannot read {source.name} in the encoding {encoding!r}. "
            + with_flags("Give {--encoding} a name such as cp1252."),
            about=Setting("encoding"),
        ) from None
    return text


def _foreign_words(data: bytes) -> list[bytes]:
    """The first distinct words with a byte beyond ASCII."""
    found = re.finditer(rb"(?<![@-\xff])[@-\x7f]*+[\x80-\xff][@-\xff]{0,200}", data)
    words = dict.fromkeys(word[0] for word in islice(found, 20 * _SAMPLE_WORDS))
    return list(words)[:_SAMPLE_WORDS]


def _mostly_utf8(words: list[bytes]) -> bool:
    """Whether this is UTF-8 with a damaged letter, which no code page would mend."""
    text = b" ".join(words).decode(errors="replace")
    damaged = text.count("\ufffd")
    return sum(not letter.isascii() for letter in text) - damaged >= 2 * damaged


def _latin_page(words: list[bytes]) -> str | None:
    def misfits(page: str) -> int:
        return sum(not _could_be_word(word.decode(page, "replace")) for word in words)

    best = min(_LATIN_PAGES, key=misfits)
    return best if misfits(best) <= len(words) / 5 else None


def _could_be_word(text: str) -> bool:
    for part in re.split(f"[_|\xa0–—{_APOSTROPHES}]", text):
        word = part.strip(_PUNCTUATION)
        if word.isascii():
            continue
        foreign = [letter for letter in word if not letter.isascii()]
        if (
            (len(foreign) == len(word) > 2)
            or (not word.isupper() and any(letter.isupper() for letter in word[1:]))
            or not any(set("".join(foreign).lower()) <= set(known) for known in _ALPHABETS)
        ):
            return False
    return True


def _other_page(source: Source, words: list[bytes]) -> str:
    """The code page, if the text is long enough for one language to stand out."""
    from charset_normalizer import from_bytes

    sample = b" ".join(words)
    matches = list(from_bytes(sample, cp_isolation=list(_OTHER_PAGES)))
    if matches and len(sample) >= 100 and matches[0].coherence >= 0.3:
        return matches[0].encoding
    pages = dict.fromkeys(["cp1252", *(match.encoding for match in matches), *_OTHER_PAGES])
    answers = [
        Resolution.of(f"a word here is {quoted(word)}", encoding=page)
        for page in pages
        if _is_text(word := words[0].decode(page, "replace"))
    ]
    line = len((source.data[: source.data.index(words[0])] + b".").splitlines())
    raise Ambiguity(
        f"{source.name}, line {line}: The file is not UTF-8, and its encoding is unclear. "
        "Save it as CSV UTF-8, or name its encoding.",
        answers,
    )


def _is_text(word: str) -> bool:
    return "\ufffd" not in word and word.isprintable()
