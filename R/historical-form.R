# The form of this study type on the web page.

historical_form <- function() {
  list(example = historical_example())
}

historical_example <- function() {
  new_example(
    "Single-arm and dose-finding trials", "One arm, against historical survival",
    "For a rare disease, where there are too few patients to randomise.",
    list(n = 40, median_control = 12, hr = 0.6, accrual = 24, follow_up = 12, n_historical = 160)
  )
}
