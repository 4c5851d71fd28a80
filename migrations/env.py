"""Run by `elicit.store.schema.migrate`, inside its transaction and on its connection."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
with context.begin_transaction():
    context.run_migrations()
