# The form of this study type on the web page.

conditional_form <- function() {
  list(example = conditional_example())
}

conditional_example <- function() {
  new_example(
    "Randomised trials", "Judge a trial that is under way",
    "Given the result at an interim analysis, how likely is it to succeed?",
    list(look = 1, z = 1.5, effect = "trend", design = list(timing = 2:4 / 4)), verb = "power"
  )
}
