// The buttons and inputs around the plan: what they do, and which of them are shown.

import { gridNamed } from "../grid/grid.js";
import { run } from "./commands.js";
import { readNumber, writePoint } from "./geometry.js";
import { canvas, form, part, phrase, root, tell, words } from "./page.js";
import { refresh, select, selectedLines, session } from "./session.js";
import { isBlank, shapesOf } from "./shapes.js";
import { canRedo, canUndo, current, edit } from "./store.js";
import { choose, drop, needsSelection, prompt } from "./tools.js";

const [thickness, material, storey] = ["thickness", "material", "storey"].map((name) => part(name));
const builtIn = [...material.options].map(({ value }) => value);
const button = (command) => root.querySelector(`[data-command="${command}"]`);
const selectedWalls = () =>
  session.tool === "select" ? selectedLines().filter((l) => l.grid === "walls") : [];

// While walls are selected, the inputs for the next wall show and change theirs.
const { pen } = session;
const last = current().walls.findLast((row) => row.thickness && row.material);
Object.assign(pen, {
  thickness: last?.thickness ?? thickness.value,
  material: last?.material ?? material.value,
});

export function showControls() {
  const { tool, points, cursor } = session;
  const [plan, walls] = [current(), selectedWalls()];
  const states = new Set([tool, `${tool}.${Math.min(points.length, tool === "scale" ? 2 : 1)}`]);
  if (tool === "select") states.add(selectedLines().length ? "selection" : "nothing");
  if (tool === "wall" && !points.length && !shapesOf(plan).lines.length) states.add("empty");
  if (walls.length) states.add("walls");
  for (const each of root.querySelectorAll("[data-for]")) {
    each.hidden = !each.dataset.for.split(" ").some((state) => states.has(state));
  }
  for (const each of root.querySelectorAll("[data-tool]"))
    each.ariaPressed = each.dataset.tool === tool;
  canvas.dataset.using = tool;
  button("undo").disabled = !canUndo();
  button("redo").disabled = !canRedo();
  button("unoutline").disabled = plan.outline.every(isBlank);
  root.querySelector("#plan-prompt").textContent = prompt();
  part("place").textContent = cursor
    ? writePoint(cursor.map((value) => Math.round(value * 100) / 100))
    : "";
  part("picture").hidden = !plan.picture;
  part("not-scaled").hidden = plan.picture?.is_scaled !== false;
  if (plan.picture) part("opacity").value = plan.picture.opacity;
  showPen(walls.map(({ row }) => plan.walls[row]));
  showStoreys(plan.storeys.filter((row) => !isBlank(row)).length);
}

function showPen(rows) {
  const common = (column) => {
    const texts = new Set(rows.map((row) => row[column]));
    return !rows.length ? pen[column] : texts.size === 1 ? [...texts][0] : "";
  };
  if (document.activeElement !== thickness) thickness.value = common("thickness");
  const own = ["masonries", "concretes"].flatMap((name) =>
    gridNamed(name)
      .rows()
      .map((row) => row.name),
  );
  setOptions(
    material,
    [...new Set([...builtIn, ...own.filter(Boolean), common("material")])].map((name) => [
      name || words.differs,
      name,
    ]),
  );
  material.value = common("material");
}

function showStoreys(count) {
  const names = Array.from({ length: count }, (_, at) =>
    at ? phrase("storey", { number: at + 1 }) : words.ground,
  );
  setOptions(
    storey,
    [storey.options[0].text, ...names].map((name, at) => [name, String(at)]),
  );
  if (session.storey > count) {
    session.storey = 0;
    refresh();
  }
  storey.value = session.storey;
}

function setOptions(list, options) {
  if (String(options) === String([...list.options].map(({ text, value }) => [text, value]))) return;
  list.replaceChildren(...options.map((option) => new Option(...option)));
}

for (const [column, input] of Object.entries({ thickness, material })) {
  input.addEventListener("input", () => {
    const [walls, { value }] = [selectedWalls(), input];
    if (!(input === material ? value : readNumber(value) > 0)) return;
    if (!walls.length) pen[column] = value;
    edit((plan) => walls.forEach(({ row }) => (plan.walls[row][column] = value)), input);
  });
}

// Else the field would go back to its last number without a word.
thickness.addEventListener("change", () => {
  if (!(readNumber(thickness.value) > 0)) tell(words.noNumber, { isProblem: true });
});

storey.addEventListener("input", () => {
  session.storey = Number(storey.value);
  if (needsSelection(session.tool)) choose("select");
  drop();
  select(selectedLines().map(({ id }) => id));
});

part("opacity").addEventListener("input", ({ target }) => {
  edit((plan) => (plan.picture = { ...plan.picture, opacity: Number(target.value) }), target);
});

// On the window, since forms.js swallows the second of two quick clicks on a form's button.
window.addEventListener(
  "click",
  ({ target, detail }) => {
    const pressed = target.closest?.("[data-tool], [data-command]");
    if (!pressed || !root.contains(pressed)) return;
    const { tool, command } = pressed.dataset;
    // By keyboard, a button that stays keeps the focus, so that it can be pressed again.
    if (tool || detail || pressed.closest("[data-for], [data-picture]"))
      canvas.focus({ preventScroll: true });
    if (tool) choose(tool);
    else run(command);
  },
  { capture: true },
);

// These inputs are no part of the study, and Enter in them must not send its form.
for (const controls of form.querySelectorAll("[data-controls]")) {
  controls.addEventListener("input", (event) => event.stopPropagation());
  controls.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input, select")) event.preventDefault();
  });
}

root.querySelector(".plan-options").addEventListener("keydown", ({ key, target }) => {
  if (!["Enter", "Escape"].includes(key) || !target.matches("input")) return;
  canvas.focus({ preventScroll: true });
  if (key === "Enter" && target !== thickness) run("typed");
  refresh();
});
