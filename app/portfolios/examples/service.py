"""Adding the example portfolios to an organisation."""

from collections.abc import Callable

from app.assessments.examples.data import examples, progress
from app.core.database import Database
from app.core.language.catalog import N_, _, in_every_language, use_language
from app.core.language.choice import system_language
from app.platform.accounts.access import Access, Caller
from app.platform.accounts.models import Organisation
from app.platform.accounts.setup import first_owner
from app.portfolios.store import portfolios, writer
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.portfolio_schemas import PortfolioInput
from app.portfolios.store.states import new_state
from app.portfolios.store.writer import BuildingEdits

AddStudy = Callable[[Caller, int, str], None]
"""Gives a building the example of a method. Studies lie in a layer above."""
_STUDIES = {"M-21": "masonry", "M-24": "masonry"}
"""The municipality's buildings that come with a method's example, by reference."""


def load(caller: Caller, organisation_id: int | None, add_study: AddStudy) -> list[Portfolio]:
    """Load the two example portfolios. One that the organisation has already is left as it is."""
    with caller.writing() as access:
        loaded, new = _add_portfolios(access, organisation_id)
        query = access.select(Building).where(
            Building.portfolio_id.in_(new), Building.reference.in_(_STUDIES)
        )
        studied = access.session.scalars(query.order_by(Building.id)).all()
    for building in studied:
        add_study(caller, building.id, _STUDIES[building.reference])
    return loaded


def _add_portfolios(
    access: Access, organisation_id: int | None
) -> tuple[list[Portfolio], list[int]]:
    """Both portfolios, and the ids of those that are new."""
    organisation_id = access.organisation(organisation_id)
    organisation = access.session.get_one(Organisation, organisation_id, with_for_update=True)
    organisation.examples_loaded = True
    present = {
        portfolio.name: portfolio
        for portfolio in portfolios.list_all(access)
        if portfolio.is_example and portfolio.organisation_id == organisation_id
    }
    loaded, new = [], []
    for message, description, contents in (
        (
            N_("Musterwil (invented)"),
            _(
                "An invented municipality. None of its buildings or figures is real, so the map "
                "has it in Lake Geneva."
            ),
            examples("municipality"),
        ),
        (
            N_("The paper's four examples"),
            _("The office, school, hospital and bridge of Duvernay (2021), Tables 1 to 4."),
            examples("paper"),
        ),
    ):
        name = next((name for name in in_every_language(message) if name in present), _(message))
        if name not in present:
            given = PortfolioInput(
                name=name, description=description, organisation_id=organisation_id
            )
            present[name] = portfolios.create(access, given)
            present[name].is_example = True
            new.append(present[name].id)
            states = [new_state(b) | progress().get(b.reference, {}) for b in contents]
            writer.apply(
                access, present[name], "import", BuildingEdits(states, details={"source": name})
            )
        loaded.append(present[name])
    return loaded, new


def load_once(database: Database, add_study: AddStudy) -> None:
    """Load the examples for `--demo`: once, into the first organisation, in the system language."""
    if (found := first_owner(database)) and not found[1].examples_loaded:
        with use_language(system_language()):
            load(found[0], found[1].id, add_study)
