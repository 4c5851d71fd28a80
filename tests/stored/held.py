"""What a stored session must still hold, in terms that owe nothing to the stored format.

A set knows only the keys of its own day. So add keys for what is new, and change none.
"""

import hashlib
import json
from dataclasses import astuple

from elicit.mail.service import MailService
from elicit.rooms.registry import Rooms
from elicit.rooms.room import LinkRole

CLAIMS = ("selected", "questions", "rounds", "upper", "lower", "assumes", "left_out", "fingerprint")
OUTCOME = ("at_best", "contenders", "unheard", "barred", "tied", "ending")


def held(history):
    rules, roster = history.rules, history.roster
    contents = {
        "phase": history.phase,
        "people": [[p.id, p.name, p.eligible, p.traits] for p in history.people.values()],
        "options": [[o.id, str(o.price), o.traits] for o in history.options.values()],
        "limits": [str(limit) for limit in (*history.limits.quotas, *history.limits.caps)],
        "size_or_budget": str(history.limits.size or history.limits.budget),
        "rules": [rules.method, rules.outliers, rules.min_ranked],
        "rankings": history.rankings,
        "answers": [[*question, value] for question, value in history.answers.items()],
        "open": list(history.open),
        "results": [{c: getattr(result, c) for c in CLAIMS} for result in history.results],
        "faring": [  # as the stored files spell it
            [[(one.within, one.people) for one in result.served]]
            + [getattr(result, claim) for claim in OUTCOME]
            for result in history.results
        ],
        "further_rules": [rules.max_rounds, rules.shares, rules.language],
        "origin": history.setup.origin,
        "listed_traits": [[trait.name, trait.values] for trait in history.limits.traits],
        "words": [[o.name, o.description] for o in history.options.values()],
        "gone": [list(history.struck), list(history.withdrawn), sorted(history.missed)],
        "changes": [[one.what, one.id, one.before, one.after] for one in history.changes],
        "numbers_on_paper": [roster.sheets.numbers, roster.numbering.numbers],
    }
    return _plain(contents)


async def rooms_of(database):
    """What is kept beside the logs."""
    rooms = Rooms(database)
    kept = {one.name: await _beside(rooms, one.id) for one in await database.sessions()}
    return {"secret": await rooms.secret(), "sessions": kept}


async def _beside(rooms, id):
    room = await rooms.open(id)
    links, mail = await room.links(room.history.people), await MailService(rooms).report(room)
    contents = {
        "links": [[link.who, link.token, link.code] for link in links],
        "drafts": [await room.draft(link.who) for link in links],
        "holds_back": room.holds_back,
        "shared_links": [
            (await room.link(role)).token for role in (LinkRole.KIOSK, LinkRole.RESULT)
        ],
        "schedule": astuple(room.schedule),
        "mailing": [mail.mailing.opening, mail.mailing.public_url],
        "addresses": {w: [r.email, r.token, r.stopped] for w, r in mail.recipients.items()},
        "outbox": sorted([*one.key, one.state, one.due] for one in mail.mails),
        "photos": {
            option: [token, hashlib.sha256(await rooms.photo_files.image(token)).hexdigest()]
            for option, token in (await room.photos()).items()
        },
    }
    return _plain(contents)


def _plain(contents):
    return json.loads(json.dumps(contents, default=str))
