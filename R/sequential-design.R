#' A group sequential design
#'
#' Computes the stopping bounds of a trial with interim looks. Pass the design as
#' `sequential` to [samplesize_binary()], [samplesize_survival()] and their
#' relatives to size the trial, or to [conditional_power()] to monitor it. A
#' positive z favours treatment.
#'
#' @section Efficacy:
#' The spending function says how much of alpha may be used by each look. A
#' two-sided design spends `alpha` / 2 on each side, and stops at either bound.
#' `"obrien_fleming"` spends little early and costs few patients. `"pocock"`
#' stops sooner and costs more. `"hsd"` resembles the first at `gamma = -4` and
#' the second at `gamma = 1`.
#'
#' @section Futility:
#' The trial may also stop when z is below `z_futility`. That bound is
#' non-binding: the efficacy bounds ignore it, so alpha holds if it is overruled.
#' The size is raised so that the power holds if it is obeyed. Set it in one of
#' three ways:
#'
#' * `futility_power` stops when the [conditional power][conditional_power()]
#'   under the current trend is below a threshold.
#' * `futility_spending` spends the type II error, 1 - `power`, over the looks.
#' * `futility_hr` stops a survival trial when the observed hazard ratio is worse than a
#'   threshold. The bound is `log(margin / futility_hr) * sqrt(ratio * events) / (1 + ratio)`,
#'   mirrored where a shorter time is better. A design alone lacks the events, so its
#'   `z_futility`, `inflation`, `drift` and chances are `NA`. [power_survival()] and its
#'   relatives fill them in, and obey the rule.
#'
#' With `binding = TRUE` the stop for futility is compulsory. Each efficacy bound then spends its
#' alpha among the trials that passed the earlier futility bounds, which lowers it a little. A
#' trial that goes on past such a bound exceeds its alpha.
#'
#' @section Limits:
#' A design has at most 20 looks, each with at least 0.1% more information than
#' the one before, and needs at most 10 times the information of a trial without
#' them. A look so early that the alpha it spends is below 1e-308 has an
#' infinite bound.
#'
#' @param timing The information fraction of each look, rising to 1: the share of
#'   the patients for a binary endpoint, or of the events for survival. For
#'   several timings, give a list.
#' @param alpha The type I error, in total over the `sides` and the looks, from
#'   1e-10 to 0.5.
#' @param power The power to reach, at most 0.9999.
#' @param sides 1 to stop only for benefit, or 2 to stop for any difference.
#' @param spending The alpha spending function: Lan and DeMets's
#'   `"obrien_fleming"` or `"pocock"`, or Hwang, Shih and DeCani's `"hsd"`.
#' @param gamma The parameter of `"hsd"`, from -20 to 10.
#' @param futility_power A threshold for each interim look, or one for all, below
#'   `power`. A threshold of 0 means no futility bound at that look.
#' @param futility_spending,futility_gamma The beta spending function, as for
#'   `spending` and `gamma`.
#' @param efficacy Whether each interim look may stop for efficacy: one flag, or one
#'   for each. A look with `FALSE` is for futility alone. Its `z` is `Inf`, and its alpha
#'   is spent at the next look that may stop.
#' @param futility_hr The observed hazard ratio beyond which to stop, for each interim look or
#'   one for all, as in `c(1, 0.9)`. `NA` means no futility bound at that look.
#' @param binding Whether the stop for futility is compulsory. `TRUE` needs `sides = 1` and
#'   `futility_spending`.
#' @param observed,planned The counts of a running trial: see [update_sequential()].
#' @inheritParams power_gep
#' @return A [result][results] with a row for each look of each design. Vectors
#'   are crossed into several designs.
#'
#' | Column | Meaning |
#' |---|---|
#' | `look`, `timing` | The look and its information fraction. `all_timing` has every look's. |
#' | `z`, `p_nominal` | The efficacy bound, and its p-value on the scale of `sides`. |
#' | `alpha_spent` | The alpha spent so far, in total over the sides. |
#' | `z_futility` | The futility bound, or `NA`. |
#' | `stop_efficacy_h0`, `stop_efficacy_h1` | The chance of rejecting at this look. |
#' | `stop_futility_h0`, `stop_futility_h1` | The chance of stopping here for futility. |
#' | `power` | The chance of showing benefit at any look. |
#' | `inflation` | The most information needed, relative to a trial with no interim look. |
#' | `expected_h0`, `expected_h1` | The expected information, on the same scale. |
#' | `drift` | The mean of the final z under the alternative. |
#'
#' `h0` is the null hypothesis and `h1` the alternative. All chances take the
#' futility bounds as obeyed.
#' @family two-arm trials
#' @examples
#' design <- design_sequential(c(0.5, 0.75, 1), power = 0.9)
#' design
#' plot(design)
#'
#' # Stop for futility if the conditional power is below 20%, and later 30%
#' design_sequential(c(0.5, 0.75, 1), 0.025, 0.9, sides = 1, futility_power = c(0.2, 0.3))
#'
#' # Stop a survival trial if the hazard ratio is above 1, and later 0.9
#' design <- design_sequential(timing = c(0.4, 0.7, 1), power = 0.9, futility_hr = c(1, 0.9))
#' samplesize_survival(power = 0.9, hr = 0.7, sequential = design)$events
#'
#' # What each spending function costs
#' designs <- design_sequential(1:4 / 4, spending = c("obrien_fleming", "pocock"))
#' unique(tidy(designs)[c("spending", "inflation", "expected_h1")])
#' @export
design_sequential <- function(timing, alpha = 0.05, power = 0.8, ..., sides = 2,
                              spending = "obrien_fleming", gamma = NULL, futility_power = NULL,
                              futility_spending = NULL, futility_gamma = NULL, scenarios = NULL,
                              efficacy = TRUE, observed = NULL, planned = NULL, futility_hr = NULL,
                              binding = FALSE) {
  answer(find_study("sequential"), "design")
}
