"""The words by which people head a column, and how well a heading matches them.

The languages are English, Spanish, French, Polish, German, Portuguese, Italian and Arabic.
"""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from elicit.model.names import searchable

# Decidim writes title/en and title/ca, and category/name/en.
_TRANSLATED = re.compile(r"([a-z_]+)(?:/name)?/(?!id)([a-z]{2})(?:-[A-Za-z]{2})?")


@lru_cache(maxsize=2**12)
def key(heading: str) -> str:
    """A heading without its case, accents, spaces and punctuation: Age bracket is age_bracket."""
    letters = unicodedata.normalize("NFKD", searchable(heading))
    return "".join(filter(str.isalnum, letters)) or heading


def stem(heading: str) -> str:
    """The key without a language or a remark in brackets: Cost (€) is cost."""
    translated = _TRANSLATED.fullmatch(heading)
    return key(translated[1] if translated else re.split(r"[(（]", heading)[0] or heading)


def language(heading: str) -> str:
    return found[2] if (found := _TRANSLATED.fullmatch(heading)) else ""


@lru_cache(maxsize=2**12)
def words(heading: str) -> tuple[str, ...]:
    """Its keys, with the commonest German compounds taken apart."""
    text = re.sub(r"^projekt(?=\w{4})|(?=kosten|betrag)|(?<=kosten)", r"\g<0> ", heading.casefold())
    return tuple(map(key, re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text))))


def priority(heading: str, known: Sequence[str], of: Collection[str] = ()) -> int | None:
    """How sure a match is: 0 for the first of `known`, more if less sure, None for no match.

    "Name of the project" matches "name", after all that match whole, if "project" is in `of`.
    """
    forms = [key(heading), stem(heading)]
    if of:
        bare = re.split(r"[(（]", heading)[0]
        forms.append("".join(word for word in words(bare) if word not in (*of, *_PARTICLES)))
    for form, after in zip(forms, (0, 2, 1_000), strict=False):
        if form in known:
            return 4 * known.index(form) + after
    return None


def keys(headings: str) -> tuple[str, ...]:
    return tuple(key(heading) for heading in headings.split(","))


_PARTICLES = keys(
    "of, the, your, de, del, la, el, su, tu, du, des, le, l, votre, der, ihr, ihre, dein, twoje,"
    "do, da, seu, di, della, dell, tuo"
)
# What a name, a description or an address may be said to be of.
OF_PERSON = keys(
    "participant, member, candidate, student, voter, resident, contact, work, personal, address,"
    "participante, miembro, candidato, candidata, alumno, dirección, membre, candidat, élève,"
    "adresse, uczestnika, kandydata, ucznia, adres, teilnehmers, kandidaten, membro, aluno,"
    "endereço, partecipante, studente, indirizzo, المشارك, المرشح, الطالب, عنوان"
)
OF_OPTION = keys(
    "project, proposal, option, idea, short, proyecto, propuesta, breve, projet, proposition,"
    "projektu, zadania, wniosku, krótki, skrócony, projekt, projekts, projektes, vorschlags,"
    "projeto, projecto, proposta, progetto, intervento, opération, المشروع, المقترح"
)

# Where a table has several of one kind, the earliest here is taken.
PERSON_ID = keys(
    "id, who, person id, participant id, voter id, member id, respondent id, candidate id,"
    "nationbuilder_id, unique id, identifier"
)
NAME = keys(
    "full name, name, names, your name, what is your name, naam, nom, nombre, nome, namn, navn,"
    "imię i nazwisko, nazwisko i imię, nombre completo, nombre y apellidos, nom complet,"
    "nom et prénom, prénom et nom, vor- und nachname, vollständiger name, nome completo,"
    "nome e cognome, cognome e nome, nominativo, الاسم, اسم, الاسم الكامل"
)
# These head the names only where nothing else does: beside an id, "member" may be a trait.
PERSON = keys(
    "person, people, participant, participants, voter, voters, member, members, candidate,"
    "candidates, respondent, resident, student, teilnehmer, deelnemer, participante, persona,"
    "votante, personne, électeur, osoba, uczestnik, wähler, pessoa, eleitor, partecipante, المشارك"
)
ANY_PERSON = PERSON_ID + NAME + PERSON
FIRST_NAME = keys(
    "first name, given name, forename, recipient first name, vorname, prénom, imię,"
    "primeiro nome, الاسم الأول"
)
LAST_NAME = keys(
    "last name, family name, surname, recipient last name, nachname, apellidos, apellido,"
    "nom de famille, nazwisko, familienname, sobrenome, apelido, cognome, اسم العائلة"
)
EMAIL = keys(
    "email, email address, recipient email, e-mail-adresse, adresse e-mail, username, mail,"
    "correo, correo electrónico, dirección de correo electrónico, courriel, adres e-mail,"
    "endereço de e-mail, indirizzo email, posta elettronica, البريد الإلكتروني, البريد"
)
ELIGIBLE = keys(
    "eligible, eligible to serve, eligibility, will serve, willing to serve, may serve,"
    "elegible, kandyduje, wählbar, elegível, eleggibile, مؤهل للترشح"
)
STATEMENT = keys(
    "statement, bio, biography, about, about me, manifesto, presentación, biografía,"
    "présentation, biographie, profession de foi, o mnie, biogram, vorstellung, über mich,"
    "apresentação, presentazione, نبذة"
)
PERSONAL = keys(
    "gender, sex, age, age group, age bracket, grade, class, year, department, role, género,"
    "curso, classe, klasa, klasse, turma,"
    "sexo, edad, genre, sexe, płeć, wiek, geschlecht, alter, idade, genere, sesso, età, الجنس,"
    "العمر, precinct, ballot style, polling station, barrio, distrito, quartier, dzielnica,"
    "postcode, zip code, date, comment, comments, obwód,"
    "stadtteil, bezirk, wahlbezirk, bairro, freguesia, quartiere, الحي"
)
WEIGHT = keys("weight, count, votes, frequency, number of voters, number of ballots")

