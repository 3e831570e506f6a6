// The part of the plan that is shown. In the plan y points up, and on the screen down.

import { bounds, clamp, middle, minus, plus } from "./geometry.js";
import { canvas } from "./page.js";

const SCALES = [0.5, 2000];
const MARGIN = 52;
const EMPTY = [
  [0, 0],
  [16, 10],
];

export const view = {
  centre: [0, 0],
  scale: 30, // pixels to the metre
  size: [canvas.clientWidth, canvas.clientHeight],
  isTouched: false,

  // How near the pointer must come to something, in metres.
  get reach() {
    return (this.isTouched ? 16 : 8) / this.scale;
  },

  toScreen(point) {
    const [x, y] = minus(point, this.centre);
    return [this.size[0] / 2 + x * this.scale, this.size[1] / 2 - y * this.scale];
  },

  toPlan([x, y]) {
    return plus(this.centre, [
      (x - this.size[0] / 2) / this.scale,
      (this.size[1] / 2 - y) / this.scale,
    ]);
  },

  // Puts a point of the plan at a pixel.
  hold(point, pixel) {
    this.centre = plus(this.centre, minus(point, this.toPlan(pixel)));
  },

  zoom(factor, point = this.centre) {
    const pixel = this.toScreen(point);
    this.scale = clamp(this.scale * factor, ...SCALES);
    this.hold(point, pixel);
  },

  fit(points) {
    const [low, high] = bounds(points.length ? points : EMPTY);
    const scales = minus(high, low).map(
      (span, i) => Math.max(this.size[i] - 2 * MARGIN, 0.78 * this.size[i]) / Math.max(span, 4),
    );
    this.scale = clamp(Math.min(...scales), ...SCALES);
    this.centre = middle(low, high);
  },

  shows(point) {
    return this.toScreen(point).every((at, i) => at > 0 && at < this.size[i]);
  },

  reveal(point) {
    this.hold(
      point,
      this.toScreen(point).map((at, i) => clamp(at, 24, this.size[i] - 24)),
    );
  },
};
