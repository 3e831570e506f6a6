// A chosen file goes into its text box at once. Without JavaScript, the button beside it does that.

for (const input of document.querySelectorAll("[data-table-file]")) {
  const button = input.closest(".field").querySelector("button");
  button.hidden = true;
  input.addEventListener("change", () => input.files.length && input.form.requestSubmit(button));
}
