// What buttons and keys do at once.

import * as edits from "./edits.js";
import { askForMeasure } from "./measure.js";
import { attempt, listed, part, phrase, speak, tell, words } from "./page.js";
import { fitAll } from "./picture.js";
import { describe, refresh, select, selectedLines, session, shownLines } from "./session.js";
import { edit, redo, undo } from "./store.js";
import { cancel, choose } from "./tools.js";
import { takeTyped } from "./typed.js";
import { view } from "./view.js";

const zoom = (factor) => view.zoom(factor, (session.isKeyed && session.cursor) || view.centre);

const COMMANDS = {
  undo: () => undo() && tell(words.undone),
  redo: () => redo() && tell(words.redone),
  in: () => zoom(1.4),
  out: () => zoom(1 / 1.4),
  fit: fitAll,
  cancel,
  typed: takeTyped,
  picture: () => part("picture-file").click(),
  unpicture: () => edit((plan) => (plan.picture = null)),
  unoutline: () => edit((plan) => (plan.outline = [])),
  all() {
    choose("select");
    select(shownLines().map(({ id }) => id));
    speak(describe(selectedLines()));
  },
  remove() {
    const lines = selectedLines();
    if (!lines.length) return;
    const names = edit((plan) => edits.remove(plan, lines));
    select([]);
    tell(phrase("removed", { names: listed(names) }));
  },
  measure() {
    const walls = selectedLines().filter(({ grid, name }) => grid === "walls" && name);
    if (walls.length) askForMeasure({ walls: walls.map(({ name }) => name).join(", ") });
  },
  snap() {
    part("snap").checked = !part("snap").checked;
    tell(part("snap").checked ? words.snapOn : words.snapOff);
  },
};

export function run(name) {
  attempt(COMMANDS[name]);
  refresh();
}
