// Sends the form to the server as a query, keeps that query in the address, and shows the replies.
// Only the answer and its documents are set as markup, in which the server has escaped all text.
$(function () {
  "use strict";
  // A server may add a <base>, against which a bare query would lengthen the address at each load.
  const address = (query) => location.origin + location.pathname + query;
  for (const link of document.querySelectorAll("a[href^='?']")) link.href = address(link.getAttribute("href"));

  const byId = (id) => document.getElementById(id);
  if (!byId("form")) return;
  const page = document.body.dataset;
  const form = studyForm(byId("form"));
  const kept = keptDesigns(byId("kept"), form.texts().study, form.apply);
  const request = (name, value) => Shiny.setInputValue(name, value, { priority: "event" });
  let edits = 0;
  // The number of the edit that the form shows, or null while it has not been sent.
  let present = null;
  let design = null;
  let typing = null;
  let waiting = null;

  function writeAddress() {
    const query = new URLSearchParams(form.texts()).toString();
    history.replaceState(null, "", address("?" + query));
    return query;
  }

  function send() {
    present = ++edits;
    markStale("findings");
    request("form", { query: writeAddress(), edit: present });
  }

  // An answer to earlier inputs must not pass for the answer to these.
  function markStale(part) {
    page.stale = part;
    byId("findings").inert = part === "findings";
    const isUnchecked = part === "findings" || part === "checks";
    byId("cautions").inert = byId("checks").inert = isUnchecked;
    byId("documents").inert = Boolean(part);
    if (part === "findings") showVerdict("");
    if (part === "findings") endWriting();
    for (const button of document.querySelectorAll("[data-file]")) button.disabled = part === "findings";
    byId("keep").disabled = isUnchecked;
  }

  const verdictWords = { holds: "Checked: it holds", "no answer": "No answer: see why" };
  function showVerdict(verdict) {
    page.verdict = verdict;
    byId("verdict").hidden = !verdict;
    byId("verdict").textContent = verdictWords[verdict] || verdict.replace(/^./, (first) => first.toUpperCase());
  }

  // A reply may still be on its way when the form changes again.
  function onReply(name, handle) {
    Shiny.addCustomMessageHandler(name, (reply) => reply.edit === present && handle(reply));
  }

  function setHtml(id, html) {
    byId(id).innerHTML = html || "";
    fitTables();
  }

  byId("form").addEventListener("input", () => {
    present = null;
    markStale("findings");
    page.settled = false;
    clearTimeout(typing);
    typing = setTimeout(send, 60);
  });
  if (Shiny.shinyapp && Shiny.shinyapp.isConnected()) send();
  $(document).on("shiny:connected", () => setTimeout(send));

  function showProblem({ problem, key, fixes, marked }) {
    const buttons = (fixes || []).map((fix) => smallButton(fix.label, () => form.apply(fix.texts)));
    if (key) form.mark(key, problem, ...buttons);
    const parts = key || marked ? [element("p", {}, "There is no answer until the marked field is changed.")] :
      problem ? [element("p", {}, problem), ...buttons] : [];
    byId("problem").replaceChildren(...parts);
    byId("problem").hidden = parts.length === 0;
    if (parts.length > 0 && page.stale === "findings") {
      showVerdict("no answer");
      kept.show(null);
    }
  }

  onReply("reading", (reading) => {
    form.showReading(reading);
    writeAddress();
  });
  onReply("status", (status) => {
    clearTimeout(waiting);
    byId("status-text").textContent = status.busy ? status.busy + "\u2026" : "";
    byId("progress").removeAttribute("value");
    // Most answers come before a progress bar could be read.
    if (status.busy) waiting = setTimeout(() => (byId("status").hidden = false), 400);
    else byId("status").hidden = true;
    if (status.stale || !(status.problem || status.marked)) markStale(status.stale || "");
    if (status.cancelled) endWriting();
    showProblem(status);
    page.settled = !status.busy;
  });
  onReply("progress", (progress) => (byId("progress").value = progress.share));
  onReply("answer", (answer) => {
    byId("headline-label").textContent = answer.label;
    document.querySelector(".number-large").textContent = answer.value;
    byId("statement").textContent = answer.statement;
    setHtml("answer", answer.html);
    // The last plot keeps its place, greyed, so that the page does not jump.
    if (answer.figure) byId("figure").className = "pending";
    else setHtml("figure", "");
    design = { texts: form.texts(), words: form.inWords(), label: answer.label, value: answer.value };
    kept.show(design);
  });
  onReply("figure", (figure) => {
    setHtml("figure", figure.html);
    byId("figure").className = "";
  });
  onReply("verdict", (first) => {
    showVerdict(first.verdict);
    byId("verdict").textContent = "So far: " + first.verdict;
  });
  onReply("checks", (checks) => {
    byId("statement").textContent = checks.statement;
    setHtml("cautions", checks.cautions);
    setHtml("checks", checks.html);
    showVerdict(checks.verdict);
    kept.show(Object.assign(design, { verdict: checks.verdict }));
  });
  onReply("documents", (documents) => setHtml("documents", documents.html));
  onReply("rivals", (rivals) => setHtml("rivals", rivals.html));

  function startWriting(button) {
    endWriting();
    button.style.minWidth = button.offsetWidth + "px";
    button.dataset.label = button.textContent;
    button.textContent = "Writing\u2026";
    button.setAttribute("aria-busy", "true");
    request("wanted_file", button.dataset.file);
  }

  function endWriting() {
    for (const button of document.querySelectorAll("[data-file][aria-busy]")) {
      button.textContent = button.dataset.label;
      button.removeAttribute("aria-busy");
    }
  }

  onReply("written", (written) => {
    endWriting();
    if (!written.problem) return byId("file").click();
    showProblem({ problem: written.problem });
    showResults();
  });

  // Beside the form the results scroll by themselves, and on a phone they are below it.
  function showResults(part = byId("results").querySelector("#problem:not([hidden]), #findings")) {
    part.scrollIntoView({ block: "start" });
    byId("results").focus({ preventScroll: true });
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (!button) return;
    if (button.id === "cancel") request("cancel", true);
    if (button.id === "keep") {
      kept.keep();
      showResults(byId("kept"));
    }
    if (button.id === "verdict" && !form.focusProblem()) {
      showResults(page.verdict === "no answer" || byId("cautions").firstChild ? undefined : byId("checks"));
    }
    if (button.dataset.file) startWriting(button);
    if (button.dataset.apply) form.apply(JSON.parse(button.dataset.apply));
    if (button.id === "fill") byId("form").scrollIntoView({ block: "start" });
    if (button.dataset.copy) copy(button);
    if ("rivals" in button.dataset) {
      Object.assign(button, { disabled: true, textContent: "Comparing\u2026" }).setAttribute("aria-busy", "true");
      request("wanted_rivals", true);
    }
  });

  function copy(button) {
    const what = button.dataset.copy;
    const text = what === "link" ? location.href :
      Array.from(document.querySelectorAll(what), (part) => part.textContent).join("\n\n");
    const label = button.textContent;
    // Browsers keep the clipboard from a page that is served to others without https.
    if (!navigator.clipboard) return window.prompt("Copy this:", text);
    navigator.clipboard.writeText(text).then(() => {
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1200);
    });
  }

  // This runs before Shiny's own handler, so that the server has its folder ready for the file.
  document.addEventListener("change", (event) => {
    if (event.target.id !== "upload") return;
    request("uploading", true);
    const { most, limit } = byId("upload-error").dataset;
    const size = event.target.files[0]?.size ?? 0;
    byId("upload-error").textContent = size <= Number(most) ? "" : "The file holds " + Math.ceil(size / 1e5) / 10 +
      " MB, and the limit is " + limit + " MB. Keep only the columns that are needed.";
  }, true);

  // What scrolls into view must clear the bar, whose height follows the width.
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--bar", byId("bar").offsetHeight + "px");
    fitTables();
  }).observe(byId("bar"));
  // A browser may keep a page that was left, with its connection, for the Back button.
  window.addEventListener("pagehide", () => Shiny.shinyapp.$socket?.close());
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());
  $(document).on("shiny:disconnected", () => {
    markStale("findings");
    showProblem({ problem: "The connection was lost. Reload the page: its address holds your inputs." });
  });
});
