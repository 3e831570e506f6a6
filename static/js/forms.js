// What forms gain from JavaScript. All of them also work without it.

for (const form of document.querySelectorAll("form[data-live]")) {
  repeatRows(form);
  followReplies(form);
  trackSaving(form);
}

// Rows are added and removed in place, so that nothing typed meanwhile is lost.
function repeatRows(form) {
  const keys = [...form.querySelectorAll("[data-row]")].map((row) => Number(row.dataset.row));
  let nextKey = Math.max(-1, ...keys) + 1;

  form.addEventListener("click", (event) => {
    const button = event.target.closest("[data-add], [data-remove]");
    if (!button) return;
    event.preventDefault();
    const group = button.dataset.add;
    if (group) {
      const rows = form.querySelector(`[data-rows="${group}"]`);
      const template = form.querySelector(`[data-template="${group}"]`);
      rows.insertAdjacentHTML("beforeend", template.innerHTML.replaceAll("KEY", nextKey++));
      rows.lastElementChild.querySelector("input").focus();
    } else {
      const { rows } = button.closest("[data-rows]").dataset;
      button.closest("[data-row]").remove();
      form.querySelector(`[data-add="${rows}"]`).focus();
      form.dispatchEvent(new Event("input"));
    }
  });
}

// The server replaces messages and results, never inputs; their state follows here.
function followReplies(form) {
  const offline = (state) => () => form.toggleAttribute("data-offline", state);
  form.addEventListener("htmx:after:request", offline(false));
  form.addEventListener("htmx:response:error", offline(true));
  form.addEventListener("htmx:error", offline(true));

  form.addEventListener("htmx:after:swap", () => {
    for (const input of form.querySelectorAll("[id^='field-']")) {
      const wrong = input.closest(".field").querySelector(".error").textContent !== "";
      input.ariaInvalid = wrong ? "true" : null;
      if (wrong) input.closest("details")?.setAttribute("open", "");
    }
    const state = form.querySelector("#state")?.dataset;
    if (state) {
      const { occupancy } = form.elements;
      occupancy.readOnly = state.calculated === "yes";
      if (occupancy.readOnly) occupancy.value = state.occupancy;
    }
  });
}

function trackSaving(form) {
  const leaveFreely = () => delete form.dataset.edited;
  form.addEventListener("input", () => Object.assign(form.dataset, { saved: "no", edited: "" }));
  form.addEventListener("submit", leaveFreely);
  form.querySelector("[data-discard]")?.addEventListener("click", leaveFreely);
  window.addEventListener("beforeunload", (event) => {
    if ("guard" in form.dataset && "edited" in form.dataset) event.preventDefault();
  });
  // Going back can refill the inputs with unsaved text, under the saved version's results.
  window.addEventListener("pageshow", () => {
    const typed = form.querySelectorAll("input:not([type]), textarea");
    const chosen = form.querySelectorAll("option[selected]");
    const ticked = form.querySelectorAll("[type='checkbox']");
    if (
      [...typed].some((input) => input.value !== input.defaultValue) ||
      [...chosen].some((option) => !option.selected) ||
      [...ticked].some((box) => box.checked !== box.defaultChecked)
    ) {
      form.dispatchEvent(new Event("input"));
    }
  });
}
