"""Errors that a user can act on. Each message says what was wrong, where, and what to do."""


class ElicitError(Exception):
    """Bad input, or a request that cannot be met. Nothing was changed."""


class NotFound(ElicitError):
    """No session, person or option goes by that name."""


class OutOfTurn(ElicitError):
    """The request is well formed, but the session is not at a point where it applies."""


class StoreError(ElicitError):
    """The database could not be read or written."""

    NOTHING_SAVED = "Nothing was saved"  # how a message says that a write certainly failed
