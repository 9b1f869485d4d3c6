"""Labs and their keys. A key is 256 random bits, so a plain hash of it is safe to store."""

import hashlib
import secrets
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from ..errors import NotFound
from .access import Viewer
from .database import Database
from .tables import Key, Lab, now

_SHOWN = 12  # characters of a key that are kept, to tell keys apart


def _hash(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def ensure_lab(session: Session, name: str) -> Lab:
    lab = session.scalar(select(Lab).where(Lab.name == name))
    if lab is None:
        session.add(lab := Lab(name=name))
        session.flush()
    return lab


def create_key(session: Session, lab: str, curator: bool = False) -> str:
    key = f"ddb_{secrets.token_hex(32)}"
    session.add(Key(lab=ensure_lab(session, lab), prefix=key[:_SHOWN], sha256=_hash(key), curator=curator))
    return key


def first_key(database: Database, lab: str) -> str | None:
    """A key for a database that has never had one."""
    with database.read() as session:
        if list_keys(session):
            return None
    with database.write() as session:
        return None if list_keys(session) else create_key(session, lab)


def list_keys(session: Session) -> Sequence[Key]:
    return session.scalars(select(Key).order_by(Key.id)).all()


def revoke_key(session: Session, which: str) -> Key:
    """`which` is a key's id, its prefix or the key itself."""
    for key in list_keys(session):
        if which in (str(key.id), key.prefix) or _hash(which) == key.sha256:
            key.revoked_at = key.revoked_at or now()
            return key
    raise NotFound("There is no such key. `deflectdb key list` shows the ids.")


def viewer_of_key(session: Session, key: str) -> Viewer | None:
    query = select(Key.lab_id, Key.curator).where(Key.sha256 == _hash(key), Key.revoked_at.is_(None))
    found = session.execute(query).first()
    return Viewer(found.lab_id, curator=found.curator) if found else None


def lab_id(session: Session, name: str) -> int | None:
    return session.scalar(select(Lab.id).where(Lab.name == name))


def lab_name(session: Session, id: int | None) -> str:
    return session.get_one(Lab, id).name
