"""Empty PostgreSQL databases, made beside the one that CLUPEA_TEST_DATABASE_URL names."""

import os
import secrets
from contextlib import contextmanager

import psycopg
import sqlalchemy as sa

POSTGRES_URL = os.environ.get("CLUPEA_TEST_DATABASE_URL")
BACKENDS = ["sqlite", "postgresql"] if POSTGRES_URL else ["sqlite"]


@contextmanager
def empty_database(backend, folder, encoding="UTF8"):
    if backend == "sqlite":
        yield f"sqlite:///{folder / 'clupea.db'}"
        return
    url = sa.make_url(POSTGRES_URL).set(drivername="postgresql")
    name = f"clupea_test_{secrets.token_hex(6)}"
    with psycopg.connect(url.render_as_string(hide_password=False), autocommit=True) as admin:
        locale = "" if encoding == "UTF8" else "LOCALE 'C'"
        admin.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' {locale} TEMPLATE template0")
        try:
            yield url.set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
