"""Access keys and sign-ins. Both are long random strings, so a plain hash keeps them safe."""

import hashlib
import re
import secrets
from dataclasses import dataclass
from datetime import timedelta

import sqlalchemy as sa

from clupea.db.database import Database, now
from clupea.db.records import Record
from clupea.db.schema import access_keys, sign_ins
from clupea.errors import BadRequestError, ConflictError, ForbiddenError, NotFoundError

ROLES = ("reader", "writer", "admin")
SIGN_IN_LIFE = timedelta(days=7)
# Servers keep their copy of the keys this long; the commands that change keys wait it out.
KEY_CACHE_SECONDS = 0.25


@dataclass(frozen=True)
class Caller:
    name: str | None
    role: str

    def may_change(self, record: Record) -> bool:
        return self.role == "admin" or (self.role == "writer" and record["created_by"] == self.name)

    def check_may_change(self, record: Record) -> None:
        if not self.may_change(record):
            raise ForbiddenError("Only the key that made this, or an admin's, may change or delete it.")


# Everyone, until the first key is made.
ANYONE = Caller(None, "admin")


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class KeyStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, name: str, role: str) -> str:
        if not re.fullmatch(r"\w[\w .@+-]{0,79}", name):
            raise BadRequestError("A key's name has up to 80 letters, digits, spaces and . @ + - _.")
        key = f"clupea_{secrets.token_hex(24)}"
        if not self._add(name, role, key):
            raise ConflictError(
                f"There is, or was, a key named {name!r}. Runs keep that name, so choose another."
            )
        return key

    def adopt_admin_key(self, key: str) -> None:
        """Store the key given by a setting. Once revoked, it stays so."""
        self._add(f"admin-{digest(key)[:8]}", "admin", key)

    def _add(self, name: str, role: str, key: str) -> bool:
        insert = self._database.insert(access_keys).values(
            name=name, role=role, sha256=digest(key), created_at=now()
        )
        with self._database.write() as connection:
            return (
                connection.scalar(insert.on_conflict_do_nothing().returning(access_keys.c.name)) is not None
            )

    def all(self) -> list[Record]:
        with self._database.read() as connection:
            rows = connection.execute(sa.select(access_keys).order_by(access_keys.c.created_at)).mappings()
            return [dict(row) for row in rows]

    def revoke(self, name: str) -> None:
        revoked_at = sa.func.coalesce(
            access_keys.c.revoked_at, sa.literal(now(), access_keys.c.revoked_at.type)
        )
        with self._database.write() as connection:
            update = access_keys.update().where(access_keys.c.name == name).values(revoked_at=revoked_at)
            found = connection.execute(update).rowcount
        if not found:
            raise NotFoundError.among("key named", name, (key["name"] for key in self.all()))

    def sign_in(self, caller: Caller) -> str:
        """A token for a cookie, so that the browser need not keep the key."""
        token = secrets.token_urlsafe(32)
        with self._database.write() as connection:
            connection.execute(sign_ins.delete().where(sign_ins.c.expires_at < now()))
            connection.execute(
                sign_ins.insert().values(
                    sha256=digest(token), key_name=caller.name, expires_at=now() + SIGN_IN_LIFE
                )
            )
        return token

    def signed_in(self, token: str) -> Caller | None:
        query = (
            sa.select(access_keys.c.name, access_keys.c.role)
            .join(sign_ins)
            .where(sign_ins.c.sha256 == digest(token), sign_ins.c.expires_at > now())
            .where(access_keys.c.revoked_at.is_(None))
        )
        with self._database.read() as connection:
            row = connection.execute(query).first()
        return None if row is None else Caller(*row)

    def sign_out(self, token: str) -> None:
        with self._database.write() as connection:
            connection.execute(sign_ins.delete().where(sign_ins.c.sha256 == digest(token)))
