// The form: which fields it shows, its grids of doses, and its texts as a query.
// Text is only ever set as text here, never as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function smallButton(label, onclick) {
  return element("button", { type: "button", className: "btn btn-sm btn-outline-primary", onclick }, label);
}

function studyForm(form) {
  "use strict";
  const fields = new Map(Array.from(form.querySelectorAll(".field"), (field) => [field.dataset.key, field]));
  const control = (key) => form.elements.namedItem(key);
  const textOf = (key) =>
    control(key).type === "checkbox" ? (control(key).checked ? "TRUE" : "FALSE") : control(key).value;
  const changed = () => form.dispatchEvent(new Event("input"));

  // shown_fields() in R follows the same rule.
  function isShown(field) {
    const holds = (when) => !when.key ||
      (when.values.includes(textOf(when.key[0])) && (when.key[0] === "verb" || isShown(fields.get(when.key[0]))));
    return field.dataset.verbs.split(" ").includes(textOf("verb")) && JSON.parse(field.dataset.when).some(holds);
  }
  const shown = () => Array.from(fields.values()).filter((field) => !field.hidden);

  function arrange() {
    for (const field of fields.values()) {
      field.hidden = !isShown(field);
      if (field.matches(".number")) field.classList.toggle("long", textOf(field.dataset.key).length > 22);
    }
    for (const section of form.querySelectorAll(".section")) {
      section.hidden = !section.querySelector(".field:not([hidden])");
    }
  }

  function setText(key, text) {
    const target = control(key);
    if (target.options && !Array.from(target.options).some((option) => option.value === text)) {
      target.add(new Option(text, text));
    }
    if (target.type === "checkbox") target.checked = text === "TRUE";
    else target.value = text;
    if (fields.get(key)?.dataset.grid) drawGrid(fields.get(key));
  }

  // Puts texts in the form, and opens the sections that hold them.
  function apply(texts) {
    for (const [key, text] of Object.entries(texts)) {
      if (!control(key) || text === textOf(key)) continue;
      setText(key, text);
      const field = fields.get(key);
      if (field && !field.matches(".unseen")) field.closest("details")?.setAttribute("open", "");
    }
    changed();
  }

  // A grid's text has ";" after each cell, and "|" between its rows.
  const grids = Array.from(fields.values()).filter((field) => field.dataset.grid);
  const cellsOf = (field) => textOf(field.dataset.key).split("|").map((row) => row.replace(/;$/, "").split(";"));
  const store = (field, rows) => {
    control(field.dataset.key).value = rows.map((row) => row.map((cell) => cell + ";").join("")).join("|");
  };
  const focusCell = (field, row, dose) =>
    field.querySelectorAll(".cells")[row]?.querySelectorAll("input")[dose]?.focus();

  function reshape(field, rows) {
    store(field, rows);
    drawGrid(field);
    changed();
  }

  // Every row of every grid has the same doses.
  function setDoses(count) {
    for (const field of grids) {
      reshape(field, cellsOf(field).map((row) => Array.from({ length: count }, (_, dose) => row[dose] ?? "")));
    }
  }

  function gridCell(field, rows, row, dose) {
    const input = element("input", { type: "text", className: "form-control", value: rows[row][dose], maxLength: 24 });
    const name = field.dataset.grid === "scenarios" ? "Scenario " + (row + 1) : labelOf(field);
    input.setAttribute("aria-label", name + ", dose " + (dose + 1));
    input.setAttribute("aria-describedby", "error-" + field.dataset.key);
    input.oninput = () => {
      rows[row][dose] = input.value.replace(/[;|]/g, " ");
      store(field, rows);
    };
    // A row that is pasted from a spreadsheet fills the cells from here on.
    input.onpaste = (event) => {
      const words = event.clipboardData.getData("text").trim().replace(/ +%/g, "%").split(/[,;|]?\s+|[;|]/);
      if (words.length < 2 || words.length > 30) return;
      event.preventDefault();
      rows[row].splice(dose, words.length, ...words);
      store(field, rows);
      setDoses(Math.max(...rows.map((cells) => cells.length)));
      focusCell(field, row, dose);
    };
    return element("label", {}, element("small", {}, "Dose " + (dose + 1)), input);
  }

  function drawGrid(field) {
    const rows = cellsOf(field);
    const doses = Math.max(...rows.map((cells) => cells.length));
    const parts = rows.flatMap((cells, row) => {
      const boxes = element("div", { className: "cells" }, ...cells.map((_, dose) => gridCell(field, rows, row, dose)));
      if (rows.length === 1) return [boxes];
      const remove = smallButton("Remove", () => {
        reshape(field, rows.filter((_, other) => other !== row));
        focusCell(field, 0, 0);
      });
      remove.setAttribute("aria-label", "Remove scenario " + (row + 1));
      return [element("div", { className: "scenario" }, "Scenario " + (row + 1), remove), boxes];
    });
    if (field.dataset.grid === "scenarios") {
      const action = (name, label, isPossible, act, row, dose) => {
        const button = smallButton(label, () => { act(); focusCell(field, row, dose); });
        return Object.assign(button, { disabled: !isPossible, className: button.className + " " + name });
      };
      parts.push(element("div", { className: "buttons" },
        action("add-scenario", "Add a scenario", rows.length < 12,
          () => reshape(field, [...rows, Array(doses).fill("")]), rows.length, 0),
        action("add-dose", "Add a dose", doses < 30, () => setDoses(doses + 1), 0, doses),
        action("remove-dose", "Remove a dose", doses > 1, () => setDoses(doses - 1), 0, doses - 2)));
    }
    field.querySelector(".rows").replaceChildren(...parts);
  }

  const labelOf = (field) => field.querySelector(".name span").textContent;

  // What each field in view says, as a person reads it, by key.
  function inWords() {
    return Object.fromEntries(shown().filter((field) => !field.matches(".unseen")).map((field) => {
      const target = control(field.dataset.key);
      const text = target.options ? target.selectedOptions[0].text :
        target.type === "checkbox" ? (target.checked ? "yes" : "no") :
        field.dataset.grid ? cellsOf(field).map((row) => row.join(" ")).join("; ") :
        target.value.trim() || target.placeholder;
      return [field.dataset.key, { label: labelOf(field), text }];
    }));
  }

  // Sets a field's problem, which is empty if it has none.
  function mark(key, problem, ...buttons) {
    const field = fields.get(key);
    field.querySelector(".error").replaceChildren(problem || "", ...buttons);
    if (problem) control(key).setAttribute("aria-invalid", "true");
    else control(key).removeAttribute("aria-invalid");
    if (problem) field.closest("details")?.setAttribute("open", "");
  }

  function showReading(reading) {
    for (const [key, field] of fields) {
      const read = reading.fields[key] || {};
      field.querySelector(".echo").textContent = read.note || "";
      if (control(key).type === "text") control(key).placeholder = read.placeholder || "";
      mark(key, read.problem);
    }
    for (const [key, way] of Object.entries(reading.menus)) setText(key, way);
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", arrange);
  form.addEventListener("change", (event) => {
    if (event.target.options) apply(JSON.parse(event.target.selectedOptions[0].dataset.fills || "{}"));
  });
  grids.forEach(drawGrid);
  arrange();

  return {
    apply, mark, showReading, inWords,
    texts: () => Object.fromEntries(
      ["study", "verb", ...shown().map((field) => field.dataset.key)].map((key) => [key, textOf(key)])),
    focusProblem() {
      const marked = form.querySelector("[aria-invalid]")?.closest(".field");
      marked?.scrollIntoView({ block: "center" });
      marked?.querySelector(".form-control, select, .form-check-input").focus();
      return Boolean(marked);
    },
  };
}
