// A table that failed to follow the search must not pass for its result.

const section = document.getElementById("buildings");
const failed = (state) => (document.getElementById("list-failed").hidden = !state);

section?.addEventListener("htmx:after:request", ({ detail }) => {
  failed(detail.ctx.response.status >= 400);
});
section?.addEventListener("htmx:error", ({ detail }) => {
  if (detail.error?.name !== "AbortError") failed(true); // a newer search aborts an older one
});
