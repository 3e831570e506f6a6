// A block of cells is pasted where the focus is. Anything more goes to the server, which asks
// what its columns mean: a table with a header, a CSV text, or a block that does not fit.

const NUMBER = /^[-+−]?[.,]?\d/;
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/gy;

export function takePastes(grid) {
  // A paste into a list of choices may arrive at the document.
  document.addEventListener("paste", (event) => {
    const target = document.activeElement;
    if (!grid.body.contains(target) || !target.matches("input, select")) return;
    const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n");
    const block = cellsOf(text.replace(/\n+$/, ""));
    if (block.length === 1 && block[0].length === 1 && !target.options) return;
    event.preventDefault();

    const { row, at } = grid.placeOf(target);
    const columns = grid.shownColumns().filter((each) => each >= at);
    const fits =
      row + block.length <= grid.most &&
      block.every((cells) => !cells.slice(columns.length).some(Boolean));
    const isNumeric = columns.map((each) => grid.headers[each].classList.contains("number"));
    if (!fits || isCsv(block) || hasHeader(block, isNumeric)) return askAbout(grid, text);

    grid.grow(row + block.length);
    block.forEach((cells, down) => {
      cells.slice(0, columns.length).forEach((cell, right) => {
        const input = grid.cell(row + down, columns[right]);
        grid.write(grid.body.rows[row + down], columns[right], chosen(input, cell));
      });
    });
    grid.changed();
  });
}

// As spreadsheets write them: a cell with a line break or a tab stands in quotation marks.
function cellsOf(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

function isCsv(block) {
  const hasSeparators = ([text]) => /;|\||,.*,/.test(text);
  return block.every((cells) => cells.length === 1) && block.filter(hasSeparators).length > 1;
}

// A row near the top without any number, and with words where numbers belong or follow.
function hasHeader(block, isNumeric) {
  const top = block.slice(0, 10);
  return top.some((cells, row) => {
    if (cells.some((cell) => NUMBER.test(cell))) return false;
    const overNumbers = (at) => cells.length > 1 && NUMBER.test(top[row + 1]?.[at] ?? "");
    return cells.some((cell, at) => /\p{L}/u.test(cell) && (isNumeric[at] || overNumbers(at)));
  });
}

function chosen(input, text) {
  const isMeant = (option) => option.text.toLowerCase() === text.toLowerCase();
  return [...(input.options ?? [])].find(isMeant)?.value ?? text;
}

function askAbout(grid, text) {
  const box = grid.element.querySelector(`[name="${grid.name}.paste"]`);
  box.value = text;
  // The answers about an earlier table do not hold for this one.
  for (const answer of grid.element.querySelectorAll(`[name^="${grid.name}.map."]`)) answer.remove();
  grid.form.requestSubmit(grid.form.querySelector("button[value='run']"));
}
