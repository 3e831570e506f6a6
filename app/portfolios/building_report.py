"""The PDF of a stored building."""

from app.assessments.report.building import building_report
from app.core.language.catalog import Language, use_language
from app.platform.accounts.access import Caller
from app.portfolios.building_studies import BuildingStudies
from app.portfolios.store import portfolios
from app.portfolios.store.models import Building


def report(
    caller: Caller, studies: BuildingStudies, building_id: int, language: Language | None
) -> tuple[str, bytes]:
    """The building's name, and the file."""
    with use_language(language), caller.reading() as access:
        building = access.get(Building, building_id)
        portfolio = portfolios.around(access, building)
        parts = studies.report_parts(access, building_id)
        return building.name, building_report(
            parts.case,
            extra=parts.chapters,
            remarks=parts.remarks,
            thresholds=parts.thresholds,
            portfolio=portfolio.name,
            organisation=caller.seats[portfolio.organisation_id].organisation,
            is_example=portfolio.is_example,
        )
