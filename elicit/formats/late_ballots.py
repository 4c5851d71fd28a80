"""A file of rankings for a session that is under way."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from elicit.formats.preferences import read_rankings
from elicit.formats.rankings.rows import Ballots
from elicit.formats.setup.entries import PeopleFile
from elicit.formats.tables.columns import ColumnLog
from elicit.formats.tables.hints import Ambiguity, Hints
from elicit.formats.tables.read_log import listed
from elicit.formats.tables.source import Source
from elicit.i18n.english import counted
from elicit.log.ballot import people_labels
from elicit.log.history import History
from elicit.log.joining import namesake
from elicit.model.errors import ElicitError, Message, Setting
from elicit.model.names import Directory
from elicit.model.options import Option, Person
from elicit.model.problem import Kind
from elicit.model.rankings import Ranking, flat, restricted


class Unlisted(ElicitError):
    """A refusal that admitting the voters whom the session does not know would lift."""


@dataclass(frozen=True)
class LateBallots:
    rankings: dict[str, Ranking]
    newcomers: tuple[Person, ...]
    outcome: str  # what to say once they are saved


def as_counted(who: str, ranking: Ranking, history: History) -> Ranking:
    """The ranking without what is off the ballot, or the voter themself."""
    own = who if history.kind is Kind.COMMITTEE else None
    return restricted(ranking, {o for o in flat(ranking) if o in history.options and o != own})


def read_late_ballots(
    source: Source, history: History, hints: Hints, read_log: ColumnLog, *, new: bool
) -> LateBallots:
    """The file's ballots. With `new`, an unknown voter is a newcomer, and no misspelling."""
    file, everybody = _File(source, history.roster.ever_listed(), hints), history.roster.everybody
    known = PeopleFile(tuple(everybody.values()))
    if (not everybody or file.refusal(known)) and (new or not file.refusal(None)):
        own = file.read(None, read_log)
        voters = _voters(file, own, everybody)
        rankings = {voters[who].id: ranking for who, ranking in own.rankings.items()}
        if len(rankings) < len(own.rankings):
            raise ElicitError(f"{source.name} has somebody twice, by id and by name. Keep one row.")
        newcomers = tuple(one for one in voters.values() if one.id not in everybody)
        if newcomers and not new:
            raise Unlisted(_strangers(file, known))
    else:
        rankings, newcomers = dict(file.read(known, read_log).rankings), ()
    return LateBallots(rankings, newcomers, _outcome(rankings, newcomers, history, read_log))


@dataclass(frozen=True)
class _File:
    source: Source
    options: list[Option]
    hints: Hints

    def read(self, voters: PeopleFile | None, read_log: ColumnLog) -> Ballots:
        return read_rankings(self.source, voters, self.options, self.hints, read_log)

    def refusal(self, voters: PeopleFile | None) -> ElicitError | None:
        """Why the file cannot be read as the ballots of these voters, if it cannot."""
        try:
            self.read(voters, ColumnLog())
        except ElicitError as error:
            return error
        return None


def _voters(file: _File, own: Ballots, everybody: Mapping[str, Person]) -> dict[str, Person]:
    """Who each of the file's own voters is in the session."""
    if file.refusal(PeopleFile(own.people)):
        # The file names nobody, and its reader's v1, v2 and so on may be other people's ids.
        # These are the same for the same file, so that sending it twice counts nobody twice.
        batch = hashlib.sha256(file.source.data + file.hints.sheet.encode()).hexdigest()[:6]
        return {one.id: Person(f"{batch}-{n}") for n, one in enumerate(own.people, 1)}
    directory = Directory(everybody.values(), "person")
    return {
        one.id: everybody[directory.find(one.id)] if directory.matches(one.id) else one
        for one in own.people
    }


def _strangers(file: _File, known: PeopleFile) -> str:
    """The refusal of unknown voters, in the reader's words: they name the row and a near name."""
    error = file.refusal(known)
    if isinstance(error, Ambiguity) and error.answers:
        raise error
    if error and Setting("people") not in Message(*error.args).parts:  # not a new session's advice
        return Message(*error.args)
    return f"{file.source.name} does not name people of this session as its voters."


def _outcome(
    rankings: dict[str, Ranking],
    newcomers: tuple[Person, ...],
    history: History,
    read_log: ColumnLog,
) -> str:
    labels, earlier = people_labels(history), rankings.keys() & history.rankings.keys()
    same = {w for w in earlier if history.ranking_of(w) == as_counted(w, rankings[w], history)}
    if replaced := [labels[who] for who in rankings if who in earlier and who not in same]:
        read_log.warn(f"The file replaces the earlier ranking of {listed(replaced)}.")
    if doubles := [one.label for one in newcomers if namesake(history, one)]:
        read_log.warn(f"Admitted as new, though somebody has that name already: {listed(doubles)}.")
    named = {option for ranking in rankings.values() for option in flat(ranking)}
    if struck := [option.label for id, option in history.struck.items() if id in named]:
        read_log.warn(f"Struck, and so skipped in these ballots: {listed(struck)}.")
    outcome = f"Saved {counted(len(rankings) - len(same), 'ballot')}"
    outcome += f", and admitted {counted(len(newcomers), 'new voter')}" if newcomers else ""
    return outcome + (f"; {len(same):,} had been saved before." if same else ".")
