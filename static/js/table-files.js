// A chosen file is read at once. Without JavaScript, the button beside it does that.

for (const input of document.querySelectorAll("[data-table-file]")) {
  const button = input.closest(".from-file").querySelector("button");
  button.hidden = true;
  input.addEventListener("change", () => input.files.length && input.form.requestSubmit(button));
}

// A table that is pasted over the whole of another does not inherit its units.
for (const box of document.querySelectorAll("textarea[data-clears]")) {
  box.addEventListener("paste", () => {
    if (box.selectionEnd - box.selectionStart < box.value.trim().length) return;
    for (const name of box.dataset.clears.match(/\S+/g) ?? []) box.form.elements[name].value = "";
  });
}
