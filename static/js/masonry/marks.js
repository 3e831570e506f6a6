// Draws what lies over the plan while a step is under way: cursor, guides, handles and lengths.

import { across, along, direction, distance, isSame, middle, writeNumber } from "./geometry.js";
import { selectedLines, session } from "./session.js";
import { shapesOf } from "./shapes.js";
import { current } from "./store.js";
import { circle, crosshair, layer, path, polygon, text } from "./svg.js";
import { view } from "./view.js";

const px = (point) => view.toScreen(point);

export function drawMarks() {
  layer("marks").replaceChildren(...handles(), ...underWay());
}

function* handles() {
  if (session.tool !== "select" || selectedLines().length !== 1 || session.points.length) return;
  const line = shapesOf(session.draft ?? current()).lines.find(({ id }) =>
    session.selection.has(id),
  );
  for (const [end, point] of line.ends.entries()) {
    yield circle(
      end === session.end ? "handle chosen" : "handle",
      px(point),
      view.isTouched ? 7 : 4.5,
    );
  }
}

function* underWay() {
  const { tool, points, cursor, guides, box, isKeyed } = session;
  if (box) {
    const [[left, bottom], [right, top]] = box.map(px);
    yield polygon("box", [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ]);
  }
  const isComplete = tool === "scale" && points.length === 2;
  const trail = [...(["outline", "scale"].includes(tool) ? points : points.slice(-1))];
  for (const point of trail) yield circle("handle", px(point), 3.5);
  if (cursor && !isComplete) trail.push(cursor);
  if (trail.length > 1) {
    yield path("trail", trail.map(px));
    if (tool !== "scale" && !isSame(...trail.slice(-2))) yield length(...trail.slice(-2));
  }
  if (!cursor) return;
  for (const { origin } of guides) yield path("guide", [px(origin), px(cursor)]);
  if (tool !== "select" || (isKeyed && !session.selection.size))
    yield crosshair("cursor", px(cursor), 10);
}

// On the side of the line that faces the middle of the sheet, since names face away from it.
function length(a, b) {
  const [mid, normal] = [px(middle(a, b)), across(direction(px(a), px(b)))];
  const away = 16 + 20 * Math.abs(normal[0]);
  const spots = [away, -away].map((by) => along(mid, normal, by));
  const [spot] = spots.sort((p, q) => distance(p, px(view.centre)) - distance(q, px(view.centre)));
  return text("length", spot, `${writeNumber(distance(a, b))} m`);
}
