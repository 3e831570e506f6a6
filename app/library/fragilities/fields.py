"""The form fields of a fragility, shared by the library and the studies."""

import re
from typing import Any

from app.assessments.fact_fields import STRUCTURE_LABELS
from app.core.fields import Choice, Factor, Field, LongText, Whole
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit, Unreadable, read_number
from app.core.sections import Section
from app.formats.fragility_table import read_fragility_table
from app.library.fragilities import fields

TYPE_LABELS = {
    **STRUCTURE_LABELS,
    "A": N_("EMS-98 class A (most vulnerable)"),
    "B": N_("EMS-98 class B"),
    "C": N_("EMS-98 class C"),
    "D": N_("EMS-98 class D"),
    "E": N_("EMS-98 class E"),
    "F": N_("EMS-98 class F (least vulnerable)"),
}

_BETWEEN = re.compile(r",?\s+(?![\s%])|[;|]")
_EMPTY_CELL = re.compile(r"[;\t|] *[;\t|]")


def _numbers(text: str) -> list[float]:
    """Reads a list of numbers.

    The values are small, so a comma is a decimal sign, unless the text has a point: then commas
    separate the numbers.
    """
    text = text.strip().strip(";|")
    if "." in text:
        text = text.replace(",", ";")
    if _EMPTY_CELL.search(text):
        raise Unreadable(_("A number is missing between two others."))
    cells = filter(None, map(str.strip, _BETWEEN.split(" ".join(text.split()))))
    return [read_number(cell, Unit.SHARE).value("," if "," in cell else ".") for cell in cells]


def _as_text(values: list[float]) -> str:
    return "; ".join(figures.exact(value) for value in values)


class NumberList(Field):
    """A form field for a few numbers on one line."""

    def read(self, text: str) -> list[float]:
        if len(text) > 1000:
            raise Unreadable(_("Use at most %(max_length)s characters.", max_length=1000))
        return _numbers(text)

    def write(self, value: list[float]) -> str:
        return _as_text(value)


class FragilityTables(LongText):
    """A form field for tabulated fragilities: a line for each level, with five probabilities.

    If there are fractiles, each line starts with its fractile.
    """

    def read(self, text: str) -> list[dict[str, Any]]:
        rows = read_fragility_table(text)
        return [
            {
                "fractile": fractile,
                "levels": rows.levels[own].tolist(),
                "probabilities": rows.probabilities[:, own].tolist(),
            }
            for fractile in dict.fromkeys(rows.fractiles)
            for own in [[each == fractile for each in rows.fractiles]]
        ]

    def write(self, value: list[dict[str, Any]]) -> str:
        return "\n".join(
            _as_text([table["fractile"], *row] if table.get("fractile") else list(row))
            for table in value
            for row in zip(table["levels"], *table["probabilities"], strict=True)
        )


MEASURE = Field(
    "measure", N_("Measure of shaking"), N_("PGA, SA with its period as in SA(0.3), or intensity.")
)
MEDIANS = NumberList(
    "medians",
    N_("Medians of damage grades 1 to 5"),
    N_("In g, or in degrees of intensity, as in 0.1; 0.2; 0.35; 0.5; 0.8."),
)
BETAS = NumberList("betas", N_("Dispersions β"), N_("Five, or one for all grades."))
BUILDING_TYPE = Choice("building_type", N_("Type of building"), options=TYPE_LABELS)
STOREYS = Whole("storeys", N_("Storeys"), N_("They count only for the two types of masonry."))
INDEX = Factor("vulnerability_index", N_("Vulnerability index V"), N_("Usually from 0 to 1."))
MODIFIER = (Field("name", N_("Reason")), Factor("value", N_("Added to V")))


def typed_empirical_sections(choice: str) -> list[Section]:
    """The form sections of an empirical fragility, shown while `choice` is `type` or `index`."""
    return [
        Section("", [fields.BUILDING_TYPE, fields.STOREYS], when=(choice, ["type"])),
        Section("", [fields.INDEX], when=(choice, ["index"])),
        Section(
            "",
            fields.MODIFIER,
            N_("Add a row for each modifier of your own. A higher index is worse."),
            when=(choice, ["type", "index"]),
            repeated="modifiers",
        ),
    ]
