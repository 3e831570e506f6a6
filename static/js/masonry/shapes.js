// What the rows of a plan mean in space. A row that cannot be read has no shape.

import { readNumber } from "./geometry.js";

const cache = new WeakMap();

export const idOf = (grid, row) => `${grid}:${row}`;

// `lines` are the walls and the measures' new walls. `corners` are those of the floor's outline.
export function shapesOf(plan) {
  if (!cache.has(plan)) {
    const lines = ["walls", "measures"].flatMap((grid) =>
      plan[grid].map((cells, row) => lineOf(grid, row, cells)),
    );
    const corners = plan.outline.map(({ x, y }, row) => ({ row, point: [x, y].map(readNumber) }));
    cache.set(plan, {
      lines: lines.filter(({ ends }) => ends.every(isPoint)),
      corners: corners.filter(({ point }) => isPoint(point)),
    });
  }
  return cache.get(plan);
}

const isPoint = (point) => point.every((value) => Math.abs(value) <= 1e7);

function lineOf(grid, row, cells) {
  const number = (column) => readNumber(cells[column]);
  return {
    id: idOf(grid, row),
    grid,
    row,
    name: (cells.name ?? "").trim(),
    ends: [["x1", "y1"].map(number), ["x2", "y2"].map(number)],
    thickness: Math.min(Math.abs(number("thickness")) || 0, 3),
    first: number("first_storey") || 1,
    last: number("last_storey") || Infinity,
    hasGable: number("gable") > 0,
  };
}

// Storey 0 stands for all.
export const standsIn = (line, storey) => !storey || (line.first <= storey && storey <= line.last);

export const isBlank = (row) => !Object.values(row).some((text) => text.trim());
