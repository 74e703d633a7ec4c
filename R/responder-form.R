# The trial with responders and non-responders, as a form.

responder_form <- function() {
  new_form(
    "Randomised trials", "An immunotherapy that helps only some",
    "A share of the patients respond, after a delay, and the rest do not.",
    example = list(
      n = 100, responders = 0.6, hr = 0.25, median_control = 6, delay = 1, enroll_rate = 16,
      duration = 40, test = "lrt", nsim = 2000
    ),
    sections = list(
      `The effect` = list(
        "median_control", responders = "For several kinds of responder, a share for each",
        hr = "One for each kind", form_field("delay", "The effect starts after")
      ),
      Enrolment = list(
        "ratio", "enroll_rate", duration = "From the first patient to the analysis", "attr_rate"
      ),
      `The analysis` = list("test", shown_if("test", "rerand", "rerandomizations"))
    ),
    verb = "power"
  )
}
