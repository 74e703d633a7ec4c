#' Analyse a biomarker study
#'
#' Runs every test and measure of [power_marker()] that the data allow, with the same
#' code as the simulation. Each statistic is a z, positive when high patients do worse or,
#' for an interaction, gain more from treatment. Follow-up stops at the horizon, and the
#' models hold the marker, the covariates and the arm.
#'
#' | `test` | As in survival or cmprsk |
#' |---|---|
#' | `"cox"`, `"interaction"` | `coxph()` or, with a subcohort, `cch(method = "LinYing")` |
#' | `"lrt"`, `"interaction_lrt"` | The signed root of the gain between two `coxph()` fits |
#' | `"fine_gray"` | `crr()` |
#' | `"logrank"`, `"gray"` | The signed roots of `survdiff()` and `cuminc()$Tests` |
#' | `"cif"` | The Aalen-Johansen risks of `survfit()`, with their jackknife variance |
#'
#' A test or estimate is `NA`, with its reason, where a covariate is constant or
#' collinear, its own coefficient is infinite, a group is empty, or the subcohort has too few
#' non-cases in a group that is compared. A category of a covariate with no event has an
#' infinite coefficient, which leaves the marker's estimate defined.
#'
#' The covariates may take at most 27 columns: one
#' for each number, and one for each level of a category but the first.
#'
#' With `subcohort`, give the whole cohort. A missing marker outside the sample then drops
#' no row. The assayed non-cases are weighted by their share of all non-cases. A case with
#' no result leaves the Cox fit, and makes the risks `NA`, since they would be too low.
#'
#' @inheritSection analyses Your data
#' @param horizon Months of follow-up to use. `Inf` uses all of it, without the risks and
#'   measures.
#' @param time,event,marker The names of the columns with the time of follow-up, the
#'   recurrence and the marker: two labels, or a score. `time` may be a formula, such as
#'   `Surv(time, event) ~ marker + age + stage`, whose first term is the marker. The formula
#'   may also come second, before `horizon`, as in the other analyses.
#' @param death The column that flags a death. It counts only without a recurrence.
#' @param death_value Or else, the codes of `event` that mean a death.
#' @param covariates The names of the columns to adjust for. Text and factors are
#'   categories, so make a stage that is coded 1 to 4 a factor.
#' @param arm The column of the treatment arm.
#' @param subcohort The column that flags the random subcohort, in every row.
#' @param high The label of the high group, where the labels do not make it plain.
#' @param cutoff For a score, the value above which a patient is high. The models keep the
#'   score.
#' @inheritParams power_marker
#' @inheritParams analyze_survival
#' @return An [analysis][analyses], which can be the `pilot` of [samplesize_marker()]. It
#'   has those of these terms that the data allow, and the reasons for any `NA` in `$notes`:
#' * `log_hr`, `log_shr`, `log_hr_interaction`: the marker's cause-specific and
#'   subdistribution log hazard ratios, and its interaction with the arm.
#' * `risk_diff`: the risk of the high group at the horizon, less that of the low.
#' * `sensitivity`, `specificity`, `ppv`, `npv`, `auc`: at the horizon, allowing for
#'   censoring, with intervals on the logit scale.
#'
#'   A study from [simulate_marker()] brings its own `death`, `covariate`, `arm` and
#'   `subcohort` columns.
#' @family biomarker validation
#' @examples
#' analyze_marker(simulate_marker(500, 0.2, 2, 0.3, 60, hr_covariate = 1.5, seed = 1), 60)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#'
#' # Does a low progesterone receptor add to the nodes, and change the effect of tamoxifen?
#' analyze_marker(
#'   survival::gbsg, Surv(rfstime, status) ~ I(pgr < 20) + log(nodes), horizon = 60,
#'   arm = "hormon", time_unit = "days"
#' )
#' @export
analyze_marker <- function(data, horizon, time = "time", event = "event", marker = "marker", ...,
                           death = NULL, death_value = NULL, covariates = NULL, arm = NULL,
                           subcohort = NULL, high = NULL, cutoff = NULL, treatment = NULL,
                           sides = 2, conf_level = 0.95, time_unit = NULL, entry_date = NULL,
                           censored = NULL, event_value = NULL, paramcd = NULL, date_order = NULL,
                           decimal_mark = NULL) {
  check_call(c("data", "horizon"))
  # The other analyses take a formula second, and survival's take it first. The horizon follows.
  if (inherits(horizon, "formula") || (inherits(data, "formula") && !is.numeric(horizon))) {
    if (!was_given("time", environment(), analyze_marker)) {
      refuse_absent("horizon", "the months of follow-up to use, or Inf for all of it")
    }
    second <- horizon
    horizon <- time
    time <- second
  }
  if (inherits(data, "formula")) {
    first <- data
    data <- time
    time <- first
  }
  horizon <- check_single(horizon, "horizon", check_numbers, 0, Inf, closed = c(FALSE, TRUE))
  sides <- check_single(sides, "sides", check_counts, max = 2)
  conf_level <- check_single(conf_level, "conf_level", check_probabilities)
  check_numbers(conf_level, "conf_level", 1e-9)
  cutoff <- if (!is.null(cutoff)) check_single(cutoff, "cutoff", check_numbers)
  optional <- list(death = death, covariates = covariates, arm = arm, subcohort = subcohort)
  optional <- with_simulated_columns(optional, data, names(match.call()), time)
  follow_up <- read_follow_up(
    data, c(list(time = time, event = event, marker = marker), optional),
    c(first = "marker", further = "covariates"), several = "covariates", fixed = "horizon",
    optional = names(optional),
    may_be_gaps = if (!is.null(optional$subcohort)) c("marker", "covariates", "arm", "subcohort"),
    event_reader = function(columns, options) read_competing_events(columns, options, death_value)
  )
  read <- read_marker_patients(follow_up, high, cutoff, treatment)
  patients <- read$patients
  fit <- from_rust(rs_marker_analyze(patients, list(horizon = horizon, conf_level = conf_level)))

  tests <- applicable(fit$tests)
  estimates <- applicable(fit$estimates)
  notes <- stats::setNames(estimates$note, estimates$term)[nzchar(estimates$note)]
  is_adjusted <- length(patients$covariates) > 0 || !is.null(patients$arm)
  sided <- c("one-sided, for high patients doing worse or gaining more", "two-sided")
  new_analysis(
    title = "Analysis of a biomarker study",
    data = marker_study_data(patients),
    reading = c(read$reading, marker_reading(fit, patients, horizon, follow_up)),
    tests = test_table(tests$test, tests$z, z_p_value(tests$z, sides), tests$note),
    tests_heading = paste0("Tests (", sided[sides], ")"),
    estimates = estimates[names(estimates) != "note"],
    meanings = marker_terms(fit$binary),
    closing = wrap_text(sprintf("%s: %s.", names(notes), notes)),
    conf_level = conf_level, notes = notes, labels = read$labels, time_unit = follow_up$unit,
    months_assumed = follow_up$months_assumed, horizon = horizon, sides = sides, cutoff = cutoff,
    hr_name = if (is_adjusted) "Adjusted hazard ratio",
    assumptions = marker_assumptions(fit, patients, horizon)
  )
}

