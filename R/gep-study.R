# The validation of a prognostic test, described for the shared layer.

study_gep <- function() {
  size_variable <- function(row) new_size_variable(start = 25 / row$recur_rate)
  warning <- function(compute) {
    remedy <- "Assume a lower `sensitivity`, or use assurance_marker() with `test = \"cif\"`."
    warning_of_small_pilot(compute, remedy)
  }
  parameters <- gep_parameters()
  obstacles <- function(rows) resampling_obstacles(rows, parameters)
  new_study(
    "gep", "a prognostic test validation", parameters,
    verbs = list(
      power = power_verb(
        size_variable, wrong_way = gep_wrong_way, compute = warning(compute_power)
      ),
      samplesize = size_verb(
        size_variable, check = gep_check_size, wrong_way = gep_wrong_way,
        compute = warning(compute_solution)
      ),
      detectable = effect_verb(
        gep_sensitivity_variable, "sensitivity", check = gep_check_effect,
        compute = warning(compute_solution)
      ),
      # An assurance averages over effects on both sides, so it is not bounded by alpha.
      assurance = power_verb(
        size_variable, heading = "Assurance of %s", chance_word = "assurance",
        wrong_way = gep_wrong_way, wrong_way_remedy = NULL
      )
    ),
    complete = function(rows) {
      check_resampling(rows, obstacles)
      rows
    },
    form = gep_form,
    words = gep_words(),
    guesses = list(`hr|hazard_?ratio|prevalence` = paste(
      "This study takes a `sensitivity` and a `specificity`. For a hazard ratio and a prevalence,",
      "use power_marker() or samplesize_marker()."
    )),
    job = new_job(
      start_gep, gep_measures, cost = gep_cost,
      assumed_side = function(rows) side_of_effect(rows, gep_youden(rows))
    ),
    verification = new_verification(
      single_null(gep_null), findings = function(row) risk_group_findings, obstacles = obstacles,
      tests = function(row) {
        choices_of("test", c(
          km = "the Kaplan-Meier test", km_loglog = "the Kaplan-Meier log(-log) test",
          logrank = "the log-rank test", cox = "the Cox test"
        ))
      }
    ),
    plot_data = gep_plot
  )
}

start_gep <- function(trials, blocks) {
  with_patients(rs_gep_job, trials, blocks)
}

# The usual model draws only the order of the recurrences. The others draw each dropout's time too.
gep_cost <- function(rows) {
  draws_times <- rows$label_by == "latent" | rows$shape != 1
  modelled <- 0.016 * rows$recur_rate + draws_times * (0.001 + 0.02 * rows$attr_rate)
  0.3 + rows$n * ifelse(resamples(rows), 0.03, modelled)
}

gep_parameters <- function() {
  accuracy <- function(...) probability_parameter(..., zero = TRUE, one = TRUE, main = TRUE)
  pilot <- function(label, meaning) {
    count_parameter(paste(label, "in the pilot"), paste("pilot patients", meaning), 0)
  }
  list(
    n = shared_parameter("n", default = 650),
    sides = shared_parameter("sides", default = 1),
    attr_rate = shared_parameter("attr_rate", default = 0.15),
    recur_rate = probability_parameter(
      "Recurrence rate", "chance of recurrence by the horizon", default = 0.057, main = TRUE
    ),
    sensitivity = accuracy(
      "Sensitivity", "chance that a patient who recurs tests high (MR-High)", default = 0.545
    ),
    specificity = accuracy(
      "Specificity", "chance that any other patient tests low (MR-Low)", default = 0.785
    ),
    true_pos = pilot("True positives", "with a recurrence, MR-High"),
    false_neg = pilot("False negatives", "with a recurrence, MR-Low"),
    true_neg = pilot("True negatives", "without a recurrence, MR-Low"),
    false_pos = pilot("False positives", "without a recurrence, MR-High"),
    test = choice_parameter("Test", "test", gep_test_names, default = "km"),
    horizon = months_parameter("Follow-up", "months of follow-up", 0.01, default = 48),
    label_by = choice_parameter(
      "Recurrences that define accuracy", "recurrences that sensitivity refers to",
      c(observed = "those observed", latent = "all, observed or not"), default = "observed"
    ),
    shape = positive_parameter(
      "Weibull shape", "Weibull shape of the time to recurrence", 0.05, 100, default = 1
    ),
    assay_failure = probability_parameter(
      "Assay failure", "chance that a sample gives no result", zero = TRUE, default = 0,
      main = TRUE, range = dropout_range
    ),
    resample = resample_parameter()
  )
}

# The assay is no better than chance. An assurance draws its specificity in each replicate, and
# with no pilot counts for the sensitivity, that follows it.
gep_null <- function(rows) {
  if (is.null(rows[["true_neg"]])) {
    rows$sensitivity <- 1 - rows$specificity
    rows$is_null <- TRUE
  }
  rows[setdiff(names(rows), c("true_pos", "false_neg"))]
}

gep_check_size <- function(rows) {
  refuse_rows(
    rows, gep_youden(rows) == 0,
    "`sensitivity` + `specificity` is 1, so the groups recur alike and no size reaches the target.",
    "Assume a higher `sensitivity` or `specificity`.", "sensitivity"
  )
}

gep_check_effect <- function(rows) {
  refuse_rows(
    rows, rows$specificity == 0,
    "With a `specificity` of 0, no sensitivity makes MR-High the worse group.",
    "Assume a `specificity` above 0.", "specificity"
  )
}

# How much better than chance the assay is. Rounding keeps 0.215 + 0.785 at exactly 1.
gep_youden <- function(rows) {
  if (is.null(rows[["true_pos"]])) {
    return(round(rows[["sensitivity"]] + rows$specificity - 1, 12))
  }
  pilot_mean(rows$true_pos, rows$false_neg) + pilot_mean(rows$true_neg, rows$false_pos) - 1
}

gep_wrong_way <- function(rows) {
  problem <- paste(
    if (is.null(rows[["true_pos"]])) {
      "`sensitivity` + `specificity` is below 1, so MR-High patients recur less often,"
    } else {
      "In the pilot MR-High patients recur less often,"
    },
    "but a one-sided test looks for them to recur more often."
  )
  ifelse(gep_youden(rows) < 0 & rows$sides == 1, problem, NA)
}

gep_measures <- function(means) {
  columns <- mean_columns(means)
  columns$geomean_hr <- exp(columns$mean_log_hr)
  columns[names(columns) != "mean_log_hr"]
}

# The scale is Youden's index, sensitivity + specificity - 1.
gep_sensitivity_variable <- function(row) {
  new_search_variable(
    "sensitivity",
    value = function(at) pmin(at + 1 - row$specificity, 1),
    scale = function(sensitivity) sensitivity + row$specificity - 1,
    range = row$specificity * c(1e-6, 1),
    start = row$specificity / 2,
    limit = "Even a perfect sensitivity is not enough. Raise `n`, or lower `power`."
  )
}

gep_plot <- function(data, analysis) {
  check_plot_columns(data, c("FU", "event", "GEP"))
  group <- factor(data$GEP, high_or_low$names, analysis[["labels"]] %||% high_or_low$names)
  plot_survival(
    data$FU, data$event, group, "Kaplan-Meier curves by risk group", analysis,
    y_title = "Recurrence-free survival"
  )
}
