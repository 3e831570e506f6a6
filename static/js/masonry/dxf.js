// The dialog of templates/studies/masonry/dxf.html. It hands the walls of a layer to the plan
// editor, in the event "masonry:import".

const root = document.querySelector("[data-dxf]");
const part = (name) => root.querySelector(`[data-dxf-${name}]`);
const [picker, dialog, svg] = ["input", "dialog", "svg"].map((tag) => root.querySelector(tag));
const [layers, units] = root.querySelectorAll("select");
const takers = root.querySelectorAll("[data-dxf-take]");

let file, walls, request;
let statedUnit = "";
let unitIsChosen = false; // else the server must treat it as the file's word, which it may doubt

root.hidden = false;
// Nothing in here changes the study, or is meant for the editor's keys, until walls are taken.
for (const type of ["input", "change"]) root.addEventListener(type, (e) => e.stopPropagation());
dialog.addEventListener("keydown", (event) => {
  event.stopPropagation();
  if (event.key === "Enter" && event.target.matches("select")) event.preventDefault();
});
dialog.addEventListener("close", () => dialog.open || request?.abort());
part("open").addEventListener("click", () => picker.click());
part("cancel").addEventListener("click", () => dialog.close());
picker.addEventListener("change", () => picker.files.length && open(picker.files[0]));
layers.addEventListener("change", readLayer);
units.addEventListener("change", () => {
  unitIsChosen = units.value !== "";
  readLayer();
});
for (const button of takers) {
  button.addEventListener("click", () => {
    dialog.close();
    const detail = { walls, replace: button.dataset.dxfTake === "replace" };
    document.dispatchEvent(new CustomEvent("masonry:import", { detail }));
  });
}

async function open(chosen) {
  file = chosen;
  picker.value = ""; // so that the same file can be chosen again
  unitIsChosen = false;
  layers.length = 1;
  part("name").textContent = file.name;
  part("choices").hidden = true;
  dialog.showModal();
  reset();
  if (file.size > root.dataset.most) return refuse({ detail: root.dataset.tooLarge });
  const drawing = await ask({});
  if (!drawing) return;
  for (const { name, lines } of drawing.layers) {
    layers.add(Object.assign(new Option(`${name} (${lines})`, name), { disabled: !lines }));
  }
  units.value = statedUnit = drawing.stated_unit ?? "";
  part("choices").hidden = false;
  layers.focus();
  const usable = drawing.layers.filter(({ lines }) => lines);
  if (usable.length > 1) return;
  layers.value = (usable[0] ?? drawing.layers[0]).name;
  readLayer();
}

async function readLayer() {
  if (!unitIsChosen) units.value = statedUnit;
  if (!layers.value) return reset();
  const found = await ask({ layer: layers.value, unit: unitIsChosen ? units.value : "" });
  if (!found) return;
  walls = found.walls;
  part("summary").textContent = found.summary;
  const item = (textContent) => Object.assign(document.createElement("li"), { textContent });
  part("notes").replaceChildren(...found.notes.map(item));
  draw();
  part("result").hidden = false;
  for (const button of takers) button.disabled = false;
}

function reset() {
  request?.abort();
  part("problem").hidden = part("result").hidden = true;
  part("summary").textContent = "";
  for (const button of takers) button.disabled = true;
}

// The server's answer. There is none if it refuses, or if a later question has replaced this one.
async function ask(fields) {
  reset();
  const { signal } = (request = new AbortController());
  const csrf = root.closest("form").elements.csrf.value;
  const body = new FormData();
  for (const [name, value] of Object.entries({ csrf, ...fields, file })) body.append(name, value);
  part("summary").textContent = root.dataset.reading;
  let problem = { detail: root.dataset.failed };
  try {
    const response = await fetch("/masonry/dxf", { method: "POST", body, signal });
    // A lost session or a stale token gets a page, before the route is reached.
    if (response.redirected || response.status === 403) problem.detail = root.dataset.signedOut;
    else if (!response.ok) problem = await response.json();
    else {
      const answer = await response.json();
      part("summary").textContent = "";
      return answer;
    }
  } catch {
    if (signal.aborted) return null;
  }
  refuse(problem);
  return null;
}

function refuse({ detail, errors: [error] = [] }) {
  const isQuestion = error?.code === "question";
  if (isQuestion && !unitIsChosen) units.value = "";
  part("summary").textContent = "";
  Object.assign(part("problem"), {
    className: `note ${isQuestion ? "warn" : "bad"}`,
    textContent: error?.message ?? detail,
    hidden: false,
  });
}

function draw() {
  const points = walls.flatMap(({ start, end }) => [start, end]);
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => -y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  const gap = Math.max(width, height) / 15;
  svg.setAttribute("viewBox", [left - gap, top - gap, width + 2 * gap, height + 2 * gap].join(" "));
  svg.lastElementChild.replaceChildren(
    ...walls.map(({ start, end, thickness }) => {
      const line = document.createElementNS(svg.namespaceURI, "line");
      const ends = { x1: start[0], y1: -start[1], x2: end[0], y2: -end[1] };
      for (const [name, value] of Object.entries(ends)) line.setAttribute(name, value);
      if (thickness) line.setAttribute("stroke-width", thickness);
      return line;
    }),
  );
}
