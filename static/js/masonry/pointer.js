// Mouse, pen and fingers on the plan.

import { distance, middle } from "./geometry.js";
import { attempt, canvas } from "./page.js";
import { dragFrom, handleAt, pick } from "./selecting.js";
import { lineAt, refresh, session } from "./session.js";
import { aim, cancel, drop, place } from "./tools.js";
import { view } from "./view.js";

const pixels = new Map(); // of each pointer that is down
let press = null;

function pixelOf({ clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

const panFrom = (start) => ({
  pans: true,
  move: (_point, event) => view.hold(start, pixelOf(event)),
});

// A drag gives a tool both its points. With a line under way, it only places the next.
function drawFrom(start, { altKey }) {
  const isWhole = !session.points.length;
  if (isWhole) {
    aim(start, altKey);
    place();
  }
  return {
    move: (point, event) => aim(point, event.altKey),
    end() {
      if (session.points.length) place();
      if (isWhole && !["outline", "scale"].includes(session.tool)) drop();
    },
  };
}

function beginDrag(event) {
  const { start, button } = press;
  if (button !== 0) return panFrom(start);
  if (session.tool !== "select") return drawFrom(start, event);
  return dragFrom(start, event) ?? panFrom(start);
}

function abandon() {
  if (press?.drag && !press.drag.pans) drop();
  press = null;
}

function pinch(before) {
  const [now, point] = [[...pixels.values()], view.toPlan(middle(...before))];
  view.zoom(distance(...now) / (distance(...before) || 1));
  view.hold(point, middle(...now));
}

canvas.addEventListener("pointerdown", (event) => {
  view.isTouched = event.pointerType === "touch";
  canvas.setPointerCapture(event.pointerId);
  canvas.focus({ preventScroll: true, focusVisible: false });
  const pixel = pixelOf(event);
  pixels.set(event.pointerId, pixel);
  if (pixels.size > 1) abandon();
  else press = { pixel, start: view.toPlan(pixel), button: event.button };
});

canvas.addEventListener("pointermove", (event) => {
  const [pixel, before] = [pixelOf(event), [...pixels.values()]];
  const point = view.toPlan(pixel);
  if (pixels.has(event.pointerId)) pixels.set(event.pointerId, pixel);
  if (pixels.size === 2) {
    pinch(before);
  } else if (press) {
    if (distance(pixel, press.pixel) > (view.isTouched ? 9 : 4)) press.drag ??= beginDrag(event);
    press.drag?.move(point, event);
  } else if (!pixels.size) {
    aim(point, event.altKey);
    canvas.dataset.over = handleAt(point) ? "handle" : lineAt(point) ? "wall" : "";
  }
  session.isKeyed = false;
  refresh();
});

canvas.addEventListener("pointerup", (event) => {
  pixels.delete(event.pointerId);
  if (!press) return;
  const [{ drag, button }, point] = [press, view.toPlan(pixelOf(event))];
  press = null;
  if (drag) {
    attempt(() => drag.end?.(point, event));
    if (session.tool === "select") drop();
  } else if (button === 2) {
    cancel();
  } else if (button === 0) {
    aim(point, event.altKey);
    if (session.tool === "select") pick(point, event.shiftKey || event.ctrlKey || event.metaKey);
    else place();
  }
});

canvas.addEventListener("pointercancel", (event) => {
  pixels.delete(event.pointerId);
  abandon();
});
// A line under way keeps its direction, for a length that is typed next.
canvas.addEventListener("pointerleave", () => {
  if (session.points.length || session.isKeyed) return;
  Object.assign(session, { cursor: null, guides: [] });
  refresh();
});
canvas.addEventListener("keydown", ({ key }) => key === "Escape" && abandon());
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
// After a tap the browser would move the focus here, away from an input that the tap has opened.
canvas.addEventListener("mousedown", (event) => event.preventDefault());

// Until the plan has the focus, the wheel scrolls the page.
canvas.addEventListener(
  "wheel",
  (event) => {
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    const turn = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    view.zoom(Math.exp(-Math.max(-150, Math.min(150, turn)) / 600), view.toPlan(pixelOf(event)));
    refresh();
  },
  { passive: false },
);
