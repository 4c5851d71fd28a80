from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from elicit.formats.setup.limits import parse_cap
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.money import parse_money
from elicit.formats.tables.numbers import parse_number
from elicit.model.limits import Cap
from tests.formats.files import read, refusal


@pytest.mark.parametrize(
    ("text", "number"),
    {
        " 12 ": "12", "12,5": "12.5", "12.345": "12.345", "0,125": "0.125", ",5": "0.5",
        "1.200,50": "1200.5", "1,200.50": "1200.5", "1\u202f200,5": "1200.5", "1’200.5": "1200.5",
        "1.200.000": "1200000", "12,34,567": "1234567", "1.2E+3": "1200", "１２．５": "12.5",
        "٤٢": "42", "−3": "-3",
    }.items(),
)  # fmt: skip
def test_a_number_is_read_as_typed(text, number):
    assert parse_number(text) == Decimal(number)


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e9999", "12 5", "1,2,3", "1.2.3", "1_000", "10²", "3/4", "5%", "."]
)
def test_what_is_no_number_is_refused(text):
    assert "Use digits" in refusal(parse_number, text)


def test_a_typed_number_with_two_readings_is_asked_again():
    assert "could be 1200 or 1.2." in refusal(parse_number, "1,200")
    assert "could be 1234 or 1.2340." in refusal(parse_number, "1,234")


@given(st.integers(0, 10**14), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_cents_read_back_however_they_are_grouped(cents, marks):
    amount = Decimal(cents) / 100
    assert parse_money(f"{amount:,.2f}".translate(str.maketrans(",.", marks))).amount == amount


@pytest.mark.parametrize(
    ("text", "amount", "currency"),
    [
        ("€ 12 000", "12000", "€"),
        ("$1,200", "1200", "$"),
        ("1.200 €", "1200", "€"),
        ("1.200,5 zł", "1200.50", "zł"),
        ("Fr. 1'200.-", "1200", "Fr."),
        ("kr 12.000,-", "12000", "kr"),
        ("CHF1200", "1200", "CHF"),
        ("US$ .50", "0.50", "US$"),
        ("50,000", "50000", ""),
        ("4e3", "4000", ""),
        ("400000.0", "400000", ""),
    ],
)
def test_money_is_exact_and_keeps_its_currency(text, amount, currency):
    money = parse_money(text)
    assert (str(money.amount), money.currency) == (amount, currency)


@pytest.mark.parametrize("text", ["12k", "1.5 Mio", "about 5", "€5$", "-5", "1e99", "0.1234567"])
def test_an_amount_that_could_mislead_is_refused(text):
    assert text in refusal(parse_money, text)


@pytest.mark.parametrize("text", ["1.200", "$1.200", "KWD 1.200"])
def test_an_amount_with_two_readings_needs_the_hint(text):
    assert "--decimal" in refusal(parse_money, text)
    assert parse_money(text, Hints(decimal="comma")).amount == 1200
    assert parse_money(text, Hints(decimal="point")).amount == Decimal("1.2")


def priced(*cells):
    rows = "".join(f"j{n};{cell}\n" for n, cell in enumerate(cells))
    return read(projects="id;cost\n" + rows, budget="9999")


def test_the_other_prices_settle_an_open_one():
    assert priced("1.200", "12,5").problem.items[0].price == 1200
    assert priced("1,200", "12.5").problem.items[0].price == 1200
    assert priced("$1,200", "12,5").problem.items[0].price == 1200


def test_prices_that_leave_it_open_name_the_row():
    assert "row 3, column 'cost': 1,200 could be" in refusal(priced, "5", "1,200")
    assert "row 2" in refusal(priced, "1.200", "12,5", "12.5")
    assert "row 2" in refusal(priced, "€1.200", "€12.50")


def test_three_decimals_on_a_price_get_a_warning():
    intake = priced("1.200", "12.5")
    assert intake.problem.items[0].price == Decimal("1.2")
    assert "three decimals" in intake.warnings[0]


def test_currencies_are_never_mixed():
    assert priced("€5", "6 EUR").problem.limits.currency == "€"
    assert "one currency" in refusal(priced, "€5", "$6")
    assert "one currency" in refusal(read, projects="id,cost\na,£5", budget="€9")


def test_a_cap_is_a_trait_a_value_and_an_amount():
    assert parse_cap("time = 9:00 : € 1.200,50") == (Cap("time", "9:00", Decimal("1200.5")), "€")
    assert "TRAIT=VALUE:AMOUNT" in refusal(parse_cap, "parks:500")
    assert "The cap 'a=b:much'" in refusal(parse_cap, "a=b:much")
