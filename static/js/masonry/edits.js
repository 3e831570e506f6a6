// The changes that drawing makes to a plan's rows. Each works on a copy from store.js.

import { gridNamed } from "../grid/grid.js";
import { distance, writeNumber } from "./geometry.js";
import { freeNames, namesOf, relist } from "./names.js";
import { phrase, Refusal, SHORTEST, words } from "./page.js";
import { idOf, isBlank } from "./shapes.js";

const isLongEnough = (ends) => distance(...ends) > SHORTEST - 1e-6;

export function cellsOf(ends) {
  const [x1, y1, x2, y2] = ends.flat().map(writeNumber);
  return { x1, y1, x2, y2 };
}

export function checkLength(ends) {
  if (!isLongEnough(ends)) throw new Refusal(words.short);
}

export function checkRoom(grid, count) {
  const limit = Number(gridNamed(grid).element.dataset.most);
  if (count > limit) throw new Refusal(phrase("full", { limit }));
}

// Returns the ids of the new rows.
export function append(plan, grid, rows) {
  while (plan[grid].length && isBlank(plan[grid].at(-1))) plan[grid].pop();
  checkRoom(grid, plan[grid].length + rows.length);
  return rows.map((row) => idOf(grid, plan[grid].push(row) - 1));
}

export function addWalls(plan, rows) {
  const names = freeNames(plan);
  return append(
    plan,
    "walls",
    rows.map((row) => ({ ...row, name: names.next().value })),
  );
}

export function freeMeasureName(plan, wanted) {
  const taken = namesOf(plan.measures);
  let name = wanted;
  for (let number = 2; taken.includes(name); number++) name = `${wanted} (${number})`;
  return name;
}

function setEnds(plan, line, ends) {
  Object.assign(plan[line.grid][line.row], cellsOf(ends));
}

// `carry` gives the new place of a point.
export function move(plan, lines, carry) {
  for (const line of lines) setEnds(plan, line, line.ends.map(carry));
}

export function moveEnd(plan, line, end, point) {
  const ends = line.ends.with(end, point);
  checkLength(ends);
  setEnds(plan, line, ends);
}

// A stated axial force belongs to its wall's place, so a copy has none.
export function copy(plan, lines, carry) {
  return lines.flatMap(({ grid, row, name, ends }) => {
    const cells = { ...plan[grid][row], ...cellsOf(ends.map(carry)) };
    return grid === "walls"
      ? addWalls(plan, [{ ...cells, axial_forces: "" }])
      : append(plan, grid, [{ ...cells, name: freeMeasureName(plan, name) }]);
  });
}

// Returns the names of all that is gone, with the measures that have no wall left.
export function remove(plan, lines) {
  const ids = new Set(lines.map(({ id }) => id));
  for (const grid of ["walls", "measures"]) {
    plan[grid] = plan[grid].filter((_, row) => !ids.has(idOf(grid, row)));
  }
  const left = namesOf(plan.walls);
  const gone = lines.filter(({ grid, name }) => grid === "walls" && !left.includes(name));
  return [...namesOf(lines), ...relist(plan, new Map(gone.map(({ name }) => [name, []])))];
}

// Two piers remain, unless one would be too short to count.
export function cutOpening(plan, wall, points) {
  const [start, end] = wall.ends;
  const [near, far] = points.toSorted((a, b) => distance(start, a) - distance(start, b));
  const [first, second] = [
    [start, near],
    [far, end],
  ].filter(isLongEnough);
  if (!first) throw new Refusal(words.short);
  const cells = Object.assign(plan.walls[wall.row], cellsOf(first), { axial_forces: "" });
  if (!second) return;
  addWalls(plan, [{ ...cells, ...cellsOf(second) }]);
  relist(plan, new Map([[wall.name, [wall.name, plan.walls.at(-1).name]]]));
}

export function cornerOf(point) {
  const [x, y] = point.map(writeNumber);
  return { x, y };
}
