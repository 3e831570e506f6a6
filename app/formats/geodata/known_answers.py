"""Questions whose answers are known, to check that the services still work as we expect."""

from collections.abc import Callable, Iterator

from app.core.errors import ServiceFailed
from app.core.language.catalog import _
from app.formats.geodata.client import Geoportal

_WABERN, _ZURICH = (2_601_737, 1_197_338), (2_683_400, 1_247_900)
_ADDRESS, _EGID = "Maygutstrasse 26, 3084 Wabern", 1_231_641


def check(portal: Geoportal) -> Iterator[tuple[bool, str]]:
    """Whether each question got its answer, and a line that says so."""
    questions: list[tuple[str, Callable[[], object], object]] = [
        (
            f"{_('Address')} {_ADDRESS}",
            lambda: next((m.egid for m in portal.search(_ADDRESS) if m.is_at(_ADDRESS)), None),
            1_271_632,
        ),
        (
            f"EGID {_EGID}",
            lambda: next((entry.entrance.address for entry in portal.register(_EGID)), None),
            "Beaulieustrasse 2",
        ),
        (f"{_('Seismic zone')} {_WABERN}", lambda: portal.zone(*_WABERN), "Z1b"),
        (f"{_('Seismic zone')} {_ZURICH}", lambda: portal.zone(*_ZURICH), "Z1a"),
        (f"{_('Ground class')} {_ZURICH}", lambda: portal.ground(*_ZURICH).ground_class, None),
    ]
    for question, ask, known in questions:
        try:
            found = ask()
        except ServiceFailed as failure:
            yield False, f"{question}: {failure}"
            continue
        if known is None:
            verdict = _("%(found)s; no answer is known to compare it with.", found=found or "–")
        elif found == known:
            verdict = _("%(found)s, as expected.", found=found)
        else:
            verdict = _("%(found)s, but %(known)s is right.", found=found or "–", known=known)
        yield known in (None, found), f"{question}: {verdict}"
