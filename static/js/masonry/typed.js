// Places the point that a typed length, offset or distance means.

import { along, direction, isSame, plus, readNumber } from "./geometry.js";
import { part, Refusal, tell, words } from "./page.js";
import { scalePicture } from "./picture.js";
import { session, shownLines } from "./session.js";
import { awaitedInput, choose, hover, place } from "./tools.js";
import { view } from "./view.js";

function typed(name, { isSigned = false } = {}) {
  const metres = readNumber(part(name).value || "0");
  if (isSigned ? Number.isNaN(metres) : !(metres > 0)) throw new Refusal(words.noNumber);
  return metres;
}

function goTo(point) {
  place(point);
  hover(point);
  view.reveal(session.cursor);
}

const TAKERS = {
  length(from) {
    if (isSame(from, session.cursor ?? from)) throw new Refusal(words.noDirection);
    goTo(along(from, direction(from, session.cursor), typed("length")));
  },
  dx(from) {
    goTo(
      plus(
        from,
        ["dx", "dy"].map((name) => typed(name, { isSigned: true })),
      ),
    );
  },
  distance() {
    scalePicture(...session.points, typed("distance"), part("level").checked);
    choose(shownLines().length ? "select" : "wall");
    tell(words.scaled);
  },
};

export function takeTyped() {
  TAKERS[awaitedInput()]?.(session.points.at(-1));
  for (const name of ["length", "dx", "dy", "distance"]) part(name).value = "";
}
