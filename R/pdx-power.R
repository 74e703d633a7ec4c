#' Power and sample size for a xenograft experiment
#'
#' Each of `lines` patient-derived xenograft (PDX) lines is implanted in
#' 2 x `animals` mice, and half of them are treated. The outcome is a time, such
#' as that to death or to a set tumour volume, in any unit. See
#' `vignette("xenografts")`.
#'
#' * `power_pdx()` gives the power of a number of lines and animals.
#' * `samplesize_pdx()` gives, for each number of lines, the fewest animals that
#'   reach a power. Its `plot()` shows the power over both numbers.
#'
#' @section The model:
#' Each line has a normal effect with mean 0 and variance `tau2`. The medians
#' are those of a typical line, whose effect is 0.
#'
#' | `outcome` | The line's effect adds to | Within a line | Treatment effect | Between lines |
#' |---|---|---|---|---|
#' | `"lognormal"` | log time | `sigma2` | `median_treatment` | `icc` (default 0.1) or `tau2` |
#' | `"weibull"` | log hazard | `shape` | `median_treatment` or `hr` | `tau2` (default 0.1) |
#'
#' Treatment has the same effect in every line. So the power depends mostly on
#' the number of mice, and hardly on how they are shared among lines. If lines
#' respond differently, few lines say little about the next one, whatever their
#' power: prefer more lines.
#'
#' The null hypothesis of [verify_design()] gives both arms the control median.
#' Check it for the Wald tests, which reject too often in small experiments,
#' `"weibull_fixed"` most of all.
#'
#' @section A pilot:
#' `pilot` supplies `outcome`, `median_control`, the treatment effect, `tau2`,
#' and `sigma2` or `shape`. It does not supply `follow_up` or `test`. An argument
#' that you give overrides the pilot's value. A new `median_control` keeps the
#' pilot's ratio of medians. A new `outcome` keeps the medians, and the variances
#' of log time within and between lines.
#'
#' There is a warning if you use a pilot's `tau2` that is zero or rests on fewer
#' than five lines. A pilot's treatment effect is uncertain too, so consider
#' giving the smallest effect that matters instead.
#'
#' @section Limits:
#' An experiment has at most 5,000 lines and 1 million mice. The search for a
#' size ends at 1,000 animals.
#'
#' @param lines The number of tumour lines.
#' @param animals Mice in each arm of each line.
#' @param median_control,median_treatment The median time on each arm, in a
#'   typical line.
#' @param test `"anova"`, `"frailty"`, `"anova_fixed"` or `"weibull_fixed"`, as
#'   defined in [analyze_pdx()]. `NULL` takes `"anova"` for a log-normal outcome
#'   without censoring, and otherwise `"frailty"`.
#' @param sides 1 to test for treated mice doing better, or 2 for any difference.
#' @param outcome `"lognormal"` or `"weibull"`: see "The model" in [power_pdx()].
#' @param hr For a Weibull outcome, the hazard ratio of treatment to control
#'   within a line, in place of `median_treatment`.
#' @param tau2 The variance between lines, at most 100: of log time for a
#'   log-normal outcome, and of log hazard for a Weibull one.
#' @param icc For a log-normal outcome, the intraclass correlation
#'   `tau2 / (tau2 + sigma2)`, in place of `tau2`.
#' @param sigma2 For a log-normal outcome, the variance of log time among mice of
#'   the same line and arm, at most 100.
#' @param shape For a Weibull outcome, its shape, from 0.2 to 1,000. The higher it
#'   is, the closer the times lie to their median. 1 is exponential.
#' @param follow_up The time at which every mouse without an event is censored.
#' @param time_unit The unit of the medians and of `follow_up`: `"days"`, `"weeks"`,
#'   `"months"` or `"years"`. It converts nothing, and is for [protocol_text()] to name.
#' @param pilot The result of [analyze_pdx()] on a pilot experiment: see "A
#'   pilot" in [power_pdx()].
#' @inheritParams power_gep
#' @return A [result][results], with a row for each scenario. It has both forms of
#'   the effect and of the variance, and `NA` for what belongs to the other
#'   outcome. It adds `n` (all mice) and `mean_censored` (the share of them that
#'   is censored). `samplesize_pdx()` also adds `animals`, its Monte Carlo
#'   interval `animals_low` to `animals_high`, and `minimal`. A pair is minimal
#'   unless, under the same assumptions, fewer lines need no more animals.
#' @references Li et al. (2025), on the PDXpower package. *New England Journal of
#'   Statistics in Data Science* 3, 42-54. \doi{10.51387/25-NEJSDS76}
#' @family xenograft experiments
#' @examples
#' # A treatment that doubles the median
#' power_pdx(lines = c(3, 6), animals = 3:5, median_control = 24, median_treatment = 48, seed = 1)
#' samplesize_pdx(median_control = 24, median_treatment = 48, seed = 1)
#'
#' # The smallest effect that matters, with all else from a pilot
#' power_pdx(8, 4, hr = 0.5, follow_up = 60, pilot = analyze_pdx(pdx_pilot), seed = 1)
#' @export
power_pdx <- function(lines, animals, median_control, median_treatment = NULL, alpha = 0.05, ...,
                      test = NULL, sides = 2, outcome = "lognormal", hr = NULL, tau2 = NULL,
                      icc = NULL, sigma2 = 1, shape = 1, follow_up = Inf, pilot = NULL,
                      scenarios = NULL, nsim = 10000, seed = NULL, time_unit = NULL) {
  answer(find_study("pdx"), "power", pdx_given(pilot, median_treatment, hr, tau2, icc))
}

#' @rdname power_pdx
#' @export
samplesize_pdx <- function(power = 0.8, median_control, median_treatment = NULL, alpha = 0.05, ...,
                           lines = 3:10, test = NULL, sides = 2, outcome = "lognormal", hr = NULL,
                           tau2 = NULL, icc = NULL, sigma2 = 1, shape = 1, follow_up = Inf,
                           pilot = NULL, scenarios = NULL, nsim = 10000, seed = NULL,
                           time_unit = NULL) {
  answer(find_study("pdx"), "samplesize", pdx_given(pilot, median_treatment, hr, tau2, icc))
}
