"""The labels and hints of a building's facts."""

import re
from typing import Any, get_args

from app.core.fields import Choice, Day, Field, Flag, Names, Number, Whole, by_name
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit
from app.domain.hazard.spectrum import GroundClass, SeismicZone

USE_LABELS = {
    "house": N_("House for one or two families"),
    "apartments": N_("Apartment building"),
    "office": N_("Offices"),
    "school": N_("School"),
    "care": N_("Care home"),
    "hospital": N_("Hospital"),
    "assembly": N_("Hall, church or sports"),
    "retail": N_("Shops"),
    "industry": N_("Workshop, industry or storage"),
    "emergency": N_("Emergency services"),
    "utility": N_("Water, power or communication"),
    "other": N_("Other use"),
}
STRUCTURE_LABELS = {
    "rubble_masonry": N_("Rubble masonry"),
    "masonry_timber_floors": N_("Masonry with timber floors"),
    "masonry_concrete_floors": N_("Masonry with concrete floors"),
    "mixed": N_("Masonry and concrete walls"),
    "concrete_walls": N_("Concrete walls"),
    "concrete_frame": N_("Concrete frame"),
    "steel": N_("Steel"),
    "timber": N_("Timber"),
}
WEAKNESS_LABELS = {
    "soft_storey": N_("Soft storey"),
    "irregular_plan": N_("Irregular plan"),
    "poor_condition": N_("Poor condition"),
}


class Choices(Choice):
    """Any number of the options. In a text, commas or semicolons stand between them."""

    def read(self, text: str) -> list[Any]:
        parts = filter(None, map(str.strip, re.split("[,;]", text)))
        return [Choice.read(self, part) for part in parts]

    def write(self, value: list[Any]) -> str:
        return ", ".join(value)

    def show(self, value: list[Any]) -> str:
        return ", ".join(_(self.options[each]) for each in value)


FACT_FIELDS = by_name(
    Field("postcode", N_("Postcode")),
    Names("seismic_zone", N_("Seismic zone"), options={z: z for z in get_args(SeismicZone)}),
    Names("ground_class", N_("Ground class"), options={c: c for c in get_args(GroundClass)}),
    Choice("use", N_("Use"), options=USE_LABELS),
    Number("floor_area", N_("Floor area"), N_("Of all storeys."), Unit.AREA, "m²"),
    Whole("dwellings", N_("Flats")),
    Choice("structure_type", N_("Structure"), options=STRUCTURE_LABELS),
    Whole("storeys", N_("Storeys above ground")),
    Choices("weaknesses", N_("Known weaknesses"), options=WEAKNESS_LABELS),
    Flag("works_planned", N_("A renovation or conversion is planned")),
    Field("responsible", N_("Responsible")),
    Day("due_on", N_("Next step due on")),
)

FLOOR_FIELDS = by_name(
    Number("height", N_("Storey height"), unit=Unit.METRES, suffix="m"),
    Number("mass", N_("Mass"), suffix="t"),
)
