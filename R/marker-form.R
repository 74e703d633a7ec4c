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
      death_rate = 0.1, hr_treatment = 0.7, subcohort = 0.25, width = 0.2, goal = 0.8,
      test.threshold = 0.15, criteria.test = "cox", criteria.npv = 0.8
    ),
    sections = list(
      `The patients` = list(
        resample = resample_hint,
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
        ),
        assay_failure = "Samples that give no result"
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
      `The analysis` = marker_test_items()
    ),
    upload = marker_upload(), prepare = join_marker_test, split = split_marker_test,
    without = "assurance"
  )
}

# The criteria that the form offers, by the keys of their fields.
form_criteria <- list(
  width = c(criteria.slope = "slope", criteria.oe = "oe", criteria.c_width = "c_index"),
  goal = c(criteria.c_goal = "c_index", criteria.npv = "npv")
)

marker_test_items <- function() {
  criterion <- function(key, measure, bound) {
    label <- paste(
      c(width = "Widest interval of the", goal = "Goal for the")[[bound]], measure_name(measure)
    )
    parameter <- if (measure == "npv") probability_parameter else positive_parameter
    form_field(key, parameter = parameter(label, "", optional = TRUE), single = TRUE)
  }
  criteria <- lapply(names(form_criteria), function(bound) {
    unname(Map(criterion, names(form_criteria[[bound]]), form_criteria[[bound]], bound))
  })
  threshold <- probability_parameter("Risk threshold", "")
  significant <- choice_parameter("Test that must be significant", "", marker_test_names)
  list(
    form_field(
      "test", choices = c(marker_test_names, marker_measure_names, criteria = "several criteria")
    ),
    shown_if(
      "test", "net_benefit", form_field("test.threshold", parameter = threshold, single = TRUE)
    ),
    shown_if("test", names(marker_measure_names), ways(
      "bound", "The measure must have", width = way("a narrow interval", "width"),
      goal = way("a lower limit above a goal", goal = "On the measure's own scale, such as 0.95")
    )),
    shown_if(
      "test", "criteria", form_field("criteria.test", parameter = significant, blank = "none"),
      criteria
    )
  )
}

join_marker_test <- function(values) {
  if (identical(values[["test"]], "net_benefit")) {
    values$test <- net_benefit_name(values[["test.threshold"]])
  } else if (identical(values[["test"]], "criteria")) {
    bounds <- lapply(form_criteria, function(measures) {
      unlist(stats::setNames(values[names(measures)], measures))
    })
    values$test <- marker_criteria(
      values[["criteria.test"]], width = bounds$width, goal = bounds$goal
    )
  }
  values
}

split_marker_test <- function(texts) {
  test <- spell_marker_test(texts["test"][[1]])
  if (isTRUE(test_kind(test) == "net_benefit")) {
    texts[c("test", "test.threshold")] <- c("net_benefit", gsub("^.*[(]|[)]$", "", test))
  }
  texts
}

marker_upload <- function() {
  new_upload(
    c(time = "Follow-up time", event = "Recurrence", marker = "Marker"),
    c(event_value = "event", high = "marker"), settings = "horizon",
    function(analysis, settings) {
      c(analysis$assumptions, resampled_upload(marker_read_pilot(analysis)))
    },
    resamples = TRUE
  )
}
