// The tools that take points, from the pointer, the keyboard or typed lengths alike.
//
// A tool has `finish`, which gets its two points, or `place`, which takes each point itself. It
// may have: `begin`, which gives a first point at once; `accept`, which may change a point;
// `sketch`, the change to show meanwhile; `typed`, the input that can give its next point;
// `chains`, if its last point begins the next line; and `isFree`, against snapping.

import * as edits from "./edits.js";
import {
  distance,
  isSame,
  minus,
  mirrored,
  nearestOn,
  plus,
  writeNumber,
  writePoint,
} from "./geometry.js";
import { askForMeasure } from "./measure.js";
import { attempt, listed, part, phrase, Refusal, speak, tell, words } from "./page.js";
import { shiftPicture } from "./picture.js";
import {
  describe,
  lineAt,
  refresh,
  select,
  selectedLines,
  session,
  shownLines,
} from "./session.js";
import { snap } from "./snapping.js";
import { current, edit, supposing } from "./store.js";

const shift = (a, b) => (point) => plus(point, minus(b, a));
const firstEnd = () => selectedLines()[0].ends[0];

export const wallCells = (ends) => ({ ...edits.cellsOf(ends), ...session.pen });

export function copySelection(carry) {
  select(edit((plan) => edits.copy(plan, selectedLines(), carry)));
  tell(phrase("added", { names: listed(selectedLines().map(({ name }) => name)) }));
}

export function moveSelection(a, b, source) {
  edit((plan) => edits.move(plan, selectedLines(), shift(a, b)), source);
  speak(`${phrase("moved", { offset: writePoint(minus(b, a)) })} ${describe(selectedLines())}`);
}

let host = null; // the wall that gets an opening

const TOOLS = {
  select: {},
  wall: {
    typed: "length",
    chains: true,
    sketch: (plan, ...ends) => edits.append(plan, "walls", [wallCells(ends)]),
    finish(...ends) {
      edits.checkLength(ends);
      select(edit((plan) => edits.addWalls(plan, [wallCells(ends)])));
      speak(phrase("added", { names: describe(selectedLines()).replace(/\.$/, "") }));
    },
  },
  concrete: {
    typed: "length",
    sketch: (plan, ...ends) => edits.append(plan, "measures", [wallCells(ends)]),
    finish(...ends) {
      edits.checkLength(ends);
      askForMeasure({ ...edits.cellsOf(ends), thickness: session.pen.thickness });
    },
  },
  opening: {
    typed: "length",
    accept(point) {
      if (!session.points.length)
        host = lineAt(
          point,
          shownLines().filter((l) => l.grid === "walls"),
        );
      return host && nearestOn(host, point);
    },
    sketch: (plan, ...points) => edits.cutOpening(plan, host, points),
    finish(...points) {
      const hadForces = current().walls[host.row].axial_forces.trim();
      edit((plan) => edits.cutOpening(plan, host, points));
      const text = phrase("cut", { name: host.name, length: writeNumber(distance(...points)) });
      if (hadForces) tell(`${text} ${words.forcesDropped}`);
      else speak(text);
    },
  },
  outline: {
    typed: "length",
    place(point) {
      const { points } = session;
      if (![points[0], points.at(-1)].some((other) => other && isSame(point, other))) {
        edits.checkRoom("outline", points.length + 1);
        points.push(point);
        return speak(writePoint(point));
      }
      if (points.length < 3) throw new Refusal(words.fewCorners);
      edit((plan) => (plan.outline = points.map(edits.cornerOf)));
      choose("select");
      tell(words.outlined);
    },
  },
  move: {
    typed: "dx",
    begin: firstEnd,
    sketch: (plan, a, b) => edits.move(plan, selectedLines(), shift(a, b)),
    finish: thenSelect(moveSelection),
  },
  copy: {
    typed: "dx",
    begin: firstEnd,
    sketch: (plan, a, b) => edits.copy(plan, selectedLines(), shift(a, b)),
    finish: thenSelect((a, b) => copySelection(shift(a, b))),
  },
  mirror: {
    sketch: (plan, a, b) => edits.copy(plan, selectedLines(), (point) => mirrored(point, a, b)),
    finish: thenSelect((a, b) => copySelection((point) => mirrored(point, a, b))),
  },
  scale: {
    typed: "distance",
    isFree: true,
    place(point) {
      if (session.points.length === 2) session.points = [];
      if (!session.points.some((other) => isSame(point, other))) session.points.push(point);
      speak(prompt());
      if (session.points.length === 2) focusTyping();
    },
  },
  shift: {
    typed: "dx",
    sketch: shiftPicture,
    finish: thenSelect((a, b) => edit((plan) => shiftPicture(plan, a, b))),
  },
};

