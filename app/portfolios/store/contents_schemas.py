"""What a deletion or a copy would do, as it is said beforehand."""

from pydantic import BaseModel, Field


class CountedPart(BaseModel):
    kind: str = Field(description="A code, such as `studies`.")
    count: int
    text: str = Field(description="The count in words, such as “2 studies”.")


class Deletion(BaseModel):
    goes_along: list[CountedPart] = Field(default=[], description="What is deleted with it.")
    warnings: list[str] = Field(default=[], description="What a verdict would no longer say.")
    remarks: list[str] = Field(description="What else follows, and whether it can be undone.")
    obstacle: str | None = Field(default=None, description="Why the deletion would get 409.")


class CopyPreview(BaseModel):
    copied: list[CountedPart]
    left_behind: list[CountedPart]
    remarks: list[str]
