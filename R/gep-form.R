# The form of this study type on the web page.

gep_form <- function() {
  list(example = gep_example(), upload = gep_upload())
}

gep_example <- function() {
  new_example(
    "Tests, biomarkers and mice", "Validate a prognostic test",
    paste(
      "Do patients whom a test calls high risk recur more often? The example is a gene test in",
      "GOG-210, a cohort of women with endometrial cancer."
    ),
    list(
      n = 650, recur_rate = 0.057, sensitivity = 0.545, specificity = 0.785, true_pos = 12,
      false_neg = 10, true_neg = 157, false_pos = 43, attr_rate = 0.15, horizon = 48
    )
  )
}

gep_upload <- function() {
  new_upload(
    c(time = "Follow-up time", event = "Recurrence", group = "Risk group"),
    c(event_value = "event", high = "group"),
    function(analysis) {
      fill <- gep_read_pilot(analysis)$fill
      rows <- data.frame(label_by = "observed", horizon = analysis$horizon)
      c(
        lapply(fill, function(value) if (is.function(value)) value(rows) else value),
        rows["label_by"]
      )
    }
  )
}
