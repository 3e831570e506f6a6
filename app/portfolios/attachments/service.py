"""Adding, reading, changing and deleting attachments."""

from sqlalchemy import select
from sqlalchemy.orm import object_session

from app.formats import images
from app.platform.accounts.access import Access
from app.portfolios.attachments.models import Attachment
from app.portfolios.store.models import Building

REPORT_SIDE = 1600
"""In pixels: about 240 dpi across the text of an A4 page."""


def of_building(access: Access, building_id: int) -> list[Attachment]:
    """In the order in which they were added."""
    building = access.get(Building, building_id)
    query = access.select(Attachment).where(Attachment.building_id == building.id)
    return list(access.session.scalars(query.order_by(Attachment.id)))


def images_of(access: Access, building_id: int) -> list[Attachment]:
    """The building's images of every kind, in the order in which they were added."""
    return [row for row in of_building(access, building_id) if row.media_type in images.FORMATS]


def content_of(attachment: Attachment) -> bytes:
    """Unlike the attribute, this does not keep the content in memory with the row."""
    session = object_session(attachment)
    assert session, "The attachment's transaction has ended."
    query = select(Attachment.content).where(Attachment.id == attachment.id)
    return session.execute(query).scalar_one()


def for_report(attachment: Attachment) -> bytes:
    """An image as an upright JPEG or PNG without metadata. Call it within the transaction."""
    return images.clean_image(content_of(attachment), REPORT_SIDE).content
