// Typing in the quick check changes the page's address, and the language switch must return there.
for (const link of document.querySelectorAll(".languages[data-here] a")) {
  link.addEventListener("click", () => {
    const back = location.pathname + location.search + location.hash;
    link.search = new URLSearchParams({ lang: link.hreflang, back });
  });
}

// The list of a report's languages closes with a choice, a click elsewhere, or Escape.
for (const menu of document.querySelectorAll(".report details")) {
  document.addEventListener("click", ({ target }) => {
    if (!menu.firstElementChild.contains(target)) menu.open = false;
  });
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.firstElementChild.focus();
  });
}
