"""TLS and logins. A config that is not `local` stands for a distant server, though on loopback."""

import pytest
import trustme

from elicit.mail.config import SmtpConfig
from elicit.mail.smtp import Connection, Outage, Refused
from harness.mailbox import SENDER, mailbox

LOGIN = ("clerk", "s3cret word")
MESSAGE = (
    b"Subject: s\r\nContent-Type: multipart/alternative; boundary=b\r\n\r\n"
    b"--b\r\n\r\nhttp://a\r\nhttp://b\r\n--b\r\nContent-Type: text/html\r\n\r\n.\r\n--b--\r\n"
)


@pytest.fixture
def authority(tmp_path, monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    return authority


async def send(box, to="ana@example.org", *, login=("", ""), local=False, **settings):
    user, password = login
    settings |= {"user": user, "password": password, "sender": SENDER}
    connection = Connection(SmtpConfig(host="127.0.0.1", port=box.port, local=local, **settings))
    try:
        await connection.send(to, MESSAGE)
    finally:
        await connection.close()
    return box.received[-1]


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")
@pytest.mark.parametrize(("starttls", "local"), [(True, False), (True, True), (False, False)])
async def test_a_login_goes_over_tls(authority, starttls, local):
    certificate = authority.issue_cert("127.0.0.1")
    async with mailbox(certificate=certificate, starttls=starttls, login=LOGIN) as box:
        assert (await send(box, login=LOGIN, tls=not starttls, local=local)).encrypted


@pytest.mark.parametrize("starttls", [True, False])
@pytest.mark.parametrize("flaw", ["unknown signer", "another host"])
async def test_a_certificate_is_verified(authority, starttls, flaw):
    signer = trustme.CA() if flaw == "unknown signer" else authority
    certificate = signer.issue_cert("mail.example.org" if flaw == "another host" else "127.0.0.1")
    async with mailbox(certificate=certificate, starttls=starttls) as box:
        with pytest.raises(Outage, match="certificate that cannot be trusted"):
            await send(box, tls=not starttls)
        assert not box.attempts


async def test_nothing_goes_abroad_in_the_clear():
    async with mailbox() as box:
        with pytest.raises(Outage, match="STARTTLS"):
            await send(box)
        assert not box.attempts


async def test_loopback_needs_no_tls_unless_the_server_insists(authority):
    async with mailbox(certificate=trustme.CA().issue_cert("unsigned.example")) as box:
        assert not (await send(box, local=True)).encrypted
    async with mailbox(certificate=authority.issue_cert("127.0.0.1"), require_starttls=True) as box:
        assert (await send(box, local=True)).encrypted


@pytest.mark.parametrize(
    ("login", "message"), [(("clerk", "wr0ng"), "refused the user"), (("", ""), "takes no mail")]
)
async def test_a_bad_login_refuses_no_mail_and_shows_no_password(authority, login, message):
    async with mailbox(certificate=authority.issue_cert("127.0.0.1"), login=LOGIN) as box:
        with pytest.raises(Outage, match=message) as failure:
            await send(box, login=login)
    assert "wr0ng" not in str(failure.value)


async def test_an_address_beyond_ascii_needs_a_server_that_takes_one():
    async with mailbox(enable_SMTPUTF8=True) as box:
        assert (await send(box, "zoë@example.org", local=True)).to == "zoë@example.org"
    async with mailbox(enable_SMTPUTF8=False) as box:
        with pytest.raises(Refused, match="SMTPUTF8"):
            await send(box, "zoë@example.org", local=True)
