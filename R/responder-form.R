# The form of this study type on the web page.

responder_form <- function() {
  list(example = responder_example())
}

responder_example <- function() {
  new_example(
    "Randomised trials", "An immunotherapy that helps only some",
    "A share of the patients respond, after a delay, and the rest do not.",
    list(
      n = 100, responders = 0.6, hr = 0.25, median_control = 6, delay = 1, enroll_rate = 16,
      duration = 40, test = "lrt", nsim = 2000
    ),
    verb = "power"
  )
}
