"""What an organisation has said that headers and words mean."""

from collections import defaultdict

from sqlalchemy import delete

from app.platform.accounts.access import Access
from app.portfolios.spreadsheets.models import RememberedColumn, RememberedWord
from app.portfolios.spreadsheets.reading import RememberedFields
from app.portfolios.spreadsheets.reading.corrections import word_key
from app.portfolios.spreadsheets.reading.outcomes import Meaning, RememberedWords
from app.portfolios.spreadsheets.reading.words import MAPPED
from app.portfolios.spreadsheets.uploads import UploadChoices


def columns(access: Access, organisation_id: int) -> RememberedFields:
    query = access.select(RememberedColumn).where(
        RememberedColumn.organisation_id == organisation_id
    )
    return {column.header: column.field for column in access.session.scalars(query)}


def words(access: Access, organisation_id: int) -> RememberedWords:
    query = access.select(RememberedWord).where(RememberedWord.organisation_id == organisation_id)
    found: dict[str, dict[str, Meaning]] = defaultdict(dict)
    for row in access.session.scalars(query):
        found[row.field][row.word] = Meaning(row.value, row.estimated)
    return found


def remember(access: Access, organisation_id: int, choices: UploadChoices) -> None:
    if access.caller.is_guest(organisation_id):
        return
    session, owned = access.session, {"organisation_id": organisation_id}
    session.execute(
        delete(RememberedColumn)
        .filter_by(**owned)
        .where(RememberedColumn.header.in_(choices.corrections))
    )
    session.add_all(
        RememberedColumn(**owned, header=header, field=field)
        for header, field in choices.corrections.items()
    )
    for name in MAPPED if choices.remembers_words else ():
        if chosen := {word_key(t): each for t, each in choices.options.meanings(name).items()}:
            known = delete(RememberedWord).filter_by(**owned, field=name)
            session.execute(known.where(RememberedWord.word.in_(chosen)))
            session.add_all(
                RememberedWord(**owned, field=name, word=word, **meaning._asdict())
                for word, meaning in chosen.items()
            )
