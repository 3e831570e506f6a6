"""Adding, reading, changing, copying and deleting attachments."""

from sqlalchemy import insert, literal, select
from sqlalchemy.orm import object_session

from app.core.errors import NotFound
from app.core.language.catalog import N_, _, ngettext
from app.formats import images
from app.platform.accounts.access import Access
from app.portfolios.attachments import room
from app.portfolios.attachments.checking import CheckedFile
from app.portfolios.attachments.models import Attachment
from app.portfolios.attachments.schemas import AttachmentInput, AttachmentOptions
from app.portfolios.store import restoring
from app.portfolios.store.contents import Copy, Part, rows_in
from app.portfolios.store.contents_schemas import Deletion
from app.portfolios.store.models import Building

REPORT_SIDE = 1600
"""In pixels: about 240 dpi across the text of an A4 page."""


def add(
    access: Access, building_id: int, file: CheckedFile, options: AttachmentOptions
) -> Attachment:
    building = access.get(Building, building_id)
    attachment = Attachment(
        organisation_id=building.organisation_id,
        portfolio_id=building.portfolio_id,
        building_id=building.id,
        kind=options.kind or file.usual_kind,
        description=options.description,
        size=len(file.content),
        created_by=access.caller.email,
        **vars(file),
    )
    room.check_files(access, attachment)
    room.check_bytes(access, building.organisation_id, attachment.size)
    access.session.add(attachment)
    access.session.flush()
    return attachment


def get(access: Access, attachment_id: int) -> Attachment:
    attachment = access.get(Attachment, attachment_id, lock=access.writes)
    access.get(Building, attachment.building_id)  # which may have been deleted
    return attachment


def of_building(access: Access, building_id: int) -> list[Attachment]:
    """In the order in which they were added."""
    building = access.get(Building, building_id)
    query = access.select(Attachment).where(Attachment.building_id == building.id)
    return list(access.session.scalars(query.order_by(Attachment.id)))


def images_of(access: Access, building_id: int) -> list[Attachment]:
    """The building's images of every kind, in the order in which they were added."""
    return [row for row in of_building(access, building_id) if row.has_thumbnail]


def content_of(attachment: Attachment) -> bytes:
    """Unlike the attribute, this does not keep the content in memory with the row."""
    session = object_session(attachment)
    assert session, "The attachment's transaction has ended."
    query = select(Attachment.content).where(Attachment.id == attachment.id)
    return session.execute(query).scalar_one()


def for_report(attachment: Attachment) -> bytes:
    """An image as an upright JPEG or PNG without metadata. Call it within the transaction."""
    return images.clean_image(content_of(attachment), REPORT_SIDE).content


def thumbnail_of(attachment: Attachment) -> tuple[bytes, str]:
    """With its media type."""
    if (thumbnail := attachment.thumbnail) is None:
        raise NotFound(_("Only an image has a thumbnail."))
    return thumbnail, "image/png" if thumbnail.startswith(b"\x89PNG") else "image/jpeg"


def change(access: Access, attachment_id: int, given: AttachmentInput) -> Attachment:
    attachment = get(access, attachment_id)
    attachment.kind, attachment.description = given.kind, given.description
    return attachment


def deletion() -> Deletion:
    counted = _("Until then, it counts towards the organisation's room for attachments.")
    return Deletion(remarks=[restoring.remark(), counted])


def delete(access: Access, attachment_id: int) -> Attachment:
    attachment = get(access, attachment_id)
    restoring.mark_deleted(access, attachment)
    return attachment


def restore(access: Access, attachment_id: int) -> Attachment:
    """It needs a place among the building's files. Its bytes have counted all along."""
    attachment = restoring.find(access, Attachment, attachment_id, lock=True)
    access.get(Building, attachment.building_id)
    room.check_files(access, attachment)
    restoring.mark_restored(access, attachment)
    return attachment


def _copy(access: Access, copy: Copy) -> None:
    """The database copies the contents, which never pass through this process."""
    query = access.select(Attachment).where(Attachment.portfolio_id == copy.original.id)
    found = access.session.scalars(query.order_by(Attachment.id))
    originals = [row for row in found if row.building_id in copy.building_ids]
    if originals:
        room.check_bytes(access, copy.original.organisation_id, sum(row.size for row in originals))
    kept = {column.name: column for column in Attachment.__table__.c if column.name != "id"}
    for row in originals:
        place = {
            "portfolio_id": copy.portfolio.id,
            "building_id": copy.building_ids[row.building_id],
        }
        values = kept | {name: literal(key) for name, key in place.items()}
        source = select(*values.values()).where(Attachment.id == row.id)
        access.session.execute(insert(Attachment).from_select(list(values), source))


ATTACHMENTS = Part(
    kind="attachments",
    tables=("attachments",),
    words=lambda n, count: ngettext(
        "%(count)s attachment", "%(count)s attachments", n, count=count
    ),
    count=rows_in(Attachment, Attachment.deleted_at.is_(None)),
    of_buildings=True,
    copy=_copy,
)
restoring.DeletedKind(
    name="attachment",
    model=Attachment,
    label=N_("Attachment"),
    title=lambda attachment: attachment.filename,
    shown=("filename",),
)
