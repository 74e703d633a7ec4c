#' Power and sample size for validating a prognostic test
#'
#' A test, such as a gene expression profiler (GEP), sorts patients into the
#' molecular-risk groups MR-High and MR-Low. A validation study asks whether
#' MR-High patients recur more often. Any binary marker with a censored outcome
#' fits. The defaults are those of a validation in GOG-210, the Gynecologic Oncology
#' Group's cohort of women with endometrial cancer: see `vignette("gog210")`. For a
#' marker that is stated as a hazard ratio, use [power_marker()].
#'
#' * `power_gep()` gives the power at a size.
#' * `samplesize_gep()` gives the size for a power.
#' * `detectable_gep()` gives the lowest sensitivity that a size detects.
#' * `assurance_gep()` gives the power averaged over what a pilot leaves
#'   unknown. Each replicate draws its sensitivity from
#'   Beta(`true_pos` + 1/2, `false_neg` + 1/2), and its specificity likewise.
#'
#' @section The model:
#' Each patient has an exponential (or Weibull) time to recurrence and an
#' independent exponential time to dropout, and is followed to the first of
#' these and the horizon. A patient who recurs is MR-High with probability
#' `sensitivity`. Any other is MR-Low with probability `specificity`.
#'
#' `label_by` says who counts as recurring. Use `"observed"` to reproduce the
#' published calculation. It treats a patient who dropped out and then recurred
#' as recurrence-free, which overstates the power where recurrence and dropout
#' are both common. Use `"latent"` when the accuracy describes the tumour's
#' biology, as when it comes from a cohort with complete follow-up.
#'
#' The null hypothesis of [verify_design()] keeps the specificity and sets the
#' sensitivity to 1 - specificity. With few recurrences, `"km"` rejects too seldom
#' where the smaller group does worse, and too often where it does better. Every
#' print shows the true level.
#'
#' @section A pilot:
#' `pilot` takes the result of [analyze_gep()], and supplies `recur_rate`,
#' `sensitivity`, `specificity`, `attr_rate` and `horizon`. An argument that you
#' give overrides it.
#'
#' The accuracy is that of the analysis, from the patients whose outcome is known.
#' That is biased if one group was followed for longer, and a warning says when.
#' With `label_by = "latent"` the accuracy comes from the pilot's two Kaplan-Meier
#' curves instead, so the simulated groups have the pilot's size and survival. It is
#' the better choice for a cohort with much censoring. Either way the estimates are
#' taken as true: [assurance_gep()] allows for their error.
#'
#' Prefer `resample = TRUE`, which draws each study from the pilot's own patients, and so keeps
#' the timing of their recurrences and dropouts. Without it, the result is still checked
#' against them. See [resampling].
#'
#' @section The published script:
#' The GOG-210 calculation is an R script by Farahnaz Islam
#' (`EndometrialGEP_GOG210_SampleSizeCalcs`, 2023). Its inputs `num.subjects`,
#' `recur_rate`, `Sen`, `Spe`, `attr_rate` (a global there, not an argument) and
#' `alpha` are the first six arguments of `power_gep()`. Its test is `"km"`.
#'
#' @param n The total sample size, at most 10 million.
#' @param power The power to reach.
#' @param recur_rate The chance of recurrence by the horizon, were there no
#'   dropout.
#' @param sensitivity The chance that a patient who recurs is MR-High.
#' @param specificity The chance that any other patient is MR-Low.
#' @param true_pos,false_neg A pilot's patients with a recurrence who were
#'   MR-High, and MR-Low.
#' @param true_neg,false_pos Its patients without one who were MR-Low, and
#'   MR-High.
#' @param attr_rate The chance of dropping out within 12 months. It is a
#'   probability, not a hazard.
#' @param alpha The type I error, in total over the `sides`.
#' @param ... Must be empty, so that a misspelt argument is an error.
#' @param test `"km"`, `"km_loglog"`, `"logrank"` or `"cox"`, as defined in
#'   [analyze_gep()].
#' @param sides 1 to test for MR-High doing worse, or 2 for any difference.
#' @param horizon Months of follow-up.
#' @param label_by `"observed"` or `"latent"`: see "The model".
#' @param shape The Weibull shape of the time to recurrence. Below 1,
#'   recurrences come earlier, and `recur_rate` stays the same.
#' @param assay_failure The chance that a sample gives no result, and so leaves
#'   the study. `n` counts the samples requested.
#' @param resample Whether to draw each study from the patients of the `pilot`, in place of
#'   the model: see [resampling].
#' @param scenarios A data frame of values that go together, with argument names
#'   as its columns. An optional column `label` names the rows. Its rows are
#'   crossed with any vectors given as arguments. An earlier [result][results] will
#'   do too.
#' @param nsim Replicates for each row, at most 1 billion.
#' @param seed A whole number that fixes the result and leaves R's generator
#'   alone. `NULL` draws one from R's generator, so that [set.seed()] governs.
#' @param pilot The result of [analyze_gep()] on an earlier cohort: see "A pilot".
#' @return A [result][results], with a row for each scenario. For
#'   `assurance_gep()`, its `power` is the assurance. It adds these means, each
#'   over the replicates where it is defined: `mean_recur_rate`,
#'   `mean_sensitivity`, `mean_specificity`, `mean_surv_high`, `mean_surv_low`,
#'   `mean_hr` and `mean_events`. With few events `mean_hr` is unstable, so
#'   `geomean_hr` is the hazard ratio to quote.
#' @family prognostic test validation
#' @examples
#' # The published GOG-210 calculation
#' power_gep(seed = 1)
#'
#' # Sizes for the expected assay and a weaker one
#' assays <- data.frame(sensitivity = c(0.545, 0.495), specificity = c(0.785, 0.735))
#' samplesize_gep(power = c(0.8, 0.9), scenarios = assays, seed = 1)
#'
#' # What 500 samples can show, if a tenth of them fail
#' detectable_gep(n = 500, assay_failure = 0.1, seed = 1)
#'
#' # With illustrative pilot counts
#' assurance_gep(650, true_pos = 12, false_neg = 10, true_neg = 157, false_pos = 43, seed = 1)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#'
#' # From a pilot's own patients
#' pilot <- analyze_gep(survival::gbsg, Surv(rfstime, status) ~ I(pgr < 20), time_unit = "days")
#' power_gep(n = 200, pilot = pilot, resample = TRUE, nsim = 2000, seed = 1)
#' @export
power_gep <- function(n = 650, recur_rate = 0.057, sensitivity = 0.545, specificity = 0.785,
                      attr_rate = 0.15, alpha = 0.05, ..., test = "km", sides = 1, horizon = 48,
                      label_by = "observed", shape = 1, assay_failure = 0, resample = FALSE,
                      scenarios = NULL, nsim = 10000, seed = NULL, pilot = NULL) {
  answer(find_study("gep"), "power", gep_read_pilot(pilot, scenarios))
}

