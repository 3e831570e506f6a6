"""The numbers behind a building's screening and its suggested values, with their provenance."""

from collections.abc import Iterator

from app.assessments.estimates import is_suggested
from app.assessments.fact_fields import STRUCTURE_LABELS
from app.assessments.fields import BUILDING_FIELDS
from app.assessments.results import Assessment, Premise
from app.assessments.schemas import BuildingInput
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.provenance import Provenance
from app.domain.risk.vulnerability import MODEL_PROVENANCE
from app.domain.screening.suggestions import HOMES, SUGGESTED
from app.domain.screening.tables import DEFAULTS, ScreeningTables


def screening_premises(
    building: BuildingInput, assessment: Assessment, tables: ScreeningTables
) -> Iterator[Premise]:
    def premise(title: str, key: str, note: str) -> Premise:
        provenance = Provenance.ENTERED if key in tables.changed else DEFAULTS[key].provenance
        return Premise(title=title, provenance=provenance, note=note)

    for name in SUGGESTED:
        if is_suggested(name, vars(building), tables):
            yield premise(_(BUILDING_FIELDS[name].label), *_rule(name, building, tables))
    if assessment.screening is None or assessment.zone != "unverified":
        return
    yield Premise(
        title=_("Screening: model"),
        provenance=MODEL_PROVENANCE,
        note=_(
            "Risk-UE's mean damage grade. Unless a site is assigned, the hazard is a line of slope "
            "2 through the code's ground acceleration (assumed)."
        ),
    )
    if kind := building.structure_type:
        note = _(
            "%(type)s has the index %(index)s. Storeys, year and weaknesses modify it, by amounts "
            "that are partly unverified.",
            type=_(STRUCTURE_LABELS[kind]),
            index=figures.exact(tables.number(f"index.{kind}")),
        )
        yield premise(_("Screening: vulnerability"), f"index.{kind}", note)
    medium, high = (figures.scientific(tables.number(f"concern.{c}")) for c in ("medium", "high"))
    weight = f"weight.{building.importance_class}"
    note = _(
        "The risk times the class's weight of %(weight)s gives medium concern from %(medium)s, and "
        "high concern from %(high)s.",
        weight=figures.significant(tables.number(weight)),
        medium=medium,
        high=high,
    )
    yield premise(_("Screening: concern"), weight, note)


def _rule(name: str, building: BuildingInput, tables: ScreeningTables) -> tuple[str, str]:
    """The key of the setting behind a suggested value, and the rule in words."""
    if name == "importance_class":
        return f"class.{building.use}", _("Suggested by the use and the occupancy.")
    if name == "remaining_life_years":
        return "remaining_life", _("The same for every building.")
    if name == "replacement_value":
        value = figures.money(tables.number("value_of_area"))
        return "value_of_area", _("%(value)s for each m² of floor area.", value=value)
    if building.use in HOMES and building.dwellings:
        persons = figures.exact(tables.number("dwelling_occupancy"))
        return "dwelling_occupancy", _("A mean of %(persons)s in each flat.", persons=persons)
    persons = figures.exact(tables.number(key := f"occupancy.{building.use}"))
    return key, _("A mean of %(persons)s in each 100 m² of floor area.", persons=persons)
