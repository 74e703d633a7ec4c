// Sends the form to the server as a query, keeps that query in the address, and shows the replies.
// Only the answer and its documents are set as markup, in which the server has escaped all text.
$(function () {
  "use strict";
  const form = document.getElementById("form");
  if (!form) return;
  const byId = (id) => document.getElementById(id);
  const controls = () => Array.from(form.elements).filter((control) => control.name);
  const textOf = (control) =>
    control.type === "checkbox" ? (control.checked ? "TRUE" : "FALSE") : control.value;
  let edits = 0;
  // The number of the edit that the form shows, or null while it has not been sent.
  let present = null;
  let typing = null;
  let waiting = null;

  function inUse(field) {
    const box = form.elements[field.dataset.key + ".on"];
    const text = form.elements[field.dataset.key];
    return !field.hidden && ((box && box.checked) || (text && text.value.trim() !== ""));
  }

  // Shows the fields of the chosen question, less those that another field replaces.
  function arrange() {
    const fields = Array.from(form.querySelectorAll("[data-verbs]"));
    for (const field of fields) {
      field.hidden = !field.dataset.verbs.split(" ").includes(form.elements.verb.value);
      field.classList.remove("replaced");
    }
    for (const parts of form.querySelectorAll("[data-switch]")) {
      parts.hidden = !form.elements[parts.dataset.switch].checked;
      const plain = form.elements[parts.parentElement.dataset.key];
      if (plain) plain.disabled = !parts.hidden;
    }
    for (const field of fields.filter((field) => field.dataset.replaces && inUse(field))) {
      const other = fields.find((other) => other.dataset.key === field.dataset.replaces);
      if (other) other.classList.add("replaced");
    }
  }

  function send() {
    const query = new URLSearchParams();
    for (const control of controls()) {
      const folded = control.closest("[data-switch][hidden]");
      if (!folded && (control.type !== "radio" || control.checked)) query.set(control.name, textOf(control));
    }
    present = ++edits;
    history.replaceState(null, "", "?" + query);
    Shiny.setInputValue("form", { query: query.toString(), edit: present }, { priority: "event" });
  }

  // An answer to earlier inputs must not pass for the answer to these.
  function markStale(part) {
    document.body.dataset.stale = part;
    if (part) document.body.dataset.short = false;
    byId("findings").inert = Boolean(part);
  }

  // A reply may still be on its way when the form changes again.
  function onReply(name, handle) {
    Shiny.addCustomMessageHandler(name, (reply) => reply.edit === present && handle(reply));
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    arrange();
    present = null;
    markStale("findings");
    document.body.dataset.settled = false;
    clearTimeout(typing);
    typing = setTimeout(send, 60);
  });
  arrange();
  if (Shiny.shinyapp && Shiny.shinyapp.isConnected()) send();
  $(document).on("shiny:connected", () => setTimeout(send));

  function showProblem(problem, key) {
    for (const control of controls()) {
      control.removeAttribute("aria-invalid");
      if (byId("error-" + control.name)) byId("error-" + control.name).textContent = "";
    }
    const control = key && form.elements[key];
    const beside = control && byId("error-" + key);
    const isShown = beside && !beside.closest("[hidden]");
    if (isShown) {
      beside.textContent = problem;
      control.setAttribute("aria-invalid", "true");
      if (beside.closest("details")) beside.closest("details").open = true;
    }
    byId("problem").textContent = isShown ? "There is no answer until the marked field is changed." : problem || "";
    byId("problem").hidden = !problem;
  }

  onReply("status", (status) => {
    clearTimeout(waiting);
    byId("status-text").textContent = status.busy ? status.busy + "\u2026" : "";
    document.body.dataset.settled = !status.busy;
    byId("progress").removeAttribute("value");
    // Most answers come before a progress bar could be read.
    if (status.busy) waiting = setTimeout(() => (byId("status").hidden = false), 600);
    else byId("status").hidden = true;
    if (!status.busy || status.stale) showProblem(status.problem, status.key);
    if (status.stale || !(status.problem || status.busy)) markStale(status.stale || "");
    if (status.problem && document.body.dataset.stale === "findings") byId("summary").textContent = "";
  });
  onReply("answer", (answer) => {
    byId("answer").innerHTML = answer.html;
    byId("summary").textContent = answer.summary;
  });
  onReply("documents", (documents) => {
    byId("documents").innerHTML = documents.html;
    document.body.dataset.short = documents.short;
  });
  onReply("progress", (progress) => (byId("progress").value = progress.share));
  onReply("download", () => byId("file").click());
  Shiny.addCustomMessageHandler("fill", (texts) => {
    for (const [key, text] of Object.entries(texts)) {
      const control = form.elements[key];
      if (control.type === "checkbox") control.checked = text === "TRUE";
      else control.value = text;
      // The estimate must not be overruled by a curve or steps that were set before.
      for (const field of form.querySelectorAll("[data-key='" + key + "'], [data-replaces='" + key + "']")) {
        if (form.elements[field.dataset.key + ".on"]) form.elements[field.dataset.key + ".on"].checked = false;
        if (!(field.dataset.key in texts) && form.elements[field.dataset.key]) form.elements[field.dataset.key].value = "";
      }
    }
    form.dispatchEvent(new Event("input"));
    form.scrollIntoView({ behavior: "smooth" });
  });

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (!button) return;
    if (button.id === "cancel") Shiny.setInputValue("cancel", true, { priority: "event" });
    if (button.dataset.file) Shiny.setInputValue("wanted_file", button.dataset.file, { priority: "event" });
    if (button.dataset.copy) copy(button);
  });

  function copy(button) {
    const what = button.dataset.copy;
    const text = what === "link" ? location.href : document.querySelector(what).textContent;
    const label = button.textContent;
    // Browsers keep the clipboard from a page that is served to others without https.
    if (!navigator.clipboard) return window.prompt("Copy this:", text);
    navigator.clipboard.writeText(text).then(() => {
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1200);
    });
  }

  if (byId("upload")) {
    byId("upload").addEventListener("change", (event) => {
      const most = Number(byId("upload-error").dataset.most);
      const size = event.target.files.length ? event.target.files[0].size / 1e6 : 0;
      byId("upload-error").textContent = size <= most ? "" :
        "The file holds " + Math.ceil(size) + " MB, and the limit is " + most + " MB. Keep only the columns that are needed.";
    });
  }
  // A browser may keep a page that was left, with its connection, for the Back button.
  window.addEventListener("pagehide", () => Shiny.shinyapp.$socket?.close());
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());
  $(document).on("shiny:disconnected", () => {
    showProblem("The connection was lost. Reload the page: its address holds your inputs.");
  });
});
