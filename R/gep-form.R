# The validation of a prognostic test, as a form.

gep_form <- function() {
  new_form(
    "Tests, biomarkers and mice", "Validate a prognostic test",
    paste(
      "Do patients whom a test calls high risk recur more often? The example is a gene test in",
      "GOG-210, a cohort of women with endometrial cancer."
    ),
    example = list(true_pos = 12, false_neg = 10, true_neg = 157, false_pos = 43),
    sections = list(
      `The patients` = list(
        resample = resample_hint,
        recur_rate = "Those who recur within the follow-up", "horizon", "attr_rate"
      ),
      `The prognostic test` = list(
        sensitivity = "Of those who recur, the share called high risk",
        specificity = "Of the others, the share called low risk",
        true_pos = "Recurred, and called high risk", false_neg = "Recurred, and called low risk",
        true_neg = "No recurrence, and called low risk",
        false_pos = "No recurrence, and called high risk",
        assay_failure = "Samples that give no result"
      ),
      More = list("label_by", shape = "Above 1, the risk of recurrence rises with time")
    ),
    upload = gep_upload()
  )
}

gep_upload <- function() {
  new_upload(
    c(time = "Follow-up time", event = "Recurrence", group = "Risk group"),
    c(event_value = "event", high = "group"), settings = c("horizon", "label_by"),
    function(analysis, settings) {
      rows <- data.frame(label_by = settings$label_by, horizon = analysis$horizon)
      pilot <- gep_read_pilot(analysis)
      estimate <- function(value) if (is.function(value)) value(rows) else value
      c(lapply(pilot$fill, estimate), resampled_upload(pilot))
    },
    resamples = TRUE
  )
}
