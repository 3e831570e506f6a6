"""What the library's pages need from studies, which lie in a layer above.

`app.studies` implements it, and `app.main` hands it over.
"""

from typing import Protocol

from fastapi import Request
from markupsafe import Markup

from app.library.models import LibraryEntry
from app.platform.accounts.access import Access
from app.portfolios.store.contents_schemas import Deletion


class SiteStudies(Protocol):
    def section(self, access: Access, site_id: int) -> Markup:
        """The site's studies and the ways to start one, as HTML."""

    def deletion(self, access: Access, entry: LibraryEntry) -> Deletion:
        """What deleting a site, a fragility or a record would do, also to studies."""


def studies_of(request: Request) -> SiteStudies:
    studies: SiteStudies = request.app.state.site_studies
    return studies
