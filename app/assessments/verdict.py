"""The answer, in sentences that an owner understands."""

from collections.abc import Iterator

from app.assessments.results import Assessment, VariantAssessment, Verdict
from app.domain.assessment.advice import Advice
from app.language import figures
from app.language.catalog import _


def verdict(assessment: Assessment) -> Verdict:
    recommended = assessment.variant(assessment.recommended_variant)
    headline = _duty(assessment)
    if recommended is None:
        return Verdict(headline=headline, details=list(_without_recommendation(assessment)))
    choice = _(
        "Recommended: %(name)s, %(cost)s, reaches %(alpha)s.",
        name=recommended.name,
        cost=figures.money(recommended.cost),
        alpha=figures.factor(recommended.alpha_int),
    )
    details = [
        _worth(assessment, recommended),
        *_what_the_code_demands(assessment, recommended),
        *_farther(assessment),
    ]
    return Verdict(headline=f"{headline} {choice}", details=details)


def _duty(assessment: Assessment) -> str:
    match assessment.zone:
        case "unverified":
            return _("Not verified yet: whether a retrofit is needed is not known.")
        case "mandatory":
            return _("Retrofit is mandatory.")
        case "compliant":
            return _("The building meets the requirements for new structures.")
        case "acceptable":
            return _("The seismic safety is acceptable as it is.")
    if assessment.required_variant is not None:
        return _("Retrofit is required, because it is commensurate.")
    if assessment.recommended_variant is not None:
        return _("Retrofit is worth its cost.")
    if any(variant.status == "not_commensurate" for variant in assessment.variants):
        if any(caution.code is Advice.CURVE_MISSING for caution in assessment.warnings):
            return _("Whether a retrofit is worth its cost is not known: a curve is missing.")
        return _("None of these variants is commensurate.")
    return _("Measures must be worked out, and built if they are commensurate.")


def _without_recommendation(assessment: Assessment) -> Iterator[str]:
    values = {
        "minimum": figures.factor(assessment.alpha_min),
        "limit": figures.estimate(assessment.limit_cost),
    }
    match assessment.zone:
        case "unverified":
            yield _(
                "If it stood at the minimum of %(minimum)s, reaching 1.00 would justify up to "
                "%(limit)s. Below the minimum, a retrofit is mandatory whatever it costs.",
                **values,
            )
        case "mandatory":
            yield _(
                "The building must reach at least %(minimum)s, whatever it costs. Going on from "
                "there to 1.00 would justify up to %(limit)s more.",
                **values,
            )
        case "commensurability":
            yield _("Reaching 1.00 would justify up to %(limit)s.", **values)
            yield _("If no commensurate measure can be found, the building may stay as it is.")
        case "acceptable":
            yield _(
                "Commensurate measures are unlikely: reaching 1.00 would justify only %(limit)s.",
                **values,
            )
        case "compliant":
            yield _("There is nothing to do.")


def _worth(assessment: Assessment, recommended: VariantAssessment) -> str:
    mandatory = assessment.variant(assessment.mandatory_variant)
    if mandatory is recommended:
        return _(
            "It is the cheapest variant that meets the minimum of %(minimum)s, and no other "
            "variant is worth its extra cost.",
            minimum=figures.factor(assessment.alpha_min),
        )
    if recommended.efficiency is None:
        return _("It removes risk at no extra cost.")
    times = figures.efficiency(recommended.efficiency, 1)
    if mandatory is None:
        return _("The risk that it removes is worth %(times)s times its cost.", times=times)
    return _(
        "%(name)s (%(cost)s) meets the minimum; the extra %(extra)s pays %(times)s times.",
        name=mandatory.name,
        cost=figures.money(mandatory.cost),
        extra=figures.money(recommended.cost - mandatory.cost),
        times=times,
    )


def _what_the_code_demands(assessment: Assessment, recommended: VariantAssessment) -> Iterator[str]:
    required = assessment.required_variant
    if assessment.zone == "acceptable":
        yield _("The code demands no measure here.")
    elif required is None:
        yield _(
            "On the risk to people alone it does not pay, so the code leaves the decision to the "
            "owner."
        )
    elif required != recommended.name:
        yield _(
            "The code demands only %(name)s; going farther pays through the damage that it avoids.",
            name=required,
        )
    elif assessment.zone == "mandatory" and required != assessment.mandatory_variant:
        yield _("The code demands this further step too.")


def _farther(assessment: Assessment) -> Iterator[str]:
    for variant in assessment.variants:
        if any(caution.code is Advice.LAST_STEP_DOES_NOT_PAY for caution in variant.warnings):
            yield _(
                "%(name)s (%(cost)s) goes farther and is commensurate as a whole, though its last "
                "step does not pay; an authority may ask for it.",
                name=variant.name,
                cost=figures.money(variant.cost),
            )
