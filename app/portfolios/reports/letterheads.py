"""An organisation's address and logo. Its members see them, and its owners change them."""

from collections.abc import Container

from sqlalchemy import select

from app.core.errors import NotFound, Outdated
from app.core.language.catalog import _
from app.formats.images import CleanImage, clean_image
from app.platform.accounts import organisations
from app.platform.accounts.access import Access, Caller
from app.portfolios.reports.models import StoredLetterhead
from app.portfolios.reports.schemas import UNSAVED, LetterheadInput, LetterheadRecord
from app.rendering.document import Letterhead

MAX_LOGO = 10 * 10**6
"""In bytes, as it is uploaded."""
LOGO_SIDE = 800
"""In pixels, as it is kept: about 400 dpi at its widest."""


def for_report(access: Access, organisation_id: int) -> Letterhead | None:
    """For whoever has reached one of the organisation's buildings, which a guest may have."""
    stored = _stored(access, organisation_id)
    is_set = stored.address or stored.logo
    return Letterhead(stored.address or "", stored.logo) if is_set else None


def read(access: Access, organisation_id: int) -> LetterheadRecord:
    organisations.own_seat(access.caller, organisation_id)
    return _record(_stored(access, organisation_id))


def logo(access: Access, organisation_id: int) -> tuple[bytes, str]:
    """The image, and its media type."""
    organisations.own_seat(access.caller, organisation_id)
    stored = _stored(access, organisation_id)
    if not (stored.logo and stored.logo_media_type):
        raise NotFound
    return stored.logo, stored.logo_media_type


def set_address(
    access: Access, organisation_id: int, given: LetterheadInput, *, versions: Container[int] | None
) -> LetterheadRecord:
    stored = _held(access, organisation_id)
    if versions is not None and stored.version not in versions:
        raise Outdated(_("Somebody else has changed this address since you opened it."))
    stored.address = given.address
    stored.version += 1
    return _record(stored)


def cleaned_logo(caller: Caller, organisation_id: int, content: bytes) -> CleanImage:
    """This takes a while, so call it outside a transaction."""
    organisations.require_owner(caller, organisation_id)
    return clean_image(content, LOGO_SIDE)


def set_logo(access: Access, organisation_id: int, image: CleanImage | None) -> LetterheadRecord:
    stored = _held(access, organisation_id)
    stored.logo, stored.logo_media_type = (
        (image.content, image.media_type) if image else (None, None)
    )
    return _record(stored)


def _held(access: Access, organisation_id: int) -> StoredLetterhead:
    organisations.lock_as_owner(access, organisation_id)
    stored = _stored(access, organisation_id)
    access.session.add(stored)
    return stored


def _stored(access: Access, organisation_id: int) -> StoredLetterhead:
    query = select(StoredLetterhead).filter_by(organisation_id=organisation_id)
    blank = StoredLetterhead(organisation_id=organisation_id, version=UNSAVED)
    return access.session.scalar(query) or blank


def _record(stored: StoredLetterhead) -> LetterheadRecord:
    has_logo = stored.logo is not None
    return LetterheadRecord(address=stored.address, has_logo=has_logo, version=stored.version)
