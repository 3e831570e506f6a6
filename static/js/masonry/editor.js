// The plan editor of templates/studies/masonry/. The form's grids are its only state: store.js
// reads and writes them, tools.js and edits.js change them, and drawing.js shows them.

import { gridNamed } from "../grid/grid.js";
import { showControls } from "./controls.js";
import { drawPlan } from "./drawing.js";
import { addWalls, remove } from "./edits.js";
import { readNumber, writeNumber } from "./geometry.js";
import "./keyboard.js";
import "./live.js";
import { drawMarks } from "./marks.js";
import { namesOf } from "./names.js";
import { attempt, canvas, form, listed, part, phrase, report, root, tell } from "./page.js";
import { fitAll, takePicture } from "./picture.js";
import "./pointer.js";
import { onRefresh, refresh, select, session } from "./session.js";
import { idOf, isBlank, shapesOf } from "./shapes.js";
import { current, edit, onChange } from "./store.js";
import { choose, drop, needsSelection, wallCells } from "./tools.js";
import { view } from "./view.js";

[showControls, drawPlan, drawMarks].forEach(onRefresh);

onChange(({ before, lostMeasures }) => {
  const plan = current();
  const hasLostRows = ["walls", "measures"].some((grid) => plan[grid].length < before[grid].length);
  if (hasLostRows) select([]);
  const hasLostPicture = !plan.picture && ["scale", "shift"].includes(session.tool);
  if (hasLostPicture || (hasLostRows && needsSelection(session.tool))) choose("select");
  drop();
  if (!lostMeasures) return;
  // The change was made in a table.
  if (lostMeasures.length) tell(phrase("removed", { names: listed(lostMeasures) }));
  const ends = shapesOf(plan).lines.flatMap((line) => line.ends);
  if (hasNewLines(before) && !ends.every((end) => view.shows(end))) fitAll();
});

const hasNewLines = (before) => shapesOf(current()).lines.length > shapesOf(before).lines.length;

gridNamed("walls").element.addEventListener("grid:focus", ({ detail: { row } }) => {
  if (session.tool !== "select") choose("select");
  select([idOf("walls", row)]);
});
gridNamed("measures").element.addEventListener("grid:focus", ({ detail: { row } }) => {
  session.measure = row;
  select([]);
});
// The measure stays highlighted while the user scrolls up to the plan, until they work in it.
form.addEventListener("focusin", ({ target }) => {
  if (!gridNamed("measures").element.contains(target)) session.measure = null;
  refresh();
});

document.addEventListener("masonry:import", ({ detail: { walls, replace } }) => {
  const rows = walls.map(({ start, end, thickness }) => ({
    ...wallCells([start, end]),
    ...(thickness && { thickness: writeNumber(thickness) }),
  }));
  attempt(() => {
    const ids = edit((plan) => {
      if (replace)
        remove(
          plan,
          namesOf(plan.walls).map((name, row) => ({ id: idOf("walls", row), grid: "walls", name })),
        );
      return addWalls(plan, rows);
    });
    choose("select");
    select(ids);
    fitAll();
    const names = listed(namesOf(current().walls.slice(-rows.length)));
    const inMetres = { thickness: writeNumber(readNumber(session.pen.thickness)) };
    const assumed = walls.some(({ thickness }) => !thickness) ? phrase("assumed", inMetres) : "";
    tell([phrase("added", { names }), assumed, phrase("material", session.pen)].join(" "));
    canvas.focus({ preventScroll: true });
  });
});

async function usePicture(file) {
  try {
    await takePicture(file);
    choose("scale");
    canvas.focus();
  } catch (error) {
    report(error);
    canvas.focus();
  }
}

part("picture-file").addEventListener("change", ({ target }) => {
  if (target.files.length) usePicture(target.files[0]);
  target.value = "";
});
// Cells that are copied from a spreadsheet come with a picture of them.
document.addEventListener("paste", ({ clipboardData: { files, types }, target }) => {
  const isText = types.includes("text/plain") && target.closest?.("input, select, textarea, .grid");
  if (files.length && !isText) usePicture(files[0]);
});
root.addEventListener("dragover", (event) => event.preventDefault());
root.addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) usePicture(event.dataTransfer.files[0]);
});

new ResizeObserver(() => {
  const hasNewWidth = view.size[0] !== canvas.clientWidth;
  view.size = [canvas.clientWidth, canvas.clientHeight];
  if (hasNewWidth) fitAll();
  refresh();
}).observe(canvas);

if (current().walls.every(isBlank)) session.tool = "wall";
fitAll();
refresh();

// After a search, the page opens at the frontier's heading.
if (location.hash === "#frontier") {
  const target =
    form.querySelector(".result > h2:has(~ #frontier)") ?? form.querySelector(".verdict");
  const show = () => {
    target?.setAttribute("tabindex", "-1");
    target?.focus({ preventScroll: true });
    target?.scrollIntoView();
  };
  window.addEventListener("load", () => requestAnimationFrame(show));
}
