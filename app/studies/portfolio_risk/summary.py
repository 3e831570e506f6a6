"""What `RiskRun.summary` holds."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel, SkipValidation

from app.assessments.results import Premise
from app.studies.portfolio_risk.schemas import GAPS, PairRecord, RiskTotals


class PairRisk(NamedTuple):
    site_id: int | None
    fragility_id: int | None
    casualty: float | None
    property: float | None
    remarks: str
    """Codes separated by spaces: why the pair has no result, or else its warnings."""
    seismic_zone: str | None = None
    ground_class: str | None = None
    structure_type: str | None = None
    indices: Sequence[float] = ()


class EntryVersion(BaseModel):
    """The name and version that a library entry had when the risk was calculated."""

    name: str
    version: int


class RunSummary(BaseModel):
    revision: int
    assignments: str
    """The hash of the portfolio's assignments, from `assignments.fingerprint`."""
    sites: dict[int, EntryVersion]
    fragilities: dict[int, EntryVersion]
    totals: RiskTotals
    premises: list[Premise]
    pairs: SkipValidation[list[list[Any]]]
    """The fields of each `PairRisk`, not validated on loading.

    There may be as many pairs as buildings, and a page needs only a few.
    """
    warned: list[int]
    """The positions of the pairs with warnings, those with the most expected deaths first."""

    def pair(self, position: int) -> PairRecord:
        pair = PairRisk(*self.pairs[position])
        remarks = pair.remarks.split()
        site, fragility = (
            self.sites.get(pair.site_id or 0),
            self.fragilities.get(pair.fragility_id or 0),
        )
        return PairRecord(
            site_id=pair.site_id,
            site=site and site.name,
            fragility_id=pair.fragility_id,
            fragility=fragility and fragility.name,
            seismic_zone=pair.seismic_zone,
            ground_class=pair.ground_class,
            structure_type=pair.structure_type,
            vulnerability_indices=list(pair.indices),
            casualty_risk=pair.casualty,
            property_risk=pair.property,
            not_known=[remark for remark in remarks if remark in GAPS],
            warnings=[remark for remark in remarks if remark not in GAPS],
        )
