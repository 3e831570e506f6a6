"""The limits on a building's files, and on the bytes of an organisation."""

from sqlalchemy import func, select

from app.core.errors import Conflict
from app.core.language import figures
from app.core.language.catalog import _
from app.platform.accounts.access import Access
from app.platform.accounts.models import Organisation
from app.portfolios.attachments.models import Attachment

MAX_OF_BUILDING = 200


def check_files(access: Access, attachment: Attachment) -> None:
    """Refuses if the building has no place for this one, beside its others."""
    _lock(access, attachment.organisation_id)
    others = select(func.count()).where(
        Attachment.building_id == attachment.building_id,
        Attachment.deleted_at.is_(None),
        Attachment.id != attachment.id,
    )
    if access.session.execute(others).scalar_one() >= MAX_OF_BUILDING:
        message = _(
            "A building may have %(limit)s attachments. Delete one first.", limit=MAX_OF_BUILDING
        )
        raise Conflict(message)


def check_bytes(access: Access, organisation_id: int, needed: int) -> None:
    """Refuses unless the organisation may store `needed` bytes more."""
    _lock(access, organisation_id)
    if bytes_used(access, organisation_id) + needed > bytes_allowed(access):
        message = _(
            "There is no room for %(needed)s more: the organisation's attachments may take "
            "%(limit)s. Deleted ones count as long as they can be restored. Whoever runs the "
            "server can raise the limit.",
            needed=figures.file_size(needed),
            limit=figures.file_size(bytes_allowed(access)),
        )
        raise Conflict(message)


def bytes_used(access: Access, organisation_id: int) -> int:
    total = select(func.sum(Attachment.size)).where(Attachment.organisation_id == organisation_id)
    return access.session.scalar(total) or 0


def bytes_allowed(access: Access) -> int:
    return access.caller.database.settings.attachments_megabytes * 10**6


def _lock(access: Access, organisation_id: int) -> None:
    """Until the transaction ends, so that two uploads cannot both take the last room."""
    access.session.get(Organisation, organisation_id, with_for_update={"key_share": True})
