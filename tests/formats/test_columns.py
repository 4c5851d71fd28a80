"""What each column is taken for, when that is asked, and the flags that answer."""

import shlex

import pytest

from elicit.formats.tables.hints import Ambiguity, Hints
from elicit.model.options import Person
from tests.formats.files import OPTIONS, PEOPLE, read, refusal, written


def projects(content, **hints):
    items = read(projects=content, budget="90000", hints=hints).problem.items
    return [(item.name, item.price) for item in items]


def ballots(content, options=None, **hints):
    flags = {"options": options} if options else {}
    problem = read(rankings=content, size=1, hints=hints, **flags).problem
    names = {option.id: option.name for option in problem.options}
    return [
        " > ".join("=".join(sorted(names[o] for o in t)) for t in r)
        for r in problem.rankings.values()
    ]


def people(content, **hints):
    return [person.label for person in read(people=content, size=1, hints=hints).problem.people]


def pasted(reader, *arguments):
    """What is read once the first flags of the refusal are added, as a shell would split them."""
    with pytest.raises(Ambiguity) as caught:
        reader(*arguments)
    assert str(caught.value).endswith(caught.value.answers[-1].typed)
    words = shlex.split(caught.value.answers[0].typed)
    flags = zip((word[2:].replace("-", "_") for word in words[::2]), words[1::2], strict=True)
    return reader(*arguments, **vars(Hints().plus(flags)))


TWO_PROJECTS = [("Oaks", 700), ("Lamps", 90)]


@pytest.mark.parametrize(
    "headings",
    [
        "Nº;Nombre de la propuesta;Presupuesto;Año",
        "N°;Intitulé du projet;Coût estimé (€);Année du budget",
        "Lp.;Tytuł projektu;Wartość;Rok",
        "Nr.;Projektname;Gesamtkosten;Jahr",
        "Código;Nome do projeto;Valor estimado;Ano",
        "N.;Titolo del progetto;Importo richiesto;Anno",
        "الرقم;اسم المشروع;التكلفة التقديرية;السنة",
        "id;title/en;budget_amount;budget/id",
        "id;name;Sought (€);Budget round",
        "id;name;Price;Running cost",
        "id;name;Cost;Price",
        "id;name;Cost to the town;Votes",
    ],
)
def test_names_and_prices_are_found_by_heading_and_cells_together(headings):
    assert projects(f"{headings}\n1;Oaks;700;2031\n2;Lamps;90;2031") == TWO_PROJECTS


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Sought,Budget", 2031, 2032),
        ("Sought,Price", 2031, 2031),
        ("Sought,Budget", 5000, 5000),
        ("Sought,Budget line", 41, 42),
        ("Sought,Budget period", "2031/32", "2031/32"),
        ("Amount requested,Total cost", 900, 100),
        ("Hinta,Vuosi", 2031, 2031),
        ("Sought,Cost category", 1, 2),
        ("Sought,Share of budget (%)", 30, 50),
        ("Sought,Remaining budget", 1000, 300),
        ("Sought,Annual cost", 50, 20),
        ("Sought,Kostenstelle", 4410, 4420),
        ("Sought,Budget year", 31, 31),
    ],
)
def test_doubtful_prices_are_asked_about(headings, first, second):
    content = f"name,{headings}\nOaks,700,{first}\nLamps,90,{second}"
    assert pasted(projects, content) == TWO_PROJECTS


def test_equal_prices_are_no_doubt_by_themselves():
    assert projects("name,Budget\nOaks,2000\nLamps,2000") == [("Oaks", 2000), ("Lamps", 2000)]


def test_prices_that_happen_to_be_different_years_are_read():
    assert projects("name,cost\nOaks,1995\nLamps,2025") == [("Oaks", 1995), ("Lamps", 2025)]


def test_a_name_beside_a_projects_title_may_be_the_proposers():
    with pytest.raises(Ambiguity, match="Either 'Name' or 'Project title'"):
        projects("Name,Project title,cost\nAna,Oaks,700")


@pytest.mark.parametrize(
    "content", ["name,cost\nOaks,700,,ask Ana\nLamps,90", "id,name,cost\n1,Oaks,700\n1,Lamps,90"]
)
def test_a_note_beside_the_table_or_a_repeated_id_is_settled_by_a_flag(content):
    assert pasted(projects, content) == TWO_PROJECTS


def test_a_missing_translation_loses_no_name():
    content = "id,title/ca,title/en,budget_amount\n1,Roures,Oaks,700\n2,Lamps,,90"
    assert projects(content) == TWO_PROJECTS


