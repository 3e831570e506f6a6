// Draws the plan: the paper's grid, the floor, the walls with their result, and their names.

import { across, along, direction, distance, dot, middle, minus, writeNumber } from "./geometry.js";
import { wallsOf } from "./names.js";
import { root } from "./page.js";
import { drawPicture } from "./picture.js";
import { assessed, session } from "./session.js";
import { idOf, shapesOf, standsIn } from "./shapes.js";
import { current } from "./store.js";
import { circle, crosshair, layer, path, polygon, text } from "./svg.js";
import { view } from "./view.js";

const keys = [...root.querySelectorAll("[data-key]")];
const colours = keys.map(({ dataset }) => dataset).filter(({ colour }) => colour);
for (const key of keys)
  if (key.dataset.colour) key.firstChild.style.background = key.dataset.colour;

const onScreen = (points) => points.map((point) => view.toScreen(point));
let drawn = [];

export function drawPlan() {
  const { draft, selection, storey, measure, result, faults } = session;
  const plan = draft ?? current();
  const state = [
    plan,
    session.tool,
    selection,
    storey,
    measure,
    result,
    faults,
    view.centre,
    view.scale,
    view.size,
  ];
  drawPicture(plan.picture);
  if (state.every((each, at) => each === drawn[at])) return; // only the cursor has moved
  drawn = state;

  layer("paper").replaceChildren(...paper());
  const figures = figuresOf(plan);
  const own = figures.filter(({ line }) => standsIn(line, storey));
  layer("plan").replaceChildren(
    ...floor(plan),
    ...figures.filter(({ line }) => !standsIn(line, storey)).map((f) => polygon("faint", band(f))),
    ...own.flatMap((figure) => (figure.halo ? [polygon(figure.halo, band(figure, 5))] : [])),
    ...own.toSorted((a, b) => (a.usage ?? 0) - (b.usage ?? 0)).map(body),
    ...own.flatMap((figure) => [...signs(figure)]),
    ...centres(),
    ...names(own),
  );
  for (const key of keys) key.hidden = !layer("plan").querySelector(`.${key.dataset.key}`);
}

function* paper() {
  const step = [0.1, 0.5, 1, 5, 10, 50, 100].find((each) => each * view.scale >= 22) ?? 500;
  const [width, height] = view.size;
  const [low, high] = [view.toPlan([0, height]), view.toPlan([width, 0])];
  const longest = Math.max(...low.map((value) => value.toFixed(step < 1 ? 1 : 0).length));
  const every =
    [1, 2, String(step).includes(5) ? 4 : 5].find(
      (each) => each * step * view.scale > 20 + 7 * longest,
    ) ?? 10;
  const [strokes, labels] = [[], []];
  for (const axis of [0, 1]) {
    for (let count = Math.ceil(low[axis] / step); count * step < high[axis]; count++) {
      const at = Math.round(view.toScreen([count * step, count * step])[axis]) + 0.5;
      strokes.push(
        axis
          ? [
              [0, at],
              [width, at],
            ]
          : [
              [at, 0],
              [at, height],
            ],
      );
      if (count % every || at < 24 || at > view.size[axis] - 24) continue;
      const label = String(Number((count * step).toFixed(1)));
      labels.push(
        axis ? text("ruler upright", [4, at], label) : text("ruler", [at, height - 9], label),
      );
    }
  }
  yield path("ruling", ...strokes);
  yield* labels;
  yield text("ruler axis", [width - 10, height - 9], "x");
  yield text("ruler axis upright", [4, 10], "y");
}

const shownStorey = () =>
  session.result?.storeys[(session.storey || session.result.governing.storey) - 1];

function* floor(plan) {
  const { corners } = shapesOf(plan);
  const stated = corners.map(({ point }) => point);
  const outlines = shownStorey()?.outlines ?? [];
  for (const outline of stated.length ? outlines.slice(1) : outlines)
    yield polygon("floor", onScreen(outline));
  if (stated.length) yield polygon("floor stated", onScreen(stated));
  for (const corner of onScreen(stated)) yield circle("corner", corner, 3);
}

