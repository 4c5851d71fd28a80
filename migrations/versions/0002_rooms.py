"""What the web keeps: links, half-made rankings, and the organiser's settings."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "links",
        sa.Column("session_id", sa.String(32), nullable=False),
        sa.Column("role", sa.String(16), nullable=False),
        sa.Column("who", sa.Text, nullable=False),
        sa.Column("token", sa.String(64), nullable=False),
        sa.Column("code", sa.String(16), nullable=False),
        sa.PrimaryKeyConstraint("session_id", "role", "who", name="pk_links"),
        sa.UniqueConstraint("token", name="uq_links_token"),
        sa.UniqueConstraint("code", name="uq_links_code"),
        _of_a_session("links"),
    )
    op.create_table(
        "drafts",
        sa.Column("session_id", sa.String(32), nullable=False),
        sa.Column("who", sa.Text, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("session_id", "who", name="pk_drafts"),
        _of_a_session("drafts"),
    )
    op.create_table(
        "rooms",
        sa.Column("session_id", sa.String(32), nullable=False),
        sa.Column("edition", sa.Integer, nullable=False),
        sa.Column("revealed", sa.Integer),
        sa.PrimaryKeyConstraint("session_id", name="pk_rooms"),
        _of_a_session("rooms"),
    )
    op.create_table(
        "settings",
        sa.Column("name", sa.String(32), nullable=False),
        sa.Column("value", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_settings"),
    )


def _of_a_session(table: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(
        ["session_id"], ["sessions.id"], name=f"fk_{table}_session_id", ondelete="CASCADE"
    )