def test_a_decidim_export_is_read_in_a_language_that_it_has():
    content = (
        "id;category/id;category/name/fi;title/en;title/fi;title/sv;description/fi;budget_amount\n"
        '4;1;Puistot;;Tammet;Ekar;"<p>Kolme &amp; <b>yksi</b></p><p>puuta</p>";700'
    )
    (item,) = read(projects=content, budget="900", caps=["category=puistot:800"]).problem.items
    assert (item.name, item.description) == ("Tammet", "Kolme & yksi puuta")
    assert item.traits == {"category": "puistot"}


def test_a_consul_export_leaves_out_what_has_no_price_and_says_so():
    content = (
        "ID,Title,Supports,Feasibility\n"
        "1,Oaks,8,Feasible (€700)\n2,Moon,6,Unfeasible\n3,Lamps,2,Feasible (€90)"
    )
    assert projects(content) == TWO_PROJECTS
    assert (
        "row 3: A project marked 'Unfeasible'" in read(projects=content, budget="900").warnings[0]
    )


def test_a_stray_control_character_is_dropped_but_a_picture_is_refused():
    assert projects("name,cost\nOa\x02ks,700\nLamps\x07,90") == TWO_PROJECTS
    assert "neither text" in refusal(projects, b"GIF89a" + bytes(range(256)))


def test_names_are_not_lost_in_silence():
    content = "id,Hanke,cost\n1,Oaks,700\n2,Lamps,90"
    assert read(projects=content, budget="900").warnings[0].endswith("--column name=Hanke")
    assert projects(content, column=["name=hanke"]) == TWO_PROJECTS


def test_any_table_can_be_pointed_at():
    told = ["projects.name=@B", "cost=@A"]
    assert projects("700,Oaks\n90,Lamps", column=told, headings=["projects=none"]) == TWO_PROJECTS
    titled = "id,cost\nHinta,Hanke\n700,Oaks\n90,Lamps"
    assert projects(titled, column=told, headings=["projects=2"]) == TWO_PROJECTS
    assert projects("name,cost,Sum\nOaks,1,700\nLamps,1,90", column=["cost=Sum"]) == TWO_PROJECTS


def test_a_flag_can_be_meant_for_one_file():
    files = {"people": "name,Alias\nAna,A", "options": "name,Alias\nOaks,O", "size": 1}
    problem = read(**files, hints={"column": ["options.name=Alias"]}).problem
    assert (problem.people[0].name, problem.items[0].name) == ("Ana", "O")


@pytest.mark.parametrize(
    ("hints", "cause"),
    [
        ({"column": ["cost=Prise"]}, "Did you mean 'Price'?"),
        ({"column": ["name=Titel"]}, "Did you mean 'Title'?"),
        ({"column": ["price=Price"]}, "The roles are id, name, description"),
        ({"column": ["people.name=Title"]}, "fits none"),
        ({"column": ["Price"]}, "ROLE=HEADING"),
        ({"headings": ["2"]}, "TABLE=ROW"),
        ({"headings": ["projects=9"]}, "nothing in row 9"),
        ({"headings": ["people=1"]}, "fits none"),
    ],
)
def test_a_flag_that_fits_nothing_is_refused(hints, cause):
    assert cause in refusal(projects, "Title,Price\nOaks,700", **hints)


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("Imię;Nazwisko\nEwa;Lis\nEwa;Kot", ["Ewa Lis", "Ewa Kot"]),
        ("Apellidos;Nombre\nGil;Eva", ["Eva Gil"]),
        ("Nome do participante\nRui", ["Rui"]),
        ("Gender,Age\nF,30\nM,40", ["p1", "p2"]),
        ("Sexe\nF\nM\nF", ["p1", "p2", "p3"]),
        ("School mail\tSet\na@example.org\t3\nb@example.org\t3", ["p1", "p2"]),
    ],
)
def test_people_are_named_or_else_numbered(content, labels):
    assert people(content) == labels


def test_people_are_not_numbered_while_a_column_could_name_them():
    assert pasted(people, "Oppilas,Gender\nAino,F\nEero,M") == ["Aino", "Eero"]
    assert people("Oppilas,Gender\nAino,F\nEero,M", column=["name="]) == ["p1", "p2"]
    headless = "a@example.org,red\nb@example.org,red"
    assert "--headings people=none" in refusal(people, headless)
    assert people(headless, headings=["people=none"]) == ["p1", "p2"]


def test_a_statement_is_read_and_is_no_trait():
    intake = read(people="Name,Bio\nAna,I mend bikes.\nBo,", size=1)
    assert intake.problem.people[0] == Person("Ana", "Ana", statement="I mend bikes.")
    assert intake.traits == {}


