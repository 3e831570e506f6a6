"""The number of storeys that a factor was adopted for"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("adoptions", sa.Column("storeys", sa.Integer(), nullable=True))
