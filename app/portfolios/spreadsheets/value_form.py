"""The form in which a user says what words mean, and corrects bad cells.

The inputs of each value of a check are named by its position there.
"""

from collections.abc import Sequence
from typing import Any

from app.assessments.fact_fields import Choices
from app.assessments.schemas import ESTIMABLE
from app.core.fields import Choice
from app.core.language.catalog import _
from app.platform.web.forms import Texts
from app.portfolios.spreadsheets.reading import COLUMNS, ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import Meaning, ValueReading
from app.portfolios.spreadsheets.reading.words import MASONRY


def options_of(name: str) -> dict[str, str]:
    """What can be chosen for a field's cell, in words. Nothing, if its value is typed."""
    field = COLUMNS[name]
    if not isinstance(field, Choice) or isinstance(field, Choices):
        return {}
    by_year = {MASONRY: _("Masonry, with floors by the year")} if name == "structure_type" else {}
    return (
        {"": _("Not known")} | by_year | {str(value): field.show(value) for value in field.options}
    )


def can_be_estimate(name: str) -> bool:
    return name in ESTIMABLE


def answers_to(
    readings: Sequence[ValueReading], posted: Texts, options: ReadingOptions
) -> dict[str, Any]:
    """The `options` that change with the posted form."""
    answers: dict[str, Any] = options.model_dump(include={"values", "estimated_values"})
    for at, reading in enumerate(readings):
        if f"value_{at}" not in posted:
            continue
        value = posted[f"value_{at}"].strip() or None
        meaning = Meaning(value, bool(value) and f"estimated_{at}" in posted)
        if reading.problem or meaning != (reading.value, reading.estimated):
            for texts in answers.values():
                texts.setdefault(reading.field, {}).pop(reading.text, None)
            option = "estimated_values" if meaning.estimated else "values"
            answers[option][reading.field][reading.text] = value
    if "others" in posted:
        answers |= {"accept_proposals": True, "leave_empty": list(COLUMNS)}
    return answers
