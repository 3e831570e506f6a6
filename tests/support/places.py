"""Buildings with places, one for each entry of a map's legends."""

from tests.support.people import OFFICE

BERN = {"east": 2_600_000, "north": 1_200_000}
SION = {"east": 2_594_000, "north": 1_120_000}
SWISSTOPO = {"east": 2_700_000, "north": 1_100_000}
"""swisstopo's worked example: 8°43′49.80″ east and 46°02′38.86″ north."""
ITS_DEGREES = [8 + 43 / 60 + 49.80 / 3600, 46 + 2 / 60 + 38.86 / 3600]

_PLAIN = OFFICE | {"variants": [], "occupancy": 2, "replacement_value": 0}
_OPEN = _PLAIN | {"alpha_eff": None}
BUILDINGS = {
    "Weak": _PLAIN | BERN | {"alpha_eff": 0.1},
    "Between": _PLAIN | BERN | {"alpha_eff": 0.3},
    "Strong": _PLAIN | BERN | {"alpha_eff": 1.2},
    "Crowded": _PLAIN | SWISSTOPO | {"alpha_eff": 1.2, "occupancy": 400},  # class I is too low
    "Rubble": _OPEN | SION | {"seismic_zone": "Z3b", "structure_type": "rubble_masonry"},
    "New": _OPEN | BERN | {"seismic_zone": "Z1a", "structure_type": "steel", "year_built": 2020},
    "No zone": _OPEN | BERN,
    "Nowhere": _PLAIN | {"alpha_eff": 0.1},
}
