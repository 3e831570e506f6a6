"""The compiled loops that push storeys of springs under a rigid floor.

The springs are linear between events: one yields, unloads, or reaches its limit. So each storey is
solved exactly, from one event to the next, and there is no step to choose.
"""

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.compiling import compiled
from app.domain.units import Kilonewtons, KilonewtonsPerMetre, Metres

HARDENING = 1e-9
"""The share of its stiffness that a yielded spring keeps, so that a mechanism has one solution."""
SAME_SHEAR = 1e-6
"""Base shears that differ by a smaller share are equal: only the hardening tells them apart."""
NOT_ENDED, FAILED = -1, -2


@compiled
def path_length(walls: int) -> int:
    """The most events in one storey. Few springs yield more than once."""
    return 8 * walls + 40


@compiled
def _add_spring(matrix: Floats, x: float, y: float, turn: float, stiffness: float) -> None:
    """`matrix` holds the upper half of the floor's stiffness, row by row."""
    matrix[0] += stiffness * x * x
    matrix[1] += stiffness * x * y
    matrix[2] += stiffness * x * turn
    matrix[3] += stiffness * y * y
    matrix[4] += stiffness * y * turn
    matrix[5] += stiffness * turn * turn


@compiled
def _solve(matrix: Floats, load: Floats) -> tuple[float, float, float]:
    """By elimination. Cramer's rule would lose all digits once a mechanism has formed."""
    by_y, by_turn = matrix[1] / matrix[0], matrix[2] / matrix[0]
    yy, y_turn = matrix[3] - by_y * matrix[1], matrix[4] - by_y * matrix[2]
    load_y, coupling = load[1] - by_y * load[0], y_turn / yy
    turn = (load[2] - by_turn * load[0] - coupling * load_y) / (
        matrix[5] - by_turn * matrix[2] - coupling * y_turn
    )
    y = load_y / yy - coupling * turn
    return load[0] / matrix[0] - by_y * y - by_turn * turn, y, turn


@compiled
def _push_storey(
    springs: Floats, count: int, load: Floats, free: Floats, enough: float, path: Floats
) -> tuple[int, int]:
    """Push until a spring reaches its limit, or the base shear is `enough`.

    `springs` has the rows of `push_all`. `path` gets a row for each event: the base shear, and the
    floor's x, y and rotation. Returns their number, and the spring that reached its limit.
    """
    along_x, along_y, lever, stiffness = springs[0], springs[1], springs[2], springs[3]
    elastic_range, limit, moved, stretch = springs[4], springs[5], springs[6], springs[7]
    yielding, rate, steps = springs[8], springs[9], springs[10]
    matrix = np.zeros(6)
    matrix[0], matrix[3], matrix[5] = 1 - free[0], 1 - free[1], 1 - free[2]
    for i in range(count):
        moved[i] = stretch[i] = yielding[i] = 0
        _add_spring(matrix, along_x[i], along_y[i], lever[i], stiffness[i])
    path[0, 0] = path[0, 1] = path[0, 2] = path[0, 3] = 0
    for point in range(1, len(path)):
        x, y, turn = _solve(matrix, load)
        noise = 1e-12 * (abs(x) + abs(y) + abs(turn))
        for i in range(count):
            rate[i] = along_x[i] * x + along_y[i] * y + lever[i] * turn
            sign = 1.0 if rate[i] > 0 else -1.0
            room = limit[i] - sign * moved[i]
            if yielding[i] == 0:
                room = min(room, elastic_range[i] - sign * stretch[i])
            elif yielding[i] != sign:  # it unloads at once
                room = 0.0
            steps[i] = max(room, 0.0) / abs(rate[i]) if abs(rate[i]) > noise else np.inf
        next_one, step = 0, steps[0]
        for i in range(1, count):
            if steps[i] < step:
                next_one, step = i, steps[i]
        for i in range(count):
            moved[i] += step * rate[i]
            stretch[i] += step * rate[i] if yielding[i] == 0 else 0.0
        path[point, 0] = path[point - 1, 0] + step
        path[point, 1] = path[point - 1, 1] + step * x
        path[point, 2] = path[point - 1, 2] + step * y
        path[point, 3] = path[point - 1, 3] + step * turn

        i = next_one
        if abs(moved[i]) >= limit[i] * (1 - 1e-9):
            return point + 1, i
        if path[point, 0] >= enough:
            return point + 1, NOT_ENDED
        change = (1 - HARDENING) * stiffness[i]
        if yielding[i] == 0:
            yielding[i] = 1.0 if rate[i] > 0 else -1.0
            stretch[i], change = yielding[i] * elastic_range[i], -change
        else:
            yielding[i] = 0
        _add_spring(matrix, along_x[i], along_y[i], lever[i], change)
    return len(path), FAILED


