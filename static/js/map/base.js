// A map of Switzerland: the cantons' outlines and, where look-ups are on, swisstopo's tiles on them.

export const SWITZERLAND = L.latLngBounds([45.8, 5.9], [47.85, 10.55]);
const TILED = L.latLngBounds([45.4, 5.15], [48.23, 11.47]);

export function baseMap(element) {
  const { tiles, zoomIn, zoomOut, close } = element.dataset;
  element.hidden = false;
  const map = L.map(element, {
    minZoom: 6,
    maxZoom: 18,
    zoomSnap: tiles ? 1 : 0.5, // scaled tiles are blurred
    maxBounds: SWITZERLAND.pad(1),
    zoomControl: false,
  });
  map.attributionControl.setPrefix("Leaflet");
  L.control.zoom({ position: "bottomright", zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.on("popupopen", ({ popup }) => {
    popup.getElement().querySelector(".leaflet-popup-close-button").ariaLabel = close;
  });
  drawCantons(map);
  if (tiles) {
    L.tileLayer(`${tiles}/{z}/{x}/{y}.jpeg`, { attribution: "© swisstopo", bounds: TILED }).addTo(map);
  }
  return map;
}

// Outlines give no bearings at the scale of a street, so without tiles one place is shown from afar.
export function show(map, bounds) {
  const isOnePlace = bounds.getNorthEast().distanceTo(bounds.getSouthWest()) < 100;
  const maxZoom = isOnePlace && !map.getContainer().dataset.tiles ? 10 : 17;
  map.fitBounds(bounds, { maxZoom, padding: [24, 24], animate: false });
}

// They lie beneath the tiles, and so also show where those fail to load.
async function drawCantons(map) {
  const pane = "cantons";
  map.createPane(pane).ariaHidden = "true";
  const cantons = await (await fetch("/static/vendor/cantons/cantons.json")).json();
  L.geoJSON(cantons, {
    renderer: L.canvas({ pane, padding: 0.5 }),
    interactive: false,
    attribution: "Natural Earth",
    style: { color: "#a3acb9", weight: 1, fillColor: "#fff", fillOpacity: 1 },
  }).addTo(map);
  for (const { code, label } of cantons.features.map((canton) => canton.properties)) {
    const icon = L.divIcon({ className: "canton", html: code, iconSize: [24, 16] });
    L.marker(label, { icon, pane, interactive: false, keyboard: false }).addTo(map);
  }
}
