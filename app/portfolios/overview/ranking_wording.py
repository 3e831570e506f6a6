"""What to verify next, in words, the same for the pages and the PDF."""

from collections.abc import Iterator

from app.assessments.fields import label_of
from app.assessments.results import Screening
from app.assessments.screening import NOT_A_VERDICT, TABLES_CHANGED, one_in
from app.core.language import figures
from app.core.language.catalog import N_, _, ngettext
from app.portfolios.overview.schemas import Ranking
from app.portfolios.store.verification_order import Apart, Order

ORDER_LABELS: dict[Order, str] = {"priority": N_("By priority"), "limit_cost": N_("By limit cost")}
APART_TITLES: dict[Apart, str] = {
    "needs_zone": N_("Buildings that need their seismic zone"),
    "not_screened": N_("Bridges and other works"),
    "set_apart": N_("Not worth verifying"),
}
APART_REASONS: dict[Apart, str] = {
    "needs_zone": N_(
        "Without a zone, their risk is not known. Any of them may belong at the top of the "
        "ranking. Until then, they are in the order of their limit cost."
    ),
    "not_screened": N_(
        "The screening has no model for structures with few secondary elements. They are in the "
        "order of their limit cost."
    ),
    "set_apart": N_(
        "Small houses of class I are very unlikely to be below the minimum, and verifying these "
        "would cost more than any commensurate retrofit may."
    ),
}


def heading(ranking: Ranking) -> str:
    count = figures.number(ranking.total)
    if ranking.by == "priority":
        return ngettext(
            "%(count)s building to verify, by the screening's priority",
            "%(count)s buildings to verify, by the screening's priority",
            ranking.total,
            count=count,
        )
    return ngettext(
        "%(count)s building to verify",
        "%(count)s buildings to verify, the most at stake first",
        ranking.total,
        count=count,
    )


def explanation(ranking: Ranking) -> Iterator[str]:
    if ranking.by == "priority":
        yield _(
            "The priority is a person's yearly risk of dying in an earthquake, times the people "
            "in the building, times a weight for its class. The concern leaves the number of "
            "people out, so a full building of medium concern can come before a small one of "
            "high concern."
        )
        return
    yield _(
        "The limit cost is the most that a retrofit from the minimum α_min to 1.00 would justify. "
        "It ranks buildings by what is at stake, not by how likely they are to be weak."
    )
    yield _(
        "Classes II-s, II-i and III start from 0.40 instead of 0.25. That lowers their limit cost, "
        "although they fall below their minimum more easily."
    )


def caveats(ranking: Ranking) -> Iterator[str]:
    """What goes with every order by priority."""
    yield _(NOT_A_VERDICT)
    if ranking.tables_changed:
        yield _(TABLES_CHANGED)


def cautions(ranking: Ranking) -> Iterator[str]:
    if ranking.understated and ranking.by == "limit_cost":
        yield ngettext(
            "%(count)s building may rank too low: without a replacement value or a damage curve, "
            "damage counts as zero, and it is often the largest term.",
            "%(count)s buildings may rank too low: without a replacement value or a damage curve, "
            "damage counts as zero, and it is often the largest term.",
            ranking.understated,
            count=figures.number(ranking.understated),
        )
    if ranking.with_estimates:
        yield ngettext(
            "%(count)s building has estimated values (≈), so its rank may change.",
            "%(count)s buildings have estimated values (≈), so their ranks may change.",
            ranking.with_estimates,
            count=figures.number(ranking.with_estimates),
        )


def needs_zone(count: int) -> str:
    return ngettext(
        "%(count)s building has no seismic zone, so it cannot be ranked by its risk.",
        "%(count)s buildings have no seismic zone, so they cannot be ranked by their risk.",
        count,
        count=figures.number(count),
    )


def risk_range(screening: Screening) -> str:
    low, high = map(one_in, screening.casualty_risk_range)
    return _("from %(low)s to %(high)s", low=low, high=high)


def main_unknown(screening: Screening) -> str:
    return label_of(screening.main_unknown) if screening.main_unknown else "–"
