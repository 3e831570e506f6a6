// The pointer with the tool "select": clicks, boxes, and drags of walls, ends and corners.

import * as edits from "./edits.js";
import { bounds, distance, isSame, minus, nearest, plus } from "./geometry.js";
import { speak, tell } from "./page.js";
import {
  describe,
  lineAt,
  refresh,
  select,
  selectedLines,
  session,
  shownLines,
} from "./session.js";
import { shapesOf } from "./shapes.js";
import { snap } from "./snapping.js";
import { current, edit } from "./store.js";
import { copySelection, moveSelection, sketch } from "./tools.js";
import { view } from "./view.js";

export function pick(point, adds) {
  const { id } = lineAt(point) ?? {};
  const kept = adds ? [...session.selection].filter((other) => other !== id) : [];
  select(id && !(adds && session.selection.has(id)) ? [...kept, id] : kept);
  tell("");
  speak(describe(selectedLines()));
}

// The end of the one selected wall, or a corner of the outline, that is within reach.
export function handleAt(point) {
  const lines = selectedLines();
  const [line] = lines;
  const ends = lines.length === 1 ? line.ends.map((at, end) => ({ point: at, line, end })) : [];
  const corners = lines.length ? [] : shapesOf(current()).corners;
  return nearest([...ends, ...corners], (handle) => distance(handle.point, point), view.reach);
}

// A drag from `start`, as `move(point, event)` and `end(point, event)`. None over empty paper for
// a finger, which pans there.
export function dragFrom(start, event) {
  const handle = handleAt(start);
  if (handle) return dragHandle(handle);
  const line = lineAt(start);
  if (line) return dragLines(line, start, event);
  return event.pointerType === "touch" ? null : dragBox(start);
}

function dragHandle({ line, end, row }) {
  const change = (plan) =>
    line
      ? edits.moveEnd(plan, line, end, session.cursor)
      : (plan.outline[row] = edits.cornerOf(session.cursor));
  return {
    move(point, { altKey }) {
      const from = line?.ends[1 - end];
      Object.assign(session, snap(point, { from, skip: session.selection, isFree: altKey }));
      sketch(change);
    },
    end() {
      edit(change);
      if (line) speak(describe(selectedLines()));
    },
  };
}

// The end that is nearest to the pointer does the snapping.
function dragLines(line, start, { shiftKey }) {
  if (!session.selection.has(line.id)) select([...(shiftKey ? session.selection : []), line.id]);
  const from = nearest(line.ends, (end) => distance(end, start));
  const carry = (point) => plus(point, minus(session.cursor, from));
  const copies = ({ ctrlKey, metaKey }) => ctrlKey || metaKey;
  return {
    move(point, event) {
      const options = {
        from,
        skip: copies(event) ? undefined : session.selection,
        isFree: event.altKey,
      };
      Object.assign(session, snap(plus(from, minus(point, start)), options), { points: [from] });
      sketch((plan) => (copies(event) ? edits.copy : edits.move)(plan, selectedLines(), carry));
    },
    end(_point, event) {
      if (isSame(from, session.cursor)) return;
      if (copies(event)) copySelection(carry);
      else moveSelection(from, session.cursor);
    },
  };
}

function dragBox(start) {
  return {
    move(point) {
      session.box = bounds([start, point]);
      refresh();
    },
    end(_point, { shiftKey }) {
      const [low, high] = session.box;
      const isInside = (end) => end.every((value, i) => low[i] <= value && value <= high[i]);
      const found = shownLines().filter(({ ends }) => ends.every(isInside));
      select([...(shiftKey ? session.selection : []), ...found.map(({ id }) => id)]);
      speak(describe(selectedLines()));
    },
  };
}
