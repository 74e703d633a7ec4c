# The form of this study type on the web page.

rate_form <- function() {
  list(example = rate_example())
}

rate_example <- function() {
  new_example(
    "Single-arm and dose-finding trials", "One arm, with a response rate",
    "An exact or a Bayesian rule, which may borrow from adults or stop early.",
    list(n = 35, p0 = 0.2, p1 = 0.4)
  )
}
