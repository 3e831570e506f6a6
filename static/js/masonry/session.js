// What the editor is doing at the moment. None of it is saved.

import { gridNamed } from "../grid/grid.js";
import { distance, nearest, nearestOn, writeNumber, writePoint } from "./geometry.js";
import { phrase } from "./page.js";
import { shapesOf, standsIn } from "./shapes.js";
import { current } from "./store.js";
import { view } from "./view.js";

export const session = {
  tool: "select",
  points: [], // those that the tool has been given so far
  pen: {}, // the thickness and the material of the next wall
  cursor: null,
  isKeyed: false, // whether the keys have moved the cursor last
  guides: [], // the lines that the cursor has snapped to
  selection: new Set(),
  end: null, // of the one selected wall, the end that the arrows move
  box: null,
  draft: null, // the plan as it would be if the step ended here
  storey: 0,
  measure: null, // the row that has the focus in the table of measures
  result: null,
  faults: new Set(),
};

const painters = [];
let frame = null;

export const onRefresh = (painter) => painters.push(painter);

export function refresh() {
  frame ??= requestAnimationFrame(() => {
    frame = null;
    for (const painter of painters) painter();
  });
}

export const shownLines = () =>
  shapesOf(current()).lines.filter((l) => standsIn(l, session.storey));
export const selectedLines = () => shownLines().filter(({ id }) => session.selection.has(id));

export function lineAt(point, lines = shownLines()) {
  const gap = (line) => distance(point, nearestOn(line, point)) - line.thickness / 2;
  return nearest(lines, gap, view.reach);
}

export function select(ids) {
  Object.assign(session, { selection: new Set(ids), end: null });
  for (const grid of ["walls", "measures"]) {
    const own = ids.filter((id) => id.startsWith(grid)).map((id) => Number(id.split(":")[1]));
    gridNamed(grid).select(own.reverse()); // the latest comes into view
  }
  refresh();
}

// What the result says of a line in the storey that is shown, or at its worst in all.
export function assessed({ grid, name }) {
  const own = (session.result?.walls ?? []).filter(
    (wall) => wall.name === name && (grid === "walls" || wall.measure === name),
  );
  const usages = own.flatMap(({ usage, first_storey: first }) =>
    usage.filter((_, at) => !session.storey || first + at === session.storey),
  );
  return usages.length ? { usage: Math.max(...usages), isConcrete: own[0].is_concrete } : null;
}

export function describe(lines) {
  if (lines.length !== 1) return phrase("selected", { count: lines.length });
  const [{ name, ends }] = lines;
  const [start, end] = ends.map(writePoint);
  const text = phrase("wall", { name, start, end, length: writeNumber(distance(...ends)) });
  const found = assessed(lines[0]);
  if (!found) return text;
  return `${text} ${phrase("usage", { share: `${Math.floor(found.usage * 100 + 1e-6)} %` })}`;
}
