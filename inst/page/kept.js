// The designs that a visitor keeps, beside the present one. They live in this tab alone.
// A design has its form's `texts` and `words`, and its `label`, `value` and `verdict`.
function keptDesigns(panel, study, restore) {
  "use strict";
  const name = "trialpower-kept-" + study;
  let kept = [];
  let present = null;
  // A browser may forbid storage, and then the designs last until the page is left.
  try { kept = JSON.parse(sessionStorage.getItem(name)) || []; } catch (error) { kept = []; }

  function save(designs) {
    kept = designs;
    try { sessionStorage.setItem(name, JSON.stringify(kept)); } catch (error) { /* As above. */ }
    draw();
  }

  function draw() {
    panel.hidden = kept.length === 0;
    const designs = present ? [...kept, present] : kept;
    const keys = Array.from(new Set(designs.flatMap((design) => Object.keys(design.words))));
    const said = (design, key) => design.words[key]?.text || "\u2013";
    const differing = keys.filter((key) => new Set(designs.map((design) => said(design, key))).size > 1);
    const row = (design, i) => {
      const settings = differing.filter((key) => design.words[key])
        .map((key) => element("div", {}, design.words[key].label + ": " + said(design, key)));
      const buttons = design === present ? [] : [
        smallButton("Restore", () => restore(design.texts)),
        smallButton("Drop", () => save(kept.filter((other) => other !== design))),
      ];
      return element("tr", {},
        element("td", {}, design === present ? "Now" : "Kept " + (i + 1)),
        element("td", {}, ...(settings.length ? settings : ["\u2013"])),
        element("td", {}, design.label + " ", element("strong", {}, design.value)),
        element("td", {}, design.verdict || "\u2013"),
        element("td", { className: "choice" }, ...buttons));
    };
    const headings = ["Design", "What differs", "Answer", "Check", ""].map((text) => element("th", {}, text));
    panel.replaceChildren(element("h2", {}, "Kept designs"), element("div", { className: "table" },
      element("table", {}, element("thead", {}, element("tr", {}, ...headings)),
        element("tbody", {}, ...designs.map(row)))));
    fitTables();
  }

  draw();
  return {
    show(design) { present = design; draw(); },
    keep() {
      const isOther = (design) => JSON.stringify(design.texts) !== JSON.stringify(present.texts);
      save([...kept.filter(isOther), { ...present }].slice(-8));
    },
  };
}

// A table that is too wide for its place is set tighter, or else becomes a list with a heading
// beside each cell.
function fitTables() {
  for (const box of document.querySelectorAll("div.table")) {
    const fits = () => box.scrollWidth <= box.clientWidth;
    box.classList.remove("tight", "stacked");
    if (!fits()) box.classList.add("tight");
    if (fits()) continue;
    const headings = Array.from(box.querySelector("thead tr:last-child").cells, (cell) => cell.textContent);
    for (const row of box.querySelectorAll("tbody tr:not(.group)")) {
      Array.from(row.cells).forEach((cell, i) => (cell.dataset.heading = headings[i] ?? ""));
    }
    box.classList.replace("tight", "stacked");
  }
}
