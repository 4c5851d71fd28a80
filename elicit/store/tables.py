"""The schema. Change it only together with a new file in `migrations/versions`."""

import sqlalchemy as sa

# A batch migration on SQLite drops constraints that have no name.
metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)

sessions = sa.Table(
    "sessions",
    metadata,
    # Random, so that a session made after an erased one is never taken for it.
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("name", sa.Text, nullable=False, unique=True),
    sa.Column("created", sa.DateTime, nullable=False),  # UTC
    # These two follow from the log. They are here so that listing sessions reads no log.
    sa.Column("phase", sa.String(16), nullable=False),
    sa.Column("revision", sa.Integer, nullable=False),  # the log's length
)


def session_id() -> sa.Column[str]:
    reference = sa.ForeignKey(sessions.c.id, ondelete="CASCADE")
    return sa.Column("session_id", sa.String(32), reference, primary_key=True)


# Apart from `sessions`, whose row every save rewrites: a set-up grows with the group.
setups = sa.Table(
    "setups",
    metadata,
    session_id(),
    sa.Column("body", sa.Text, nullable=False),  # JSON
)

facts = sa.Table(
    "facts",
    metadata,
    session_id(),
    sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),  # from 1
    sa.Column("body", sa.Text, nullable=False),  # JSON
)

# The rest is the web's. None of it bears on a result, so none of it is in a record.

links = sa.Table(
    "links",
    metadata,
    session_id(),
    sa.Column("role", sa.String(16), primary_key=True),
    sa.Column("who", sa.Text, primary_key=True),  # empty unless the role is a person's
    sa.Column("token", sa.String(64), nullable=False, unique=True),
    sa.Column("code", sa.String(16), nullable=False, unique=True),
)

drafts = sa.Table(
    "drafts",
    metadata,
    session_id(),
    sa.Column("who", sa.Text, primary_key=True),
    sa.Column("body", sa.Text, nullable=False),  # JSON: a half-made ranking
)

# A session has a row here once the organiser has changed something.
rooms = sa.Table(
    "rooms",
    metadata,
    session_id(),
    sa.Column("edition", sa.Integer, nullable=False),  # grows, so that other servers notice
    sa.Column("revealed", sa.Integer),  # the last result that the room may see; null for all
)

# What all servers of this database share.
settings = sa.Table(
    "settings",
    metadata,
    sa.Column("name", sa.String(32), primary_key=True),
    sa.Column("value", sa.Text, nullable=False),
)
