# The form of this study type on the web page.

survival_form <- function() {
  list(example = survival_example(), upload = survival_upload())
}

survival_example <- function() {
  new_example(
    "Randomised trials", "Two arms, with a survival endpoint",
    "Overall or progression-free survival, with any curve, a late effect or interim analyses.",
    list(n = 400, median_control = 12, hr = 0.7, accrual = 24, follow_up = 12, attr_rate = 0)
  )
}

survival_upload <- function() {
  new_upload(
    c(time = "Time", event = "Event", arm = "Arm"), c(event_value = "event", treatment = "arm"),
    function(analysis) {
      check_pilot_months(analysis)
      pilot_estimates(analysis, "survival")[c("median_control", "hr")]
    }
  )
}
