"""Where a number comes from."""

from enum import StrEnum


class Provenance(StrEnum):
    PUBLISHED = "published"
    SECOND_HAND = "second-hand"
    RECONSTRUCTED = "reconstructed"
    UNVERIFIED = "unverified"
    ASSUMED = "assumed"
    ENTERED = "entered"