@pytest.mark.parametrize("headings", ["category,feature", "feature,category", "Merkmal,Wert"])
def test_of_a_quotas_two_columns_the_one_that_varies_is_the_value(headings):
    quotas = f"{headings},min,max\nside,north,,1\nside,south,,1"
    limits = read(people="id,side\na,north\nb,south", quota_file=quotas, size=1).problem.limits
    assert [(one.trait, one.value) for one in limits.quotas] == [
        ("side", "north"),
        ("side", "south"),
    ]


def test_a_quota_on_every_value_needs_no_warning():
    quotas = "trait,value,min,max\nside,*,,1"
    assert not read(people="id,side\na,north\nb,south", quota_file=quotas, size=1).warnings


TWO_BALLOTS = ["Pool > Park", "Park"]


@pytest.mark.parametrize("options", [None, OPTIONS], ids=["alone", "with options"])
@pytest.mark.parametrize(
    "content",
    [
        "Timestamp,Are you local?,Rank One,Rank Two\n1/3,Yes,Pool,Park\n1/3,No,Park,No opinion",
        "Primera opción,Segunda opción\nPool,Park\nPark,Ninguna",
        "1er choix,2ème choix\nPool,Park\nPark,Aucun",
        "Pierwszy wybór,Drugi wybór\nPool,Park\nPark,brak",
        "Klasse,Erstwunsch,Zweitwunsch\n5a,Pool,Park\n5a,Park,egal",
        "1ª opção,2ª opção\nPool,Park\nPark,(nenhuma)",
        "Prima scelta,Seconda scelta\nPool,Park\nPark,Nessuna",
        "الخيار الأول,الخيار الثاني\nPool,Park\nPark,لا يوجد",
        "Cast Vote Record,Ward Choice 1 of 2 (7),Ward Choice 2 of 2 (8)\n1,Pool,Park\n2,Park,Park",
        "District,Chair 1st Choice (7),Chair 2nd Choice (8)\nA,Pool,Park\nA,Park,undervote",
        "Order,1,2\nB-1,Pool,Park\nB-2,Park,skipped",
        "Your pet,Sort [Rank 1],Sort [Rank 2]\nCat,Pool,Park\nCat,Park,",
        "Park,Pool\n2,1\n1,",
        "Park,Pool\nSecond,First\nFirst,Not ranked",
        "Park,Pool\nRanked #2,Ranked #1\nRanked #1,",
        "Park,Pool\n2nd choice,1st choice\n#1,",
        "Choix n°1,Choix n°2\nPool,Park\nPark,Je ne sais pas",
        "Park,Pool\nTwo,One\nOne,N.A.",
        "Postcode,1st,2nd,3rd\nE1,Pool,Park,Under Vote\nE2,Park,Don’t know,-- Select --",
        "No.,Park,Pool,Local?\n1,2,1,Yes\n2,1,,No",
        "Respondent ID,Collector ID,Town,Sort,\n,,Response,Park,Pool\n7,3,Ely,2,1\n8,3,Ely,1,N/A",
    ],
)
def test_common_tables_of_rankings_are_read_as_they_come(content, options):
    assert ballots(content, options) == TWO_BALLOTS


@pytest.mark.parametrize("options", [None, OPTIONS], ids=["alone", "with options"])
@pytest.mark.parametrize(
    "content",
    [
        "Timestamp,Rate these [Park],Rate these [Pool]\n1/3,1,2\n1/3,2,",
        "Timestamp,Q [Park],Q [Pool]\n1/3,1 (worst),2 (best)\n1/3,2 (best),",
        "Timestamp,Q [Park],Q [Pool]\n1/3,1 star,4 stars\n1/3,2 stars,",
        "id,Park,Pool\na,15,80.5\nb,60,",
        "Timestamp,Local?,Tenant?,Favourite,Backup\n1/3,Yes,No,Pool,Park\n1/3,No,No,Park,",
        "id,1,2,3\na,Pool,Park,Meh\nb,Park,Meh,Meh",
        "Timestamp,1st choice,2nd choice\n1/3,Pool,Park\n1/3,Park,No other",
        "Timestamp,How much? [Park],How much? [Pool]\n1/3,1,2\n1/3,2,",
        "Timestamp,Q [Park],Q [Pool]\n1/3,1 (Very poor),2 (Fine)\n1/3,2 (Fine),",
        "Timestamp,Rank (2 = top) [Park],Rank (2 = top) [Pool]\n1/3,1,2\n1/3,2,",
        "Timestamp,Bewertung [Park],Bewertung [Pool]\n1/3,1,2\n1/3,2,",
        "id,1,2\na,Pool,Park\nb,Park,Please choose",
        "id,Park rating,Pool rating\na,1,2\nb,2,",
        "Timestamp,Q [Park],Q [Pool]\n1/3,0.25,0.5\n1/3,0.3,",
        "Timestamp,Cars,Bikes,Favourite,Backup\n1/3,1,2,Pool,Park\n1/3,2,1,Park,",
        "Timestamp,I am [local],I am [adult],Best,Next\n1/3,Yes,No,Pool,Park\n1/3,No,No,Park,",
        "id,1,2\na,Pool,Park\nb,Park,0",
        "Timestamp,Top pick,Runner-up\n1/3,Pool,Park\n1/3,Park,",
        "Table,1st,2nd\nA,Pool,Park\nA,Park,",
        "Voter,1st,2nd\nA,Pool,Park\nA,Park,",
        "Ann,Pool,Park\nBo,Park,",
    ],
)
def test_a_doubtful_table_of_rankings_is_settled_by_the_flags_of_its_refusal(content, options):
    found = pasted(ballots, content, options)
    assert [ballot.replace(" rating", "") for ballot in found] == TWO_BALLOTS


