"""`commensura assess`: assess the buildings in a file, and give the result as text or JSON."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import RootModel
from pydantic_core import to_json

from app.assessments.labels import STATUS_LABELS
from app.assessments.results import Assessment
from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all
from app.core.errors import Invalid, Refusal
from app.core.input_checks import validate
from app.core.language import figures
from app.core.language.catalog import _
from app.formats.json_text import read_json
from app.portfolios.spreadsheets.reading import MAX_BYTES, Question, ReadingOptions, read_buildings

_FLAGS = {"sheet": "--sheet", "encoding": "--encoding", "decimal_sign": "--decimal-sign"}
_JSON = re.compile(r"\s*(\{|\[\s*([]{]|$))")


def table_options(defaults: Iterable[str], **given: str | None) -> ReadingOptions:
    """Turn the command's options into reading options. Each default is FIELD=VALUE."""
    pairs = [default.partition("=") for default in defaults]
    if not all(equals for _name, equals, _value in pairs):
        raise Refusal(_("Write a default as FIELD=VALUE, such as remaining_life_years=50."))
    values = {name.strip(): value for name, _sign, value in pairs}
    return validate(ReadingOptions, {**given, "defaults": values, "own_columns": False})


def assess_file(
    file: Path, options: ReadingOptions, *, as_json: bool, print_note: Callable[[str], None]
) -> str:
    """Assess the file's buildings. `print_note` gets the notes on how a table was read."""
    with file.open("rb") as stream:
        content = stream.read(MAX_BYTES + 1)
    many = True
    try:
        if len(content) <= MAX_BYTES and _is_json(file, content):
            data = read_json(content)
            many = isinstance(data, list)
            buildings = (
                validate(RootModel[list[BuildingInput]], data).root
                if many
                else [validate(BuildingInput, data)]
            )
        else:
            table = read_buildings(content, file.name, options)
            buildings = [_inputs(state) for state in table.new]
            for note in table.notes:
                print_note(f"{file}: {note}")
    except Question as question:
        choices = " | ".join(f"{_FLAGS[question.option]} '{each}'" for each in question.choices)
        raise Refusal(f"{file}: {question}\n  {choices}") from None
    except Invalid as invalid:
        raise Refusal("\n".join(f"{file}: {error}" for error in invalid.errors)) from None
    if not buildings and not as_json:
        return _("%(file)s holds no buildings.", file=file)
    pairs = list(zip(buildings, assess_all(buildings), strict=True))
    if not as_json:
        notices = dict.fromkeys(notice for _building, a in pairs for notice in a.notices)
        return "\n\n".join([*("\n".join(_lines(*pair)) for pair in pairs), *notices])
    records = [{"reference": b.reference, "name": b.name, **dict(a)} for b, a in pairs]
    return to_json(records if many else records[0], indent=2).decode()


def _is_json(file: Path, content: bytes) -> bool:
    start = content[:400].decode(json.detect_encoding(content), "ignore")
    return _JSON.match(start) is not None or file.suffix.lower() == ".json"


def _inputs(state: Mapping[str, Any]) -> BuildingInput:
    return validate(BuildingInput, {name: state[name] for name in BuildingInput.model_fields})


def _lines(building: BuildingInput, assessment: Assessment) -> Iterator[str]:
    yield " ".join(filter(None, (building.reference, building.name)))
    for sentence in (assessment.verdict.headline, *assessment.verdict.details):
        yield f"  {sentence}"
    for warning in assessment.warnings:
        yield f"  ! {warning.message}"
    for variant in assessment.variants:
        parts = [
            f"α_int {figures.factor(variant.alpha_int)}",
            figures.money(variant.cost),
            _(STATUS_LABELS[variant.status]),
        ]
        if variant.efficiency is not None:
            parts.append(_("efficiency %(value)s", value=figures.efficiency(variant.efficiency)))
        yield f"  - {variant.name}: {', '.join(parts)}"
        for warning in variant.warnings:
            yield f"    ! {warning.message}"
