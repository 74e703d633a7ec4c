#' Power and sample size for a trial with several hypotheses
#'
#' `power_trial()` simulates a [design][design_trial()] under your assumptions, with its
#' graph, its looks and any futility rule. `samplesize_trial()` first finds the event
#' counts, and if need be the number of patients, at which the hypotheses reach their
#' target power. It then simulates and [verifies][verify_design()] that design.
#'
#' @section Three powers:
#' | Column of `tidy(x, table = "hypotheses")` | Is |
#' |---|---|
#' | `power` | The simulated chance of rejection in the whole trial, with the graph and futility. |
#' | `power_alone` | The same with neither, at the initial alpha. |
#' | `power_formula` | `power_alone` by Schoenfeld's formula, or the score test's for response. |
#'
#' A hypothesis that starts with no alpha is tested alone at the largest that it can reach.
#' The formula puts each look where the expected counts meet its conditions.
#'
#' @section Finding the size:
#' Targets are for `power_formula`. A [look][trial_look()] with a trigger and no count is *open*.
#'
#' | Given | `samplesize_trial()` finds |
#' |---|---|
#' | `n` | For each open look, the least count that meets the targets last tested there. |
#' | `duration` | The least size whose last look is expected by then, and then those counts. |
#' | Neither | The least size that meets the targets. No look may be open. |
#'
#' An open look also serves the looks that are timed from it, by `timing` or by `gap` alone.
#' Its own conditions on the calendar are ignored while its count is solved. A size falls
#' short if a simulated `power_alone` is clearly more than 0.02 below its target.
#'
#' @section The patients:
#' Each patient's PFS never exceeds their OS, and both times keep their stated curves, PFS
#' up to month 120 at least. It is an error if the PFS curve lies above the OS curve. One
#' dropout time, scaled by each endpoint's `attr_rate`, censors both. Response is
#' independent of the times. [trial_endpoint()] says how subgroups are derived.
#'
#' @section Verification:
#' The familywise type I error is simulated under every distinct set of true null
#' hypotheses, with futility ignored. A hypothesis is made true by removing its arm's effect
#' on its endpoint in its population, which makes those nested within it true too. If there
#' are over 16 sets, it tries all hypotheses together, each alone, and those that share an
#' endpoint, an arm or a population. The worst set is run again, and gives `type1` and
#' `type1_at`. [calibrate_alpha()] scales all alphas alike.
#'
#' @param n The total number of patients, such as 700, and at most 100,000.
#' @param design A result of [design_trial()], or a `list()` of them to compare.
#' @param os,pfs,response What is assumed of each endpoint that the design uses, from
#'   [trial_endpoint()].
#' @param accrual The months over which patients enter, such as 24.
#' @param ... Must be empty.
#' @param enroll_rate In place of `accrual`, the patients who enter a month, or [enroll_steps()].
#' @param ramp_up The months over which enrolment climbs from zero to its full rate.
#' @param prevalence The share of all patients in each of up to three nested subgroups, such as
#'   `c(pos = 0.4)` or `c(top = 0.25, mid = 0.65)`. A `list()` of these is crossed.
#' @param kendall Kendall's tau of a patient's PFS and OS, such as 0.6. The default is the
#'   least that their order allows, which for exponential curves is the ratio of the medians.
#'   That is cautious for `power_all`, though not for `power`. A lower value is raised to it.
#' @param sides Must be 1, since every test looks for benefit.
#' @param power The target power of every hypothesis that starts with alpha, such as 0.9, or
#'   targets named by hypothesis, such as `c(pfs = 0.95, os = 0.85)`.
#' @param duration The month by which the last look should be expected, such as 48.
#' @inheritParams power_gep
#' @return A [result][results] with a row for each scenario.
#'
#'   | Column | Holds |
#'   |---|---|
#'   | `power`, `power_all` | The chances of rejecting at least one hypothesis, and all. |
#'   | `design` | The design with every count filled in. Pass it back to fix the protocol. |
#'   | `alpha` | The total alpha. |
#'   | `n_control`, `n_treatment` | The patients on control, and on all treatment arms. |
#'   | `accrual`, `duration` | The months of enrolment, and the expected month of the last look. |
#'   | `expected_duration` | The mean month at which the trial ends, with early stops. |
#'   | `stop_futility` | The chance of stopping for futility. |
#'   | `short_of_events` | The chance that a look takes place without its count. |
#'   | `kendall_reached` | The largest Kendall's tau in any arm and layer. |
#'
#'   `samplesize_trial()` adds the unrounded size `n_exact`, and keeps its inputs in
#'   `target_design`, `target_n` and `target_duration`. The columns that begin with
#'   `hypothesis_` and `look_` hold vectors, which `tidy(x, table = )` lays out:
#'
#'   | `table` | Has a row for each |
#'   |---|---|
#'   | `"hypotheses"` | Hypothesis, with its `alpha`, `planned` count and three powers. |
#'   | `"looks"` | Hypothesis and look: expected `month`, `events` and `hr`, and `power` by then. |
#'   | `"bounds"` | Hypothesis, alpha that it can reach, and test: `z`, `p_nominal` and `hr`. |
#'   | `"nulls"` | Set of `true_nulls`, with its `type1`. |
#'
#'   `plot()` shows the power of each hypothesis. Its `type` may also be `"graph"`,
#'   `"calendar"` or `"bounds"`.
#' @family trials with several hypotheses
#' @examples
#' dual <- design_trial(
#'   hypotheses = list(
#'     pfs = trial_hypothesis(endpoint = "pfs", alpha = 0.005, tested_at = 1, pass_to = "os"),
#'     os = trial_hypothesis(endpoint = "os", alpha = 0.02, pass_to = "pfs")
#'   ),
#'   looks = list(trial_look(trigger = "pfs"), trial_look(trigger = "os"))
#' )
#' size <- samplesize_trial(
#'   power = 0.9, design = dual, n = 700, accrual = 30,
#'   pfs = trial_endpoint(median_control = 8, hr = 0.69, attr_rate = 0.05),
#'   os = trial_endpoint(median_control = 20, hr = 0.74, attr_rate = 0.02),
#'   nsim = 2000, seed = 1
#' )
#' size
#' tidy(size, table = "bounds")
#'
#' # The same protocol, if the effect on OS is smaller
#' weaker <- power_trial(
#'   os = trial_endpoint(median_control = 20, hr = c(0.8, 0.85), attr_rate = 0.02), scenarios = size
#' )
#' tidy(weaker, table = "hypotheses")
#' @export
power_trial <- function(n, design, os = NULL, pfs = NULL, response = NULL, accrual, ...,
                        enroll_rate = NULL, ramp_up = 0, prevalence = NULL, kendall = NULL,
                        sides = 1, scenarios = NULL, nsim = 10000, seed = NULL) {
  answer(find_study("trial"), "power")
}

#' @rdname power_trial
#' @export
samplesize_trial <- function(power = 0.8, design, os = NULL, pfs = NULL, response = NULL, accrual,
                             ..., n = NULL, duration = NULL, enroll_rate = NULL, ramp_up = 0,
                             prevalence = NULL, kendall = NULL, sides = 1, scenarios = NULL,
                             nsim = 10000, seed = NULL) {
  answer(find_study("trial"), "samplesize")
}
