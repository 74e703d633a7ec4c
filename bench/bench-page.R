source("tests/testthat/helper-browser.R", local = TRUE)

# Types a value, and lets the browser time how long the answer takes to change. A power curve
# comes with it.
edit_seconds <- function(visitor, key, text) {
  script <- "
    const [key, text, done] = arguments;
    const field = document.forms.form.elements[key];
    const start = performance.now();
    new MutationObserver((_, observer) => {
      observer.disconnect();
      requestAnimationFrame(() => done(performance.now() - start));
    }).observe(document.getElementById('answer'), {childList: true});
    field.value = text;
    field.dispatchEvent(new Event('input', {bubbles: true}));"
  seconds <- visitor$send("/execute/async", list(script = script, args = list(key, text))) / 1000
  visitor$settle()
  seconds
}

local({
  # The long verification follows the answer, and would only lengthen the wait between edits.
  budget <- trialpower:::document_budget
  utils::assignInNamespace("document_budget", 0, "trialpower")
  withr::defer(utils::assignInNamespace("document_budget", budget, "trialpower"))
  visitor <- local_visitor(local_driver(), local_page())
  rates <- sprintf("0.%03d", 60:74)
  edits <- list(
    samplesize_gep = list("?study=gep", "recur_rate", rates),
    power_gep = list("?study=gep&verb=power", "recur_rate", rates),
    samplesize_survival = list("?study=survival", "hr", sprintf("0.%d", 60:74)),
    `samplesize_survival, with a delay and two looks` = list(
      "?study=survival&effect=medians&delay=3&enroll_rate=30&interims=2", "median_treatment",
      format(seq(16.1, 17.5, 0.1))
    ),
    samplesize_simon = list("?study=simon", "p1", sprintf("0.%d", 41:55)),
    evaluate_boin = list("?study=boin", "target", sprintf("0.%d", 15:29))
  )
  for (name in names(edits)) {
    edit <- edits[[name]]
    visitor$open(edit[[1]])
    visitor$settle()
    seconds <- vapply(edit[[3]], edit_seconds, 0, visitor = visitor, key = edit[[2]])
    call <- sub("(\\w+)", "`\\1()`", name)
    report(
      paste0("Seconds from an edit to the answer of ", call, ", median of 15"),
      stats::median(seconds), paste("slowest", format_seconds(max(seconds))), at_most = 0.5
    )
  }
})
