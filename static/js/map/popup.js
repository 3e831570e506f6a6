// What a marker opens. The server describes its buildings, some at a time.

import { boundsOf, tally } from "./groups.js";

export function openPopup(map, marker, group) {
  const template = document.getElementById("popup");
  const content = template.content.firstElementChild.cloneNode(true);
  const [counts, zoom, described, failure, more] = [".legend", "[data-zoom]", ".described", ".note", "[data-more]"]
    .map((selector) => content.querySelector(selector));

  counts.hidden = group.length === 1;
  counts.append(...tally(group).map(legendEntry));
  const bounds = boundsOf(group);
  zoom.hidden = map.getZoom() === map.getMaxZoom() || bounds.getNorthEast().equals(bounds.getSouthWest());
  zoom.addEventListener("click", () => {
    const closer = Math.max(map.getBoundsZoom(bounds.pad(0.1)), map.getZoom() + 1);
    map.closePopup().setView(bounds.getCenter(), closer).getContainer().focus();
  });

  let loaded = 0;
  async function load() {
    const next = group.slice(loaded, loaded + Number(template.dataset.atOnce));
    const query = new URLSearchParams(next.map(({ id }) => ["building_ids", id]));
    more.hidden = true;
    try {
      const response = await fetch(`${template.dataset.address}?${query}`, { redirect: "error" });
      if (!response.ok) throw new Error(response.statusText);
      described.insertAdjacentHTML("beforeend", await response.text());
      loaded += next.length;
      failure.hidden = true;
    } catch {
      failure.hidden = false;
    }
    more.hidden = loaded === group.length;
  }
  more.addEventListener("click", async () => {
    const first = described.children.length;
    await load();
    (described.children[first]?.querySelector("a") ?? more).focus();
  });

  content.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    map.closePopup();
    marker.getElement()?.focus();
  });
  load().then(() => {
    if (!map.hasLayer(marker)) return; // the map has changed meanwhile
    L.popup({ offset: [0, -6] }).setLatLng(marker.getLatLng()).setContent(content).openOn(map);
    content.focus({ preventScroll: true });
  });
}

function legendEntry({ style, label, count }) {
  const entry = L.DomUtil.create("li");
  L.DomUtil.create("span", `pin ${style}`, entry);
  L.DomUtil.create("span", "", entry).textContent = label;
  L.DomUtil.create("b", "", entry).textContent = count;
  return entry;
}
