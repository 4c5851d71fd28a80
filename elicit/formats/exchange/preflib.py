"""PrefLib's orders (soc, soi, toc and toi) and categories (cat), and its layout before 2022."""

import re
from collections import Counter

from elicit.formats.exchange.tallies import Tally, lines_of
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.model.errors import ElicitError, located
from elicit.model.names import fold
from elicit.model.problem import Kind, Problem
from elicit.model.rankings import Ranking

_TYPES = ("soc", "soi", "toc", "toi", "cat")
_DECLARED = re.compile(r"# *(DATA TYPE:|ALTERNATIVE NAME \d)", re.IGNORECASE)
_OLDER = re.compile(r"\s*(\d{1,4})[ ,]*[\r\n]\s*[01] *,")  # how many alternatives, and the first
_ALTERNATIVE = re.compile(r"alternative name 0*(\d{1,9})")
_PLACE = r"(?:\d++|\{(?:\d++(?:,\d++)*+)?\})"
_BALLOT = re.compile(rf"(\d{{1,12}}):((?:{_PLACE}(?:,{_PLACE})*+)?),?")
_REJECTING = re.compile(r"no|no (answer|response)|(not |dis|un)approved?|rejected|conflict")


def tally(name: str, text: str, log: ReadLog) -> Tally | None:
    """The file's ballots, if it is one of PrefLib's."""
    older = _OLDER.match(text)
    if not (older or _DECLARED.search(text[:10_000]) or fold(name).rpartition(".")[2] in _TYPES):
        return None
    lines = list(lines_of(name, text))
    found, meta, ballots = Tally(name, "PrefLib"), {}, []
    for where, line in _modernised(lines, int(older[1])) if older else lines:
        key, _, value = map(str.strip, line[1:].partition(":"))
        if not line.startswith("#"):
            ballots.append((where, line))
        elif alternative := _ALTERNATIVE.fullmatch(fold(key)):
            with located(where):
                found.add(alternative[1], value)
        else:
            meta[fold(key)] = value
    if (kind := fold(meta.get("data type", "soi"))) not in _TYPES:
        raise ElicitError(f"{name} holds PrefLib data of type {kind}. Give {', '.join(_TYPES)}.")
    if not found.alternatives:
        raise ElicitError(
            f"{name} names no alternatives. A PrefLib file has a line such as "
            "'# ALTERNATIVE NAME 1: Park' for each."
        )
    # Whoever says no to an option has not ranked it, and is left out if only such are selected.
    against = {
        k: v
        for k, v in meta.items()
        if k.startswith("category name") and _REJECTING.fullmatch(fold(v))
    }
    for where, line in ballots:
        with located(where):
            count, order = _ballot(line)
        tiers = (tier for n, tier in enumerate(order, 1) if f"category name {n}" not in against)
        found.orders.append((where, count, tuple(tiers)))
    if against:
        log.note(f"{name}: What is under {listed(against.values())} counts as not ranked.")
    if fold(meta.get("modification type", "")) == "imbued":
        log.warn(
            f"{name} has what each voter left off added as a last tie, so nobody can count as "
            "left out. The soi or toi file that it was made from has the ballots as cast."
        )
    found.stated = meta.get("number voters", "")
    return found


def _modernised(lines: list[tuple[str, str]], count: int) -> list[tuple[str, str]]:
    """The older layout has a count, "1,Park" for each alternative, the totals, and the ballots."""
    modern = []
    for index, (where, line) in enumerate(lines[1:], 1):
        number, _, rest = map(str.strip, line.partition(","))
        if index <= count:
            modern.append((where, f"# ALTERNATIVE NAME {number}: {rest}"))
        elif index > count + 1:
            modern.append((where, f"{number}:{rest}"))
        elif re.fullmatch(r"\d+ ?, ?\d+,*", rest):
            modern.append((where, f"# NUMBER VOTERS: {number}"))
        else:
            raise ElicitError(
                f"{where}: After {count} alternatives come three totals, as in 6,6,2."
            )
    return modern


def _ballot(line: str) -> tuple[int, Ranking]:
    if not (found := _BALLOT.fullmatch(re.sub(r" ?([:,{}]) ?", r"\1", line))):
        raise ElicitError(
            f"Cannot read {quoted(line)}. A ballot is a count and an order, as in 13: 1,{{4,3}},2."
        )
    places = re.findall(r"\{[^}]*\}|\d+", found[2])
    return int(found[1]), tuple(tuple(re.findall(r"\d+", place)) for place in places)


def write_preflib(name: str, problem: Problem) -> str:
    """The rankings in the narrowest of the four formats that holds them, without who gave them."""
    committee = problem.kind is Kind.COMMITTEE
    numbers = {option.id: number for number, option in enumerate(problem.options, 1)}
    orders: Counter[tuple[tuple[int, ...], ...]] = Counter()
    for who, ranking in problem.rankings.items():
        if ranking:
            tiers = ((who,), *ranking) if committee and who in numbers else ranking
            orders[tuple(tuple(sorted(numbers[one] for one in tier)) for tier in tiers)] += 1
    strict = all(len(tier) == 1 for order in orders for tier in order)
    complete = all(sum(map(len, order)) == len(numbers) for order in orders)
    kind = f"{'s' if strict else 't'}o{'c' if complete else 'i'}"
    meta = {
        "FILE NAME": f"{name}.{kind}",
        "TITLE": name,
        "DESCRIPTION": "Whoever may serve is their own first choice." if committee else "",
        "DATA TYPE": kind,
        "MODIFICATION TYPE": "original",
        "RELATES TO": "",
        "RELATED FILES": "",
        "PUBLICATION DATE": "",
        "MODIFICATION DATE": "",
        "NUMBER ALTERNATIVES": len(numbers),
        "NUMBER VOTERS": orders.total(),
        "NUMBER UNIQUE ORDERS": len(orders),
    }
    labels = Counter(fold(option.label) for option in problem.options)
    for option in problem.options:
        label = option.label if labels[fold(option.label)] == 1 else option.id
        meta[f"ALTERNATIVE NAME {numbers[option.id]}"] = label
    lines = [f"# {key}: {' '.join(str(value).split())}" for key, value in meta.items()]
    for order, count in sorted(orders.items(), key=lambda item: (-item[1], item[0])):
        lines.append(f"{count}: {','.join(map(_written_tier, order))}")
    return "\n".join(lines) + "\n"


def _written_tier(tier: tuple[int, ...]) -> str:
    return str(tier[0]) if len(tier) == 1 else f"{{{','.join(map(str, tier))}}}"
