"""`commensura assess`: from a file to text or JSON."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import RootModel
from pydantic_core import to_json

from app.assessments.labels import STATUS_LABELS
from app.assessments.results import Assessment
from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all
from app.errors import Invalid, Refusal
from app.formats.json_text import read_json
from app.language import figures
from app.language.catalog import _
from app.validation import validate


def assess_file(file: Path, *, as_json: bool) -> str:
    try:
        data = read_json(file.read_bytes())
        many = isinstance(data, list)
        buildings = (
            validate(RootModel[list[BuildingInput]], data).root
            if many
            else [validate(BuildingInput, data)]
        )
    except Invalid as invalid:
        raise Refusal("\n".join(f"{file}: {fault}" for fault in invalid.faults)) from None
    if not buildings and not as_json:
        return _("%(file)s holds no buildings.", file=file)
    pairs = list(zip(buildings, assess_all(buildings), strict=True))
    if not as_json:
        notices = dict.fromkeys(notice for _building, a in pairs for notice in a.notices)
        return "\n\n".join([*("\n".join(_lines(*pair)) for pair in pairs), *notices])
    records = [{"reference": b.reference, "name": b.name, **dict(a)} for b, a in pairs]
    return to_json(records if many else records[0], indent=2).decode()


def _lines(building: BuildingInput, assessment: Assessment) -> Iterator[str]:
    yield " ".join(filter(None, (building.reference, building.name)))
    for sentence in (assessment.verdict.headline, *assessment.verdict.details):
        yield f"  {sentence}"
    for caution in assessment.warnings:
        yield f"  ! {caution.message}"
    for variant in assessment.variants:
        parts = [
            f"α_int {figures.factor(variant.alpha_int)}",
            figures.money(variant.cost),
            _(STATUS_LABELS[variant.status]),
        ]
        if variant.efficiency is not None:
            parts.append(_("efficiency %(value)s", value=figures.efficiency(variant.efficiency)))
        yield f"  - {variant.name}: {', '.join(parts)}"
        for caution in variant.warnings:
            yield f"    ! {caution.message}"
