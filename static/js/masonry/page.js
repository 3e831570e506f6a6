// The editor's elements and words, from templates/studies/masonry/.

export const root = document.querySelector("[data-plan]");
export const form = root.closest("form");
export const canvas = root.querySelector(".plan-canvas");
export const words = JSON.parse(root.dataset.words);
export const SHORTEST = Number(root.dataset.shortest);

export const part = (name, within = root) => within.querySelector(`[data-${name}]`);

export const phrase = (key, values = {}) =>
  words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

export const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export function listed(names) {
  return names.length > 6 ? `${names.slice(0, 5).join(", ")} … ${names.at(-1)}` : names.join(", ");
}

// For those who listen. Others see it in the plan.
export function speak(text) {
  part("spoken").textContent = text;
}

// For all, until the next step.
export function tell(text, { isProblem = false } = {}) {
  part("said").textContent = text;
  part("said").classList.toggle("bad", isProblem);
  speak(text);
}

// Thrown by a step that cannot be done. Its message is shown, and nothing changes.
export class Refusal extends Error {}

export function report(error) {
  if (!(error instanceof Refusal)) throw error;
  tell(error.message, { isProblem: true });
}

export function attempt(step) {
  try {
    step();
  } catch (error) {
    report(error);
  }
}
