# The form of this study type on the web page.

boin_form <- function() {
  list(example = boin_example())
}

boin_example <- function() {
  new_example(
    "Single-arm and dose-finding trials", "Find a dose by BOIN",
    "The Bayesian optimal interval design, which runs from a table on the wall.",
    list(n = 24, toxicity = c(0.05, 0.12, 0.3, 0.45, 0.6), target = 0.3, cohort = 3),
    verb = "evaluate"
  )
}
