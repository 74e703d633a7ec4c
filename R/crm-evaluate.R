#' Operating characteristics and sample size of the continual reassessment method
#'
#' The continual reassessment method (CRM) fits a dose-toxicity curve after each
#' cohort, and gives the next cohort the dose nearest the target.
#' `vignette("early-phase")` compares it with the [3+3 design][evaluate_3plus3].
#'
#' * `evaluate_crm()` simulates trials of a given size.
#' * `samplesize_crm()` gives the size, in whole cohorts, that selects the right
#'   dose with the chance `accuracy`.
#'
#' @section The model:
#' The chance p of a toxicity at a dose depends on one parameter, b, whose prior is
#' normal with mean 0 and standard deviation `prior_sd`:
#'
#' * `"empiric"`: p = skeleton ^ exp(b).
#' * `"logistic"`: logit p = `intercept` + exp(b) (logit skeleton - `intercept`).
#'
#' The model chooses the dose whose p, at the posterior mean of b, is nearest the
#' target. Two safety rules limit the next dose: it is at most one above the last,
#' and it is no higher than the last after a cohort whose toxicity rate reached the
#' target. The final selection is the model's choice. Every outcome is known before
#' the next cohort starts.
#'
#' @section Limits:
#' A trial has at most 1,000 patients and 30 doses. With one parameter, the curve
#' cannot fit every truth, so the CRM may settle on a neighbour of the right dose
#' however large the trial. `samplesize_crm()` then stops and says so. At the other
#' end, a few patients select the right dose often if the skeleton happens to
#' favour it, so size a trial on several curves, and take the largest answer.
#'
#' @inheritParams evaluate_3plus3
#' @inheritParams power_gep
#' @param skeleton The prior guess of the toxicity at each dose, which must rise. A
#'   `list()` gives several.
#' @param target The toxicity sought. The right dose is the one whose true toxicity
#'   is nearest. Doses that are equally near are all right. If every dose exceeds
#'   the target by over 0.1, the right decision is no dose, which needs `stop_toxic`.
#' @param n Patients enrolled in all, unless the trial stops early.
#' @param accuracy The chance of selecting the right dose, to reach.
#' @param cohort Patients treated between decisions. If it does not divide `n`, the
#'   last cohort is smaller.
#' @param start_dose The number of the first cohort's dose.
#' @param model `"empiric"` or `"logistic"`: see "The model".
#' @param prior_sd The prior standard deviation of b, from 0.01 to 10.
#' @param intercept The fixed intercept of the logistic curve, from -10 to 10.
#' @param stop_toxic The trial stops, and selects no dose, when the posterior chance
#'   that dose 1 exceeds the target is above this after any cohort. `NULL` never stops.
#' @param sides `NULL`, since dose finding has no test. Any value is an error.
#' @return A [result][results].
#'
#' That of `evaluate_crm()` has a row for each dose, and the columns of
#' [evaluate_3plus3()]. `selected` and `accuracy` come with their Monte Carlo
#' standard errors and 95% intervals, as `selected_se`, `selected_low` and
#' `selected_high`.
#'
#' That of `samplesize_crm()` has a row for each scenario: `n`, its interval `n_low`
#' to `n_high`, and the `expected_n` after early stops. `accuracy` is the chance of
#' selecting the right dose at that size, and `target_accuracy` the chance that you
#' asked for. They have the roles and further columns of `power` in other results.
#' @family dose finding
#' @examples
#' truth <- c(0.05, 0.12, 0.30, 0.45, 0.60)
#' skeleton <- c(0.05, 0.12, 0.25, 0.40, 0.55)
#' evaluate_crm(truth, skeleton, target = 0.3, n = 24, cohort = 3, seed = 1)
#'
#' samplesize_crm(0.7, truth, skeleton, target = 0.3, cohort = 3, nsim = 2000, seed = 1)
#' @export
evaluate_crm <- function(toxicity, skeleton, target, n, ..., cohort = 1, start_dose = 1,
                         model = "empiric", prior_sd = sqrt(1.34), intercept = 3,
                         stop_toxic = NULL, scenarios = NULL, nsim = 10000, seed = NULL) {
  answer(find_study("crm"), "evaluate")
}

#' @rdname evaluate_crm
#' @export
samplesize_crm <- function(accuracy, toxicity, skeleton, target, ..., cohort = 1, start_dose = 1,
                           model = "empiric", prior_sd = sqrt(1.34), intercept = 3,
                           stop_toxic = NULL, scenarios = NULL, nsim = 10000, seed = NULL,
                           sides = NULL) {
  answer(find_study("crm"), "samplesize")
}
