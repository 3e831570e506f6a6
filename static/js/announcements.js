// What a sighted user notices at a glance, for those who listen or use only the keyboard.

// A live region is silent about what it held when the page loaded, so that takes the focus.
function focusOnNews() {
  if (document.activeElement !== document.body) return;
  const shown = (selector) =>
    [...document.querySelectorAll(selector)].find((element) => element.checkVisibility());
  const fault = document.querySelector("[aria-invalid]");
  fault?.closest("details")?.setAttribute("open", "");
  const news = fault ?? shown(".note[role='alert']") ?? shown(".note.good[role='status']");
  if (news && !fault) news.tabIndex = -1;
  news?.focus();
}

// A fault is said once, if it appears beside the field that is being typed in.
function announceFaults() {
  const announcer = document.getElementById("announcer");
  document.addEventListener("htmx:after:swap", () => {
    const fault = document.activeElement.closest(".field")?.querySelector(".error");
    const words = fault?.textContent ?? "";
    if (announcer.textContent !== words) announcer.textContent = words;
  });
}

focusOnNews();
announceFaults();
