"""One person's turn to rank: pick from a list, review, save."""

from rich.columns import Columns

from elicit.i18n.english import ordinal
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.problem import Kind
from elicit.model.rankings import Ranking, flat, restricted
from elicit.terminal.interview.keyboard import NO, SKIP, UNDO, YES, Quit
from elicit.terminal.interview.menu import Menu
from elicit.terminal.interview.seat import Seat
from elicit.terminal.screen import Part, text

_ECHOED = 10
_KEYS = "Enter done · u undo · l list · ? help · s skip for now · q quit"
_LEFT_OFF = {
    True: "Nobody whom you left off will count as representing you.",
    False: "Whatever you left off counts as of no use to you.",
}
_HELP = [
    ("3 1 5", "add these numbers, in this order"),
    ("Ana, Ben", "add by name; part of a name is enough"),
    ("3=5", "a tie: these are equally close"),
    ("-3", "take one out again"),
    ("? park", "look up whatever has this in its name"),
    ("l", "list what you have not ranked"),
    ("u", "undo your last line"),
    ("restart", "begin again"),
    ("abstain", "rank nothing, and have no say in the choice"),
    ("Enter", "review your ranking, and then save it"),
]

_DESCRIBED = 20  # a longer list shows no descriptions
_INTRODUCED = 60  # or statements, without which a stranger is only a name


async def collect_ranking(seat: Seat) -> None:
    """Returns once the ranking is saved, or put off."""
    await _Ballot(seat).fill_in()


