// The editable grid of templates/studies/base/grid.html. It also works without JavaScript.

import { followKeys } from "./keys.js";
import { followMeanings } from "./mapping.js";
import { takePastes } from "./paste.js";

const grids = new Map();

export const gridNamed = (name) => grids.get(name);

class Grid {
  constructor(element) {
    this.element = element;
    this.name = element.dataset.grid;
    this.form = element.closest("form");
    this.box = element.querySelector(".grid-box");
    this.body = this.box.querySelector("tbody");
    this.headers = [...this.box.querySelectorAll("[data-column]")];
    this.columns = this.headers.map((header) => header.dataset.column);
    this.most = Number(element.dataset.most);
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
    followKeys(this);
    takePastes(this);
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

  shownColumns() {
    return this.headers.flatMap((header, at) => (header.offsetParent ? [at] : []));
  }

  grow(length) {
    const lines = [];
    if (length > this.body.rows.length) this.#renumber();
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
    const link = event.target.closest(".grid-errors a");
    if (link) {
      event.preventDefault();
      document.getElementById(link.hash.slice(1)).focus();
    }
    const button = event.target.closest("[data-grid-add], tbody .remove");
    if (!button) return;
    event.preventDefault();
    if (button.matches(".remove")) {
      const { row } = this.placeOf(button);
      button.closest("tr").remove();
      this.#renumber();
      const next = this.body.rows[row] ?? this.body.rows[row - 1];
      (next?.querySelector(".remove") ?? this.element.querySelector("[data-grid-add]")).focus();
    } else if (this.body.rows.length < this.most) {
      this.grow(this.body.rows.length + 1);
      this.cell(this.body.rows.length - 1, 0).focus();
    } else {
      return this.form.requestSubmit(button); // the server says what happens past the limit
    }
    this.changed();
  }

  #rowWords(line) {
    return this.element.dataset.rowWords.replace("#", line.cells[0].textContent);
  }

  #renumber() {
    [...this.body.rows].forEach((line, row) => this.#number(line, row));
    this.#dropLostErrors();
  }

  #number(line, row) {
    const number = String(row + Number(this.element.dataset.first));
    if (line.isConnected && line.cells[0].textContent === number) return line;
    line.cells[0].textContent = number;
    const place = this.#rowWords(line);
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
      link.textContent = target.getAttribute("aria-label") ?? this.#rowWords(line);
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
      else link.textContent = target.ariaLabel ?? this.#rowWords(target.closest("tr"));
    }
  }
}

function inputOf(line, at) {
  return line.cells[at + 1].firstElementChild;
}

for (const element of document.querySelectorAll("[data-grid]")) {
  grids.set(element.dataset.grid, new Grid(element));
}
document.querySelectorAll(".grid-mapping").forEach(followMeanings);
