"""A portfolio's own test of the screening, on its verified buildings, in figures and in words."""

from collections.abc import Iterator

import numpy as np
from pydantic import BaseModel, Field
from sqlalchemy import func

from app.assessments.batch import CLASSES
from app.core.language import figures
from app.core.language.catalog import _, ngettext
from app.domain.assessment.zones import ALPHA_NOISE, minimum_factor
from app.domain.screening.agreement import LEAST_TESTED, by_chance, rank_correlation
from app.domain.screening.priority import CONCERNS, class_weights, concern_of
from app.platform.accounts.access import Access
from app.portfolios.store import listing
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.portfolios import tables_of

_STRONG, _MODERATE = 0.7, 0.4
"""The sizes of a rank correlation from which the words call it so. Both are assumed."""


class OwnTest(BaseModel):
    """With fewer than ten buildings, all but `buildings` is null."""

    buildings: int = Field(description="Those that are verified, and can be screened.")
    rank_correlation: float | None = Field(
        default=None,
        description="Spearman's, of r and α_eff before any work. It is negative where the "
        "screening is right, and null if all have the same r or the same α_eff.",
    )
    by_chance: float | None = Field(
        default=None, description="The size that chance alone exceeds in about 1 of 20 cases."
    )
    high: int | None = Field(default=None, description="Those that the screening has as `high`.")
    below_minimum: int | None = None
    below_minimum_high: int | None = Field(default=None, description="Those that are both.")


def measure(access: Access, portfolio: Portfolio) -> OwnTest:
    tested = (Building.alpha_eff.is_not(None), Building.casualty_risk.is_not(None))
    query = listing.matching(access, portfolio, *tested).with_only_columns(
        Building.importance_class,
        Building.casualty_risk,
        func.coalesce(Building.alpha_before, Building.alpha_eff),
    )
    rows = access.session.connection().execute(query).all()
    if len(rows) < LEAST_TESTED:
        return OwnTest(buildings=len(rows))
    classes = np.array([CLASSES[row[0]] for row in rows])
    risk, alpha = (np.array([row[at] for row in rows]) for at in (1, 2))
    tables = tables_of(portfolio)
    high = concern_of(class_weights(tables)[classes] * risk, tables) == CONCERNS.index("high")
    below = alpha + ALPHA_NOISE < minimum_factor(classes)
    return OwnTest(
        buildings=len(rows),
        rank_correlation=rank_correlation(risk, alpha),
        by_chance=by_chance(len(rows)),
        high=high.sum(),
        below_minimum=below.sum(),
        below_minimum_high=(below & high).sum(),
    )


def findings(test: OwnTest) -> Iterator[str]:
    """A short paragraph for each finding."""
    count = figures.number(test.buildings)
    if test.by_chance is None:
        yield _(
            "The screening is tested here once %(least)s verified buildings have a seismic zone "
            "or a site. So far there are: %(count)s.",
            least=LEAST_TESTED,
            count=count,
        )
        return
    yield " ".join(_agreement(test.rank_correlation, test.by_chance, count))
    yield " ".join(_detection(test, count))
    yield _(
        "A retrofitted building counts with its factor before the work. Buildings are seldom "
        "picked for verification by chance, so the others may behave differently."
    )


def conclusion(correlation: float, chance: float) -> str:
    if abs(correlation) <= chance:
        return _("The verified buildings do not show whether the screening's order is right.")
    if correlation > 0:
        return _("The verified buildings contradict the screening's order. Do not rely on it.")
    if correlation <= -_STRONG:
        return _("The verified buildings agree well with the screening's order.")
    if correlation <= -_MODERATE:
        return _("The verified buildings agree in part with the screening's order.")
    return _("The verified buildings agree only weakly with the screening's order.")


def _agreement(correlation: float | None, chance: float, count: str) -> Iterator[str]:
    if correlation is None:
        yield _(
            "The rank correlation is not known: all %(count)s verified buildings have the same "
            "screened risk, or the same compliance factor.",
            count=count,
        )
        return
    yield conclusion(correlation, chance)
    yield _(
        "The rank correlation between the screened risk and α_eff is %(value)s. At −1, a higher "
        "risk always goes with a lower factor, as it should; at 0, the two are not related. With "
        "%(count)s buildings, chance alone can give up to ±%(chance)s.",
        value=figures.number(correlation, 2).replace("-", "−"),
        count=count,
        chance=figures.significant(chance, 2),
    )


def _detection(test: OwnTest, count: str) -> Iterator[str]:
    if test.below_minimum:
        yield ngettext(
            "Of %(below)s building below its minimum, the screening had %(found)s as high concern.",
            "Of %(below)s buildings below their minimum, the screening had %(found)s as high "
            "concern.",
            test.below_minimum,
            below=figures.number(test.below_minimum),
            found=figures.number(test.below_minimum_high or 0),
        )
    else:
        yield _("None is below its minimum, so it is not known whether the screening finds those.")
    high = figures.number(test.high or 0)
    yield _("Of all %(count)s, it had %(high)s as high concern.", count=count, high=high)