OPTION_ID = keys("id, project id, option id, item id, proposal id, identifier")
OPTION_NAME = keys(
    "name, title, project name, project title, names, project, projects, option, options,"
    "item, items, proposal, proposals, candidate, candidates, naam, nom, nombre, nome, nazwa,"
    "titel, titre, título, projekt, projet, proyecto, denominación, propuesta, intitulé,"
    "proposition, tytuł, zadanie, bezeichnung, vorschlag, designação, projeto, proposta, titolo,"
    "denominazione, progetto, الاسم, اسم, العنوان, عنوان, المشروع,"
    "maßnahme, vorhaben, libellé, idea"
)
PRICE = keys(
    "cost, price, costs, estimated cost, total cost, kosten, preis, coût, prix, coste, costo,"
    "precio, custo, preço, koszt, cena, prezzo, التكلفة, تكلفة, الكلفة, السعر"
)
# These often head the prices, and often some other sum.
AMOUNT = keys(
    "amount, budget, requested, importe, presupuesto, monto, montant, kwota, wartość, budżet,"
    "betrag, summe, spesa, valor, orçamento, montante, importo, المبلغ, الميزانية"
)
_ABOUT_A_SUM = keys(
    "total, estimated, estimate, approx, needed, required, in, en, em, w, euro, euros, estimado,"
    "solicitado, estimé, demandé, szacunkowy, szacowany, całkowity, brutto, realizacji, gesamt,"
    "geschätzte, stimato, richiesto, totale, التقديرية, الإجمالية, المطلوب, المطلوبة"
)
OF_PRICE = OF_OPTION + _PARTICLES + _ABOUT_A_SUM
NO_PRICE = keys(
    "id, code, ref, line, centre, center, number, nr, date, latitude, longitude, phone, postcode,"
    "zip, rank, stelle, votes, votos, voix, głosów, stimmen, voti, código, codice, kod"
)
PARTIAL = keys(
    "year, annual, yearly, monthly, unit, running, maintenance, año, année, rok, jahr, ano, anno,"
    "سنة, السنة"
)
DESCRIPTION = keys(
    "description, summary, details, beschreibung, descripción, opis, body, resumen, descriptif,"
    "kurzbeschreibung, descrição, descrizione, الوصف, وصف"
)
# Columns that say what kind of thing an option is, and nothing of who proposed it.
CATEGORIES = keys(
    "category, categories, theme, topic, type, kind, district, area, ward, region,"
    "neighbourhood, neighborhood, beneficiaries, target"
)

# What survey tools and vote counters add to every response.
RESPONSE_ID = keys("response id, id, cast vote record")
SURVEY = keys(
    "timestamp, zeitstempel, horodateur, marca temporal, tijdstempel,"  # Google Forms
    "sygnatura czasowa, carimbo de data/hora, informazioni cronologiche, طابع زمني,"
    "start time, completion time, last modified time, startzeit, heure de début,"  # Microsoft Forms
    "hora de inicio, begintijd, godzina rozpoczęcia, ora di inizio,"
    "start date, end date, recorded date, response id, duration (in seconds),"  # Qualtrics
    "submit date, date submitted, last page, start language, date started,"  # LimeSurvey
    "collector id, cast vote record"  # SurveyMonkey, and vote counters
)
SURVEY_EXTRAS = keys("status, progress, finished, seed, total points, score")