@compiled
def _follow(path: Floats, points: int, load: Floats, shear: float, end: Floats) -> float:
    """Write into `end` where a floor first reaches a base `shear`. Returns the work done so far."""
    end[0] = end[1] = end[2] = work = 0.0
    for point in range(1, points):
        before, after, share = path[point - 1, 0], path[point, 0], 1.0
        if after > shear:
            share, after = (shear - before) / (after - before), shear
        for freedom in range(3):
            move = share * (path[point, freedom + 1] - path[point - 1, freedom + 1])
            end[freedom] += move
            work += (before + after) / 2 * load[freedom] * move
        if share < 1:
            break
    return work


@compiled
def push_all(
    axes: Floats,
    stiffness: KilonewtonsPerMetre,
    strength: Kilonewtons,
    limit: Metres,
    table: Indices,
    members: Flags,
    loads: Floats,
    free: Floats,
    paths: Floats,
) -> tuple[Floats, Indices, Floats]:
    """Push each storey of each push alone. The one that ends at the least base shear governs.

    A push has its `table` of springs, the walls that are its `members`, each storey's force in x
    and y and torque for a base shear of 1, and which of these three motions are `free`.

    Returns for each push: its base shear, the roof's displacement and the area under its curve;
    the storey and the wall that govern; and how far each storey has moved and turned. `paths` is
    left with each storey's events in the last push, up to the first that passes that base shear.
    """
    pushes, storeys, walls = len(table), loads.shape[1], len(axes)
    peaks, governing = np.zeros((pushes, 3)), np.zeros((pushes, 2), np.int64)
    ends = np.zeros((pushes, storeys, 3))
    springs, names = np.empty((11, walls)), np.empty(walls, np.int64)
    points = np.zeros(storeys, np.int64)
    for push in range(pushes):
        least, at, own = np.inf, table[push], np.flatnonzero(members[push])
        for storey in range(storeys):
            count = points[storey] = 0
            for wall in own:
                if stiffness[at, storey, wall] > 0:
                    for freedom in range(3):
                        springs[freedom, count] = axes[wall, freedom] * free[push, freedom]
                    springs[3, count] = stiffness[at, storey, wall]
                    springs[4, count] = strength[at, storey, wall] / springs[3, count]
                    springs[5, count], names[count] = limit[at, storey, wall], wall
                    count += 1
            if count == 0:  # above the top of a line of walls
                continue
            points[storey], spring = _push_storey(
                springs, count, loads[push, storey], free[push], least, paths[storey]
            )
            shear = paths[storey, points[storey] - 1, 0]
            if spring == FAILED or not shear < np.inf:
                least = np.nan
            elif spring != NOT_ENDED and shear < least * (1 - SAME_SHEAR):
                least, governing[push, 0], governing[push, 1] = shear, storey, names[spring]
        peaks[push, 0] = least
        for storey in range(storeys):
            if points[storey]:
                load, end = loads[push, storey], ends[push, storey]
                reached = least if storey == governing[push, 0] else least * (1 - SAME_SHEAR)
                work = _follow(paths[storey], points[storey], load, reached, end)
                share = load[0] + load[1]
                peaks[push, 1] += (load[0] * end[0] + load[1] * end[1] + load[2] * end[2]) / share
                peaks[push, 2] += work / share
    return peaks, governing, ends
