// A click, a drag or Enter writes a place into the form. The server says what the form then means.

import { SWITZERLAND, baseMap, show } from "./base.js";

const form = document.getElementById("place");
const element = document.getElementById("map");
const mayWrite = !form.querySelector("fieldset").disabled;
const map = baseMap(element);
const icon = L.divIcon({ className: "pin place", iconSize: [24, 24] });
const marker = L.marker([0, 0], { icon, keyboard: false, draggable: mayWrite });
const chosen = () => JSON.parse(document.getElementById("chosen").dataset.at);

function follow() {
  const at = chosen();
  if (!at) return marker.remove();
  marker.setLatLng(at).addTo(map);
  map.panInside(at, { padding: [24, 24] });
}

function choose({ lat, lng }) {
  marker.setLatLng([lat, lng]).addTo(map);
  form.elements.east.value = lng.toFixed(6);
  form.elements.north.value = lat.toFixed(6);
  form.dispatchEvent(new Event("input"));
}

show(map, chosen() ? L.latLngBounds([chosen()]) : SWITZERLAND);
follow();
form.addEventListener("htmx:after:swap", follow);
if (mayWrite) {
  element.classList.add("choosing");
  map.doubleClickZoom.disable(); // its first click would move the marker
  map.on("click", ({ latlng }) => choose(latlng));
  marker.on("dragend", () => choose(marker.getLatLng()));
  element.addEventListener("keyup", () => element.classList.add("aiming"));
  element.addEventListener("pointerdown", () => element.classList.remove("aiming"));
  element.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target === element) choose(map.getCenter());
  });
}
