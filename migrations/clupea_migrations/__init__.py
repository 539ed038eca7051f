"""The Alembic revisions of the database."""
