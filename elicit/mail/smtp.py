"""One connection to the mail server, and what each of its failures means for a mail."""

import base64
import ssl
from contextlib import suppress

import aiosmtplib
from aiosmtplib import SMTPException, SMTPRecipientsRefused, SMTPResponseException

from elicit.mail.config import SmtpConfig
from elicit.model.errors import ElicitError

_PATIENCE = 60.0  # seconds for each reply: giving up on the last one may double a mail
_PATIENCE_AT_FIRST = 15.0
_WANTS_TLS_OR_LOGIN = 530
_LONGEST_REPLY = 300


class Refused(ElicitError):
    """This mail will never be taken."""


class Deferred(ElicitError):
    """This mail may be taken later."""


class Outage(ElicitError):
    """No mail can go just now, through no fault of this one."""


class Connection:
    """A connection that opens on first use and after any failure. It verifies certificates."""

    def __init__(self, smtp: SmtpConfig) -> None:
        self._smtp = smtp
        self._client: aiosmtplib.SMTP | None = None
        # A mail server on loopback often offers TLS with a certificate that nobody signed.
        self._plain = smtp.local and not smtp.user

    async def send(self, address: str, message: bytes) -> None:
        client, smtp = await self._opened(), self._smtp
        options = [] if (address + smtp.sender).isascii() else ["SMTPUTF8"]
        try:
            await client.sendmail(smtp.sender, [address], message, mail_options=options)
        except (SMTPException, OSError) as failure:
            error = failure.recipients[0] if isinstance(failure, SMTPRecipientsRefused) else failure
            self.drop()
            code = error.code if isinstance(error, SMTPResponseException) else 0
            if code == _WANTS_TLS_OR_LOGIN and self._plain:
                self._plain = False
                return await self.send(address, message)
            if code == _WANTS_TLS_OR_LOGIN or (
                code >= 500 and isinstance(error, aiosmtplib.SMTPSenderRefused)
            ):
                raise self._outage(f"takes no mail from {smtp.sender}", error) from None
            final = code >= 500 or isinstance(error, aiosmtplib.SMTPNotSupported)
            raise (Refused if final else Deferred)(self._said(error)) from None

    async def close(self) -> None:
        try:
            with suppress(SMTPException, OSError):
                if self._client:
                    await self._client.quit(timeout=2)
        finally:
            self.drop()

    def drop(self) -> None:
        if self._client:
            self._client.close()
        self._client = None

    async def _opened(self) -> aiosmtplib.SMTP:
        if self._client and self._client.is_connected:
            return self._client
        smtp = self._smtp
        if_offered = None
        client = aiosmtplib.SMTP(
            hostname=smtp.host,
            port=smtp.port,
            username=smtp.user or None,
            password=smtp.password if smtp.user else None,
            use_tls=smtp.tls,
            start_tls=False if smtp.tls or self._plain else if_offered if smtp.local else True,
            timeout=_PATIENCE_AT_FIRST,
        )
        try:
            await client.connect()
        except aiosmtplib.SMTPAuthenticationError as error:
            raise self._outage("refused the user or the password", error) from None
        except (SMTPException, OSError, ValueError) as error:
            for cause in (error, error.__cause__):
                if isinstance(cause, ssl.SSLCertVerificationError):
                    raise self._outage("has a certificate that cannot be trusted", cause) from None
            raise self._outage("cannot be used", error) from None
        client.timeout, self._client = _PATIENCE, client
        return client

    def _outage(self, what: str, error: Exception) -> Outage:
        return Outage(f"The mail server {self._smtp} {what} ({self._said(error)}).")

    def _said(self, error: Exception) -> str:
        """The error as one line to store and show, without the password, were it echoed."""
        text = getattr(error, "verify_message", None) or str(error) or type(error).__name__
        if isinstance(error, SMTPResponseException):
            text = f"{error.code} {error.message}"
        if password := self._smtp.password:
            logins = (f"\0{self._smtp.user}\0{password}", password)
            for secret in (*(base64.b64encode(one.encode()).decode() for one in logins), password):
                text = text.replace(secret, "…")
        line = "".join(letter if letter.isprintable() else " " for letter in text)
        return " ".join(line.split())[:_LONGEST_REPLY].rstrip(".")
