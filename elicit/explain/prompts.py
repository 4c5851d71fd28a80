"""What a participant is asked and told, in words that every front end shares."""

from elicit.i18n.voice import ENGLISH, Voice
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.model.problem import Kind, Rules
from elicit.model.questions import Question


def question(kind: Kind, rules: Rules, option: str, voice: Voice = ENGLISH) -> str:
    """The question about one option: the organiser's wording, or else the standard one."""
    _ = voice.gettext
    if rules.question:
        own = rules.question if "{option}" in rules.question else rules.question + " ({option})"
        return own.replace("{option}", voice.apart(option))
    if rules.spec.worded_steps and kind is Kind.COMMITTEE:
        standard = _("How well would {option} speak for you instead?")
    elif rules.spec.worded_steps:
        standard = _("How well would “{option}” serve you instead?")
    elif kind is Kind.COMMITTEE:
        standard = _("How much do the views of {option} differ from yours?")
    else:
        standard = _("How far does “{option}” fall short of what you need?")
    return standard.format(option=option)


def anchor(history: History, asked: Question, voice: Voice = ENGLISH) -> str:
    """The sentence that names the first choice with which a question compares; empty if none does.

    That is the first choice as it was cast, even once it is off the ballot: a new anchor would put
    one person's answers on two scales. Any one of a tie will do, since they are equal.
    """
    _ = voice.gettext
    top = next(iter(history.rankings.get(asked.who, ())), ())
    others = [option for option in top if option != asked.about]
    if not (others and history.rules.spec.worded_steps):
        return ""
    first = next((option for option in others if option in history.options), others[0])
    if first not in history.options:
        sentence = _("Your first choice was {option}, now off the ballot.")
    elif len(top) > 1:
        sentence = _("One of your first choices is {option}.")
    else:
        sentence = _("Your first choice is {option}.")
    label = option_labels(history)[first]
    if history.kind is not Kind.COMMITTEE:
        label = _("“{option}”").format(option=label)
    return sentence.format(option=label)


def looks_reversed(history: History, asked: Question, value: float) -> bool:
    """Whether this person seems to take the top of the scale for the best."""
    scale, ranking = history.rules.scale, history.ranking_of(asked.who)
    low, high = history.implied_range(asked)
    if ranking and asked.about in ranking[0]:
        high = min(high, scale / 4)  # most people put their own favourite at least this near

    def misfit(number: float) -> float:
        return max(low - number, number - high, 0)

    # Nearly everybody contradicts their ranking by a little, which is no cause to query them.
    return misfit(value) > max(scale / 4, misfit(scale - value))


def how_it_works(kind: Kind, rules: Rules, voice: Voice = ENGLISH) -> list[str]:
    """Three sentences to read before ranking: what one does, what may follow, and what wins."""
    _ = voice.gettext
    if kind is Kind.COMMITTEE:
        first = _("You rank the people who would speak for you best.")
        aim = _("The seats are filled so that everybody has someone close, not just the majority.")
    elif kind is Kind.BUDGET:
        first = _("You rank the projects that would serve you best.")
        aim = _("The money is spent so that as many as possible get something that serves them.")
    else:
        first = _("You rank the options that would suit you best.")
        aim = _("The list is chosen so that as many as possible get something that suits them.")
    if 0 in (rules.max_questions, rules.max_rounds):
        return [first, _("Nothing more is asked of you."), aim]
    return [first, _("You may then be asked a few short questions."), aim]


def who_sees(voice: Voice = ENGLISH) -> str:
    """The notice of who can see a participant's ballot and answers."""
    return voice.gettext("The organiser can see your ballot and answers. Nobody else here can.")
