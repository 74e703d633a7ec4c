# The form of this study type on the web page.

sequential_form <- function() {
  list(example = sequential_example())
}

sequential_example <- function() {
  new_example(
    "Randomised trials", "Set the bounds of interim analyses",
    "When may a trial stop early, and what does that cost?",
    list(all_timing = c(0.5, 0.75, 1), spending = "obrien_fleming"), verb = "design"
  )
}
