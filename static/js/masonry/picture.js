// The picture beneath the plan: reading it, scaling it and placing it.

import { distance, minus, plus, times, turned } from "./geometry.js";
import { element, Refusal, root, words } from "./page.js";
import { refresh } from "./session.js";
import { shapesOf } from "./shapes.js";
import { current, edit } from "./store.js";
import { view } from "./view.js";

const MOST_PIXELS = 2000;
const MOST_CHARACTERS = 930_000; // 700 kB
const WIDTHS = [0.1, 10_000]; // as app/studies/masonry/picture.py allows them
const DEGREE = Math.PI / 180;

const layer = root.querySelector("[data-layer='picture']");
let shown = { image: null, aspect: 1 };

export async function takePicture(file) {
  if (file.type === "application/pdf") throw new Refusal(words.isPdf);
  const bitmap = await createImageBitmap(file).catch(() => null);
  if (!bitmap) throw new Refusal(words.notPicture);
  const [image, aspect] = [shrunk(bitmap), bitmap.height / bitmap.width];
  const width = Math.min(view.size[0], view.size[1] / aspect) / view.scale;
  const placed = { centre: view.centre, width, rotation: 0, opacity: 0.6, is_scaled: false };
  edit((plan) => (plan.picture = { image, ...placed }));
}

function shrunk(bitmap) {
  for (
    let share = Math.min(1, MOST_PIXELS / Math.max(bitmap.width, bitmap.height));
    ;
    share *= 0.85
  ) {
    const [width, height] = [bitmap.width, bitmap.height].map((side) => Math.ceil(side * share));
    const sheet = element("canvas", { width, height });
    const pen = Object.assign(sheet.getContext("2d"), {
      fillStyle: "#fff",
      imageSmoothingQuality: "high",
    });
    pen.fillRect(0, 0, width, height); // a JPEG would make what is transparent black
    pen.drawImage(bitmap, 0, 0, width, height);
    for (const quality of [0.85, 0.65]) {
      const url = sheet.toDataURL("image/jpeg", quality);
      if (url.length <= MOST_CHARACTERS) return url;
    }
  }
}

export function shiftPicture(plan, from, to) {
  plan.picture = { ...plan.picture, centre: plus(plan.picture.centre, minus(to, from)) };
}

// The first point stays where it is. In an empty plan it becomes the origin.
export function scalePicture(a, b, metres, levels) {
  const { picture } = current();
  const factor = metres / distance(a, b);
  const width = picture.width * factor;
  if (width < WIDTHS[0] || width > WIDTHS[1]) throw new Refusal(words.oddScale);
  const slope = Math.atan2(b[1] - a[1], b[0] - a[0]) / DEGREE;
  const turn = levels ? Math.round(slope / 90) * 90 - slope : 0;
  const pivot = shapesOf(current()).lines.length ? a : [0, 0];
  const centre = plus(pivot, turned(times(minus(picture.centre, a), factor), turn * DEGREE));
  const rotation = (picture.rotation + turn) % 360;
  edit((plan) => (plan.picture = { ...picture, centre, width, rotation, is_scaled: true }));
  // On the screen, the picture stays as it was.
  const pixel = view.toScreen(a);
  view.zoom(1 / factor);
  view.hold(pivot, pixel);
}

// The walls, or the picture while there are none.
export function fitAll() {
  const [{ picture }, { lines, corners }] = [current(), shapesOf(current())];
  const points = [...lines.flatMap(({ ends }) => ends), ...corners.map(({ point }) => point)];
  if (picture && lines.length < 3) {
    const half = times([1, shown.aspect], picture.width / 2);
    points.push(plus(picture.centre, half), minus(picture.centre, half));
  }
  view.fit(points);
}

export function drawPicture(picture) {
  layer.toggleAttribute("hidden", !picture);
  if (!picture) return;
  if (picture.image !== shown.image) load(picture.image);
  const width = picture.width * view.scale;
  const height = width * shown.aspect;
  const transform = `translate(${view.toScreen(picture.centre)}) rotate(${-picture.rotation})`;
  const place = {
    x: -width / 2,
    y: -height / 2,
    width,
    height,
    transform,
    opacity: picture.opacity,
  };
  for (const [name, value] of Object.entries(place)) layer.setAttribute(name, value);
}

function load(image) {
  const own = (shown = { image, aspect: 0 });
  const probe = element("img", { src: image });
  probe.addEventListener("load", () => {
    own.aspect = probe.naturalHeight / probe.naturalWidth;
    refresh();
  });
  layer.setAttribute("href", image);
}
