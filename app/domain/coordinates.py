"""Swiss coordinates and WGS84, by swisstopo's approximation. It is good to about 3 m."""

from typing import TypeVar

from app.domain.arrays import Floats

Value = TypeVar("Value", float, Floats)

EAST = (2_400_000, 2_900_000)
NORTH = (1_000_000, 1_400_000)
"""The range of LV95 in m: Switzerland, with a margin."""
_RANGES = {
    ("LV95", "east"): EAST,
    ("LV95", "north"): NORTH,
    ("LV03", "east"): (480_000, 840_000),
    ("LV03", "north"): (70_000, 300_000),
    ("WGS84", "east"): (5.9, 10.6),
    ("WGS84", "north"): (45.8, 47.9),
}


def wgs84_from_lv95(east: Value, north: Value) -> tuple[Value, Value]:
    """Longitude and latitude in degrees, from east and north in m."""
    y, x = (east - 2_600_000) / 1e6, (north - 1_200_000) / 1e6
    longitude = 2.6779094 + y * (4.728982 + 0.791484 * x + 0.1306 * x * x - 0.0436 * y * y)
    latitude = 16.9023892 + x * (3.238272 - 0.002528 * x - 0.0140 * x * x)
    latitude -= y * y * (0.270978 + 0.0447 * x)
    return longitude / 0.36, latitude / 0.36


def lv95_from_wgs84(longitude: Value, latitude: Value) -> tuple[Value, Value]:
    """East and north in m, from longitude and latitude in degrees."""
    y, x = (3600 * longitude - 26_782.5) / 1e4, (3600 * latitude - 169_028.66) / 1e4
    east = 2_600_072.37 + y * (211_455.93 - 10_938.51 * x - 0.36 * x * x - 44.54 * y * y)
    north = 1_200_147.07 + x * (308_807.95 + 76.63 * x + 119.79 * x * x)
    north += y * y * (3745.25 - 194.56 * x)
    return east, north


def lv95_from_lv03(east: Value, north: Value) -> tuple[Value, Value]:
    """East and north in m. The two frames differ by up to about 2 m besides this shift."""
    return east + 2_000_000, north + 1_000_000


TO_LV95 = {"LV03": lv95_from_lv03, "WGS84": lv95_from_wgs84}


def kind(value: float) -> tuple[str, str] | None:
    """The system and the axis of a coordinate in Switzerland. Their ranges do not overlap."""
    return next((key for key, (low, high) in _RANGES.items() if low <= value <= high), None)
