"""The headers that exports and templates have in words, and which an import therefore knows."""

from collections.abc import Iterable
from functools import cache

from app.assessments.facts import FACTS
from app.core.fields import Money
from app.core.language.catalog import LANGUAGES, N_, _, use_language
from app.formats.tables.headers import key_of
from app.portfolios.spreadsheets.reading.columns import COLUMNS, RESULT_PREFIX
from app.portfolios.spreadsheets.reading.vocabulary import HeaderMeaning, meaning_of

_RESULT_LABELS = {
    "zone": N_("Zone"),
    "limit_cost": N_("Limit cost"),
    "required_variant": N_("Required variant"),
    "recommended_variant": N_("Recommended variant"),
    "depends_on_curves": N_("Depends on the curves"),
    "warnings": N_("Warnings"),
    "curve_set": N_("Curve set"),
    "casualty_risk": N_("Screened risk to a person"),
    "casualty_risk_low": N_("Lowest screened risk"),
    "casualty_risk_high": N_("Highest screened risk"),
    "priority": N_("Priority"),
    "concern": N_("Concern"),
    "variant_status": N_("Verdict"),
    "efficiency": N_("Efficiency"),
    "efficiency_low": N_("Lowest efficiency"),
    "efficiency_high": N_("Highest efficiency"),
    "variant_warnings": N_("Warnings about the variant"),
}
_OWN_LABELS = {"variant_description": N_("Description of the measure")}
"""Headers for the columns whose label in the form would not say enough."""
_ALWAYS_EXPORTED = tuple(name for name in COLUMNS if name not in FACTS)


def heading(name: str) -> str:
    """A column's header in the reader's language, or its name if an import would misread that."""
    if name.startswith(RESULT_PREFIX):
        return _("Result: %(name)s", name=_(_RESULT_LABELS[name.removeprefix(RESULT_PREFIX)]))
    field = COLUMNS[name]
    label = _(_OWN_LABELS.get(name, field.label)).replace("_", "")
    label += " [CHF]" if isinstance(field, Money) else ""
    own_meanings = HeaderMeaning(name), HeaderMeaning(name, loose=True)
    return label if meaning_of(label) in own_meanings else name


@cache
def _keys(names: tuple[str, ...]) -> list[set[str]]:
    """The keys of these columns' headers, as a set for each language."""
    found = []
    for language in LANGUAGES:
        with use_language(language):
            found.append({key_of(heading(name)) for name in names})
    return found


def is_result(header: str) -> bool:
    key, results = key_of(header), tuple(RESULT_PREFIX + name for name in _RESULT_LABELS)
    return key.startswith(RESULT_PREFIX) or any(key in keys for keys in _keys(results))


def are_export_headers(headers: Iterable[str]) -> bool:
    """Whether these are the headers of an export or of the template, of any release."""
    given = set(map(key_of, headers))
    return any(keys <= given for keys in ({*_ALWAYS_EXPORTED}, *_keys(_ALWAYS_EXPORTED)))
