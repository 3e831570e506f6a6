// Where a point goes: to the end of a wall, onto axes and right angles, or to the grid.

import {
  across,
  along,
  cross,
  direction,
  distance,
  dot,
  isSame,
  minus,
  nearest,
  nearestOn,
} from "./geometry.js";
import { part } from "./page.js";
import { shapesOf } from "./shapes.js";
import { current } from "./store.js";
import { view } from "./view.js";

const AXES = [
  [1, 0],
  [0, 1],
];

export const step = () => Number(part("step").value);
const onGrid = (value) => Math.round(value / step()) * step();
const isSkew = (unit) => Math.min(...unit.map(Math.abs)) > 1e-6;

// `from` is the point before. `skip` are the ids of lines that move along.
export function snap(point, { from = null, skip = new Set(), more = [], isFree = false } = {}) {
  if (isFree || !part("snap").checked) return { cursor: point, guides: [] };
  const { lines: all, corners } = shapesOf(current());
  const lines = all.filter(({ id }) => !skip.has(id));
  const ends = [...lines.flatMap((line) => line.ends), ...corners.map((c) => c.point), ...more];
  const end = nearest(ends, (each) => distance(each, point), view.reach);
  if (end) return { cursor: end, guides: [] };

  const gap = ({ origin, unit, pull }) => Math.abs(cross(unit, minus(point, origin))) / pull;
  const guides = [...guidesNear(point, from, lines, ends)].filter((g) => gap(g) < view.reach);
  // A wall that is nearly square is meant to be, whatever else lies near.
  const first =
    nearest(
      guides.filter((g) => g.origin === from),
      gap,
    ) ?? nearest(guides, gap);
  if (!first) return { cursor: point.map(onGrid), guides: [] };
  const { origin, unit } = first;
  const second = nearest(
    guides.filter((g) => Math.abs(cross(g.unit, unit)) > 0.3),
    gap,
  );
  if (second) {
    const length = cross(minus(second.origin, origin), second.unit) / cross(unit, second.unit);
    return { cursor: along(origin, unit, length), guides: [first, second] };
  }
  const length = isSkew(unit)
    ? onGrid(dot(minus(point, origin), unit))
    : dot(minus(point.map(onGrid), origin), unit);
  return { cursor: along(origin, unit, length), guides: [first] };
}

function* guidesNear(point, from, lines, ends) {
  const byDistance = ends.toSorted((a, b) => distance(a, point) - distance(b, point));
  for (const unit of AXES) {
    if (from) yield { origin: from, unit, pull: 1.25 };
    for (const origin of byDistance) yield { origin, unit, pull: 0.5 };
  }
  for (const line of lines) {
    if (isSame(...line.ends)) continue;
    const unit = direction(...line.ends);
    const touches = (other) => distance(other, nearestOn(line, other)) < view.reach;
    if (isSkew(unit) || touches(point))
      yield { origin: line.ends[0], unit, pull: touches(point) ? 1 : 0.5 };
    if (from && isSkew(unit) && touches(from))
      yield { origin: from, unit: across(unit), pull: 1.25 };
  }
}

// One press of an arrow: to the next line of the grid, or to a wall's end before that.
export function stepped(point, unit) {
  const axis = unit[0] ? 0 : 1;
  const [here, sign] = [point[axis], unit[axis]];
  if (!part("snap").checked) return along(point, unit, step());
  const next = sign * (Math.floor((sign * here) / step() + 1e-6) + 1) * step();
  const stops = shapesOf(current()).lines.flatMap(({ ends }) => ends.map((end) => end[axis]));
  const ahead = [next, ...stops].filter((stop) => sign * (stop - here) > 1e-6);
  return point.with(axis, nearest(ahead, (stop) => sign * (stop - here)) ?? next);
}
