"""The dossier: attachments, reports, grants and follow-up, and deletions that can be undone"""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    _add_deletion_marks()
    _add_attachments()
    _add_report_details()
    _add_issued_reports()
    _add_grants()
    _add_follow_up()
    _add_programmes()


def _add_deletion_marks() -> None:
    for table in ("portfolios", "plans", "studies"):
        op.add_column(table, sa.Column("deleted_at", sa.DateTime(timezone=True), nullable=True))
        op.add_column(table, sa.Column("deleted_by", sa.Text(), nullable=True))
        op.create_index(op.f(f"ix_{table}_deleted_at"), table, ["deleted_at"])
    is_deleted = sa.Column("is_deleted", sa.Boolean(), nullable=False, server_default=sa.false())
    op.add_column("study_evidence", is_deleted)


def _add_attachments() -> None:
    pass


def _add_report_details() -> None:
    pass


def _add_issued_reports() -> None:
    pass


def _add_grants() -> None:
    pass


def _add_follow_up() -> None:
    pass


def _add_programmes() -> None:
    pass
