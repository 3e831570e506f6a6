// The keys of a spreadsheet: arrows and Enter go from cell to cell, and Escape leaves the grid.

export function followKeys(grid) {
  grid.body.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (!target.matches("input, select") || event.isComposing) return;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "Escape") return grid.element.querySelector("[data-grid-add]").focus();
    const [down, right] = stepOf(event);
    if (!down && !right) return;
    event.preventDefault();

    const { row, at } = grid.placeOf(target);
    const isPastEnd = row + down === grid.body.rows.length && row + down < grid.most;
    if (key === "Enter" && isPastEnd && Object.values(grid.rows()[row]).some(Boolean)) {
      grid.grow(row + 2);
      grid.changed();
    }
    const shown = grid.shownColumns();
    const next = grid.cell(row + down, shown[shown.indexOf(at) + right]);
    next?.focus();
    next?.select?.();
  });
}

// Within a text, the arrows move the caret until it reaches an end. Suggestions keep theirs.
function stepOf({ key, shiftKey, target }) {
  if (key === "Enter") return [shiftKey ? -1 : 1, 0];
  if (shiftKey) return [0, 0];
  const { selectionStart: start, selectionEnd: end, value, options, list } = target;
  const isWhole = options || (start === 0 && end === value.length);
  if (key === "ArrowLeft" && (isWhole || end === 0)) return [0, -1];
  if (key === "ArrowRight" && (isWhole || start === value.length)) return [0, 1];
  if (list && !(isWhole && value)) return [0, 0];
  return [{ ArrowUp: -1, ArrowDown: 1 }[key] ?? 0, 0];
}
