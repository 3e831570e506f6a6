// Points are [x, y], and a line is an object with its two `ends`.

export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const times = (a, factor) => [a[0] * factor, a[1] * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
export const across = ([x, y]) => [-y, x];
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const middle = (a, b) => times(plus(a, b), 0.5);
export const direction = (a, b) => times(minus(b, a), 1 / (distance(a, b) || 1));
export const along = (start, unit, length) => plus(start, times(unit, length));
export const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
export const isSame = (a, b) => distance(a, b) < 0.0005;

export function turned([x, y], angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x * cos - y * sin, x * sin + y * cos];
}

export function nearestOn({ ends: [a, b] }, point) {
  const unit = direction(a, b);
  return along(a, unit, clamp(dot(minus(point, a), unit), 0, distance(a, b)));
}

export function mirrored(point, a, b) {
  const normal = across(direction(a, b));
  return along(point, normal, -2 * dot(minus(point, a), normal));
}

// The corners with the least and with the greatest coordinates.
export function bounds(points) {
  return [Math.min, Math.max].map((pick) => [0, 1].map((i) => pick(...points.map((p) => p[i]))));
}

// The item with the least `gap`, if that is within `reach`.
export function nearest(items, gap, reach = Infinity) {
  let found;
  for (const item of items) {
    const own = gap(item);
    if (own < reach) [found, reach] = [item, own];
  }
  return found;
}

const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(mm|cm|m)?$/i;
const PER_METRE = { mm: 1000, cm: 100, m: 1 };

// In metres, if the text has a unit. NaN for no number. The server has the last word on each cell.
export function readNumber(text = "") {
  const plain = text
    .trim()
    .replace(/['’\s](?=\d{3})/g, "")
    .replace(",", ".")
    .replace(/[−–]/, "-");
  const [, digits, unit = "m"] = NUMBER.exec(plain) ?? [];
  return Number(digits) / PER_METRE[unit.toLowerCase()];
}

// To the millimetre.
export const writeNumber = (metres) =>
  (Math.round(metres * 1000) / 1000).toFixed(3).replace(/0$/, "");
export const writePoint = ([x, y]) => `x ${writeNumber(x)}, y ${writeNumber(y)}`;
