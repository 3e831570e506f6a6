"""Every stored model in one place, and the migrations that make a database match them."""

from importlib import import_module
from pathlib import Path

from alembic import command
from alembic.config import Config

from app.database import Database
from app.resources import MIGRATIONS
from app.tables import Base

for _models in sorted(Path(__file__).parent.glob("*/models.py")):
    import_module(f"app.{_models.parent.name}.models")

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
