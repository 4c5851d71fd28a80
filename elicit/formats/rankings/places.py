"""Words for a place in a ranking (2, 2nd, Rank two, segunda opción), for no place, and scores."""

import re
from decimal import Decimal
from functools import lru_cache

from elicit.formats.tables.headings import key
from elicit.model.names import fold

# What stands in a cell for "not ranked".
_MARKS = (
    "|-|–|—|--|---|?|.|n/a|nan|null|none|not ranked|did not rank|unranked|no answer|no preference"
    "|no opinion|no choice|no selection|no vote|undervote|skip|skipped|blank|abstain|abstention"
    "|exhausted|indifferent|select|none of these|don't know|don't care|doesn't matter"
    "|prefer not to say|not applicable|ninguno|ninguna|sin preferencia|sin opinión|no sé|en blanco"
    "|ns/nc|aucun|aucune|sans avis|sans préférence|pas de préférence|non classé|je ne sais pas"
    "|brak|brak preferencji|bez zdania|nie wiem|keine|keine angabe|keine präferenz|keine meinung"
    "|egal|weiß nicht|enthaltung|nenhum|nenhuma|sem preferência|sem opinião|não sei|em branco"
    "|nessuno|nessuna|nessuna preferenza|non so|لا يوجد|لا شيء|بدون تفضيل|لا أعرف"
)
# A vote counter writes these where a mark on the paper could not be used.
LOST = {"overvote": "An overvote", "spoiled": "A spoiled mark", "invalid": "An invalid mark"}
LOST |= dict.fromkeys(("writein", "uwi", "undeclaredwriteins"), "A write-in")
_UNRANKED = frozenset([*map(key, _MARKS.split("|")), *LOST])

_ORDINALS = (
    "first|primer[oa]?|premi(?:er|ère)|pierwsz[yae]|erst(?:e[rs]?)?|prim(?:eir)?[oa]|ال[أا]ولى?",
    "second[oae]?|segund[oa]|deuxième|drug(?:a|ie?)|zweit(?:e[rs]?)?|الثانية?",
    "third|tercer[oa]?|troisième|trzeci[ae]?|dritt(?:e[rs]?)?|terceir[oa]|terz[oa]|الثالثة?",
    "fourth|[cq]uart[oa]|quatrième|czwart[yae]|viert(?:e[rs]?)?|الرابعة?",
    "fifth|quint[oa]|cinquième|piąt[yae]|fünft(?:e[rs]?)?|الخامسة?",
    "sixth|se[xs]t[oa]|sixième|szóst[yae]|sechst(?:e[rs]?)?|السادسة?",
    "seventh|s(?:ép?|et)tim[oa]|septième|siódm[yae]|siebt(?:e[rs]?)?|السابعة?",
    "eighth|o[cit]tav[oa]|huitième|ósm[yae]|acht(?:e[rs]?)?|الثامنة?",
    "ninth|no(?:ve)?n[oa]|neuvième|dziewiąt[yae]|neunt(?:e[rs]?)?|التاسعة?",
    "tenth|d[ée]cim[oa]|dixième|dziesiąt[yae]|zehnt(?:e[rs]?)?|العاشرة?",
)
_CARDINALS = "one two three four five six seven eight nine ten".split()  # noqa: SIM905
_ORDINAL = "|".join(_ORDINALS)
_SUFFIX = "st|nd|rd|th|ère|ème|er|re|e|[rdt][oa]|\\.?[ºª°]"
_NOUN = (
    "choice|rank(?:ing|ed)?|place|pref(?:erence)?|priority|position|keuze"
    "|puesto|lugar|preferencia|elección|prioridad|rang|choix|v(?:œ|oe)u|préférence|priorité"
    "|miejsce|wybór|preferencja|platz|wahl|wunsch|priorität|escolha|preferência|prioridade"
    "|scelta|preferenza|posto|الخيار|الاختيار|المرتبة|الرغبة"
)
_AFTER = f"{_NOUN}|pick|option|opción|opção|opzione|opcja"  # "Option 2" is no place
_PLACE = re.compile(
    rf"(?:(?:your|my) )?(?:(?P<before>{_NOUN})[ _.-]*)?(?P<sign>#|n[or]\. ?|n[°º] ?)?"
    rf"(?:(?P<number>\d{{1,4}})(?:\.0+|(?P<suffix>{_SUFFIX}|[oa](?= ))|\.)?"
    rf"|(?P<word>{_ORDINAL}|{'|'.join(_CARDINALS)}|top(?= \w)))"
    rf"(?:[ _-]*(?P<after>{_AFTER}))?"
    r"(?: ?\(\D*\)| [-–=] \D*|:\D*)?"  # a gloss, as in "1 (favourite)"
)
_SCORE = re.compile(r"([-+]?\d{1,9}(?:[.,]\d{1,15})?)(?: ?[^\d ./:,-]\D*| [-:] \D*)?")  # 4 stars
_EXPONENT = re.compile(r"\d(?:\.\d+)?[eE]\+0[0-3]")  # as numpy saves a whole number
_IN_A_SENTENCE = re.compile(
    rf"\b(?:\d{{1,2}}(?:{_SUFFIX}|\.)|{_ORDINAL})(?= (?:{_AFTER})\b)"
    rf"|(?<=خيار |تيار )(?:{_ORDINAL})",
    re.IGNORECASE,
)


@lru_cache(maxsize=2**12)
def place(text: str) -> int | None:
    """The place that the text names, if it names one."""
    if _EXPONENT.fullmatch(text) and float(text).is_integer():
        return int(float(text))
    if not (found := _PLACE.fullmatch(fold(text))):
        return None
    if found["number"]:
        return int(found["number"])
    spellings = enumerate(zip(_ORDINALS, _CARDINALS, strict=True), 1)
    return next((n for n, pair in spellings if re.fullmatch("|".join(pair), found["word"])), 1)


def score(cell: str) -> Decimal | None:
    return Decimal(found[1].replace(",", ".")) if (found := _SCORE.fullmatch(cell)) else None


def is_unranked(cell: str) -> bool:
    """However it is spaced or bracketed. Qualtrics writes -99 for a question seen but skipped."""
    return cell == "-99" or (key(cell) in _UNRANKED and "|" not in cell)


def is_worded_place(text: str) -> bool:
    """Whether the text can only be a place. A bare number could also be an id."""
    found = _PLACE.fullmatch(fold(text))
    return bool(found and any(found.group("before", "sign", "suffix", "word", "after")))


def split_place(sentence: str) -> tuple[str, str] | None:
    """Part "What is your first choice?" into "What is your … choice?" and "first"."""
    found = _IN_A_SENTENCE.search(sentence)
    return (sentence.replace(found[0], "…", 1), found[0]) if found else None
