# The Bayesian optimal interval design, as a form.

boin_form <- function() {
  dose_form(
    "Find a dose by BOIN",
    "The Bayesian optimal interval design, which runs from a table on the wall.",
    example = list(n = 24), design = list("n", "cohort", "start_dose", "enough")
  )
}
