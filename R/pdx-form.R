# The xenograft experiment, as a form.

pdx_form <- function() {
  new_form(
    "Tests, biomarkers and mice", "Plan a xenograft experiment",
    "How many patient-derived tumour lines, and how many mice in each?",
    example = list(
      lines = 5, animals = 6, median_control = 24, median_treatment = 48, hr = 0.5, icc = 0.1,
      tau2 = 0.1, time_unit = "days"
    ),
    sections = list(
      `The mice` = list(
        lines = "Type several numbers to compare them", "animals",
        follow_up = "The time at which the experiment ends"
      ),
      `The effect` = list(
        form_field("time_unit", blank = "not stated"), median_control = "Time to the endpoint",
        ways(
          "effect", "Stated as", medians = way("two medians", "median_treatment"),
          ratio = way(
            "a hazard ratio (Weibull times)", "hr",
            fills = c(outcome = "weibull", variation = "variance")
          )
        )
      ),
      `The variation` = list(
        ways(
          "variation", "Between lines, stated as",
          share = way("a share", icc = "The share of all variation that lies between lines"),
          variance = way("a variance", "tau2")
        ),
        "outcome", shown_if("outcome", "lognormal", sigma2 = "Of the logarithm of time"),
        shown_if("outcome", "weibull", shape = "The higher, the more alike the mice of a line")
      )
    ),
    upload = pdx_upload(),
    # Times that come without a unit, as in an older link, must not take the example's.
    split = function(texts) {
      has_no_unit <- "median_control" %in% names(texts) && !"time_unit" %in% names(texts)
      if (has_no_unit) c(texts, time_unit = "") else texts
    }
  )
}

pdx_upload <- function() {
  new_upload(
    c(time = "Time to the endpoint", event = "Endpoint reached", arm = "Arm", line = "Tumour line"),
    c(event_value = "event", treatment = "arm"), has_unit = FALSE,
    values = function(analysis, settings) {
      given <- pdx_given(analysis, NULL, NULL, NULL, NULL)
      unset <- data.frame(
        median_treatment = NA_real_, hr = NA_real_, tau2 = NA_real_, icc = NA_real_
      )
      row <- given$prepare(with_outputs(unset, given$fill))
      as.list(replace(row, c("hr", "icc"), NA))[names(row) != "pilot_inputs"]
    }
  )
}
