# The form of this study type on the web page.

marker_form <- function() {
  list(example = marker_example(), upload = marker_upload())
}

marker_example <- function() {
  new_example(
    "Tests, biomarkers and mice", "Validate a marker from its hazard ratio",
    "The same, adjusted for clinical risk, with competing deaths or part of a tissue bank.",
    list(n = 500, recur_rate = 0.2, hr = 2, prevalence = 0.3, horizon = 60, attr_rate = 0)
  )
}

marker_upload <- function() {
  new_upload(
    c(time = "Follow-up time", event = "Recurrence", marker = "Marker"),
    c(event_value = "event", high = "marker"),
    function(analysis) {
      check_pilot_months(analysis)
      analysis$assumptions
    }
  )
}
