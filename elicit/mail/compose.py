"""Write a mail. Its templates are given nothing that anybody ranked or answered."""

import email.policy
import re
from dataclasses import dataclass
from datetime import datetime
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime
from functools import cache

from elicit.explain.templates import new_environment, speak
from elicit.i18n.locales import LocalVoice, said_time, voice_for
from elicit.log.ballot import option_labels
from elicit.log.history import Phase
from elicit.mail.config import SmtpConfig
from elicit.rooms.room import Room
from elicit.store.outbox import Topic

_MOST_CHOSEN = 40  # the link leads to the rest
_environment = cache(new_environment)


@dataclass(frozen=True)
class Letter:
    subject: str
    text: str
    html: str
    stop_url: str
    language: str

    def packed(self, smtp: SmtpConfig, to: str, id: str, now: datetime) -> bytes:
        """The mail as it is sent. With one `id` for every attempt, a doubled mail can be folded."""
        utf8 = not (to + smtp.sender).isascii()
        # Folding would turn a long address in List-Unsubscribe into encoded words.
        policy = email.policy.SMTP.clone(cte_type="7bit", utf8=utf8, refold_source="none")
        message = EmailMessage(policy)
        user, _, domain = smtp.sender.rpartition("@")
        message["From"] = Address(_one_line(smtp.sender_name), user, domain)
        message["Subject"] = self.subject
        for name, value in {
            "To": to,
            "Date": format_datetime(now),
            "Message-ID": f"<{id}@{domain}>",
            "Auto-Submitted": "auto-generated",  # so that no out-of-office reply comes back
            "List-Unsubscribe": f"<{self.stop_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",  # RFC 8058
        }.items():
            message.set_raw(name, _one_line(value))
        message.set_content(self.text)
        message.add_alternative(self.html, subtype="html")
        message["Content-Language"] = self.language
        return message.as_bytes()


def write_letter(
    room: Room,
    who: str,
    topic: Topic,
    *,
    url: str,
    stop_url: str,
    opening: str,
    notice: str = "",
    again: bool = False,
) -> Letter:
    """One mail's words. `notice` is for the organiser; `again` is for a second result."""
    history, session = room.history, _one_line(room.session.name)
    voice = voice_for("en" if topic is Topic.NOTICE else history.rules.language)
    subject, paragraphs, button = _words(room, who, topic, voice, notice)
    _, deadline, person = voice.gettext, room.deadline, history.roster.everybody.get(who)
    name = _one_line(person.name) if person else ""
    if again:
        paragraphs.insert(0, _("This replaces the result that we sent you earlier."))
    if deadline and topic is not Topic.NOTICE:
        ranking = history.phase is not Phase.ASKING
        by = _("Ranking closes: {time}.") if ranking else _("This round closes: {time}.")
        paragraphs.append(by.format(time=said_time(deadline, room.schedule.zone, voice)))
        if history.kind == "committee" and who in history.options and who not in history.rankings:
            paragraphs[-1] += " " + _("If you have not ranked by then, you cannot be chosen.")
    values = {
        "subject": f"{session}: {subject}",
        "session": session,
        "greeting": _("Hello {name},").format(name=name) if name else _("Hello,"),
        "opening": [] if topic is Topic.NOTICE else _paragraphs(opening),
        "paragraphs": paragraphs,
        "chosen": _chosen(room, voice) if topic is Topic.RESULT else [],
        "button": button,
        "url": url,
        "personal": topic is not Topic.NOTICE,
        "stop_url": stop_url,
    }
    text, html = (
        speak(_environment().get_template(f"mail/letter.{form}"), voice, values)
        for form in ("txt", "html")
    )
    return Letter(_one_line(f"{session}: {subject}"), text + "\n", html, stop_url, voice.language)


def _words(
    room: Room, who: str, topic: Topic, voice: LocalVoice, notice: str
) -> tuple[str, list[str], str]:
    """The subject, the paragraphs, and what the link is for."""
    _, history = voice.gettext, room.history
    if history.kind == "committee":
        ranking = _("Please rank the people who would speak for you best.")
    else:
        ranking = _("Please rank what matters most to you.")
    ranking += " " + _("It takes a few minutes, and needs no account.")
    question = _("A short question is waiting for you. Only those whose answer matters are asked.")
    match topic:
        case Topic.INVITATION:
            purpose = {
                "committee": _("You are invited to help choose a committee."),
                "budget": _("You are invited to help choose which projects are funded."),
                "shortlist": _("You are invited to help choose a shortlist."),
            }[history.kind]
            later = _(
                "We will write again when there is something for you to do, and with the result."
            )
            now = [question] if history.open_for(who) else []
            if history.phase is not Phase.JOINING and who not in history.rankings:
                now = [ranking]
            return _("You are invited"), [purpose, *now, later], _("Take part")
        case Topic.RANKING:
            return _("Your ranking is awaited"), [ranking], _("Rank now")
        case Topic.QUESTION:
            return _("A question for you"), [question], _("Answer now")
        case Topic.REMINDER:
            late = _("If we do not hear from you in time, the decision goes on without you.")
            if who not in history.rankings:
                return _("Reminder: your ranking is awaited"), [ranking, late], _("Rank now")
            return _("Reminder: a question for you"), [question, late], _("Answer now")
        case Topic.RESULT:
            return (
                _("The result"),
                [_("The decision is made. These were chosen:")],
                _("See the full result"),
            )
        case Topic.NOTICE:
            how = "Open the organiser's link, or run elicit status, to see what you can do."
            return "The session is waiting for you", [notice, how], "Go to your sessions"


def _chosen(room: Room, voice: LocalVoice) -> list[str]:
    history, selected = room.history, room.shown.selected if room.shown else ()
    labels, lines = option_labels(history), []
    for id in selected[:_MOST_CHOSEN]:
        price = voice.money(history.options[id].price, history.limits.currency)
        lines.append(_one_line(labels[id]) + (f" ({price})" if history.kind == "budget" else ""))
    return lines + ["…"] * (len(selected) > _MOST_CHOSEN)


def _paragraphs(text: str) -> list[list[str]]:
    blocks = re.split(r"\n\s*\n", "\n".join(text.splitlines()).strip())
    return [block.splitlines() for block in blocks if block]


def _one_line(text: str) -> str:
    """The text, fit for a header. `=?` begins an encoded word, in which a line break could hide."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split()).replace("=?", "= ?")
