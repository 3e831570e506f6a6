"""The recommendation of measures (Fig. 1)."""

from enum import IntEnum

import numpy as np

from app.domain.arrays import Floats, Indices
from app.domain.assessment.curves import Curve, CurveSet
from app.domain.assessment.inputs import ImportanceClass
from app.domain.units import Years

ALPHA_NOISE = 1e-12
"""Compliance factors this close are equal: what interpolation leaves behind must not decide."""

MINIMUM_BY_CLASS = np.array([0.25, 0.25, 0.40, 0.40, 0.40])

ADMISSIBLE_CURVE_BY_CLASS = {
    ImportanceClass.I: "alpha_adm_ordinary",
    ImportanceClass.II: "alpha_adm_ordinary",
    ImportanceClass.II_S: "alpha_adm_important",
    ImportanceClass.II_I: "alpha_adm_important",
    ImportanceClass.III: "alpha_adm_vital",
}


class Zone(IntEnum):
    UNVERIFIED = 0
    MANDATORY = 1
    COMMENSURABILITY = 2
    ACCEPTABLE = 3
    COMPLIANT = 4


def minimum_factor(importance_class: Indices) -> Floats:
    """α_min: 0.25 for classes I and II, 0.40 for the others. Duvernay (2021), Fig. 1."""
    return MINIMUM_BY_CLASS[importance_class]


def admissible_curve(curves: CurveSet, importance_class: ImportanceClass) -> Curve:
    curve: Curve = getattr(curves, ADMISSIBLE_CURVE_BY_CLASS[importance_class])
    return curve


def admissible_factor(*, importance_class: Indices, years: Years, curves: CurveSet) -> Floats:
    """α_adm, the dashed curve: above it, commensurate measures are unlikely."""
    factor = np.empty(len(years))
    for kind in ImportanceClass:
        of_kind = np.flatnonzero(importance_class == kind)
        factor[of_kind] = admissible_curve(curves, kind)(years[of_kind])
    return factor.round(12)


def zone_of(*, alpha_eff: Floats, alpha_min: Floats, alpha_adm: Floats) -> Indices:
    """The zone of Fig. 1 in Duvernay (2021). A value on a boundary belongs to the higher zone."""
    alpha = alpha_eff + ALPHA_NOISE
    return np.select(
        [np.isnan(alpha), alpha < alpha_min, alpha >= 1, alpha < alpha_adm],
        [Zone.UNVERIFIED, Zone.MANDATORY, Zone.COMPLIANT, Zone.COMMENSURABILITY],
        Zone.ACCEPTABLE,
    )
