import random

import numpy as np

from app.domain.planning.verifications import schedule


def by_a_plain_loop(costs, yearly):
    """The year of each position that is not passed over, however many years that takes."""
    years, year, purse = {}, 0, yearly
    for position, cost in enumerate(costs):
        if cost > yearly:
            continue
        while cost > purse:
            year, purse = year + 1, purse + yearly
        purse -= cost
        years[position] = year
    return years


def test_the_schedule_is_that_of_a_plain_loop():
    chance = random.Random(17)
    for _ in range(500):
        yearly, count = chance.randint(1, 12), chance.randint(1, 6)
        costs = [chance.randint(0, 10) for _ in range(chance.randint(0, 15))]
        years = by_a_plain_loop(costs, yearly)
        found = schedule(np.array(costs, dtype=np.int64), yearly, count)
        funded = list(zip(found.funded, found.year, strict=True))
        assert funded == [(position, year) for position, year in years.items() if year < count]
        assert list(found.waiting) == [position for position in years if years[position] >= count]
        assert list(found.too_costly) == [p for p in range(len(costs)) if p not in years]
        assert found.years_needed == max(years.values(), default=-1) + 1


def test_a_cheaper_one_waits_its_turn_and_one_above_the_yearly_sum_blocks_nobody():
    found = schedule(np.array([101, 60, 60, 10, 80, 5]), 100, 2)
    assert list(found.too_costly) == [0]
    assert (list(found.funded), list(found.year)) == ([1, 2, 3], [0, 1, 1])
    assert (list(found.waiting), found.years_needed) == ([4, 5], 3)
