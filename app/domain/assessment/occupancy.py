"""Mean occupancy PB from the groups of people who use a building."""

from app.domain.arrays import Floats


def mean_occupancy(
    *, persons: Floats, hours_per_day: Floats, days_per_week: Floats, weeks_per_year: Floats
) -> Floats:
    """Each group's part of PB: persons · hours/24 · days/7 · weeks/52 (Table 1)."""
    return persons * (hours_per_day / 24) * (days_per_week / 7) * (weeks_per_year / 52)
