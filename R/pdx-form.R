# The form of this study type on the web page.

pdx_form <- function() {
  list(example = pdx_example(), upload = pdx_upload())
}

pdx_example <- function() {
  new_example(
    "Tests, biomarkers and mice", "Plan a xenograft experiment",
    "How many patient-derived tumour lines, and how many mice in each?",
    list(lines = 5, animals = 6, median_control = 24, median_treatment = 48, icc = 0.1)
  )
}

pdx_upload <- function() {
  new_upload(
    c(time = "Time to the endpoint", event = "Endpoint reached", arm = "Arm", line = "Tumour line"),
    c(event_value = "event", treatment = "arm"), has_unit = FALSE,
    values = function(analysis) {
      given <- pdx_given(analysis, NULL, NULL, NULL, NULL)
      unset <- data.frame(
        median_treatment = NA_real_, hr = NA_real_, tau2 = NA_real_, icc = NA_real_
      )
      row <- given$prepare(with_outputs(unset, given$fill))
      as.list(replace(row, c("hr", "icc"), NA))[!startsWith(names(row), "pilot_")]
    }
  )
}
