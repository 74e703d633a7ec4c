#' The BOIN design: its decision table and operating characteristics
#'
#' The Bayesian optimal interval design moves between doses by the toxicity rate at the
#' current one. `design_boin()` gives the table that a clinician works from, and
#' `evaluate_boin()` how the design behaves. Bind its result to those of [evaluate_3plus3()]
#' and [evaluate_crm()] with `rbind()` to plot the three side by side.
#'
#' @section The design:
#' The two boundaries separate the target from 0.6 and 1.4 times the target. From three
#' patients on, a dose and all higher ones are dropped if its chance of exceeding the target
#' is above 0.95 under a uniform prior. Dropping dose 1 selects none.
#'
#' At the end, the posterior means under Beta(0.05, 0.05) are made to rise by isotonic
#' regression, weighted by their inverse variances. The tried, undropped dose nearest the
#' target is selected. Among ties it is the highest if they are below the target, and else
#' the lowest.
#'
#' @section Limits:
#' The evaluation is exact for up to 15 doses, 255 patients and 2 million steps, which holds
#' seven doses and 48 patients. Beyond that it simulates, and says so.
#'
#' @param target The toxicity sought at the selected dose, from 0.05 to 0.7.
#' @param n The total sample size, at most 1,000.
#' @param enough The trial ends early on staying at a dose that has so many patients.
#' @param nsim,seed The replicates and the seed, if the trial is too large to enumerate.
#' @inheritParams evaluate_crm
#' @return `design_boin()` returns a [result][results] with a row for each number of
#'   `patients` at a dose. It has the most toxicities at which to `escalate`, the fewest at
#'   which to `de_escalate` and to `drop` the dose, and the boundaries `escalate_rate` and
#'   `de_escalate_rate`.
#'
#'   `evaluate_boin()` returns the columns of [evaluate_3plus3()].
#' @family dose finding
#' @examples
#' design_boin(target = 0.3, n = 24)
#'
#' toxicity <- c(0.05, 0.12, 0.30, 0.45, 0.60)
#' boin <- evaluate_boin(toxicity, target = 0.3, n = 24)
#' boin
#' plot(rbind(evaluate_3plus3(toxicity, target = 0.3), boin))
#' @export
design_boin <- function(target, n, ..., cohort = 3, scenarios = NULL) {
  answer(find_study("boin"), "design")
}

#' @rdname design_boin
#' @export
evaluate_boin <- function(toxicity, target, n, ..., cohort = 3, start_dose = 1, enough = Inf,
                          scenarios = NULL, nsim = 10000, seed = NULL) {
  answer(find_study("boin"), "evaluate")
}