function thenSelect(finish) {
  return (a, b) => {
    finish(a, b);
    Object.assign(session, { tool: "select", points: [] });
  };
}

const tool = () => TOOLS[session.tool];
export const needsSelection = (name) => ["move", "copy", "mirror"].includes(name);

export function prompt() {
  const prompts = words.prompts[session.tool];
  return prompts[Math.min(session.points.length, prompts.length - 1)];
}

export function choose(name) {
  if (needsSelection(name) && !selectedLines().length) return;
  if (!needsSelection(name) && name !== "select") select([]);
  session.tool = name;
  drop();
  if (tool().begin) session.points = [(session.cursor = tool().begin())];
  tell("");
  speak(prompt());
  if (name === "wall" && current().picture?.is_scaled === false)
    tell(words.notScaled, { isProblem: true });
}

// Forgets the points so far.
export function drop() {
  Object.assign(session, { points: [], draft: null, box: null, guides: [] });
  refresh();
}

export function cancel() {
  if (session.tool === "select") select([]);
  const stays = session.points.length && tool().typed === "length";
  choose(stays ? session.tool : "select");
}

// Moves the cursor to where the pointer is, or to what it snaps to there.
export function aim(point, isFree) {
  const { points, selection, tool: name } = session;
  isFree ||= tool().isFree || name === "select" || (name === "shift" && !points.length);
  const skip = name === "move" ? selection : undefined;
  const { cursor, guides } = snap(point, { from: points.at(-1), more: points, skip, isFree });
  hover(cursor, guides);
}

export function hover(point, guides = []) {
  const [first] = session.points;
  Object.assign(session, { cursor: tool().accept?.(point) ?? point, guides, draft: null });
  if (first && tool().sketch && !isSame(session.points.at(-1), session.cursor)) {
    sketch((plan) => tool().sketch(plan, session.points.at(-1), session.cursor));
  }
  refresh();
}

// What cannot be done is not shown. The user is told why if they go through with it.
export function sketch(change) {
  try {
    session.draft = supposing(change);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

export function place(given = session.cursor) {
  tell("");
  attempt(() => {
    const { accept, finish, chains, place: own } = tool();
    const point = accept ? accept(given) : given;
    if (!point) throw new Refusal(words.noWall);
    if (own) return own(point);
    const { points } = session;
    if (!points.length) {
      session.points = [point];
      return speak(`${writePoint(point)}. ${prompt()}`);
    }
    if (isSame(points.at(-1), point)) return tool().begin || drop();
    finish(points.at(-1), point);
    drop();
    if (chains && !isSame(points[0], point)) session.points = [points[0], point];
  });
  refresh();
}

// The name of the input that can give the next point, if any.
export function awaitedInput() {
  return session.points.length >= (session.tool === "scale" ? 2 : 1) ? tool().typed : undefined;
}

// Returns whether there is anything to type.
export function focusTyping() {
  if (!awaitedInput()) return false;
  const input = part(awaitedInput());
  input.parentElement.hidden = false;
  input.value = "";
  input.focus({ preventScroll: true });
  return true;
}
