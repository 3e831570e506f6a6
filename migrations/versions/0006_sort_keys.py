"""The keys by which buildings are sorted"""

import re
import unicodedata

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_SORTED = ("reference", "name", "municipality")
_PLAIN = str.maketrans(
    dict(zip("æœøłđðıþ", ("ae", "oe", "o", "l", "d", "d", "i", "th"), strict=True))
    | dict(zip("‘’‚‹›ʼ“”„«»‐–—", "'" * 6 + '"' * 5 + "-" * 3, strict=True))
    | dict.fromkeys("\u00ad\u200b\ufeff", "")
)


def upgrade() -> None:
    _add_sort_keys()


def _add_sort_keys() -> None:
    kind = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
    for name in ("reference_key", "name_key"):
        op.add_column(
            "buildings", sa.Column(name, kind, nullable=False, server_default=sa.text("''"))
        )
    op.add_column("buildings", sa.Column("municipality_key", kind, nullable=True))

    connection, last = op.get_bind(), 0
    read = sa.text(
        f"SELECT id, {', '.join(_SORTED)} FROM buildings WHERE id > :last ORDER BY id LIMIT 5000"
    )
    write = sa.text(
        f"UPDATE buildings SET {', '.join(f'{name}_key = :{name}' for name in _SORTED)}"
        " WHERE id = :id"
    )
    while rows := connection.execute(read, {"last": last}).mappings().all():
        keys = [{"id": row["id"]} | {name: _key(row[name]) for name in _SORTED} for row in rows]
        connection.execute(write, keys)
        last = rows[-1]["id"]

    for name in ("reference_key", "name_key"):
        index = op.f(f"ix_buildings_portfolio_id_{name}")
        op.create_index(index, "buildings", ["portfolio_id", name])


def _key(name: str | None) -> str | None:
    """What `app.core.text_folding.sort_key` gives at this revision."""
    if name is None or name.isascii():
        return name and name.lower()
    accented = unicodedata.normalize("NFKD", name).casefold().translate(_PLAIN)
    return "\x01".join((re.sub("[\u0300-\u036f]", "", accented), accented))[:500]
