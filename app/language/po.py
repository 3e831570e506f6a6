"""A PO file as a catalogue. Babel's reader takes ten times as long, which a request would feel."""

import json
import re
from gettext import NullTranslations, c2py

_CONTINUATION = re.compile(r'"\n"')
_ENTRY = re.compile(
    r'^(#,.*fuzzy.*\n(?:#.*\n)*)?msgid (".*")\n(?:msgid_plural .*\n)?((?:msgstr.*\n)+)',
    re.MULTILINE,
)
_QUOTED = re.compile(r'".*"')
_PLURAL_RULE = re.compile(r"Plural-Forms:.*plural=([^;\n]+)")
_unquoted = json.JSONDecoder(strict=False).decode


class Catalog(NullTranslations):
    """A message that is missing, empty or fuzzy stays English."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self._forms: dict[str, list[str]] = {}
        for fuzzy, message, translated in _ENTRY.findall(_CONTINUATION.sub("", source) + "\n"):
            forms = list(map(_unquoted, _QUOTED.findall(translated)))
            if all(forms) and (not fuzzy or message == '""'):
                self._forms[_unquoted(message)] = forms
        rule = _PLURAL_RULE.search(self._forms.pop("", [""])[0])
        self._plural = c2py(rule[1] if rule else "n != 1")

    def gettext(self, message: str) -> str:
        forms = self._forms.get(message)
        return forms[self._plural(1)] if forms else message

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        forms = self._forms.get(msgid1, ())
        return forms[self._plural(n)] if len(forms) > 1 else super().ngettext(msgid1, msgid2, n)