def test_a_tie_is_not_taken_for_a_mark_that_means_not_ranked():
    assert ballots("id,1\nx,N|A", "name\nN\nA") == ["A=N"]


def test_numbers_that_repeat_unlike_ties_are_asked_about():
    content = "id,Park,Pool,Bike lane\na,3,1,1\nb,3,2,2"
    assert pasted(ballots, content) == ["Park > Bike lane=Pool"] * 2
    assert ballots(content, layout="ranks") == ["Bike lane=Pool > Park"] * 2


def test_a_zero_can_be_declared_blank():
    assert ballots("id,Park,Pool\na,2,1\nb,1,0", blank=["0"]) == TWO_BALLOTS


def test_an_option_may_be_called_like_a_blank_or_a_place():
    options = "name\nAbstain\nPrimo"
    assert ballots("id,1,2\na,Abstain,Primo", options) == ["Abstain > Primo"]
    assert ballots("id,Primo,Abstain\na,2,1", options) == ["Abstain > Primo"]


def test_surveymonkeys_ticked_boxes_are_approvals():
    content = "Respondent ID,Collector ID,Pick,\n,,Park,Pool\n7,3,Park,Pool\n8,3,,Pool"
    assert ballots(content) == ["Park=Pool", "Pool"]


def test_places_are_in_the_order_in_which_they_are_pointed_at():
    assert ballots("Then,Best\nPark,Pool", column=["place=Best", "place=Then"]) == ["Pool > Park"]


def test_the_voters_can_be_pointed_at_among_the_people():
    flags = {"people": PEOPLE, "options": OPTIONS, "size": 1}
    content = "id,Pupil,1\n77,Bo Lind,park"
    assert refusal(read, rankings=content, **flags).endswith("--column who=Pupil")
    problem = read(rankings=content, hints={"column": ["who=Pupil"]}, **flags).problem
    assert written(problem.rankings) == {"bo": "park"}


@pytest.mark.parametrize("options", [None, OPTIONS])
@pytest.mark.parametrize("headings", ["id,Park,Pool", "id,Your view [Park],Your view [Pool]"])
def test_a_scale_in_words_is_put_in_order_by_answering(headings, options):
    content, hints = f"{headings}\na,Fair,Great\nb,Poor,Poor\nc,Great,Unsure", Hints()
    for wanted in ("--layout scores", "--grade Great", "--grade Fair", "--grade Poor", "--blank"):
        with pytest.raises(Ambiguity) as caught:
            ballots(content, options, **vars(hints))
        hints = hints.plus(next(a for a in caught.value.answers if wanted in a.typed).flags)
    assert ballots(content, options, **vars(hints)) == ["Pool > Park", "Park=Pool", "Park"]
    told = {"grade": ["great", "fair", "poor"], "blank": ["unsure"]}
    assert ballots(content, options, **told) == ["Pool > Park", "Park=Pool", "Park"]


def test_a_column_that_could_be_the_names_too_gets_a_warning():
    (warning,) = read(projects="Name,Proposal,cost\nAna,Oaks,7", budget="9").warnings
    assert warning.endswith("add --column name=Proposal")


def test_a_few_rows_under_a_question_that_asks_for_no_order_get_a_warning():
    content = "id,Your view [Park],Your view [Pool]\na,1,2"
    assert read(rankings=content, size=1).warnings[0].endswith("add --layout scores")
    assert not read(rankings=content.replace("view", "order"), size=1).warnings
