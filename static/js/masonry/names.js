// Measures list their walls by name. These lists follow when walls are renamed, cut or removed.

export const namesOf = (rows) => rows.map((row) => (row.name ?? "").trim());

export function wallsOf(measure) {
  return (measure.walls ?? "")
    .split(/[,;]/)
    .map((name) => name.trim())
    .filter(Boolean);
}

// `successors` maps a name to those that take its place. A measure that loses all its walls is
// removed, since anchors without walls would be for all. Returns the names of such measures.
export function relist(plan, successors) {
  const lost = plan.measures.filter((measure) => {
    const before = wallsOf(measure);
    if (!before.some((name) => successors.has(name))) return false;
    measure.walls = before.flatMap((name) => successors.get(name) ?? name).join(", ");
    return !measure.walls;
  });
  plan.measures = plan.measures.filter((measure) => !lost.includes(measure));
  return namesOf(lost);
}

// After an edit in the table. `known` has, for each row, the name that the measures call it by:
// its last one that was valid and that no other wall had.
export function followNames(rowsBefore, plan, known) {
  const [before, now] = [namesOf(rowsBefore), namesOf(plan.walls)];
  const changed = before.flatMap((name, row) => (name === now[row] ? [] : [row]));
  const successors = new Map();
  known = [...known];
  if (now.length === before.length - 1) {
    const [gone] = known.splice(changed[0], 1);
    if (!known.includes(gone)) successors.set(gone, []);
  } else if (changed.length > 1) {
    known = now; // a pasted block may hold the same walls in another order
  }
  const isUsable = (name) => /^[^,;]+$/.test(name) && now.indexOf(name) === now.lastIndexOf(name);
  const knownNames = now.map((name, row) => {
    const old = known[row] ?? "";
    if (name === old || !isUsable(name)) return old;
    if (known.indexOf(old) === known.lastIndexOf(old)) successors.set(old, [name]);
    return name;
  });
  return { knownNames, lostMeasures: relist(plan, successors) };
}

// W1, W2, …, after the highest number that a wall or a measure's list has.
export function* freeNames(plan) {
  const used = [...namesOf(plan.walls), ...plan.measures.flatMap(wallsOf)];
  let number = Math.max(0, ...used.map((name) => Number(/^W(\d{1,9})$/.exec(name)?.[1] ?? 0)));
  for (;;) yield `W${++number}`;
}