class _Ballot:
    def __init__(self, seat: Seat) -> None:
        self.seat, self.keyboard, self.screen = seat, seat.keyboard, seat.keyboard.screen
        history = seat.history
        # The numbers are the same for everybody, so that one list on the wall serves the room.
        self.menu = Menu(history.options.values(), "option", history.roster.numbering)
        self.choices = [option.id for option in history.choices_of(seat.who)]
        self.least = history.least_ranked(seat.who)
        self.strict = history.rules.spec.full_rankings
        self.committee = history.kind is Kind.COMMITTEE
        self.drafts: list[Ranking] = [()]

    @property
    def draft(self) -> Ranking:
        return self.drafts[-1]

    async def fill_in(self) -> None:
        self._introduce()
        while (line := self._read()).lower() not in SKIP:
            try:
                ready = self._take(line)
            except ElicitError as error:
                self.keyboard.caution(error)
            else:
                if ready and await self._review():
                    return

    def _introduce(self) -> None:
        if self.seat.history.rules.question:  # the organiser has another closeness in mind
            self.screen.heading("Which are closest to you?")
        elif self.committee:
            self.screen.heading("Whose views are closest to yours?")
        else:
            self.screen.heading("Which are closest to what you need?")
        show_choices(self.seat, self.menu, self.choices)
        self.screen.say()
        how = "Type numbers or names, closest first, on one line or several."
        if self.strict:
            self.screen.say(f"{how} Rank all {len(self.choices)}, with no ties.")
        else:
            amount = "them all" if self.least == len(self.choices) else f"at least {self.least}"
            self.screen.say(f"{how} Rank {amount}. Put = between two that are equally close.")

    def _read(self) -> str:
        prompt = f"{ordinal(len(self.draft) + 1)} choice:"
        while True:
            try:
                line = self.keyboard.read(prompt, _KEYS)
            except Quit:
                if self._may_drop_draft():
                    raise
            else:
                if line.lower() not in SKIP or self._may_drop_draft():
                    return line

    def _may_drop_draft(self) -> bool:
        question = "Your ranking is not saved yet. Leave without it? (y/n)"
        return not self.draft or self.keyboard.read(question).lower() in YES

    def _take(self, line: str) -> bool:
        """Act on a line, and say whether the draft is ready for review."""
        word = line.lower()
        if word in ("", "done"):
            if (missing := self.least - len(flat(self.draft))) > 0:
                way_out = "" if self.draft or self.strict else ", or type abstain"
                raise ElicitError(f"Rank at least {missing} more{way_out}.")
            return True
        if word == "abstain":
            if self.strict:
                raise ElicitError("This session's method needs everybody's whole ranking.")
            self.drafts.append(())
            return True
        if word in ("l", "list"):
            ranked = set(flat(self.draft))
            show_choices(
                self.seat, self.menu, [option for option in self.choices if option not in ranked]
            )
        elif word in ("?", "help"):
            self.screen.table(("", ""), [((keys, "cyan"), effect) for keys, effect in _HELP])
        elif word.startswith("?"):
            self._look_up(line[1:].strip())
        else:
            self._edit(line)
            if len(flat(self.draft)) == len(self.choices):
                return True
            self._echo()
        return False

    def _edit(self, line: str) -> None:
        if line.lower() in UNDO:
            if len(self.drafts) == 1:
                raise ElicitError("There is nothing to undo.")
            self.drafts.pop()
        elif line.lower() == "restart":
            self.drafts.append(())
        elif line.startswith("-"):
            kept = set(flat(self.draft)) - {self.menu.pick(line[1:].strip())}
            self.drafts.append(restricted(self.draft, kept))
        else:
            extended = self.menu.extend(self.draft, line)
            if not set(flat(extended)) <= set(self.choices):
                raise ElicitError("That has you in it. Rank only the others.")
            if self.strict and any(len(tier) > 1 for tier in extended):
                raise ElicitError("This session's method takes no ties. Put one of them first.")
            self.drafts.append(extended)

    async def _review(self) -> bool:
        if self.draft:
            self.screen.heading("Your ranking")
            self._show_draft(0)
            if len(flat(self.draft)) < len(self.choices):
                self.screen.say(_LEFT_OFF[self.committee])
        else:
            self.screen.say("With an empty ranking you abstain, and are asked nothing more.")
        while not await self._save_if_wanted(reply := self._confirm()):
            if reply in (*NO, *UNDO):
                if reply in UNDO or not self.draft:
                    self.drafts = self.drafts[:-1] or [()]
                self._echo()
                return False
        return True

    def _confirm(self) -> str:
        while True:
            try:
                keys = "Enter save · n change it · u undo your last line"
                return self.keyboard.read("Save it?", keys).lower()
            except Quit:
                if self._may_drop_draft():
                    raise

    async def _save_if_wanted(self, reply: str) -> bool:
        if reply not in ("", *YES):
            return False
        try:
            await self.seat.session.rank(self.seat.who, self.draft)
        except OutOfTurn:
            raise
        except ElicitError as error:  # a fault may pass, and a ranking cut short can be mended
            self.keyboard.caution(error)
            return False
        self.keyboard.acknowledge("Saved.")
        return True

    def _echo(self) -> None:
        if self.draft:
            self._show_draft(max(len(self.draft) - _ECHOED, 0))
        else:
            self.screen.say("Your ranking is empty.")

    def _show_draft(self, start: int) -> None:
        rows = [
            ((ordinal(place), "dim"), " = ".join(map(self.menu.label, tier)))
            for place, tier in enumerate(self.draft[start:], start + 1)
        ]
        self.screen.table(("", ""), rows, align=">")

    def _look_up(self, part: str) -> None:
        if not (found := self.menu.search(part)):
            raise ElicitError(f"Nothing on the list has {part!r} in its name.")
        show_choices(self.seat, self.menu, found)


def show_choices(seat: Seat, menu: Menu, ids: list[str]) -> None:
    ids = [id for id in ids if id in seat.history.options]
    stated = seat.history.kind is Kind.COMMITTEE and any(map(seat.description, ids))
    if len(ids) <= (_INTRODUCED if stated else _DESCRIBED):
        _in_full(seat, menu, ids)
    else:
        _in_columns(seat, menu, ids)


def _in_full(seat: Seat, menu: Menu, ids: list[str]) -> None:
    rows: list[list[Part]] = [
        [(menu.numbers[id], "cyan"), menu.label(id), seat.price(id), (seat.description(id), "dim")]
        for id in ids
    ]
    seat.keyboard.screen.table(("", "", "", ""), rows, align="><>")


def _in_columns(seat: Seat, menu: Menu, ids: list[str]) -> None:
    screen, width = seat.keyboard.screen, max(len(menu.numbers[id]) for id in ids)
    cells = [
        text(
            (menu.numbers[id].rjust(width), "cyan"),
            f" {menu.label(id)}",
            (f" {seat.price(id)}".rstrip(), "dim"),
        )
        for id in ids
    ]
    screen.show(Columns(cells, column_first=True, padding=(0, 2)))
    if any(map(seat.description, ids)):
        screen.say(("Type ? and a number to read about one.", "dim"))
