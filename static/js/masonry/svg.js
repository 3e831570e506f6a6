// The elements that the plan is drawn with, in pixels. static/css/masonry.css gives their look.

import { root } from "./page.js";

export const layer = (name) => root.querySelector(`[data-layer="${name}"]`);

export function shape(tag, className, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries({ class: className, ...attributes })) {
    made.setAttribute(name, value);
  }
  return made;
}

export const polygon = (className, points, more) =>
  shape("polygon", className, { points: points.join(" "), ...more });
export const circle = (className, [cx, cy], r) => shape("circle", className, { cx, cy, r });

// Each stroke is a list of points.
export const path = (className, ...strokes) =>
  shape("path", className, { d: strokes.map((points) => `M${points.join("L")}`).join("") });

export const crosshair = (className, [x, y], arm) =>
  path(
    className,
    [
      [x - arm, y],
      [x + arm, y],
    ],
    [
      [x, y - arm],
      [x, y + arm],
    ],
  );

export const text = (className, [x, y], textContent) =>
  Object.assign(shape("text", className, { x, y }), { textContent });
