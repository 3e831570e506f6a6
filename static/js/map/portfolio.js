// The tab "Map". The legend carries all buildings that match, so moving the map needs no server.

import { SWITZERLAND, baseMap, show } from "./base.js";
import { boundsOf, grouped, tally } from "./groups.js";
import { openPopup } from "./popup.js";

const tab = document.getElementById("map-tab");
export const map = baseMap(document.getElementById("map"));
const markers = new Map(); // of the groups in view
let buildings, groups, groupedAt, firstView;

function read() {
  buildings = [...document.querySelectorAll("#legend [data-buildings]")].flatMap(({ dataset }) => {
    const [ids, latitudes, longitudes] = JSON.parse(dataset.buildings);
    const entry = { style: dataset.style, label: dataset.label };
    return ids.map((id, index) => {
      const at = L.latLng(latitudes[index], longitudes[index]);
      const { x, y } = map.project(at, 0);
      return { id, entry, at, x, y };
    });
  });
  groupedAt = null;
}

function draw() {
  if (groupedAt !== map.getZoom()) {
    groupedAt = map.getZoom();
    groups = grouped(buildings, groupedAt);
    map.closePopup();
  }
  const view = map.getBounds().pad(0.1);
  const inView = new Set(groups.filter((group) => view.contains(group[0].at)));
  for (const [group, marker] of markers) {
    if (!inView.has(group) && markers.delete(group)) marker.remove();
  }
  for (const group of inView) {
    if (!markers.has(group)) markers.set(group, markerOf(group).addTo(map));
  }
}

function markerOf(group) {
  const { length } = group;
  const { style, label } = group[0].entry;
  const number = length < 1000 ? `${length}` : `${Math.floor(length / 1000)}k`;
  const counts = tally(group).map((entry) => `${entry.label}: ${entry.count}`);
  const [html, title, size] = length > 1 ? [number, `${number} (${counts.join(", ")})`, 30] : ["", label, 24];
  const icon = L.divIcon({ className: `pin ${style}`, iconSize: [size, size], html });
  const marker = L.marker(group[0].at, { icon, title, autoPanOnFocus: false });
  marker.on("add", () => (marker.getElement().ariaLabel = title));
  return marker.on("click keydown", ({ type, originalEvent }) => {
    if (type === "keydown" && !["Enter", " "].includes(originalEvent.key)) return;
    originalEvent.preventDefault();
    openPopup(map, marker, group);
  });
}

const view = () => JSON.stringify([map.getCenter(), map.getZoom()]);

function showAll() {
  show(map, buildings.length ? boundsOf(buildings) : SWITZERLAND);
  firstView = view();
}

// A view that the user has chosen stays, unless the filters leave it empty.
function followFilters() {
  read();
  const bounds = map.getBounds();
  if (view() === firstView || !buildings.some(({ at }) => bounds.contains(at))) showAll();
  draw();
}

read();
showAll();
// Going back from a building returns to where the map was left.
const left = sessionStorage.getItem(location.href);
if (left && performance.getEntriesByType("navigation")[0]?.type === "back_forward") {
  map.setView(...JSON.parse(left), { animate: false });
}
window.addEventListener("pagehide", () => sessionStorage.setItem(location.href, view()));
map.on("moveend", draw);
draw();

// A map that failed to follow the filters must not pass for their result.
const failed = (state) => (document.getElementById("map-failed").hidden = !state);
tab.addEventListener("htmx:after:request", ({ detail }) => failed(detail.ctx.response.status >= 400));
tab.addEventListener("htmx:error", ({ detail }) => detail.error?.name === "AbortError" || failed(true));
tab.addEventListener("htmx:after:swap", followFilters);
document.getElementById("map-options").addEventListener("input", ({ target }) => {
  target.form.dispatchEvent(new Event("input"));
});
