// The dialog of templates/studies/masonry/measure.html, which adds a row to the measures.

import { append, checkRoom, freeMeasureName } from "./edits.js";
import { wallsOf } from "./names.js";
import { attempt, listed, part, phrase, tell } from "./page.js";
import { isBlank } from "./shapes.js";
import { current, edit } from "./store.js";

const dialog = part("measure", document);
const inputs = [...dialog.querySelectorAll("[data-value]")];
const [kind, name, cost] = inputs;
const NEW_WALL = "concrete_wall";
let where = {};

// `cells` hold either the names of walls, or the line of a new one.
export function askForMeasure(cells) {
  checkRoom("measures", current().measures.filter((row) => !isBlank(row)).length + 1);
  where = cells;
  for (const option of kind.options)
    option.hidden = option.disabled = option.value === NEW_WALL && !!cells.walls;
  if (!cells.walls) kind.value = NEW_WALL;
  else if (kind.value === NEW_WALL) kind.value = "jacket";
  for (const input of inputs.slice(1)) input.value = "";
  part("kinds", dialog).hidden = !cells.walls;
  part("where", dialog).textContent = cells.walls ?? "";
  followKind();
  dialog.showModal();
  (cells.walls ? kind : cost).focus();
}

function followKind() {
  const [{ text, dataset }] = kind.selectedOptions;
  for (const field of dialog.querySelectorAll("[data-if-needed]")) {
    field.hidden = !dataset.needs.split(" ").includes(field.dataset.ifNeeded);
  }
  name.placeholder = freeMeasureName(current(), `${text} ${listed(wallsOf(where))}`.trim());
}

function take() {
  const shown = inputs.filter((input) => !input.closest("[data-if-needed]")?.hidden);
  const row = {
    ...where,
    ...Object.fromEntries(shown.map((i) => [i.dataset.value, i.value.trim()])),
  };
  row.name ||= name.placeholder;
  if (/\d$/.test(row.drift ?? "")) row.drift += " %";
  dialog.close();
  attempt(() => {
    edit((plan) => append(plan, "measures", [row]));
    tell(phrase("added", { names: row.name }));
  });
}

kind.addEventListener("change", followKind);
part("take", dialog).addEventListener("click", take);
part("cancel", dialog).addEventListener("click", () => dialog.close());
dialog.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  take();
});
