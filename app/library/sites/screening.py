"""Keeps the screening of buildings in line with the sites that they have been assigned."""

from collections.abc import Iterable

from sqlalchemy import select

from app.core.bulk_rows import batches
from app.core.errors import Invalid
from app.domain.hazard.hazard import Hazard
from app.domain.screening.risk import risks_by_index
from app.formats.hazard.found import INTENSITY
from app.library.models import Assignment, Site
from app.library.sites.hazards import hazard_of
from app.platform.accounts.access import Access
from app.portfolios.store import listing, portfolios, writer
from app.portfolios.store.models import Building, Portfolio, SiteEvidence


def rescreen(access: Access, portfolio: Portfolio, building_ids: Iterable[int]) -> None:
    """After these buildings of a locked portfolio have got another site, or none."""
    note_sites(access, portfolio)
    for batch in batches(building_ids, listing.BATCH):
        writer.rewrite_results(access, portfolio, Building.id.in_(batch))


def note_sites(access: Access, portfolio: Portfolio) -> None:
    """Give the store the risks of the portfolio's sites, as far as it lacks them."""
    assigned = select(Assignment.site_id).where(Assignment.portfolio_id == portfolio.id)
    lacking = (Site.id.in_(assigned), Site.id.not_in(select(SiteEvidence.site_id)))
    for site in access.session.scalars(access.select(Site).where(*lacking)).all():
        access.session.add(SiteEvidence(site_id=site.id, name=site.name, risks=_risks(site)))
    access.session.flush()


def follow(access: Access, site: Site) -> None:
    """After a change to a locked site. A site is always locked before its portfolios."""
    known = access.session.get(SiteEvidence, site.id)
    if known is None:
        return
    former, known.name, known.risks = known.risks, site.name, _risks(site)
    if known.risks == former:
        return
    access.session.flush()
    everywhere = access.with_deleted()
    here, done = Assignment.site_id == site.id, set[int]()
    users = select(Assignment.portfolio_id).where(here).distinct()
    # A portfolio may have been copied while this waited for it.
    while waiting := set(access.session.scalars(users)) - done:
        done.add(key := min(waiting))
        on_site = Building.id.in_(select(Assignment.building_id).where(here))
        writer.rewrite_results(everywhere, portfolios.lock(everywhere, key), on_site)


def _risks(site: Site) -> list[float] | None:
    try:
        hazard = hazard_of(site, INTENSITY).hazard
    except Invalid:
        return None
    risks: list[float] = risks_by_index(Hazard.of_mean(hazard.mean_curve())).tolist()
    return risks
