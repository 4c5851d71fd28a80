import pytest

from elicit import ElicitError
from elicit.mail.config import checked_address, configured_smtp, is_loopback, narrow_reach


def smtp(url, sender="Town Hall <vote@example.org>", **more):
    return configured_smtp({"ELICIT_SMTP": url, "ELICIT_MAIL_FROM": sender, **more})


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("smtp://mail.example.org", (587, False, False, "", "")),
        (
            "smtps://me@example.org:p%2Fw@d@mail.example.org",
            (465, True, False, "me@example.org", "p/w@d"),
        ),
        ("smtp://localhost/", (25, False, True, "", "")),
        ("smtp://[::1]:2525", (2525, False, True, "", "")),
    ],
)
def test_the_url_is_read(url, expected):
    found = smtp(url)
    assert (found.port, found.tls, found.local, found.user, found.password) == expected
    assert "p/w" not in f"{found} {found!r}"


@pytest.mark.parametrize(
    "url",
    [
        "me:hunter2@host",
        "smtp://me:hunter2/x@host",
        "smtp://me:hunter2",
        "smtp://me:1#hunter2@host",
    ],
)
def test_a_mistyped_url_is_not_quoted(url):
    with pytest.raises(ElicitError, match="Cannot read ELICIT_SMTP") as failure:
        smtp(url)
    assert "hunter2" not in str(failure.value)


def test_the_sender_and_the_rate_are_checked():
    assert configured_smtp({}) is None
    assert smtp("smtp://host", ELICIT_MAIL_RATE="30").rate == 30
    with pytest.raises(ElicitError, match="ELICIT_MAIL_FROM"):
        smtp("smtp://host", "")
    with pytest.raises(ElicitError, match="ELICIT_MAIL_RATE"):
        smtp("smtp://host", ELICIT_MAIL_RATE="0")


def test_an_address_is_tidied():
    assert checked_address(" o'neil+x@Bücher.example ") == "o'neil+x@xn--bcher-kva.example"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "ana",
        "a@b.org,c@d.org",
        "a@b.org\nBcc: c@d.org",
        "A <a@b.org>",
        "a..b@c.org",
        "=?a?=@b.org",
    ],
)
def test_nothing_but_one_bare_address_passes(text):
    with pytest.raises(ElicitError, match="no e-mail address"):
        checked_address(text)


def test_loopback_is_known_however_it_is_spelt():
    own = ["127.0.0.2", "127.1", "::1", "::ffff:127.0.0.1", "LocalHost.", "a.localhost", "0.0.0.0"]
    assert all(map(is_loopback, own))
    assert not any(map(is_loopback, ["192.0.2.1", "localhost.example.org", "127.example.org"]))


@pytest.mark.parametrize(
    ("hosts", "reach"),
    [
        (["localhost", "127.0.0.1", "[::1]"], "this computer"),
        (["10.0.0.7", "100.64.0.1", "[fd00::1]", "pc", "pc.local"], "devices on the same network"),
        (["vote.example.org", "local.example.org"], ""),
    ],
)
def test_an_address_tells_who_can_reach_it(hosts, reach):
    assert {narrow_reach(f"http://{host}:8000") for host in hosts} == {reach}
