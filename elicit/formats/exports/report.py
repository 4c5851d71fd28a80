"""The result as one printable page that is fit to publish: counts, and nobody's preferences."""

from datetime import date

from elicit.explain import guarantee
from elicit.explain.summary import Summary
from elicit.explain.templates import new_environment, speak
from elicit.i18n.locales import voice_for
from elicit.log.ballot import option_labels
from elicit.log.history import History


def write_report(name: str, summary: Summary, history: History, today: date) -> str:
    """In the session's language. A log holds no times, so the date is that of the writing."""
    decided, voice = history.as_decided(), voice_for(history.rules.language)
    values = {
        "name": name,
        "today": today,
        "summary": summary,
        "labels": option_labels(decided),
        "steps": guarantee.stages(decided, voice),
        "withdrawn": len(decided.withdrawn),
        "reopened": len(decided.log) < len(history.log),
    }
    page = speak(new_environment().get_template("report/report.html"), voice, values)
    return "".join(f"{line.strip()}\n" for line in page.splitlines() if line.strip())
