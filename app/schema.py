"""Every stored model in one place, and the migrations that make a database match them."""

from alembic import command
from alembic.config import Config

import app.accounts.models
import app.buildings.models
import app.curve_sets.models
import app.portfolios.models  # noqa: F401
from app.database import Database
from app.resources import MIGRATIONS
from app.tables import Base

METADATA = Base.metadata


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    """Bring the database up to date, in one transaction."""
    config = alembic_config()
    with database.restructuring() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
