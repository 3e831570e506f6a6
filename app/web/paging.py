"""Long lists, a page at a time."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

from fastapi import Depends, Query

from app.validation import MAX_ID

Limit = Annotated[int, Query(ge=1, le=1000)]
Offset = Annotated[int, Query(ge=0, le=MAX_ID)]


@dataclass(frozen=True)
class Page:
    number: int
    size: ClassVar[int] = 50

    @property
    def window(self) -> dict[str, int]:
        return {"limit": self.size, "offset": (self.number - 1) * self.size}


async def _page(page: Annotated[int, Query(ge=1, le=1_000_000)] = 1) -> Page:
    return Page(page)


Paging = Annotated[Page, Depends(_page)]
