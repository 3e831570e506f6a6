// Buildings that lie too close together for a marker each.

const APART = 36; // pixels between two markers, at least
const ROW = 2 ** 22; // more cells than the world is wide, at any zoom

// A building has `x` and `y` in pixels at zoom 0. Those in one cell of a grid form a group, which
// joins its neighbour if their markers would touch. They come gravest first, and a marker stands on
// the first building of its group.
export function grouped(buildings, zoom) {
  const scale = 2 ** zoom / APART;
  const groups = new Map(); // by cell

  function near(building, cell) {
    for (const row of [cell, cell - ROW, cell + ROW]) {
      for (const other of [row, row - 1, row + 1]) {
        const group = groups.get(other);
        if (group && distance(group[0], building) * scale <= 1) return group;
      }
    }
  }

  for (const building of buildings) {
    const cell = Math.floor(building.y * scale) * ROW + Math.floor(building.x * scale);
    if (!groups.has(cell)) groups.set(cell, near(building, cell) ?? []);
    groups.get(cell).push(building);
  }
  return [...new Set(groups.values())];
}

const distance = (a, b) => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y));

export const boundsOf = (buildings) => L.latLngBounds(buildings.map((building) => building.at));

// How many buildings of a group each entry of the legend has, the gravest first.
export function tally(group) {
  const counts = new Map();
  for (const { entry } of group) counts.set(entry, (counts.get(entry) ?? 0) + 1);
  return [...counts].map(([entry, count]) => ({ ...entry, count: count.toLocaleString("de-CH") }));
}
