// The keys of the plan, as templates/studies/masonry/plan.html lists them.

import { run } from "./commands.js";
import { moveEnd } from "./edits.js";
import { along, distance, middle, writeNumber, writePoint } from "./geometry.js";
import { attempt, canvas, form, phrase, speak, tell } from "./page.js";
import { pick } from "./selecting.js";
import {
  describe,
  lineAt,
  refresh,
  select,
  selectedLines,
  session,
  shownLines,
} from "./session.js";
import { step, stepped } from "./snapping.js";
import { edit } from "./store.js";
import { awaitedInput, choose, focusTyping, hover, moveSelection, place } from "./tools.js";
import { view } from "./view.js";

const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };
const TOOLS = {
  v: "select",
  w: "wall",
  o: "opening",
  f: "outline",
  b: "concrete",
  m: "move",
  c: "copy",
  i: "mirror",
};
const COMMANDS = {
  escape: "cancel",
  delete: "remove",
  backspace: "remove",
  a: "measure",
  s: "snap",
  "+": "in",
  "=": "in",
  "-": "out",
  home: "fit",
};

// It starts at the origin, or in the middle if that is out of sight.
function cursor() {
  return session.cursor ?? (view.shows([0, 0]) ? [0, 0] : view.centre.map(Math.round));
}

function moveCursor(unit, isFar) {
  hover(isFar ? along(cursor(), unit, 1) : stepped(cursor(), unit));
  view.reveal(session.cursor);
  const from = session.points.at(-1);
  const more = from
    ? `${writeNumber(distance(from, session.cursor))} m`
    : lineAt(session.cursor)?.name;
  speak([writePoint(session.cursor), more].filter(Boolean).join("; "));
}

// Presses that follow each other on one selection are undone together.
function moveLines(unit, isFar) {
  const [[line], { end, selection }] = [selectedLines(), session];
  const from = line.ends[end ?? 0];
  const to = along(from, unit, isFar ? 1 : step());
  if (end === null) {
    moveSelection(from, to, selection);
  } else {
    edit((plan) => moveEnd(plan, line, end, to), selection);
    speak(describe(selectedLines()));
  }
  view.reveal((session.cursor = to));
}

function selectNext(by, adds) {
  const lines = shownLines();
  if (!lines.length) return;
  const at = lines.findIndex(({ id }) => id === [...session.selection].at(-1));
  const line = lines.at((at < 0 ? Math.min(by, 0) : at + by) % lines.length);
  choose("select");
  select([...(adds ? session.selection : [])].filter((id) => id !== line.id).concat(line.id));
  view.reveal((session.cursor = middle(...line.ends)));
  speak(describe([line]));
}

function chooseEnd() {
  const lines = selectedLines();
  if (lines.length !== 1) return;
  session.end = session.end === null ? 0 : session.end === 0 ? 1 : null;
  if (session.end === null) tell(describe(lines));
  else tell(phrase("end", { point: writePoint(lines[0].ends[session.end]) }));
}

// Returns what the key does, if anything.
function actionOf({ key: typed, shiftKey, ctrlKey, metaKey }) {
  const [key, isSelecting] = [typed.toLowerCase(), session.tool === "select"];
  if (ctrlKey || metaKey) return key === "a" ? () => run("all") : null;
  if (key in ARROWS) {
    return () =>
      (isSelecting && selectedLines().length ? moveLines : moveCursor)(ARROWS[key], shiftKey);
  }
  if (key === "enter" || key === " ") {
    return () => (isSelecting ? pick : place)((session.cursor = cursor()), shiftKey);
  }
  if (key === "n" || key === "p") return () => selectNext(key === "n" ? 1 : -1, shiftKey);
  if (key === "e") return chooseEnd;
  if (key in TOOLS) return () => choose(TOOLS[key]);
  return key in COMMANDS ? () => run(COMMANDS[key]) : null;
}

canvas.addEventListener("keydown", (event) => {
  if (event.key === "Alt") event.preventDefault(); // it would open the browser's menu
  if (event.altKey) return;
  const isNumber = (awaitedInput() === "dx" ? /^[-\d.,]$/ : /^[\d.,]$/).test(event.key);
  if (isNumber && !event.ctrlKey && !event.metaKey && focusTyping()) return; // it lands in the input
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  if (/^Arrow|^Enter$/.test(event.key)) session.isKeyed = true;
  attempt(action);
  refresh();
});

// Within a text, these keys undo the typing as usual.
form.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["y", "z"].includes(key)) return;
  if (event.target.matches("input[type='text'], input:not([type]), textarea")) return;
  event.preventDefault();
  run(key === "y" || event.shiftKey ? "redo" : "undo");
});
