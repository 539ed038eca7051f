"""The commands of whoever runs the service."""

import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clupea.errors import StartupError
from clupea.processes.cores import usable_cores

if TYPE_CHECKING:
    from clupea.db.database import Database
    from clupea.settings import Settings


def add_commands(commands: Any) -> None:
    cores = usable_cores()

    def add(parent: Any, name: str, action: Callable[[Namespace], None], about: str) -> ArgumentParser:
        parser: ArgumentParser = parent.add_parser(name, help=about, description=about)
        parser.set_defaults(action=action)
        return parser

    serve = add(commands, "serve", _serve, "Migrate the database, serve the API and pages, and compute.")
    serve.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    serve.add_argument("--port", type=_between(0, 65535), default=8000, help="(default: %(default)s)")
    serve.add_argument(
        "--slots", type=_between(0, 1024), default=cores, help="runs at once; 0 leaves them to workers"
    )
    serve.add_argument(
        "--no-auth", action="store_true", help="allow a host other than loopback without any key"
    )

    worker = add(commands, "worker", _work, "Compute queued runs, and serve nothing.")
    worker.add_argument(
        "--slots", type=_between(1, 1024), default=cores, help="runs at once (default: the cores)"
    )
    worker.add_argument(
        "--metrics-port", type=_between(1, 65535), help="serve Prometheus metrics on this port"
    )
    worker.add_argument("--metrics-host", default="127.0.0.1", help="their address (default: %(default)s)")

    keys = commands.add_parser("keys", help="Manage access keys.").add_subparsers(
        required=True, metavar="ACTION"
    )
    create = add(
        keys, "create", _create_key, "Make a key and print it, once. From then on the server needs keys."
    )
    create.add_argument("name", help="who or what it is for; shown on the runs that it makes")
    create.add_argument("--role", choices=("reader", "writer", "admin"), required=True)
    add(keys, "list", _list_keys, "List the keys' names and roles.")
    add(keys, "revoke", _revoke_key, "Revoke a key.").add_argument("name")

    backup = add(commands, "backup", _back_up, "Copy a SQLite database, also while it is in use.")
    backup.add_argument("file", type=Path, help="the new file to write")

    prune = add(commands, "prune", _prune, "Delete for good the runs that ended long ago.")
    prune.add_argument("--older-than-days", type=_between(0, 100_000), required=True, metavar="DAYS")
    prune.add_argument("--dry-run", action="store_true", help="only count them")


def _between(low: int, high: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ArgumentTypeError(f"give a whole number from {low} to {high}")
        return int(text)

    return whole_number


def _settings() -> "Settings":
    from pydantic import ValidationError

    from clupea.settings import Settings

    try:
        return Settings()
    except ValidationError as error:
        # Without the values, as one may be a key.
        problems = (f"CLUPEA_{str(each['loc'][0]).upper()}: {each['msg']}." for each in error.errors())
        raise StartupError(" ".join(problems).replace("Value error, ", "")) from None


def _database() -> "closing[Database]":
    from clupea.db.migration import open_database

    return closing(open_database(_settings().database_url))


def _serve(arguments: Namespace) -> None:
    from clupea.catalog.store import Catalog
    from clupea.commands.serving import serve

    catalog = Catalog(arguments.catalog)
    serve(_settings(), catalog, arguments.host, arguments.port, arguments.slots, no_auth=arguments.no_auth)


def _work(arguments: Namespace) -> None:
    from clupea.catalog.store import Catalog
    from clupea.commands.serving import work

    metrics = (arguments.metrics_host, arguments.metrics_port) if arguments.metrics_port else None
    work(_settings(), Catalog(arguments.catalog), arguments.slots, metrics)


def _create_key(arguments: Namespace) -> None:
    from clupea.access.store import KEY_CACHE_SECONDS, KeyStore

    with _database() as database:
        key = KeyStore(database).create(arguments.name, arguments.role)
    time.sleep(KEY_CACHE_SECONDS)
    print(f"Made the {arguments.role} key {arguments.name!r} in {database}. It is shown only now: {key}")


def _list_keys(arguments: Namespace) -> None:
    from clupea.access.store import KeyStore

    with _database() as database:
        keys = KeyStore(database).all()
    for key in keys:
        state = f"revoked {key['revoked_at']:%Y-%m-%d}" if key["revoked_at"] else "active"
        print(f"{key['name']:<24} {key['role']:<7} made {key['created_at']:%Y-%m-%d}  {state}")
    if not keys:
        print(f"There are no keys in {database}.")


def _revoke_key(arguments: Namespace) -> None:
    from clupea.access.store import KEY_CACHE_SECONDS, KeyStore

    with _database() as database:
        KeyStore(database).revoke(arguments.name)
    time.sleep(KEY_CACHE_SECONDS)
    print(f"Revoked {arguments.name!r}.")


def _back_up(arguments: Namespace) -> None:
    from clupea.db.backup import back_up

    back_up(_settings().database_url, arguments.file)
    print(f"Wrote {arguments.file}")


def _prune(arguments: Namespace) -> None:
    from clupea.db.database import now
    from clupea.runs.store import RunStore

    with _database() as database:
        count = RunStore(database).prune(
            now() - timedelta(arguments.older_than_days), dry_run=arguments.dry_run
        )
    print(f"{'Would delete' if arguments.dry_run else 'Deleted'} {count} runs.")
