"""The numbers of the screening and of the suggestions from a use. A portfolio may change each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from app.domain.assessment.inputs import CLASS_NAMES, ImportanceClass, Parameters
from app.domain.assessment.zones import MINIMUM_BY_CLASS
from app.domain.hazard.spectrum import GROUNDS, SLOPE, importance_factor
from app.domain.provenance import Provenance
from app.domain.risk import vulnerability

StructureType = Literal[
    "rubble_masonry",
    "masonry_timber_floors",
    "masonry_concrete_floors",
    "mixed",
    "concrete_walls",
    "concrete_frame",
    "steel",
    "timber",
]
Use = Literal[
    "house",
    "apartments",
    "office",
    "school",
    "care",
    "hospital",
    "assembly",
    "retail",
    "industry",
    "emergency",
    "utility",
    "other",
]
Weakness = Literal["soft_storey", "irregular_plan", "poor_condition"]
STRUCTURE_TYPES: tuple[StructureType, ...] = get_args(StructureType)
USES: tuple[Use, ...] = get_args(Use)
WEAKNESSES: tuple[Weakness, ...] = get_args(Weakness)

HEIGHTS = {"low": 1, "middle": 3, "high": 6}
"""The classes of height, with the least number of storeys in each."""
CODES = ("early", "middle", "recent")
"""The generations of seismic design rules."""
PERIODS = {"before_1946": 0, "from_1946": 1946, "from_1971": 1971, "from_2006": 2006}
"""The periods of construction that have shares of their own, with the first year of each."""
SHARED_TYPES = ("masonry", "mixed", "concrete_walls", "concrete_frame", "timber")
"""The types that have a share. Masonry has timber floors before 1946, and concrete ones since."""

_SECOND_HAND, _UNVERIFIED = Provenance.SECOND_HAND, Provenance.UNVERIFIED
_ASSUMED = Provenance.ASSUMED

_BY_HEIGHT = {
    "masonry": tuple(map(vulnerability.storey_modifier, HEIGHTS.values())),
    "concrete": (-0.04, 0, 0.08),
    "timber": (0, 0, 0),
}
_BY_CODE = {"masonry": (0, 0, -0.08), "concrete": (0.16, 0, -0.16), "timber": (0, 0, 0)}
_SHARES = {
    "before_1946": ((100, 0, 0, 0, 0), (100, 0, 0, 0, 0), (100, 0, 0, 0, 0)),
    "from_1946": ((100, 0, 0, 0, 0), (46, 0, 18, 21, 15), (0, 0, 0, 100, 0)),
    "from_1971": ((31, 0, 13, 24, 32), (12, 27, 29, 11, 21), (0, 0, 0, 100, 0)),
    "from_2006": ((8, 0, 32, 36, 24), (0, 12, 48, 30, 10), (0, 0, 100, 0, 0)),
}
"""In %, by period, height and type: Swiss homes in ESRM20 (Crowley et al. 2020), pooled."""
_BY_USE: dict[Use, tuple[str, float]] = {
    "house": ("I", 1.0),
    "apartments": ("I", 1.0),
    "office": ("I", 1.5),
    "school": ("II-s", 1.5),
    "care": ("II", 2),
    "hospital": ("III", 2),
    "assembly": ("II", 0.5),
    "retail": ("II", 7),
    "industry": ("I", 0.3),
    "emergency": ("III", 0.5),
    "utility": ("II-i", 0.1),
    "other": ("I", 0.3),
}
"""The importance class, and the mean occupancy of 100 m²."""


@dataclass(frozen=True)
class Setting:
    """A default, where it is from, and what may take its place: a range, or one of the options."""

    value: float | str
    provenance: Provenance
    low: float = 0
    high: float = 0
    options: tuple[str, ...] = ()


def material_of(structure_type: str) -> str:
    """Whose modifiers a type takes. Mixed structures and steel take those of concrete."""
    if vulnerability.TYPES[structure_type].masonry:
        return "masonry"
    return "timber" if structure_type == "timber" else "concrete"


def _class_weight(importance_class: ImportanceClass) -> float:
    """w = (γf α_min / 0.25)^k: how much less risk the code tolerates than in class I."""
    action = importance_factor(CLASS_NAMES[importance_class]) * MINIMUM_BY_CLASS[importance_class]
    return round(float((action / MINIMUM_BY_CLASS[ImportanceClass.I]) ** SLOPE), 4)


def _vulnerability() -> Iterator[tuple[str, Setting]]:
    for name in STRUCTURE_TYPES:
        kind = vulnerability.TYPES[name]
        yield f"index.{name}", Setting(kind.index, kind.provenance, 0, 1.1)
    for material, values in _BY_HEIGHT.items():
        for height, value in zip(HEIGHTS, values, strict=True):
            yield f"storeys.{material}.{height}", Setting(value, _SECOND_HAND, -0.3, 0.3)
    for material, values in _BY_CODE.items():
        for code, value in zip(CODES, values, strict=True):
            provenance = _UNVERIFIED if code == "recent" else _SECOND_HAND
            yield f"code.{material}.{code}", Setting(value, provenance, -0.3, 0.3)
    yield "code_from.middle", Setting(1990, _ASSUMED, 1900, 2200)
    yield "code_from.recent", Setting(2004, _ASSUMED, 1900, 2200)
    for weakness in WEAKNESSES:
        yield f"weakness.{weakness}", Setting(0.04, _UNVERIFIED, 0, 0.3)


def _unknowns() -> Iterator[tuple[str, Setting]]:
    yield "ground_class", Setting("C", _ASSUMED, options=tuple(GROUNDS))
    yield "index_spread", Setting(0.12, _ASSUMED, 0, 0.3)
    for period, by_height in _SHARES.items():
        provenance = _ASSUMED if period == "before_1946" else _SECOND_HAND
        for height, shares in zip(HEIGHTS, by_height, strict=True):
            for name, share in zip(SHARED_TYPES, shares, strict=True):
                yield f"share.{period}.{height}.{name}", Setting(share, provenance, 0, 100)


def _order() -> Iterator[tuple[str, Setting]]:
    for kind in ImportanceClass:
        yield f"weight.{CLASS_NAMES[kind]}", Setting(_class_weight(kind), _ASSUMED, 0.1, 100)
    yield "least_occupancy", Setting(10, _ASSUMED, 0, 1000)
    yield "concern.medium", Setting(3e-6, _ASSUMED, 1e-9, 0.01)
    yield "concern.high", Setting(1e-5, _ASSUMED, 1e-9, 0.01)


def _suggestions() -> Iterator[tuple[str, Setting]]:
    for use, (importance_class, occupancy) in _BY_USE.items():
        yield f"class.{use}", Setting(importance_class, _UNVERIFIED, options=CLASS_NAMES)
        yield f"occupancy.{use}", Setting(occupancy, _ASSUMED, 0.001, 100)
    yield "dwelling_occupancy", Setting(1.06, _ASSUMED, 0.01, 10)
    yield "value_of_area", Setting(3500, _ASSUMED, 1, 50_000)
    yield "remaining_life", Setting(50, _ASSUMED, 0.1, 200)


DEFAULTS = dict([*_vulnerability(), *_unknowns(), *_order(), *_suggestions()])
"""Every setting, by the key under which a portfolio stores its own value."""


@dataclass(frozen=True)
class ScreeningTables:
    changed: Mapping[str, float | str] = field(default_factory=dict)
    """The settings that differ from DEFAULTS."""
    class_i_occupancy: float = Parameters.class_i_occupancy
    """A higher mean occupancy suggests at least class II."""

    def number(self, key: str) -> float:
        return float(self.changed.get(key, DEFAULTS[key].value))

    def option(self, key: str) -> str:
        return str(self.changed.get(key, DEFAULTS[key].value))


DEFAULT_TABLES = ScreeningTables()
