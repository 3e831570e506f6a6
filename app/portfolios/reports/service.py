"""Reading, saving and copying the details of a building's report."""

from collections.abc import Container

from app.core.errors import Invalid, Outdated
from app.core.language.catalog import _, ngettext
from app.platform.accounts.access import Access
from app.portfolios.attachments import service as attachments
from app.portfolios.reports.models import StoredDetails
from app.portfolios.reports.schemas import UNSAVED, ReportDetails, ReportDetailsInput
from app.portfolios.store import buildings
from app.portfolios.store.contents import Copy, Part, rows_in
from app.portfolios.store.copying import values_of
from app.portfolios.store.models import Building

PICTURES = ("photo_id", "plan_image_id")


def details_of(access: Access, building_id: int) -> ReportDetails:
    stored = _stored(access, access.get(Building, building_id))
    if stored is None:
        return ReportDetails()
    details = ReportDetails.model_validate(stored)
    return details.model_copy(update=dict.fromkeys(_missing(access, building_id, details)))


def save(
    access: Access, building_id: int, given: ReportDetailsInput, *, versions: Container[int] | None
) -> ReportDetails:
    buildings.lock(access, building_id, None)
    building = access.get(Building, building_id)
    stored = _stored(access, building) or StoredDetails(
        organisation_id=building.organisation_id,
        portfolio_id=building.portfolio_id,
        building_id=building.id,
        version=UNSAVED,
    )
    if versions is not None and stored.version not in versions:
        raise Outdated(_("Somebody else has changed this report since you opened it."))
    if missing := _missing(access, building_id, given):
        raise Invalid.at(missing[0], _("Choose an image that is attached to this building."))
    for name, value in given.model_dump().items():
        setattr(stored, name, value)
    stored.version += 1
    access.session.add(stored)
    access.session.flush()
    return ReportDetails.model_validate(stored)


def _stored(access: Access, building: Building) -> StoredDetails | None:
    query = access.select(StoredDetails).where(StoredDetails.building_id == building.id)
    return access.session.scalar(query)


def _missing(
    access: Access, building_id: int, details: ReportDetails | ReportDetailsInput
) -> list[str]:
    """The fields whose picture is not among the building's images."""
    allowed = {None, *(image.id for image in attachments.images_of(access, building_id))}
    return [name for name in PICTURES if getattr(details, name) not in allowed]


def _copy(access: Access, copy: Copy) -> None:
    query = access.select(StoredDetails).where(StoredDetails.portfolio_id == copy.original.id)
    for row in access.session.scalars(query).all():
        if building_id := copy.building_ids.get(row.building_id):
            place = {"portfolio_id": copy.portfolio.id, "building_id": building_id}
            pictures = _same_pictures(access, row, building_id)
            access.session.add(StoredDetails(**values_of(row, "id") | place | pictures))


def _same_pictures(access: Access, row: StoredDetails, building_id: int) -> dict[str, int | None]:
    """The ids that the chosen pictures have among the images of the building's copy."""
    digests = {image.id: image.sha256 for image in attachments.images_of(access, row.building_id)}
    copies = {image.sha256: image.id for image in attachments.images_of(access, building_id)}
    return {name: copies.get(digests.get(getattr(row, name), "")) for name in PICTURES}


REPORT_DETAILS = Part(
    kind="report_details",
    tables=("report_details",),
    words=lambda n, count: ngettext(
        "The texts and choices of %(count)s report",
        "The texts and choices of %(count)s reports",
        n,
        count=count,
    ),
    count=rows_in(StoredDetails),
    of_buildings=True,
    copy=_copy,
)
