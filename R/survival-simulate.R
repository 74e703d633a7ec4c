#' Simulate one two-arm trial with a survival endpoint
#'
#' Draws one trial from the model of [power_survival()], as its data stand at the
#' analysis. With the same assumptions and `seed`, it is the very trial that was
#' replicate number `replicate` there, so you can check that replicate's decision
#' with other software.
#'
#' With `sequential`, the data are those of the look at which the trial stopped,
#' which depends on the test. To see the same trial at any other look, leave
#' `sequential` out and give that look's count as `events`.
#'
#' @inheritParams power_survival
#' @inheritParams simulate_gep
#' @param n Patients to enrol, at most 1 million, or 200,000 with interim looks.
#' @param sequential A result of [design_sequential()], or `NULL`.
#' @return A data frame with a row for each patient who had entered by the analysis,
#'   in order of entry: `arm` (1 for treatment, 0 for control), `entry` (the month
#'   of entry), `time` (months of follow-up) and `event` (1 for an event, else 0).
#'   Those of `dropout`, who give no follow-up, have no row.
#'   With `strata` it has `stratum` too. `plot()` draws its Kaplan-Meier curves.
#' @family two-arm trials
#' @examples
#' trial <- simulate_survival(496, 12, 0.7, accrual = 24, events = 331, seed = 1, replicate = 7)
#' table(trial$arm, trial$event)
#' analyze_survival(trial)
#' @export
simulate_survival <- function(n, median_control, hr, accrual, follow_up, ..., ratio = 1,
                              margin = 1, attr_rate = 0, events = NULL, sequential = NULL,
                              seed = NULL, replicate = 1, median_treatment = NULL,
                              curve_control = NULL, curve_treatment = NULL, delay = 0,
                              enroll_rate = NULL, ramp_up = 0, strata = NULL, test = "logrank",
                              better = "longer", duration = NULL, dropout = 0,
                              max_follow_up = NULL) {
  check_call("n")
  prepare <- function(row) with_outputs(row, simulation_level)
  row <- single_scenario(find_study("survival"), list(prepare = prepare))
  check_events_reached(row)
  drawn <- from_rust(rs_survival_draw(survival_trials(row)))
  survival_data(drawn$subjects, drawn["entry"], if (!is.na(row$strata)) drawn["stratum"])
}

survival_data <- function(patients, entry = NULL, stratum = NULL) {
  columns <- c(list(arm = patients$group), entry, patients[c("time", "event")], stratum)
  new_study_data("survival", columns)
}
