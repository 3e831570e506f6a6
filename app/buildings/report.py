"""The PDF of a stored building."""

from app.accounts.access import Caller
from app.buildings.models import Building
from app.language.catalog import Language, speaking
from app.portfolios.models import Portfolio
from app.reports.building import building_report
from app.studies.findings import chapters, headlines, open_all, thresholds
from app.studies.subjects import of_building


def report(caller: Caller, building_id: int, language: Language | None) -> tuple[str, bytes]:
    """The building's name, and the file."""
    with speaking(language), caller.reading() as access:
        building = access.get(Building, building_id)
        portfolio = access.get(Portfolio, building.portfolio_id)
        subject = of_building(access, building_id)
        assert subject.case  # only a site has none
        studies = open_all(access, subject)
        return building.name, building_report(
            subject.case,
            extra=list(chapters(studies)),
            remarks=headlines(studies),
            thresholds=thresholds(access, building_id, for_report=True),
            portfolio=portfolio.name,
            organisation=caller.seats[portfolio.organisation_id].organisation,
            is_example=portfolio.is_example,
        )
