"""Which layout to read: the one that the user pointed at, or the table's only one."""

from dataclasses import replace

from elicit.formats.rankings.layouts import (
    Form,
    Layout,
    form_by_option,
    possible_layouts,
    rank_prefix,
)
from elicit.formats.rankings.places import place
from elicit.formats.rankings.surveys import Column, Survey
from elicit.formats.tables.hints import Ambiguity, Hints, Resolution
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import quoted
from elicit.model.errors import ElicitError
from elicit.model.names import fold

_BY_HINT = {
    "items": (Form.PLACES, Form.LIST),
    "ranks": (Form.RANKS,),
    "scores": (Form.SCORES,),
    "approvals": (Form.TICKS, Form.APPROVALS),
}


def find_layout(survey: Survey, options: Lookup, hints: Hints) -> Layout | None:
    """The table's one ranking question. If `options` is empty, the table is to name them."""
    if told := _told(survey, options, hints.layout):
        return told
    table, layouts = survey.table, possible_layouts(survey, options, hints.layout)
    if hints.layout:
        layouts = [layout for layout in layouts if layout.form in _BY_HINT[hints.layout]]
    elif not (options.ids or hints.survey_question):
        layouts = [layout for layout in layouts if layout.form is not Form.TICKS] or layouts
    if table.unsure and not survey.columns.told:
        # In Ann,1,2 nothing shows that the numbers are headings.
        layouts = [
            one
            for one in layouts
            if not any(c.label.isdigit() and not c.numbered for c in one.columns)
        ]
    if not layouts:
        return None
    question = _chosen_question(table.name, layouts, hints.survey_question)
    first, *others = [layout for layout in layouts if layout.question == question]
    if others:
        raise Ambiguity(
            f"{table.name}: A cell under {table.title(first.columns[0].number)} could be the "
            "option in that place, or the rank of that option.",
            [
                Resolution.of("the cells are options", layout="items"),
                Resolution.of("they are ranks", layout="ranks"),
            ],
        )
    return replace(first, rivals=frozenset(c.number for one in layouts for c in one.columns))


def _told(survey: Survey, options: Lookup, hint: str) -> Layout | None:
    """The layout of the columns that the user pointed at."""
    told = {role: survey.columns.told.get(role) for role in ("place", "option", "list")}
    if len(given := [role for role in told if told[role]]) > 1:
        raise ElicitError(
            f"{survey.table.name}: Columns were given as {given[0]!r} and as {given[1]!r}. "
            "A ranking has only one kind."
        )
    if not given:
        return None
    known = {c.number: c for columns in survey.questions.values() for c in columns}
    columns = [known.get(n, Column(n, survey.table.headings[n])) for n in told[given[0]] or ()]
    if told["list"]:
        return Layout("", Form.APPROVALS if hint == "approvals" else Form.LIST, columns)
    if told["place"]:
        if all(place(column.label) for column in columns):
            columns.sort(key=lambda column: place(column.label) or 0)
        return Layout("", Form.PLACES, columns)
    columns = [survey.whole(one) if one.numbered else one for one in columns]
    wording = ""
    if options.ids and not any(one.label in options for one in columns):
        # Of "Pool rating" and "Park rating", the words that all share are the question.
        shared = set.intersection(*(set(one.label.split()) for one in columns))
        labels = (" ".join(w for w in one.label.split() if w not in shared) for one in columns)
        columns = [Column(c.number, own or c.label) for c, own in zip(columns, labels, strict=True)]
        wording = " ".join(sorted(shared))
    cells = survey.cells(columns)
    form = form_by_option(survey, cells, hint)
    return Layout(wording, form, columns, rank_prefix(cells, options))


def _chosen_question(name: str, layouts: list[Layout], wanted: str) -> str:
    titles = {
        layout.question: layout.question or f"{layout.columns[0].label}, …" for layout in layouts
    }
    numbered = dict(enumerate(titles, 1))
    found = (
        [question for question, title in titles.items() if fold(wanted) == fold(title)]
        or [question for number, question in numbered.items() if wanted == str(number)]
        or [question for question, title in titles.items() if fold(wanted) in fold(title)]
    )
    if len(found) == 1:
        return found[0]
    problem = "several ranking questions" if found else f"no ranking question {quoted(wanted)}"
    raise Ambiguity(
        f"{name} has {problem}.",
        (
            Resolution.of(f"it is {quoted(titles[q])}", survey_question=str(n))
            for n, q in numbered.items()
        ),
    )
