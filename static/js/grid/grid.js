// The editable grid of templates/studies/base/grid.html. It also works without JavaScript.

const grids = new Map();

export const gridNamed = (name) => grids.get(name);

class Grid {
  constructor(element) {
    this.element = element;
    this.name = element.dataset.grid;
    this.form = element.closest("form");
    this.box = element.querySelector(".grid-box");
    this.body = element.querySelector("tbody");
    this.headers = [...this.box.querySelectorAll("[data-column]")];
    this.columns = this.headers.map((header) => header.dataset.column);
    this.blank = element.querySelector("template").content.querySelector("tr");

    // Thousands of inputs are posted as one.
    for (const part of [this.body, this.blank]) {
      for (const cell of part.querySelectorAll("td > :not(button)")) cell.removeAttribute("name");
    }
    this.form.addEventListener("formdata", ({ formData }) => {
      formData.set(`${this.name}.rows`, JSON.stringify(this.rows()));
    });

    this.body.addEventListener("input", () => this.#tell("grid:change"));
    this.body.addEventListener("focusin", ({ target }) => {
      this.#tell("grid:focus", { row: this.placeOf(target).row });
    });
    element.addEventListener("click", (event) => this.#click(event));
    element.querySelector("[data-unfold]")?.addEventListener("input", (event) => {
      event.stopPropagation(); // it is no edit
    });
  }

  rows() {
    return [...this.body.rows].map((line) =>
      Object.fromEntries(this.columns.map((name, at) => [name, inputOf(line, at).value])),
    );
  }

  setRows(rows) {
    const had = this.body.rows.length;
    for (const line of [...this.body.rows].slice(rows.length)) line.remove();
    this.grow(rows.length);
    [...this.body.rows].forEach((line, row) => {
      this.columns.forEach((name, at) => this.write(line, at, String(rows[row][name] ?? "")));
    });
    if (rows.length < had) this.#dropLostErrors();
    this.changed();
  }

  select(positions) {
    const chosen = new Set(positions);
    [...this.body.rows].forEach((line, at) => line.classList.toggle("selected", chosen.has(at)));
    const line = this.body.rows[positions[0]];
    if (!line) return;
    const top = line.offsetTop - this.box.querySelector("thead").offsetHeight;
    const bottom = line.offsetTop + line.offsetHeight - this.box.clientHeight;
    this.box.scrollTop = Math.min(top, Math.max(bottom, this.box.scrollTop));
  }

  showErrors(errors) {
    for (const marked of this.body.querySelectorAll("[id]")) {
      for (const name of ["id", "aria-invalid", "aria-describedby"]) marked.removeAttribute(name);
      marked.closest("tr").classList.remove("wrong");
    }
    const items = errors.map((error, at) => this.#error(error, `error-${this.name}-${at + 1}`));
    this.element.querySelector(".grid-errors").replaceChildren(...items);
  }

  cell(row, at) {
    const line = this.body.rows[row];
    return line && at >= 0 && at < this.columns.length ? inputOf(line, at) : null;
  }

  placeOf(input) {
    return { row: input.closest("tr").sectionRowIndex, at: input.closest("th, td").cellIndex - 1 };
  }

  grow(length) {
    const lines = [];
    for (let row = this.body.rows.length; row < length; row++) {
      lines.push(this.#number(this.blank.cloneNode(true), row));
    }
    this.body.append(...lines);
  }

  write(line, at, text) {
    const input = inputOf(line, at);
    if (input.value === text) return;
    // A text that is none of the choices stays, and the server says what is wrong with it.
    if (input.options && ![...input.options].some(({ value }) => value === text)) {
      input.add(new Option(text, text));
    }
    input.value = text;
    if (text) this.#unfold(at);
  }

  changed() {
    this.element.dispatchEvent(new Event("input", { bubbles: true }));
    this.#tell("grid:change");
  }

  #tell(name, detail) {
    this.element.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }

  #click(event) {
    const button = event.target.closest("[data-grid-add], tbody .remove");
    if (!button || !this.element.contains(button)) return;
    event.preventDefault();
    if (button.matches(".remove")) {
      const { row } = this.placeOf(button);
      button.closest("tr").remove();
      [...this.body.rows].forEach((line, at) => this.#number(line, at));
      this.#dropLostErrors();
      const next = this.body.rows[row] ?? this.body.rows[row - 1];
      (next?.querySelector(".remove") ?? this.element.querySelector("[data-grid-add]")).focus();
    } else {
      this.grow(this.body.rows.length + 1);
      this.cell(this.body.rows.length - 1, 0).focus();
    }
    this.changed();
  }

  #rowWords(row) {
    return this.element.dataset.rowWords.replace("#", row + 1);
  }

  #number(line, row) {
    const place = this.#rowWords(row);
    line.cells[0].textContent = row + 1;
    this.headers.forEach(({ dataset }, at) => {
      inputOf(line, at).setAttribute("aria-label", `${dataset.label}, ${place}`);
    });
    const remove = line.lastElementChild.firstElementChild;
    remove.setAttribute("aria-label", `${this.element.dataset.removeWords}, ${place}`);
    return line;
  }

  #unfold(at) {
    if (!this.headers[at].classList.contains("folded")) return;
    this.headers[at].classList.remove("folded");
    for (const line of [...this.body.rows, this.blank]) line.cells[at + 1].className = "";
  }

  #error({ row, column, message }, id) {
    const item = document.createElement("li");
    const words = Object.assign(document.createElement("span"), { id, textContent: message });
    const line = this.body.rows[row ?? -1];
    if (line) {
      const at = this.columns.indexOf(column);
      const target = at < 0 ? line.cells[0] : inputOf(line, at);
      target.id ||= `${id}-at`;
      if (at < 0) {
        target.tabIndex = -1;
        line.classList.add("wrong");
      } else {
        target.setAttribute("aria-invalid", "true");
        target.setAttribute("aria-describedby", id);
        this.#unfold(at);
      }
      const link = Object.assign(document.createElement("a"), { href: `#${target.id}` });
      link.textContent = target.getAttribute("aria-label") ?? this.#rowWords(row);
      item.append(link, ": ");
    }
    item.append(words);
    return item;
  }

  // Errors go with their rows, and follow them to their new numbers.
  #dropLostErrors() {
    for (const link of this.element.querySelectorAll(".grid-errors a")) {
      const target = document.getElementById(link.hash.slice(1));
      if (!target) link.parentElement.remove();
      else link.textContent = target.ariaLabel ?? this.#rowWords(this.placeOf(target).row);
    }
  }
}

function inputOf(line, at) {
  return line.cells[at + 1].firstElementChild;
}

for (const element of document.querySelectorAll("[data-grid]")) {
  grids.set(element.dataset.grid, new Grid(element));
}
