"""What a record's titles and headings state, held against what the user states."""

import math
import re
from collections.abc import Iterator, Sequence

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.ground_motions import quantities
from app.formats.ground_motions.found import UNITS, time_step_conflict
from app.formats.ground_motions.text import refusal
from app.formats.number_tables.headings import (
    ACCELERATIONS,
    LENGTHS,
    SECONDS,
    VELOCITIES,
    Heading,
    parse_heading,
    parse_title,
    simplified,
    unit_label,
)

_TIME = re.compile(r"t|time|zeit|temps|tempo")
_ACCELERATION = re.compile(r"a[gxyz]?|acc(?:el\w*|[xyz])?|\w*beschleunigung\w*")
_BESIDE = re.compile(
    r"in|en|ground|boden|sol|du|suolo|al|[xyzevhlu]|ns|ew|ud|up|north|east|vertical|horizontal"
    r"|comp(?:onent)?|corrected|/"
)
_MOTION = re.compile(
    r"vel(?:ocit\w+|[xyz])?|disp(?:l\w*|[xyz])?|\w*geschwindigkeit|\w*verschiebung|vitesses?"
    r"|deplacements?|spostament[oi]"
)
_SPECTRUM = re.compile(r"period[eoi]?s?|freq\w*|p?s[adv]|se|\w*spe[ck]tr\w+|spettr\w+|fourier|fas")
_NOT_ABOUT_THE_SERIES = re.compile(
    r"peak|\bpg[avd]\b|\bmax|initial|wave|\bvs|match|compat|kompat|target|depth|elevation"
)
_ANNOUNCED_UNIT = re.compile(r"\bunits?(?: (?:of|are|is)\b| ?[:=]) *(\S+)", re.IGNORECASE)
_NUMBER = r"([0-9]*[.,]?[0-9]+(?:e-?[0-9])?)"
_STEP = re.compile(
    r"(?:\bdt|delta ?t?|δt|time (?:step|interval|increment)|timestep|sampl\w+ (?:interval|period)"
    r"|zeit(?:schritt|inkrement|intervall)|schrittweite|abtastintervall|pas de temps"
    r"|(?:pas|intervalle|periode) d'echantillonnage|(?:passo|intervallo) di campionamento"
    r"|(?:(?:points|values|samples|spaced) at|intervals of|every)(?= [0-9.,]+ ?m?s)"
    rf"|passo temporale) ?(?:[(\[](m?s)(?:ec)?[)\]])?[ :=;,]*{_NUMBER}"
    r" ?(ms\b)?"
)
_RATE = re.compile(
    r"(?:sampl\w+ (?:rate|freq\w*)|abtast(?:rate|frequenz)|frequence d'echantillonnage"
    rf"|frequenza di campionamento)(?: ?[(\[]hz[)\]])?[ :=;,]*{_NUMBER}"
    rf"(?![0-9.]| ?m?s\b)|{_NUMBER} ?(?:sps|samples per second|samples/s)"
)
_COUNT = re.compile(
    r"(?:\bnpts|\bndata|(?:number|no\.?) of (?:data )?(?:samples|points|values))[ :=;,]*"
    r"([0-9]{1,9})\b|(?<![0-9.,'])([0-9]{1,9}) samples\b(?! ?(?:per|/))"
)
_FACTOR = re.compile(rf"(?:scal\w+ ?factor|multiplier|multiply by|gain)[ :=;,]*{_NUMBER}")


def is_time(heading: Heading) -> bool:
    return _says_only(_TIME, heading) and set(heading.units) <= SECONDS.keys()


def is_acceleration(heading: Heading) -> bool:
    """Whether the heading says acceleration, or its unit, and nothing else but a direction."""
    is_named = heading.unit_among(ACCELERATIONS) or any(map(_ACCELERATION.fullmatch, heading.words))
    return bool(is_named) and all(
        _ACCELERATION.fullmatch(word) or _BESIDE.fullmatch(word) for word in heading.words
    )


