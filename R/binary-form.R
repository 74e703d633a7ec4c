# The form of this study type on the web page.

binary_form <- function() {
  list(example = binary_example(), upload = binary_upload())
}

binary_example <- function() {
  new_example(
    "Randomised trials", "Two arms, with a response rate",
    "Superiority or non-inferiority in a yes-or-no outcome, with or without historical controls.",
    list(n = 160, p_control = 0.2, p_treatment = 0.4, dropout = 0)
  )
}

binary_upload <- function() {
  new_upload(
    c(response = "Response", arm = "Arm"), c(event_value = "response", treatment = "arm"),
    function(analysis) pilot_estimates(analysis, "binary")[c("p_control", "p_treatment")]
  )
}
