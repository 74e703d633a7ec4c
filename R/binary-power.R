#' Power and sample size for two arms with a binary endpoint
#'
#' Compares a rate, such as that of objective response, between a control and a
#' treatment arm, for superiority or non-inferiority. See `vignette("two-arm")`.
#'
#' * `power_binary()` gives the power at a size.
#' * `samplesize_binary()` gives the size for a power.
#' * `detectable_binary()` gives the `p_treatment` nearest to the null hypothesis,
#'   on the side of benefit, that a size detects.
#'
#' @section Methods:
#' | `method` | How the power is computed |
#' |---|---|
#' | `"score"` | The variance is restricted under the null, and unpooled under the alternative. |
#' | `"wald"` | It is unpooled under both. |
#' | `"pooled"` | It comes from the mean rate under both, as in many protocol templates. |
#' | `"exact"` | The true power of the score test, by enumerating the outcomes. |
#' | `"fisher"` | The same for Fisher's exact test, as in [stats::fisher.test()]. |
#' | `"simulation"` | The score test on simulated trials, through every look. |
#' | `"bayes"` | The exact power of a Bayesian rule: see "Historical controls". |
#'
#' The score test is Pearson's chi-squared test without continuity correction
#' or, with a margin, Farrington and Manning's test. `"score"` agrees with
#' [stats::power.prop.test()] and rpact.
#'
#' The three formulas share `n` between the arms exactly in the `ratio`. Their
#' two-sided power counts rejections in both directions, like `strict = TRUE` in
#' `power.prop.test()`. Their sizes and detectable effects count only those in the
#' direction of the effect, as is usual.
#'
#' The exact methods use the whole evaluable patients of each arm, and take no
#' interim looks. Fisher's test takes no margin. Their power is saw-toothed, so `n`
#' is the first size that reaches the target, and `n_stable` the one from which it
#' stays there. Both are among the sizes whose arms keep the `ratio`, so at 1:1 an odd
#' total can differ. The search steps the smaller arm by one patient. For an arm of
#' about m, it looks 50 + 10 sqrt(m) steps beyond both sizes. Exact power is
#' limited to 100,000 patients and an `alpha` of at least 1e-10. The search for a size
#' is limited to 20,000 patients.
#'
#' @section Historical controls:
#' With `method = "bayes"`, the control rate has the prior `prior_control`, and the
#' treatment rate that prior's vague Beta(a, b). The trial succeeds if the posterior chance
#' that treatment is better is above 1 - `alpha` / `sides`. Borrowing lowers the type I
#' error where today's controls match the historical ones, and can raise it a great deal
#' where they do not: `type1_max` is the worst over common rates of 0.01 to 0.99, and
#' `plot(x, type = "drift")` shows them all. A prior under which the trial succeeds or fails
#' whatever the data is an error. The method takes no margin and no interim looks, at most
#' 20,000 patients, and a search up to 2,000.
#'
#' @section Rounding:
#' Each arm is rounded up from its share of the unrounded total. With `dropout`, it
#' is then divided by 1 - `dropout` and rounded up again.
#'
#' @param p_control,p_treatment The rate in each arm.
#' @param alpha The type I error, in total over the `sides`.
#' @param sides 1 to test for treatment doing better, or 2 for any difference. With
#'   a margin only one side counts, so `sides = 2` at 0.05 is the bound of a 95%
#'   interval, the same as `sides = 1` at 0.025.
#' @param ratio Patients on treatment for each on control.
#' @param margin For non-inferiority, the positive difference in rates by which
#'   treatment may be worse. 0 tests for superiority.
#' @param better Whether a `"higher"` or a `"lower"` rate is the better one.
#' @param dropout The share of patients who cannot be evaluated. `n` counts them.
#' @param method How the power is computed: see "Methods".
#' @param test Another name for `method`, as in `test = "fisher"`. Give one or the other.
#'   The result has it in the column `method`.
#' @param prior_control A [beta_prior()], for `method = "bayes"`.
#' @param nsim Replicates for each simulated row, at most 1 billion.
#' @param sequential A result of [design_sequential()], for a trial with interim
#'   looks. It supplies `alpha` and `sides`, but not `power`. `n` is then the most
#'   that the trial enrols. To compare designs, give a list, in which `NULL` is the
#'   trial without looks.
#' @inheritParams power_gep
#' @return A [result][results], with a row for each scenario. It adds these
#'   columns, which are `NA` where they do not apply:
#'
#' | Column | Meaning |
#' |---|---|
#' | `hypothesis` | `"superiority"` or `"non-inferiority"`. |
#' | `n_control`, `n_treatment` | The patients enrolled in each arm. |
#' | `n_exact` | A formula's total before any rounding, dropouts included. |
#' | `n_stable` | The size from which exact power stays at the target. |
#' | `type1` | An exact method's true size, with control at `p_control`. |
#' | `type1_max`, `type1_max_rate` | For `"bayes"`, the worst type I error and its rate. |
#' | `half_width` | Half the width of the 95% Wald interval for the difference. |
#' | `expected_n` | The mean size, allowing for early stops. |
#' | `look_n`, `look_z`, `look_z_futility` | The size and the bounds at each look. |
#' | `look_efficacy`, `look_futility` | The chances of stopping at each look. |
#' | `look_opposite` | Those of a two-sided test stopping against the assumed effect. |
#'
#' Each `look_` column holds a vector for each row, as in `result$look_n[[1]]`.
#' `expected_n` takes each outcome as known at once, so it leaves out the patients
#' who enrol while a look waits for its outcomes.
#' @family two-arm trials
#' @examples
#' # A response rate of 40% against 20%
#' samplesize_binary(power = 0.9, p_control = 0.2, p_treatment = 0.4)
#'
#' # The formulas disagree, and the exact methods settle it
#' power_binary(80, 0.2, 0.4, alpha = 0.1, sides = 1, method = c("score", "wald", "exact"))
#'
#' # Non-inferiority within 10 percentage points, with 5% not evaluable
#' samplesize_binary(0.8, 0.8, 0.8, alpha = 0.025, sides = 1, margin = 0.1, dropout = 0.05)
#'
#' # What 60 patients, randomised 2:1, can show
#' detectable_binary(60, p_control = 0.2, ratio = 2, method = "fisher")
#'
#' # Borrowing 100 historical controls, at half weight and robustly
#' history <- beta_prior(responses = 20, patients = 100, discount = 0.5, robust = 0.5)
#' power_binary(60, 0.2, 0.5, ratio = 2, method = "bayes", prior_control = history)
#'
#' # With an interim look halfway
#' samplesize_binary(0.8, 0.2, 0.4, sequential = design_sequential(c(0.5, 1)))
#' @export
power_binary <- function(n, p_control, p_treatment, alpha = 0.05, ..., sides = 2, ratio = 1,
                         margin = 0, better = "higher", dropout = 0, method = "score",
                         sequential = NULL, scenarios = NULL, prior_control = beta_prior(),
                         nsim = 10000, seed = NULL, test = NULL) {
  answer(find_study("binary"), "power")
}

#' @rdname power_binary
#' @export
samplesize_binary <- function(power = 0.8, p_control, p_treatment, alpha = 0.05, ..., sides = 2,
                              ratio = 1, margin = 0, better = "higher", dropout = 0,
                              method = "score", sequential = NULL, scenarios = NULL,
                              prior_control = beta_prior(), nsim = 10000, seed = NULL,
                              test = NULL) {
  answer(find_study("binary"), "samplesize")
}

#' @rdname power_binary
#' @export
detectable_binary <- function(n, power = 0.8, p_control, alpha = 0.05, ..., sides = 2, ratio = 1,
                              margin = 0, better = "higher", dropout = 0, method = "score",
                              sequential = NULL, scenarios = NULL, prior_control = beta_prior(),
                              nsim = 10000, seed = NULL,
                              test = NULL) {
  answer(find_study("binary"), "detectable")
}