def is_known(text: str) -> bool:
    heading = parse_heading(text)
    is_other = any(_other_series(heading)) and all(
        any(words.fullmatch(word) for words in (_MOTION, _SPECTRUM, _BESIDE)) or len(word) == 1
        for word in heading.words
    )
    is_other = is_other or (len(heading.words) <= 2 and _is_other_quantity(heading))
    return is_time(heading) or is_acceleration(heading) or is_other


def check_column(heading: Heading, headings: Sequence[str]) -> list[str]:
    """Refuse a column that is headed as something else. Returns a note if its heading is unknown.

    `headings` are those of all columns.
    """
    check_series(heading, [])
    is_vertical = heading.words in (("v",), ("u",)) and any(map(quantities.is_direction, headings))
    if is_vertical and not any(
        map(_ACCELERATION.fullmatch, parse_heading(" ".join(headings)).words)
    ):
        return []
    if _is_other_quantity(heading):
        raise _other_quantity(heading)
    if is_acceleration(heading) or all(map(_BESIDE.fullmatch, heading.words)):
        return []
    return [_("The column “%(text)s” was read as accelerations.", text=shortened(heading.text))]


def check_series(heading: Heading, titles: Sequence[str]) -> list[str]:
    """Refuse a series that its heading, or else a title, calls something else or multiplies.

    Returns notes on scale factors in the titles, which their authors have usually applied.
    """
    parsed = list(_about_the_series(titles))
    says_acceleration = any(_names_acceleration(each) for each in (heading, *parsed))
    for each in (heading, *([] if says_acceleration else parsed)):
        if "spectrum" in (others := [*_other_series(each, is_title=each is not heading)]):
            raise spectrum(each.text)
        if others:
            raise not_acceleration(each.text)
        is_spelt_out = quantities.has_other_unit(each) and quantities.names_other_quantity(each)
        if is_spelt_out and not is_acceleration(heading):
            raise _other_quantity(each)
    scaled = [each.text for each in parsed if each.is_scaled and each.unit_among(ACCELERATIONS)]
    for text in (*[heading.text] * heading.is_scaled, *scaled):
        message = _(
            "The heading “%(text)s” has a multiplier. Convert the values.", text=shortened(text)
        )
        raise refusal(message, code="conflict")
    return [
        _("The file names a factor (“%(text)s”). It was not applied to the values.", text=found[0])
        for title in titles
        if (found := _FACTOR.search(simplified(title))) and _value(found[1]) != 1
    ]


def agreed_unit(heading: Heading, titles: Sequence[str], stated: str | None) -> str | None:
    """The unit that the file names, or else the user's, or None. A conflict is refused."""
    parsed = list(_about_the_series(titles))
    named = [unit for unit in heading.units if unit in ACCELERATIONS] or [
        unit for title in parsed for unit in title.units if unit in ACCELERATIONS
    ]
    own = list(dict.fromkeys(named))
    if own and stated and stated not in own:
        message = _(
            "The file says that its unit is %(own)s, not %(stated)s.",
            own=unit_label(own[0]),
            stated=unit_label(stated),
        )
        raise Invalid.at("unit", message, "conflict")
    if own:
        return stated or (own[0] if len(own) == 1 else None)
    announced = [found[1] for t in titles if (found := _ANNOUNCED_UNIT.search(t))]
    announced += re.findall(r"\[([^\[\]]*[^\W\d][^\[\]]*)\]\s*$", heading.text)
    is_raw = any("counts" in each.units for each in (heading, *parsed))
    if is_raw or (announced and not stated):
        written = (announced or ["counts"])[0].rstrip(".,")
        message = _(
            "The file's unit “%(unit)s” is not known. Convert the values to one of %(known)s, or "
            "state which of these it is.",
            unit=shortened(written),
            known=", ".join(map(unit_label, UNITS)),
        )
        raise Invalid.at("unit", message, "conflict" if is_raw else "question")
    return stated


