# The form of this study type on the web page.

three_plus_three_form <- function() {
  list(example = three_plus_three_example())
}

three_plus_three_example <- function() {
  new_example(
    "Single-arm and dose-finding trials", "Find a dose by 3+3",
    "The classical rule. How often does it pick the right dose?",
    list(toxicity = c(0.05, 0.12, 0.3, 0.45, 0.6), target = 0.3), verb = "evaluate"
  )
}
