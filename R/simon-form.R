# The form of this study type on the web page.

simon_form <- function() {
  list(example = simon_example())
}

simon_example <- function() {
  new_example(
    "Single-arm and dose-finding trials", "Simon's two stages",
    "A phase II trial that stops after its first stage if too few respond.",
    list(p0 = 0.2, p1 = 0.4, r1 = 3, n1 = 13, r = 12, n = 43, p = 0.4)
  )
}