def announced_step(titles: Sequence[str]) -> float | None:
    """The time step in s that a title gives, as in `dt = 0.01 s` or `200 sps`."""
    for title in map(simplified, titles):
        if found := _STEP.search(title):
            return _value(found[2]) * SECONDS[found[1] or found[3] or "s"]
        if (found := _RATE.search(title)) and (rate := _value(found[1] or found[2])):
            return 1 / rate
    return None


def announced_count(titles: Sequence[str]) -> int | None:
    found = next(filter(None, (_COUNT.search(simplified(title)) for title in titles)), None)
    return int(found[1] or found[2]) if found else None


def agreed_step(own: float | None, stated: float | None) -> float | None:
    if own is not None and stated and not math.isclose(own, stated, rel_tol=1e-3):
        raise time_step_conflict(own)
    return stated if own is None else own


def not_acceleration(words: str) -> Invalid:
    message = _(
        "This holds velocities or displacements (“%(words)s”). Choose the accelerations: PEER's "
        "file ends in .AT2, and ESM's has ACC in its name.",
        words=shortened(words.strip()),
    )
    return refusal(message, code="not_acceleration")


def spectrum(words: str) -> Invalid:
    message = _(
        "This is a spectrum (“%(words)s”), not a record. Choose the accelerations over time.",
        words=shortened(words.strip()),
    )
    return refusal(message, code="not_acceleration")


def names_periods(heading: Heading) -> bool:
    return "Hz" in heading.units or any(map(_SPECTRUM.fullmatch, heading.words))


def _other_series(heading: Heading, *, is_title: bool = False) -> Iterator[str]:
    """What a heading names in place of accelerations. A title may also describe the station."""
    words = " ".join(heading.words)
    if re.search("spe[ck]tr|spettr", words) if is_title else names_periods(heading):
        yield "spectrum"
    has_unit = heading.unit_among(VELOCITIES, LENGTHS) and not heading.unit_among(ACCELERATIONS)
    if any(map(_MOTION.fullmatch, heading.words)) or (
        has_unit and (not is_title or "unit" in words)
    ):
        yield "motion"


def _is_other_quantity(heading: Heading) -> bool:
    """Whether it names a force or the like. “Force [g]” and “Acceleration at load 2” do not."""
    if heading.unit_among(ACCELERATIONS):
        return False
    if quantities.has_other_unit(heading):
        return True
    is_named = quantities.names_other_quantity(heading) or quantities.is_other_symbol(heading)
    return is_named and not _names_acceleration(heading)


def _other_quantity(heading: Heading) -> Invalid:
    message = _(
        "“%(text)s” names another quantity than acceleration. Choose the accelerations. If these "
        "are accelerations, change the heading to one like “a [g]”.",
        text=shortened(heading.text),
    )
    return refusal(message, code="not_acceleration")


def _names_acceleration(heading: Heading) -> bool:
    """Whether accelerations are the first series that it names, and not as a spectrum."""
    named = [
        w
        for w in heading.words
        if len(w) > 2 and (_ACCELERATION.fullmatch(w) or _MOTION.fullmatch(w))
    ]
    is_spectrum = "spectrum" in _other_series(heading, is_title=True)
    return not is_spectrum and any(map(_ACCELERATION.fullmatch, named[:1]))


def _about_the_series(titles: Sequence[str]) -> Iterator[Heading]:
    """The titles, apart from those on the earthquake, the station or single values."""
    for title in titles:
        for part in re.split(r"[.;] ", title):
            if not _NOT_ABOUT_THE_SERIES.search(simplified(part)):
                yield parse_title(part)


def _says_only(names: re.Pattern[str], heading: Heading) -> bool:
    others = [word for word in heading.words if not names.fullmatch(word)]
    return len(others) < len(heading.words) and all(map(_BESIDE.fullmatch, others))


def _value(number: str) -> float:
    return float(number.replace(",", "."))
