#' Power and sample size for a single-arm trial of a response rate
#'
#' A single arm is tested against a fixed rate `p0`, by the exact binomial test or by a
#' Bayesian rule that may borrow from earlier patients. It may stop early for futility.
#' Every figure is exact, the type I error included. See `vignette("rare-disease")`.
#'
#' * `power_rate()` gives the power at a size.
#' * `samplesize_rate()` gives the first size that reaches a power.
#' * `detectable_rate()` gives the lowest `p1` that a size detects.
#'
#' @section The rule:
#' The drug is active if more than `r` patients respond. Without `threshold`, `r` is that
#' of the one-sided exact binomial test. With it, success is a posterior chance above
#' `threshold` that the rate exceeds `p0`.
#'
#' A prior only moves `r`, so borrowing buys power with type I error, and a warning says
#' when that exceeds `alpha`. [calibrate_alpha()] finds the threshold that keeps `alpha`, and
#' then compares the result with the design that keeps it without borrowing. A
#' prior that decides the trial before it starts is an error.
#'
#' With a `threshold`, `alpha` does not constrain `samplesize_rate()`. A strong prior can
#' reach the power with a handful of patients, at a type I error that no one would accept.
#' The warning and [protocol_text()] then also give the size that the exact test needs.
#'
#' `samplesize_rate()` tries each size with the looks of `futility` that come before it. A
#' message names any later looks, which the result's `futility` leaves out.
#'
#' @section Limits:
#' A trial has at most 100,000 patients: 9,999 with looks, and 1,000 with BOP2. The search
#' for a size ends at 10,000, 1,000 and 200. It passes over sizes whose type I error alone
#' reaches the target power. `n_stable` rests on the next 30 + 4 sqrt(n) sizes, or 15 with
#' BOP2, and is `NA` if the search ends on a size that falls short.
#'
#' @param n The total sample size.
#' @param p0 The response rate of a drug not worth pursuing.
#' @param p1 The response rate of a drug worth pursuing.
#' @param alpha The one-sided type I error.
#' @param sides 1, since the test looks only for a higher rate. Any other value is an error.
#' @param prior A [beta_prior()], for `threshold` and `futility`.
#' @param threshold The posterior chance that means success, above 0.5. `NULL` uses the
#'   exact test.
#' @param futility A [futility_rule()], or `NULL`.
#' @inheritParams power_gep
#' @return A [result][results], with a row for each scenario. It adds these columns:
#'
#' | Column | Meaning |
#' |---|---|
#' | `r` | The most responses that fail. |
#' | `type1` | The chance of success at `p0`. |
#' | `n_stable` | The size from which the power stays at the target. |
#' | `early_stop`, `expected_n` | The chance of a futility stop and the mean size, at `p0`. |
#' | `early_stop_p1`, `expected_n_p1` | The same at `p1`. |
#' | `look_n`, `look_r` | Each look's patients, and the most responses that stop it, or -1. |
#' | `look_stop`, `look_stop_p1` | The chance of stopping at each look, at `p0` and `p1`. |
#' | `lambda`, `gamma` | The cutoffs that BOP2 chose. |
#' @family single-arm trials
#' @examples
#' samplesize_rate(0.8, p0 = 0.2, p1 = 0.4)
#'
#' # BOP2, with a look after every five patients from the tenth
#' bop2 <- futility_rule(seq(10, 35, 5), "bop2")
#' power_rate(40, 0.2, 0.4, alpha = 0.1, prior = beta_prior(0.2, 0.8), futility = bop2)
#' @export
power_rate <- function(n, p0, p1, alpha = 0.05, ..., prior = beta_prior(), threshold = NULL,
                       futility = NULL, scenarios = NULL, sides = 1) {
  answer(find_study("rate"), "power")
}

#' @rdname power_rate
#' @export
samplesize_rate <- function(power = 0.8, p0, p1, alpha = 0.05, ..., prior = beta_prior(),
                            threshold = NULL, futility = NULL, scenarios = NULL, sides = 1) {
  answer(find_study("rate"), "samplesize")
}

#' @rdname power_rate
#' @export
detectable_rate <- function(n, power = 0.8, p0, alpha = 0.05, ..., prior = beta_prior(),
                            threshold = NULL, futility = NULL, scenarios = NULL, sides = 1) {
  answer(find_study("rate"), "detectable")
}