// Each line with its place on the screen, and all that is to be shown of it.
function figuresOf(plan) {
  const { lines } = shapesOf(plan);
  const treated = new Set(plan.measures.flatMap(wallsOf));
  const focused = plan.measures[session.measure];
  const isForAll = focused?.kind?.startsWith("anchor") && !wallsOf(focused).length;
  const isFocused = ({ id, grid, name, hasGable }) =>
    grid === "walls"
      ? wallsOf(focused ?? {}).includes(name) ||
        (isForAll && (hasGable || focused.kind === "anchor"))
      : id === idOf("measures", session.measure);
  const centre = lines.length && view.toScreen(shownStorey()?.centre ?? meanOf(lines));
  return lines.map((line) => {
    const ends = onScreen(line.ends);
    const [mid, unit] = [middle(...ends), direction(...ends)];
    const side = dot(across(unit), minus(mid, centre)) < 0 ? -1 : 1;
    const isWall = line.grid === "walls";
    return {
      ...assessed(line),
      line,
      ends,
      mid,
      unit,
      outward: across(unit).map((value) => value * side),
      half: Math.max(line.thickness * view.scale, 5) / 2,
      isTreated: isWall && treated.has(line.name),
      isTipping: isWall && session.result?.tipping.includes(line.name),
      governs: session.result?.governing.wall === line.name,
      halo: session.faults.has(line.id)
        ? "fault"
        : session.selection.has(line.id) || isFocused(line)
          ? "halo"
          : "",
    };
  });
}

function meanOf(lines) {
  const middles = lines.map(({ ends }) => middle(...ends));
  return [0, 1].map((axis) => middles.reduce((sum, point) => sum + point[axis], 0) / lines.length);
}

function band({ ends: [a, b], unit, outward, half }, more = 0) {
  const [start, end] = [along(a, unit, -more), along(b, unit, more)];
  return [
    [start, 1],
    [end, 1],
    [end, -1],
    [start, -1],
  ].map(([point, side]) => along(point, outward, side * (half + more)));
}

function body(figure) {
  const { line, usage, isConcrete, isTreated } = figure;
  const fill = colours.find(({ least }) => usage >= Number(least))?.colour;
  const kind =
    line.grid === "measures" ? "proposed" : isTreated ? "treated" : isConcrete ? "concrete" : "";
  return polygon(
    `wall ${kind} ${fill ? "usage" : "unrated"}`,
    band(figure, kind ? 1 : 0),
    fill && { fill },
  );
}

function* signs({ line, mid, unit, outward, half, isTipping }) {
  const at = (sideways, out) => along(along(mid, unit, sideways), outward, out);
  if (line.hasGable) {
    const [x, y] = at(16, -half - 11);
    yield polygon("gable", [
      [x - 7, y + 4],
      [x + 7, y + 4],
      [x, y - 5],
    ]);
  }
  if (!isTipping) return;
  const reach = half + 9;
  const heads = [1, -1].map((way) => [
    at(-3, way * (reach - 4)),
    at(0, way * reach),
    at(3, way * (reach - 4)),
  ]);
  yield path("tipping", [at(0, reach), at(0, -reach)], ...heads);
}

function* centres() {
  const { centre, stiffness_centre: stiffness } = shownStorey() ?? {};
  if (centre) yield circle("mass", view.toScreen(centre), 4);
  if (stiffness) yield crosshair("stiffness", view.toScreen(stiffness), 7);
}

// Where there is no room for all names, those of the walls nearest their limit come first.
function* names(figures) {
  const rank = ({ governs, halo, usage }) => (governs ? 4 : 0) + (halo ? 2 : 0) + (usage ?? 0);
  const taken = [];
  for (const figure of figures.toSorted((a, b) => rank(b) - rank(a))) {
    const { line, ends, mid, outward, half, isTipping, governs, halo } = figure;
    if (!governs && !halo && (line.grid === "measures" || distance(...ends) < 12)) continue;
    const short = line.name.length > 24 ? `${line.name.slice(0, 23)}…` : line.name;
    const isAlone =
      session.tool === "select" && session.selection.size === 1 && session.selection.has(line.id);
    const name = isAlone ? `${short} · ${writeNumber(distance(...line.ends))} m` : short;
    const size = [7 * name.length, 13];
    const clear = half + (isTipping ? 12 : halo ? 9 : 5) + dot(outward.map(Math.abs), size) / 2;
    const isFree = (spot) =>
      taken.every((other) =>
        [0, 1].some((i) => Math.abs(spot[i] - other.spot[i]) > (size[i] + other.size[i]) / 2),
      );
    const isWhole = (spot) =>
      spot.every((at, i) => at > size[i] / 2 && at < view.size[i] - size[i] / 2);
    const free = [clear, -clear].map((away) => along(mid, outward, away)).filter(isFree);
    const spot = free.find(isWhole) ?? free[0];
    if (!spot) continue;
    taken.push({ spot, size });
    yield text(`name ${governs ? "governs" : ""} ${isAlone ? "length" : ""}`, spot, name);
  }
}
