// What a first α still needs, and the inputs of templates/studies/masonry/start.html for it.

import { form, part, words } from "./page.js";
import { isBlank } from "./shapes.js";
import { current, edit, onChange } from "./store.js";

const panel = part("start", form);
const count = part("storeys", panel);
const forEvery = [...panel.querySelectorAll("[data-every]")];
const mirrors = [...panel.querySelectorAll("[data-mirror]")];
const PLACE = ["seismic_zone", "ground_class"];

const storeysOf = (plan) => plan.storeys.filter((row) => !isBlank(row));

// The keys of `words.needs`.
export function missing() {
  const [plan, storeys] = [current(), storeysOf(current())];
  const lacks = {
    walls: plan.walls.every(isBlank),
    storeys: !storeys.length || storeys.some(({ height }) => !height.trim()),
    load: !storeys.length || storeys.some(({ load, mass }) => !(load + mass).trim()),
    ...Object.fromEntries(PLACE.map((name) => [name, !form.elements[name].value])),
  };
  return Object.keys(lacks).filter((name) => lacks[name]);
}

function show() {
  const [storeys, lacking] = [storeysOf(current()), missing()];
  if (storeys.length) count.value = storeys.length;
  for (const input of forEvery) {
    const texts = [...new Set(storeys.map((row) => row[input.dataset.every]))];
    input.disabled = texts.length > 1; // it must not overwrite what was entered storey by storey
    input.placeholder = input.disabled ? words.differs : "";
    if (texts.length && input !== document.activeElement)
      input.value = input.disabled ? "" : texts[0];
  }
  for (const mirror of mirrors) mirror.value = form.elements[mirror.dataset.mirror].value;
  const groups = { walls: ["walls"], storeys: ["storeys", "load"], action: PLACE };
  for (const group of panel.querySelectorAll("[data-need]")) {
    group.classList.toggle(
      "done",
      !groups[group.dataset.need].some((name) => lacking.includes(name)),
    );
  }
}

// A further storey is like the one below it. A blank row would be no storey.
function fillStoreys({ target }) {
  const typed = forEvery
    .filter((input) => !input.disabled)
    .map((input) => [input.dataset.every, input.value]);
  edit((plan) => {
    const rows = storeysOf(plan);
    const { height, load, span } = rows.at(-1) ?? {};
    const storey = (_, at) => ({
      ...(rows[at] ?? { height, load, span: span || "both" }),
      ...Object.fromEntries(typed),
    });
    plan.storeys = Array.from({ length: Number(count.value) || rows.length }, storey);
  }, target);
}

for (const input of [count, ...forEvery]) input.addEventListener("input", fillStoreys);
for (const mirror of mirrors) {
  const original = form.elements[mirror.dataset.mirror];
  mirror.append(...[...original.options].map(({ text, value }) => new Option(text, value)));
  mirror.addEventListener("input", () => {
    original.value = mirror.value;
    original.dispatchEvent(new Event("input", { bubbles: true }));
  });
  original.addEventListener("input", show);
}
onChange(show);
show();
panel.hidden = !missing().length;
