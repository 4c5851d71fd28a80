"""When not to trust a layout that was only guessed, and what the user could say instead."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from elicit.formats.rankings.layouts import Form, Layout, mostly, names_option
from elicit.formats.rankings.places import is_worded_place, place, score
from elicit.formats.rankings.surveys import Survey
from elicit.formats.tables.cells import YES, column_letters
from elicit.formats.tables.hints import Ambiguity, Resolution
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.model.errors import Message, Setting

RANKS = Resolution.of("they are ranks, with 1 the closest", layout="ranks")
SCORES = Resolution.of("they are scores, and higher is closer", layout="scores")
_SAMPLE_ROWS = 200
_TELLING_ROWS = 5  # fewer rows of ratings may well look like rankings by chance
_BEST = r"best|most|top|highest|favou?rite|love|mejor|meilleur|najlep|beste|melhor|miglior|الأفضل"
_WORST = (
    r"worst|least|lowest|(?:very |strongly )?(?:poor|bad\b|low\b|oppose|disagree|unimportant)"
    r"|not |peor|pire|najgor|schlecht|pior|peggior|الأسوأ"
)
_IS = r" ?(?:[=(:–-]|is|being|for|to) ?(?:the |your |el |le |am )?"
_ONE_IS_BEST = re.compile(rf"\b1{_IS}(?:{_BEST}|very (?:good|important|high|close))", re.IGNORECASE)
_NO = re.compile(
    r"(?:no|none|not|(?:i )?d(?:on.t|id not)|sin|ningun[oa]?|sans|aucune?|je ne|nie|brak|keine?"
    r"|weiß nicht|sem|não|nessun[oa]?|non|لا|please|choose)(?: |$)"
    r"|(?:0|-1|99|x|any|either|other|nobody)$",
    re.IGNORECASE,
)
_HOW_MUCH = re.compile(
    r"\b(?:how (?:much|good|well|useful|important|likely|satisfied|strongly)|cuánto|combien"
    r"|jak bardzo|wie sehr|wie wichtig|quanto)\b",
    re.IGNORECASE,
)
_RANKING = re.compile(
    r"\b(?:rank|rang|ord[ei]|class|reihe|sort|priori|uszereg|kolejno|choice|prefer|رتّ?ب|ترتيب)",
    re.I,
)
_RATING = re.compile(
    rf"\b(?:[2-9]|\d\d+){_IS}(?:{_BEST}|very)|\b[01]{_IS}(?:{_WORST})|\b(?:rate|ratings?|scores?"
    r"|stars|points|valor[ae]|valoración|p[uo]nt[úu][ae]\w*|califi\w+|notez|nota|évaluez"
    r"|oce[nń]a?|bewert\w+|punkte|avali[ae]\w*|valuta\w*|punteggio|قيّ?م|تقييم)\b",
    re.IGNORECASE,
)


def no_layout(survey: Survey, options: Lookup, hint: str) -> Ambiguity:
    """The ways to point at the columns, by what their cells look like."""
    table, columns = survey.table, survey.columns
    samples = {
        n: cells for n in columns.free() if not survey.is_own(n) and (cells := survey.sample([n]))
    }
    numbers = [n for n, cells in samples.items() if mostly([score(c) is not None for c in cells])]
    places = _like_places(survey, options)
    answers = []
    if places:
        flags = [columns.flag("place", column) for column in places]
        if not table.top or _heads_a_ballot(survey, options, places):
            letters = [("column", f"place=@{column_letters(column)}") for column in places]
            flags = [("headings", "rankings=none")] * bool(table.top) + letters
        titles = ", ".join(map(table.title, places))
        answers.append(Resolution(f"the places, from the first on, are under {titles}", flags))
    if len(graded := [n for n in _like_grades(survey, options, places) if n not in numbers]) > 1:
        flags = [*(columns.flag("option", column) for column in graded), *SCORES.flags]
        titles = listed([table.headings[column] for column in graded], 5)
        is_likely = options.ids or _repeat(survey, graded) or table.headings[graded[0]][-1:] == "]"
        answers.insert(
            0 if is_likely else 1, Resolution(f"{titles} are the options, graded in words", flags)
        )
    if len(numbers) > 1:
        flags = [columns.flag("option", column) for column in numbers]
        titles = listed([table.headings[column] for column in numbers], 5)
        answers += [
            Resolution(f"{titles} are the options, with {one.flags[0][1]}", [*flags, *one.flags])
            for one in (SCORES, RANKS)
        ]
    if not answers:
        texts = [column for column in samples if column not in numbers]
        answers = columns.answers("list", texts)
    wanted = Message("rankings that fit ", Setting("layout", hint)) if hint else "rankings"
    return columns.ambiguity(
        f"{table.name}: Cannot find columns of " + wanted + ". Head them id,1,2,3 with an option "
        "in each cell, or give each option a column, headed by its name, that holds its rank.",
        answers,
    )


def review(survey: Survey, layout: Layout, options: Lookup, log: ReadLog) -> None:
    """Ask about a layout that the user has not named, if the table could as well mean another."""
    if layout.role == "option" and not options.ids and "option" not in survey.columns.told:
        _review_headings(survey, layout, options)
    if layout.form is Form.RANKS:
        _review_ranks(survey, layout, options, log)
    elif layout.form is Form.PLACES and not options.ids:
        _review_places(survey, layout)


def _like_places(survey: Survey, options: Lookup) -> list[int]:
    """The unread columns that hold options or, if none are known, the same words as each other."""
    samples = {n: set(survey.sample([n])) for n in survey.columns.free()}
    for column, cells in samples.items():
        if (heading := survey.table.headings[column]) in options or survey.table.unsure:
            cells.update(filter(None, [heading]))  # it may be part of a ballot
    if options.ids:
        return [
            n for n, cells in samples.items() if mostly([names_option(c, options) for c in cells])
        ]
    words = {
        n: {c for c in cells if score(c) is None and not survey.is_tick(c)}
        for n, cells in samples.items()
    }
    held = Counter(word for cells in words.values() for word in cells)
    return [n for n, cells in words.items() if any(held[word] > 1 for word in cells)]


def _like_grades(survey: Survey, options: Lookup, places: list[int]) -> list[int]:
    """The columns that are headed by options, or may be, and hold none."""
    if not options.ids:
        grids = (columns for question, columns in survey.questions.items() if question)
        grid = next((each for each in grids if any(c.number in places for c in each)), [])
        return (
            [] if _heads_a_ballot(survey, options, places) else [c.number for c in grid] or places
        )
    return [
        column.number
        for columns in survey.questions.values()
        for column in columns
        if column.label in options
        and not any(names_option(cell, options) for cell in survey.cells([column]))
    ]


def _repeat(survey: Survey, columns: list[int]) -> bool:
    """Whether a row has the same cell twice, as no ballot should."""
    rows = ([row.cells[n] for n in columns] for row in survey.table.rows[:_SAMPLE_ROWS])
    filled = ([cell for cell in cells if not survey.is_blank(cell)] for cells in rows)
    return any(len(set(cells)) < len(cells) for cells in filled)


def _heads_a_ballot(survey: Survey, options: Lookup, places: list[int]) -> bool:
    seen = set(survey.sample(places))
    return any((one := survey.table.headings[n]) in seen or one in options for n in places)


def _review_ranks(survey: Survey, layout: Layout, options: Lookup, log: ReadLog) -> None:
    table, numbers = survey.table, [column.number for column in layout.columns]
    cells = set(survey.sample(numbers))
    shared = set.intersection(*(set(column.label.split()) for column in layout.columns))
    wording = " ".join([layout.question, *shared, *cells])
    if _ONE_IS_BEST.search(wording) or any(map(is_worded_place, cells)):
        return
    given = (
        sorted(filter(None, (place(row.cells[n].removeprefix(layout.prefix)) for n in numbers)))
        for row in table.rows
    )
    rows = list(islice((ranks for ranks in given if len(ranks) > 1), _SAMPLE_ROWS))
    if any(ranks[-1] > max(len(numbers), len(options.ids)) for ranks in rows):
        return  # that row is asked about
    repeating = 2 * sum(len(set(ranks)) < len(ranks) for ranks in rows) > len(rows)
    is_open = not _RANKING.search(wording)
    if _RATING.search(wording) or (is_open and _HOW_MUCH.search(wording)):
        cause = "are worded like ratings"
    elif repeating and (not _are_ties(rows) or (is_open and layout.question and len(rows) > 1)):
        cause = "repeat along most rows"
    elif 2 * sum(ranks[0] > 1 for ranks in rows) > len(rows):
        cause = "have no 1 in most rows"
    else:
        if repeating and len(rows) > 1:
            cause = "Most rows repeat a number"
        elif is_open and layout.question and len(rows) < _TELLING_ROWS:
            cause = "The question does not ask for an order"
        elif not (options.ids or layout.question) and (beside := _small_numbers(survey, numbers)):
            cause = f"The numbers under {table.title(beside[0])} are too high for ranks"
        else:
            return
        log.warn(
            f"{table.name}: {cause}, but the rows were read as ranks, with 1 the closest. "
            + SCORES.advice
        )
        return
    raise Ambiguity(
        f"{table.name}: The numbers from {table.title(numbers[0])} on {cause}.", [SCORES, RANKS]
    )


def _small_numbers(survey: Survey, near: list[int]) -> list[int]:
    """The unread columns next to these that could be on a scale of up to 10."""
    return [
        column
        for column in survey.columns.free()
        if column and min(near) - 1 <= column <= max(near) + 1 and not survey.is_own(column)
        if mostly([0 < (score(cell) or 0) <= 10 for cell in survey.sample([column])])
    ]


def _are_ties(rows: Sequence[list[int]]) -> bool:
    """Whether all rows write a tie in one of the ways of a ranking: 1,2,2,3, 1,2,2,4 or 1,3,3,4."""
    return (
        all(max(ranks) == len(set(ranks)) for ranks in rows)
        or all(rank == ranks.index(rank) + 1 for ranks in rows for rank in set(ranks))
        or all(rank == sum(one <= rank for one in ranks) for ranks in rows for rank in set(ranks))
    )


def _review_headings(survey: Survey, layout: Layout, options: Lookup) -> None:
    """With no options to go by, "Do you live here?" and "Children" look like some."""
    labels, is_ticks = [column.label for column in layout.columns], layout.form is Form.TICKS
    places = _like_places(survey, options)
    has_places = bool(places) and not _repeat(survey, places)
    is_asked = any(label.endswith(("?", "؟")) for label in labels)
    cells = survey.sample([column.number for column in layout.columns])
    is_worded = any(len(cell) > 1 and cell.casefold() in YES for cell in cells)
    has_more = any(survey.sample([n]) for n in survey.columns.free() if n and not survey.is_own(n))
    if (has_places and (is_ticks or not layout.question)) or (
        is_ticks and not layout.question and (is_asked or (is_worded and has_more))
    ):
        own = Resolution.of("they are the options", layout="approvals" if is_ticks else "ranks")
        raise Ambiguity(
            f"{survey.table.name}: {listed(labels, 5)} could be the options, or other questions.",
            [*no_layout(survey, options, "").answers, own],
            "rankings",
        )


def _review_places(survey: Survey, layout: Layout) -> None:
    """Two signs of no option will do: it is never first, fills a ballot up, or reads like a no."""
    numbers = [column.number for column in layout.columns]
    firsts = set(survey.table.cells(numbers[0]))
    are_numbered = any(map(str.isdigit, firsts))
    for row in survey.table.rows[:_SAMPLE_ROWS]:
        cells = [row.cells[n] for n in numbers if not survey.is_blank(row.cells[n])]
        for cell, times in Counter(cells).items():
            is_no = _NO.match(cell) and not (are_numbered and cell.isdigit())
            if (cell not in firsts) + (times > 1 and cell == cells[-1]) + bool(is_no) > 1:
                raise Ambiguity(
                    f"{survey.table.where(row)}: {quoted(cell)} may be no option.",
                    [blank(cell), Resolution.of("it is an option", layout="items")],
                )


def blank(cell: str) -> Resolution:
    return Resolution.of(f"{quoted(cell)} means not ranked", blank=cell)
