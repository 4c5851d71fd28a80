"""The secrets by which people reach a room: tokens for links, and codes short enough to type."""

import base64
import hmac
import secrets
import unicodedata

_ALPHABET = "23456789ABCDEFGHJKMNPQRSTVWXYZ"  # nothing that can be taken for 0, 1 or V
_CODE_LENGTH = 9  # 44 bits
_TOKEN_BYTES = 16


def new_token() -> str:
    return secrets.token_urlsafe(_TOKEN_BYTES)


def derived_token(secret: str, *words: str) -> str:
    """A token that is the same for the same words, and unguessable without the secret."""
    digest = hmac.digest(secret.encode(), repr(words).encode(), "sha256")
    return base64.urlsafe_b64encode(digest[:_TOKEN_BYTES]).decode().rstrip("=")


def new_code() -> str:
    return "".join(secrets.choice(_ALPHABET) for _ in range(_CODE_LENGTH))


def spelt(code: str) -> str:
    """The code as it is printed: K7M-2QX-9TD."""
    return "-".join(code[start : start + 3] for start in range(0, len(code), 3))


def typed_code(text: str) -> str:
    """The code that was meant, whatever its case, spaces and dashes."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text[:100]))).upper()
