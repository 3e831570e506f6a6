"""The facts of buildings, and their screening"""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    _add_facts()
    _add_remembered_words()
    _add_facts_of_studies()
    _add_site_evidence()
    _add_own_columns()
    _add_lookups()


def _add_facts() -> None:
    optional: dict[Any, tuple[str, ...]] = {
        sa.Text: (
            *("postcode", "seismic_zone", "ground_class", "use", "structure_type"),
            *("responsible", "due_on", "concern"),
        ),
        sa.Integer: ("dwellings", "storeys"),
        sa.Double: ("floor_area", "casualty_risk", "priority"),
    }
    for kind, names in optional.items():
        for name in names:
            op.add_column("buildings", sa.Column(name, kind(), nullable=True))
    for name in ("works_planned", "has_estimates"):
        flag = sa.Column[bool](name, sa.Boolean(), server_default=sa.false(), nullable=False)
        op.add_column("buildings", flag)
    for name in ("weaknesses", "floors", "estimated"):
        op.add_column("buildings", _json(name, "[]"))
    op.add_column("buildings", _json("extra", "{}"))
    op.add_column("portfolios", _json("screening", "{}"))


def _add_lookups() -> None:
    flag = sa.Column[bool](
        "allows_lookups", sa.Boolean(), server_default=sa.false(), nullable=False
    )
    op.add_column("organisations", flag)
    op.create_table(
        "geoportal_turns",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("counts_until", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_geoportal_turns"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "lookups",
        sa.Column("building_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("clues", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("report", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["building_id"], ["buildings.id"], name="fk_lookups_building_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("building_id", name="pk_lookups"),
    )


def _add_own_columns() -> None:
    op.add_column("portfolios", _json("own_columns", "{}"))


def _add_facts_of_studies() -> None:
    op.add_column("studies", _json("fact_origins", "{}"))
    op.add_column("study_evidence", _json("scales", "{}"))
    op.add_column("adoptions", _json("masses", "[]"))
    for table in ("study_evidence", "adoptions"):
        for name in ("seismic_zone", "ground_class"):
            op.add_column(table, sa.Column(name, sa.Text(), nullable=True))


def _add_site_evidence() -> None:
    op.create_table(
        "site_evidence",
        sa.Column("site_id", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("risks", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["site_id"], ["sites.id"], ondelete="CASCADE"),
    )


def _json(name: str, empty: str) -> sa.Column[Any]:
    default = sa.text(f"'{empty}'")
    return sa.Column(name, sa.JSON(none_as_null=True), server_default=default, nullable=False)


def _add_remembered_words() -> None:
    op.create_table(
        "remembered_words",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("organisation_id", sa.Integer(), nullable=False),
        sa.Column("field", sa.Text(), nullable=False),
        sa.Column("word", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=True),
        sa.Column("estimated", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["organisation_id"], ["organisations.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("organisation_id", "field", "word"),
        sqlite_autoincrement=True,
    )
