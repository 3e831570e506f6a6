"""A PostgreSQL database must hold all text."""

import sys
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import literal, select

from app.cli import main
from app.core import logs
from app.core.database import Database
from tests.support.services import empty_database


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_every_command_refuses_a_database_that_is_not_utf8(encoding, tmp_path, monkeypatch):
    monkeypatch.setattr(logs, "configure", lambda level: None)
    released = next(Path(__file__).parents[1].glob("releases/*/*.backup"))
    with empty_database("postgresql", tmp_path, encoding) as url:
        monkeypatch.setenv("COMMENSURA_DATABASE_URL", url)
        for command in (
            ["serve", "--port", "0", "--no-browser"],
            ["worker"],
            ["backup", str(tmp_path / "new.backup")],
            ["restore", str(released)],
            ["user", "add", "a@example.org", "--organisation", "A", "--role", "owner"],
            ["token", "create", "a@example.org"],
        ):
            monkeypatch.setattr(sys, "argv", ["commensura", *command])
            with pytest.raises(SystemExit, match=f"has the encoding {encoding}, but .* UTF-8"):
                main()
        with psycopg.connect(url) as connection:
            tables = connection.execute("SELECT FROM pg_stat_user_tables")
            assert tables.rowcount == 0


def test_a_client_encoding_from_the_environment_is_overruled(tmp_path, monkeypatch):
    with empty_database("postgresql", tmp_path) as url:
        monkeypatch.setenv("PGCLIENTENCODING", "WIN1252")
        with closing(Database(url)) as database, database.reading() as session:
            assert session.scalar(select(literal("α Łódź"))) == "α Łódź"
