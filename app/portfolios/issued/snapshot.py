"""What a report is made from, as plain JSON. Later versions read it, and never validate it."""

import json
from dataclasses import asdict
from typing import Any

from app.assessments.results import Assessment
from app.platform.accounts.access import Access
from app.portfolios.attachments.models import Attachment
from app.portfolios.building_studies import BuildingStudies
from app.portfolios.reports.service import PICTURES, details_of
from app.portfolios.store import buildings, curve_sets, portfolios
from app.portfolios.store.models import RULES_VERSION, Building, StoredCurveSet
from app.portfolios.store.portfolio_schemas import BasisInput
from app.portfolios.store.states import state_of

Snapshot = dict[str, Any]
"""Later versions may add keys at any depth, and nothing else."""


def take(access: Access, studies: BuildingStudies, building: Building) -> Snapshot:
    """Only the verdict's headline depends on the current language."""
    portfolio, case = portfolios.around(access, building), buildings.case_of(access, building)
    key, site = portfolio.curve_set_id, case.evidence.site
    curves = curve_sets.record(None if key is None else access.use(StoredCurveSet, key))
    settings = (name for name in BasisInput.model_fields if name != "curve_set_id")
    taken = {
        "rules_version": RULES_VERSION,
        # The dump adds what a variant that an earlier release stored lacks.
        "building": state_of(building) | case.building.model_dump(),
        "settings": {name: getattr(portfolio, name) for name in settings},
        "curve_set": curves.model_dump(include={"name", "source", "curves"}),
        "site": site and asdict(site),
        "studies": studies.snapshots(access, building.id),
        "adoptions": [asdict(adoption) for adoption in case.evidence.adopted],
        "details": _details(access, building),
        "verdict": _verdict(case.assessment),
    }
    as_stored: Snapshot = json.loads(json.dumps(taken))
    return as_stored


def _details(access: Access, building: Building) -> dict[str, Any]:
    details = details_of(access, building.id)
    captions = {
        name: access.get(Attachment, key).description
        for name in PICTURES
        if (key := getattr(details, name))
    }
    return details.model_dump(mode="json", exclude={"version"}) | {"captions": captions}


def _verdict(assessment: Assessment) -> dict[str, Any]:
    names, screening = {"zone", "alpha_min", "alpha_adm", "limit_cost"}, assessment.screening
    return assessment.model_dump(include={*names, "required_variant", "recommended_variant"}) | {
        "headline": assessment.verdict.headline,
        "objections": " ".join(assessment.objections) or None,
        "concern": screening.concern if screening and assessment.alpha_eff is None else None,
        "efficiencies": {variant.name: variant.efficiency for variant in assessment.variants},
    }