# A simulated study has its further columns under known names. An argument in the call, even as
# NULL, overrides them, and so does a formula for the covariates.
with_simulated_columns <- function(optional, data, given, time) {
  if (inherits(data, "trialpower_marker")) {
    own <- c(death = "death", covariates = "covariate", arm = "arm", subcohort = "subcohort")
    given <- c(
      given, if (inherits(time, "formula")) "covariates", if ("death_value" %in% given) "death"
    )
    own <- own[own %in% names(data) & !names(own) %in% given]
    optional[names(own)] <- own
  }
  optional
}

# The patients as `simulate_marker()` gives them. A covariate cannot take another column's name.
marker_study_data <- function(patients) {
  own <- c("time", "event", "marker", "death", "arm", "subcohort")
  covariates <- as.list(patients$covariates)
  names(covariates) <- make.unique(c(own, names(covariates)))[-seq_along(own)]
  new_study_data("marker", c(patients[intersect(own, names(patients))], covariates))
}

# The rows of a binding's table, without those that these data do not ask for.
applicable <- function(columns) {
  unasked <- c(
    "there is no treatment arm", "the marker is a score with no cutoff", "the marker is binary",
    "it needs the marker of the whole cohort", "it needs a finite horizon"
  )
  table <- list2DF(columns)[!columns$note %in% unasked, ]
  `rownames<-`(table, NULL)
}

marker_reading <- function(fit, patients, horizon, follow_up) {
  covariates <- follow_up$columns[names(follow_up$columns) == "covariates"]
  adjusted <- c(
    vapply(covariates, function(column) ticked(column$name), ""),
    if (!is.null(patients$arm)) "the arm"
  )
  c(
    paste0(
      format_count(fit$n, "patient"), " have ", format_count(fit$events, "recurrence"),
      if (!is.null(patients$death)) paste(" and", format_count(fit$deaths, "competing death")), "."
    ),
    horizon_reading(horizon, sum(patients$event) - fit$events, follow_up$unit),
    if (length(adjusted) > 0) paste0("The models adjust for ", format_list(adjusted), "."),
    if (!is.null(patients$subcohort)) {
      paste0(
        "The sample has ", format_count(fit$assays, "patient"), ": the cases, and ",
        format_chance(fit$fraction), " of the non-cases.",
        if (fit$cases_without_result > 0) {
          paste0(" There is no result for ", format_count(fit$cases_without_result, "case"), ".")
        }
      )
    }
  )
}

marker_terms <- function(is_binary) {
  c(
    log_hr = paste("log hazard ratio,", if (is_binary) "high to low" else "per unit"),
    log_shr = "the same, of the subdistribution", log_hr_interaction = "marker by treatment",
    risk_diff = "risk by the horizon, high less low", sensitivity = "high among recurrences",
    specificity = "low among the others", ppv = "risk of the high group",
    npv = "1 - risk of the low group", auc = "area under the ROC curve"
  )
}
