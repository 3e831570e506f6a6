"""What the register's rows say about a building: its facts, and its main entrance."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from app.core.language import figures
from app.core.language.catalog import _
from app.formats.register_codes import facts_from_register
from app.formats.tables.body import Body
from app.formats.tables.cells import Cell, as_code, text_of
from app.portfolios.spreadsheets.reading.corrections import Corrections
from app.portfolios.spreadsheets.reading.proposals import proposal
from app.portfolios.spreadsheets.reading.register import RegisterExport, code_in

GIVES = {"GKLAS": "use", "GKAT": "use", "GBAUP": "year_built", "GAREA": "floor_area"}
"""The field that each of these columns can fill."""
_READ_AS_FIELDS = {"gastw": "storeys", "ganzwhg": "dwellings"}
_UNOFFICIAL = ("0", "nein", "non", "no")


def keep_main_entrances(register: RegisterExport, body: Body, egid_at: int) -> Iterator[str]:
    """Leave one row for each EGID: the official address with the lowest EDID. Yields a note."""

    def cells(code: str) -> list[Cell]:
        at = register.columns.get(code)
        return [""] * len(body.rows) if at is None else body.columns[at].cells

    rank = cache(
        lambda flag, edid: (text_of(flag).lower() in _UNOFFICIAL, code_in("EDID", edid) or 0)
    )
    ranks = list(map(rank, cells("DOFFADR"), cells("EDID")))
    main: dict[str | int, int] = {}
    for at, egid in enumerate(body.columns[egid_at].cells):
        key = as_code(text_of(egid)) or at
        if key not in main or ranks[at] < ranks[main[key]]:
            main[key] = at
    if further := len(ranks) - len(main):
        kept = set(main.values())
        body.keep([at in kept for at in range(len(ranks))])
        yield _(
            "Each building gets the address of its main entrance. Further entrances: %(count)s.",
            count=figures.number(further),
        )


def add_facts(
    register: RegisterExport, body: Body, values: dict[str, list[Any]], corrections: Corrections
) -> None:
    """Fill the empty `values` from the register's codes, and remark which are estimates."""
    columns = {code: body.columns[at] for code, at in register.columns.items() if code in GIVES}
    if not columns:
        return
    record: dict[str, list[Any]] = {
        code: values[name] for code, name in _READ_AS_FIELDS.items() if name in values
    }
    for code, column in columns.items():
        numbers = {cell: code_in(code, cell) for cell in column.distinct}
        record[code.lower()] = [numbers[cell] for cell in column.cells]
    in_words = {
        cell: proposal("use", text_of(cell))
        for cell in (columns["GKLAS"].distinct if "GKLAS" in columns else ())
        if code_in("GKLAS", cell) is None
    }
    filled = {GIVES[c]: values.setdefault(GIVES[c], [None] * len(body.rows)) for c in columns}
    for at, numbers_of_row in enumerate(zip(*record.values(), strict=True)):
        facts, estimates = facts_from_register(dict(zip(record, numbers_of_row, strict=True)))
        if in_words and (use := in_words.get(columns["GKLAS"].cells[at])):
            facts, estimates = facts | {"use": use}, [*estimates, "use"]
        for name, column_values in filled.items():
            if column_values[at] is None and name in facts:
                column_values[at] = facts[name]
                if name in estimates:
                    corrections.remarks[body.rows[at]].estimates.add(name)
