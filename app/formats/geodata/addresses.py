"""Whether a found address is the one that was asked for. The search's own weight does not tell."""

import re
from dataclasses import dataclass

from app.core.text_folding import folded

_ABBREVIATIONS = {
    **dict.fromkeys(("av", "ave"), "avenue"),
    **dict.fromkeys(("bd", "bvd"), "boulevard"),
    "ch": "chemin",
    "rte": "route",
    "pl": "place",
    "saint": "st",
    "sankt": "st",
}
_WORD = re.compile(r"\d+(?:\.\d+|[a-z]+|[ /-]+(?:bis|ter|[a-z])(?![\w']))?|[^\W\d_]+")


@dataclass(frozen=True, kw_only=True)
class Entrance:
    """An address of a building. The coordinates are in LV95."""

    egid: int
    address: str | None
    """The street and the number."""
    postcode: str | None
    town: str | None
    municipality: str | None
    east: float | None
    north: float | None

    @property
    def label(self) -> str:
        place = " ".join(filter(None, (self.postcode, self.town)))
        return ", ".join(filter(None, (self.address, place)))

    def is_at(self, text: str) -> bool:
        """Whether the text has this street, number and postcode; or, lacking one, this town."""
        rest = self._after_street(text)
        if not rest or not any(word[0].isdigit() for word in _words(self.address)):
            return False
        if numbers := {word for word in rest if word[0].isdigit()}:
            return numbers == {self.postcode}
        town, municipality = set(_words(self.town)), set(_words(self.municipality))
        return set(rest) in (town, municipality, town | municipality)

    def has_street_of(self, text: str) -> bool:
        """Whether the text starts with this street and number."""
        return self._after_street(text) is not None

    def lies_in(self, name: str) -> bool:
        """Whether the name is that of its town or its municipality, with or without the canton."""
        return any(set(_words(name)) <= set(_words(own)) for own in (self.town, self.municipality))

    def _after_street(self, text: str) -> list[str] | None:
        if not (own := _words(self.address)):
            return None
        words, orders = _words(text), (own, [own[-1], *own[:-1]])  # in French the number may lead
        for end in range(1, len(words) + 1):
            if _joined(words[:end]) in map(_joined, orders):
                return words[end:]
        return None


def _words(text: str | None) -> list[str]:
    """Without accents, and with “26 A” as one word. “Zürich” and “Zuerich” come out alike."""
    plain = re.sub("(?<=[aou])e", "", folded(text or ""))
    return [re.sub("[ /-]", "", word) for word in _WORD.findall(plain)]


def _joined(words: list[str]) -> str:
    """Spaces between letters do not count, and abbreviations are written out."""
    whole = (re.sub("str$", "strasse", _ABBREVIATIONS.get(word, word)) for word in words)
    return "".join(f" {word} " if word[0].isdigit() else word for word in _words(" ".join(whole)))
