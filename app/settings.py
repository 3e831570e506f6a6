"""Settings, from `COMMENSURA_*` variables."""

import re
from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from app.errors import Refusal
from app.language.catalog import _


def _default_database() -> str:
    file: Path = user_data_path("commensura", appauthor=False) / "commensura.sqlite"
    return f"sqlite:///{file}"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="COMMENSURA_", env_ignore_empty=True)

    database_url: str = Field(default_factory=_default_database)
    base_url: str | None = None
    """Where users reach the server, for the links that it prints."""

    @field_validator("base_url")
    @classmethod
    def _an_origin(cls, url: str | None) -> str | None:
        # Pages link from the root, so a path would lead nowhere.
        if url and not re.fullmatch(r"https?://[^\s/?#]+/*", url):
            raise Refusal(
                _("COMMENSURA_BASE_URL must be http://HOST or https://HOST, without a path.")
            )
        return url and url.rstrip("/")
