"""Empty databases beside the one that CLUPEA_TEST_DATABASE_URL names, and servers of our own."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import sqlalchemy as sa

from support.processes import eventually

POSTGRES_URL = os.environ.get("CLUPEA_TEST_DATABASE_URL")
BACKENDS = ["sqlite", "postgresql"] if POSTGRES_URL else ["sqlite"]
# Debian keeps the servers' programs off a user's PATH.
PG_CTL = next(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"), None) or shutil.which("pg_ctl")
PGBOUNCER = shutil.which("pgbouncer") or shutil.which("/usr/sbin/pgbouncer")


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


@contextmanager
def _home():
    """A folder, a free port and a user for a server that refuses to run as root."""
    user = "postgres" if os.geteuid() == 0 else None
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)
        yield folder, port, user


@contextmanager
def own_postgres():
    """The address of a new PostgreSQL server, and a function that runs pg_ctl on it."""
    with _home() as (folder, port, user):

        def control(*arguments, check=True):
            options = ["-D", f"{folder}/data", "-l", f"{folder}/log", "--silent"]
            if arguments == ("start",):
                options += ["-o", f"-p {port} -k {folder} -h 127.0.0.1"]
            subprocess.run(
                [PG_CTL, *arguments, *options], user=user, cwd=folder, check=check, stdout=subprocess.DEVNULL
            )

        control("initdb", "-o", "-A trust -U clupea -E UTF8 --no-sync")
        control("start")
        try:
            yield f"postgresql://clupea@127.0.0.1:{port}/postgres", control
        finally:
            control("stop", "-m", "immediate", check=False)


@contextmanager
def pooled(database_url):
    """The database's address through a PgBouncer of its own, which gives each transaction another session."""
    url = sa.make_url(database_url)
    target = {"host": url.host, "port": url.port, "user": url.username, "password": url.password}
    with _home() as (folder, port, user):
        Path(folder, "users").write_text(f'"{url.username}" ""')
        Path(folder, "ini").write_text(
            f"[databases]\n{url.database} = {' '.join(f'{k}={v}' for k, v in target.items() if v)}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = trust\nauth_file = users\n"
            "pool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\n"
        )

        def listens():
            assert process.poll() is None
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        with subprocess.Popen([PGBOUNCER, "--quiet", "ini"], cwd=folder, user=user) as process:
            try:
                eventually(listens)
                yield url.set(host="127.0.0.1", port=port).render_as_string(hide_password=False)
            finally:
                process.kill()