#' @rdname power_gep
#' @export
samplesize_gep <- function(power = 0.8, recur_rate = 0.057, sensitivity = 0.545,
                           specificity = 0.785, attr_rate = 0.15, alpha = 0.05, ..., test = "km",
                           sides = 1, horizon = 48, label_by = "observed", shape = 1,
                           assay_failure = 0, resample = FALSE, scenarios = NULL, nsim = 10000,
                           seed = NULL, pilot = NULL) {
  answer(find_study("gep"), "samplesize", gep_read_pilot(pilot, scenarios))
}

#' @rdname power_gep
#' @export
detectable_gep <- function(n = 650, power = 0.8, recur_rate = 0.057, specificity = 0.785,
                           attr_rate = 0.15, alpha = 0.05, ..., test = "km", sides = 1,
                           horizon = 48, label_by = "observed", shape = 1, assay_failure = 0,
                           resample = FALSE, scenarios = NULL, nsim = 10000, seed = NULL,
                           pilot = NULL) {
  answer(find_study("gep"), "detectable", gep_read_pilot(pilot, scenarios))
}

#' @rdname power_gep
#' @export
assurance_gep <- function(n = 650, true_pos, false_neg, true_neg, false_pos, recur_rate = 0.057,
                          attr_rate = 0.15, alpha = 0.05, ..., test = "km", sides = 1,
                          horizon = 48, label_by = "observed", shape = 1, assay_failure = 0,
                          scenarios = NULL, nsim = 10000, seed = NULL) {
  answer(find_study("gep"), "assurance")
}
