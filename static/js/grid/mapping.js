// While the columns of a pasted table are assigned: only the units that fit, and what is missing.

export function followMeanings(panel) {
  const meanings = [...panel.querySelectorAll("[data-means]")];

  function showMissing() {
    const assigned = new Set(meanings.map(({ value }) => value));
    for (const part of panel.querySelectorAll("[data-missing]")) {
      part.hidden = assigned.has(part.dataset.missing);
    }
    for (const part of panel.querySelectorAll("[data-lacks]")) {
      part.hidden = !part.querySelector("[data-missing]:not([hidden])");
    }
  }

  for (const meaning of meanings) {
    const choice = meaning.nextElementSibling;
    const [none, ...all] = choice.options;
    const isPresumed = "presumed" in choice.dataset;
    let wanted = choice.value;
    const showUnits = () => {
      const { units = "", unit = "" } = meaning.selectedOptions[0].dataset;
      const fitting = all.filter(({ value }) => units.split("|").includes(value));
      choice.replaceChildren(none, ...fitting);
      const fits = fitting.some(({ value }) => value === wanted);
      choice.value = fits ? wanted : isPresumed ? unit : "";
      choice.hidden = !unit && !units.includes("%");
    };
    choice.addEventListener("input", () => (wanted = choice.value));
    meaning.addEventListener("input", () => {
      if (isPresumed) wanted = "";
      showUnits();
      showMissing();
    });
    showUnits();
  }
}
