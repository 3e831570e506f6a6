"""`make messages`: bring the catalogues up to date with a template that Babel has extracted."""

import sys
from pathlib import Path

from babel.messages.pofile import read_po, write_po

from app.language.catalog import CATALOGS


def update(path: Path, template: Path) -> int:
    """Adds new messages, drops unused ones, and says how many await a translation."""
    with path.open("rb") as own, template.open("rb") as extracted:
        catalog = read_po(own, locale=path.stem)
        catalog.update(read_po(extracted), no_fuzzy_matching=True, update_creation_date=False)
    with path.open("wb") as file:
        write_po(file, catalog, width=0, no_location=True, sort_output=True, ignore_obsolete=True)
    return sum(
        message.fuzzy or not (all(message.string or [""]) and message.string)
        for message in catalog
        if message.id
    )


if __name__ == "__main__":
    for catalog_path in sorted(CATALOGS.glob("*.po")):
        print(f"{catalog_path.name}: {update(catalog_path, Path(sys.argv[1]))} to translate")
