"""The keys by which buildings are sorted, and results that outlast their jobs"""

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
    op.add_column("studies", sa.Column("former", sa.JSON(none_as_null=True), nullable=True))
    _add_societal_runs()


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


def _add_societal_runs() -> None:
    op.create_table(
        "societal_runs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("organisation_id", sa.Integer(), nullable=False),
        sa.Column("portfolio_id", sa.Integer(), nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        *(
            sa.ForeignKeyConstraint(
                [f"{owner}_id"],
                [f"{owner}s.id"],
                name=op.f(f"fk_societal_runs_{owner}_id"),
                ondelete="CASCADE",
            )
            for owner in ("organisation", "portfolio")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_societal_runs")),
        sa.UniqueConstraint("portfolio_id", name=op.f("uq_societal_runs_portfolio_id")),
        sqlite_autoincrement=True,
    )
    op.execute(
        "INSERT INTO societal_runs (organisation_id, portfolio_id, result, created_at)"
        " SELECT organisation_id, portfolio_id, result, finished_at FROM jobs WHERE id IN ("
        "  SELECT max(id) FROM jobs WHERE kind = 'societal_risk' AND status = 'done'"
        "  GROUP BY portfolio_id"
        ") ORDER BY id"
    )
