"""Which of the four languages a browser or a computer asks for."""

import locale
import os
import re

from app.core.language.catalog import LANGUAGES, Language

OWN_NAMES: dict[Language, str] = {
    "de": "Deutsch",
    "fr": "Français",
    "it": "Italiano",
    "en": "English",
}

_RANGE = re.compile(r"([a-z]+)(?:-[a-z0-9-]+)?(?:;q=(0(?:\.[0-9]*)?|1(?:\.0*)?))?")
_LOCALE_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")


def known(code: str | None) -> Language | None:
    return next((language for language in LANGUAGES if language == code), None)


def negotiate(accept_language: str) -> Language:
    """The language with the highest q-value; among equals the first; English if none is ours."""
    best: Language = "en"
    highest = 0.0
    for part in "".join(accept_language.lower().split()).split(","):
        found = _RANGE.fullmatch(part)
        if found and (language := known(found[1])) and (weight := float(found[2] or 1)) > highest:
            best, highest = language, weight
    return best


def system_language() -> Language:
    """The language of the computer's locale, or English.

    Windows sets none of the variables, and has locale names such as `German_Switzerland`.
    """
    named = filter(None, map(os.environ.get, _LOCALE_VARIABLES))
    name = next(named, None) or _locale_name()
    return known(locale.normalize(re.split("[_-]", name)[0])[:2]) or "en"


def _locale_name() -> str:
    try:
        return locale.getlocale()[0] or ""
    except ValueError:  # Python cannot parse the names that Windows writes like `de-CH`
        return locale.setlocale(locale.LC_CTYPE)
