# The validation of a marker, as a form.

marker_form <- function() {
  new_form(
    "Tests, biomarkers and mice", "Validate a marker from its hazard ratio",
    paste(
      "Does a marker predict recurrence? Allow for clinical risk, competing deaths or a sample of",
      "a tissue bank."
    ),
    example = list(
      n = 500, recur_rate = 0.2, hr = 2, prevalence = 0.3, horizon = 60, hr_covariate = 1.5,
      death_rate = 0.1, hr_treatment = 0.7, subcohort = 0.25, width = 0.2
    ),
    sections = list(
      `The patients` = list(
        recur_rate = "Those who recur within the follow-up", "horizon", "attr_rate",
        ways(
          "deaths", "Deaths without recurrence", none = way("too few to matter"),
          competing = way(
            "compete with recurrence", death_rate = "Those who die first, within the follow-up",
            hr_death = "High marker against low"
          )
        )
      ),
      `The marker` = list(
        hr = "High against low, or per standard deviation of a score",
        prevalence = "The share of patients whose marker is high", "continuous",
        ways(
          "assayed", "Measured in", all = way("every patient"),
          sample = way(
            "those who recur, and a subcohort", subcohort = "Its share of the whole cohort",
            n_cohort = "If this is fixed, the subcohort is found instead"
          )
        )
      ),
      `Other factors` = list(
        ways(
          "clinical", "A clinical risk score", none = way("none"),
          score = way("is allowed for", hr_covariate = "Per standard deviation", "correlation")
        ),
        ways(
          "arms", "Treatment", none = way("the same for all"),
          randomised = way(
            "randomised", hr_treatment = "Where the marker is low, or at its mean",
            hr_interaction = "Multiplies that hazard ratio where the marker is high", "ratio"
          )
        )
      ),
      `The analysis` = list("test", shown_if("test", names(marker_measure_names), "width"))
    ),
    upload = marker_upload()
  )
}

marker_upload <- function() {
  new_upload(
    c(time = "Follow-up time", event = "Recurrence", marker = "Marker"),
    c(event_value = "event", high = "marker"), settings = "horizon",
    function(analysis, settings) {
      c(analysis$assumptions, marker_read_pilot(analysis)$record$facts)
    }
  )
}
