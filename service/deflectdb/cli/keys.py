"""deflectdb key"""

import click

from ..store import keys
from .common import lab_name, opened


@click.group()
def key() -> None:
    """Create, list and revoke the labs' API keys."""


@key.command()
@click.option("--lab", required=True, help="The lab's name. A new name makes a new lab.")
@click.option("--curator", is_flag=True, help="It may also mark any lab's published series as checked.")
def create(lab: str, curator: bool) -> None:
    """Print a new key. It is stored hashed, so it cannot be shown again."""
    with opened() as database, database.write() as session:
        secret = keys.create_key(session, lab_name(lab), curator)
    click.echo(secret)


@key.command("list")
def list_keys() -> None:
    """List the keys by id, prefix, date, state and lab."""
    with opened() as database, database.read() as session:
        for row in keys.list_keys(session):
            state = "revoked" if row.revoked_at else "active"
            role = " (curator)" if row.curator else ""
            click.echo(f"{row.id:<4} {row.prefix}  {row.created_at:%Y-%m-%d}  {state:<7}  {row.lab.name}{role}")


@key.command()
@click.argument("which", metavar="ID|PREFIX|KEY")
def revoke(which: str) -> None:
    """Revoke a key at once. Its lab's data stays."""
    with opened() as database, database.write() as session:
        row = keys.revoke_key(session, which)
    click.echo(f"Revoked key {row.id} of {row.lab.name}.")
