#' Power and sample size for a single arm against historical controls
#'
#' Sizes a single-arm trial with a survival endpoint, tested by the one-sided, one-sample
#' log-rank test: `z = (E - O) / sqrt(E)`, where O is the number of events and E sums the
#' historical cumulative hazard over each patient's follow-up. The curves, enrolment and
#' dropout are those of [power_survival()]. See `vignette("rare-disease")`.
#'
#' * `power_historical()` gives the power at a size.
#' * `samplesize_historical()` gives the size for a power.
#' * `detectable_historical()` gives the highest hazard ratio that a size detects.
#' * `simulate_historical()` draws one trial: the very one that was replicate number
#'   `replicate` with the same assumptions and `seed`.
#'
#' @section The historical cohort's own error:
#' A historical curve is usually an estimate, and taking it as known makes the test reject
#' too often. With a finite `n_historical`, each replicate draws that cohort too, followed
#' like the trial, and uses its Nelson-Aalen curve. `adjust` divides z by
#' `sqrt(1 + n / n_historical)`, which restores the level. No adjustment helps if today's
#' patients differ from the historical ones. The cohort's error also caps the power, so
#' the search for a size stops at 100 times `n_historical`.
#'
#' A [pilot_curve()] does not set `n_historical`. Left at `Inf`, a warning gives the pilot's size.
#'
#' The null hypothesis of [verify_design()] sets the hazard ratio to 1.
#'
#' @param n The total sample size, at most 1 million.
#' @param median_control The historical median, in months.
#' @param hr The hazard ratio of treatment to the historical curve, or [hr_steps()].
#' @param alpha The one-sided type I error.
#' @param sides 1, since the test looks only for a lower hazard. Any other value is an error.
#' @param n_historical The patients behind the historical curve, or `Inf` if it is known.
#' @param adjust Whether the test allows for that cohort's error.
#' @inheritParams power_survival
#' @inheritParams simulate_gep
#' @return A [result][results] with a row for each scenario. It adds `duration`, the months
#'   to the analysis, and the means of O and E, `mean_events` and `mean_expected`.
#'
#'   `simulate_historical()` returns a data frame with `arm` (1 for the trial, 0 for any
#'   historical cohort), `entry`, `time` and `event`.
#' @family single-arm trials
#' @examples
#' samplesize_historical(0.8, median_control = 12, hr = 0.6, accrual = 24, follow_up = 12, seed = 1)
#'
#' # The same curve, estimated from 40 patients. The unadjusted test is liberal, so this warns.
#' power_historical(40, 12, 0.6, 24, 12, n_historical = 40, adjust = c(FALSE, TRUE), seed = 1)
#' @export
power_historical <- function(n, median_control, hr, accrual, follow_up, alpha = 0.05, ...,
                             n_historical = Inf, adjust = TRUE, median_treatment = NULL,
                             curve_control = NULL, curve_treatment = NULL, delay = 0,
                             enroll_rate = NULL, ramp_up = 0, attr_rate = 0, scenarios = NULL,
                             nsim = 10000, seed = NULL, sides = 1) {
  answer(find_study("historical"), "power")
}

#' @rdname power_historical
#' @export
samplesize_historical <- function(power = 0.8, median_control, hr, accrual, follow_up, alpha = 0.05,
                                  ..., n_historical = Inf, adjust = TRUE, median_treatment = NULL,
                                  curve_control = NULL, curve_treatment = NULL, delay = 0,
                                  enroll_rate = NULL, ramp_up = 0, attr_rate = 0, scenarios = NULL,
                                  nsim = 10000, seed = NULL, sides = 1) {
  answer(find_study("historical"), "samplesize")
}

#' @rdname power_historical
#' @export
detectable_historical <- function(n, power = 0.8, median_control, accrual, follow_up, alpha = 0.05,
                                  ..., n_historical = Inf, adjust = TRUE, curve_control = NULL,
                                  delay = 0, enroll_rate = NULL, ramp_up = 0, attr_rate = 0,
                                  scenarios = NULL, nsim = 10000, seed = NULL, sides = 1) {
  answer(find_study("historical"), "detectable")
}

#' @rdname power_historical
#' @export
simulate_historical <- function(n, median_control, hr, accrual, follow_up, ..., n_historical = Inf,
                                median_treatment = NULL, curve_control = NULL,
                                curve_treatment = NULL, delay = 0, enroll_rate = NULL, ramp_up = 0,
                                attr_rate = 0, seed = NULL, replicate = 1) {
  row <- single_scenario(find_study("historical"))
  # The level has no say in which patients there are.
  drawn <- from_rust(rs_historical_draw(c(historical_trials(row), alpha = 0.05)))
  patients <- drawn$subjects
  columns <- c(list(arm = patients$group), drawn["entry"], patients[c("time", "event")])
  new_study_data("historical", columns)
}
