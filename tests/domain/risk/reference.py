"""A plain midpoint sum, sharing no code with the product, and curves to try it on."""

import numpy as np
from hypothesis import strategies as st
from scipy.special import ndtr
from scipy.stats import binom

MEDIANS = np.array([0.15, 0.3, 0.45, 0.6, 0.9])


def fine_sum(levels, rates, probability, *, ems=False, breaks=(), steps=200):
    """∫ P |dH|. `probability` gives a row for each level; `breaks` are where it jumps."""
    along = np.array if ems else np.log
    u, log_h = along(levels), np.log(rates)
    falling = np.flatnonzero(np.diff(log_h) < 0)[-1]
    slope = (log_h[falling] - log_h[falling + 1]) / (u[falling + 1] - u[falling])
    end = 12 if ems else u[-1] + 15
    tail = u[-1] + (end - u[-1]) * np.linspace(0, 1, 20) ** 2
    knots = np.unique(np.clip([*u, *along(breaks), *tail], u[0], end))
    grid = np.interp(np.arange((len(knots) - 1) * steps + 1) / steps, range(len(knots)), knots)
    h = np.exp(np.interp(grid, u, log_h) - slope * np.maximum(grid - u[-1], 0))
    middles = np.append((grid[:-1] + grid[1:]) / 2, end)
    return -np.diff(h, append=0) @ probability(middles if ems else np.exp(middles))


def lognormal(medians, betas):
    return lambda x: ndtr(np.log(x[:, None] / medians) / betas)


def table(levels, probabilities):
    return lambda x: np.column_stack([np.interp(x, levels, p, left=0) for p in probabilities])


def empirical(index, shift=0):
    def probability(intensity):
        felt = intensity[:, None] - shift
        mean = 2.5 * (1 + np.tanh((felt + 6.25 * index - 13.1) / 2.3))
        return binom.sf(range(5), 5, mean / 5) * (felt >= 5)

    return probability


@st.composite
def awkward_points(draw, *, ems=False):
    """Levels and rates with flat, gentle and near-vertical segments."""
    widths = st.sampled_from([1e-9, 1e-3]) | st.floats(0.05, 1)
    drops = st.sampled_from([0, 1e-9, 60]) | st.floats(0.05, 4)
    steps = draw(st.lists(st.tuples(widths, drops), max_size=7))
    steps.insert(draw(st.integers(0, len(steps))), (draw(widths), draw(st.floats(0.05, 4))))
    axis, fall = np.cumsum([(0, 0), *steps], axis=0).T
    start = draw(st.floats(0, 1))
    levels = 3 + start + axis if ems else 0.01 * np.exp(start + axis)
    return levels, 0.3 * np.exp(-fall)
