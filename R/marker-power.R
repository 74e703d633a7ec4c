#' Power and sample size for a biomarker stated as a hazard ratio
#'
#' Sizes the validation of a prognostic or predictive marker from a hazard ratio and a
#' prevalence, or from a continuous score. The study may adjust for clinical factors,
#' lose patients to other causes of death, and assay only part of its tissue bank. For a
#' test that is stated by its sensitivity and specificity, see [power_gep()].
#' `vignette("marker")` compares the two.
#'
#' * `power_marker()` gives the power at a size.
#' * `samplesize_marker()` gives the size for a power or, given `n`, the subcohort.
#' * `detectable_marker()` gives the lowest `hr` that a size detects or, for a test of
#'   interaction, the highest `hr_interaction`.
#' * `simulate_marker()` draws one study: the very one that was replicate number
#'   `replicate` with the same assumptions and `seed`.
#'
#' @section The model:
#' The marker X is 1 (high) or 0, or if `continuous` a standard normal score whose top
#' `prevalence` is high. Every ratio on a score is per standard deviation. The clinical
#' score Z has variance 1 and the given `correlation` with X: several clinical factors
#' enter as their combined score. A is 1 on treatment.
#'
#' The hazard of recurrence is constant, and proportional to
#' `hr^X * hr_covariate^Z * (hr_treatment * hr_interaction^X)^A`. So `hr` is adjusted,
#' cause-specific, and that of the controls. The hazard of death is proportional to
#' `hr_death^X`. The two baselines are set so that `recur_rate` and `death_rate` are the
#' whole cohort's chances of each coming first by the horizon, dropout aside.
#'
#' With a `subcohort`, that random share of the cohort and all cases are assayed. A
#' subgroup is a smaller study with its own rates: give it a row of `scenarios`.
#'
#' The null hypothesis of [verify_design()] sets `hr`, `hr_death` and `hr_interaction` to
#' 1, and for an unadjusted test `correlation` to 0. For a test of interaction it changes
#' only `hr_interaction`.
#'
#' @section Tests:
#' | `test` | Statistic | Adjusted | Takes a subcohort |
#' |---|---|---|---|
#' | `"cox"` | Wald z of the cause-specific Cox model | yes | yes |
#' | `"lrt"` | Its likelihood ratio test, which stays defined with few events | yes | no |
#' | `"interaction"` | Wald z of marker by arm | yes | yes |
#' | `"interaction_lrt"` | Its likelihood ratio test | yes | no |
#' | `"fine_gray"` | Wald z of the Fine-Gray model | yes | no |
#' | `"logrank"` | The log-rank test of high against low | no | no |
#' | `"gray"` | Gray's test | no | no |
#' | `"cif"` | The difference in Aalen-Johansen risk at the horizon | no | yes |
#'
#' @section Precision:
#' With `test` one of `"sensitivity"`, `"specificity"`, `"ppv"`, `"npv"` and `"auc"`,
#' `power` is the chance that the two-sided 1 - `alpha` interval of that measure is no
#' wider than `width`. The intervals are Wald's on the logit scale, and an estimate of 0
#' or 1 counts as failed. A patient who died first is a non-case. `mean_width` and
#' `coverage` are those of the intervals that could be computed.
#'
#' @param n The patients in the whole cohort, at most 10 million. Given to
#'   `samplesize_marker()`, it makes that solve for `subcohort`.
#' @param recur_rate,death_rate The chances that a recurrence, and that a death, comes
#'   first by the horizon.
#' @param hr The marker's hazard ratio for recurrence. `detectable_marker()` takes it only
#'   with a test of interaction.
#' @param prevalence The share of the patients who are high. A score needs it only for the
#'   tests and measures of groups.
#' @param horizon The months of follow-up.
#' @param alpha The level of the test, in total over its `sides`. A measure has a
#'   1 - `alpha` interval.
#' @param test A test, or a measure: see "Tests" and "Precision".
#' @param sides 1 to test for high patients doing worse, or gaining more from treatment.
#'   2 for any difference.
#' @param width The widest interval of a measure that will do.
#' @param continuous Whether the marker is a normal score.
#' @param hr_covariate The hazard ratio per standard deviation of the clinical score, or
#'   `NULL` for none.
#' @param correlation The correlation of the marker with the clinical score.
#' @param hr_death The marker's hazard ratio for death.
#' @param hr_treatment The treatment's hazard ratio where X is 0, or `NULL` for no arms.
#' @param hr_interaction The factor on `hr_treatment` for each unit of X.
#' @param ratio Patients on treatment for each on control.
#' @param subcohort The share of the cohort that is assayed whatever its outcome.
#' @param pilot The result of [analyze_marker()] on an earlier cohort. It supplies every
#'   assumption that its data allow, except `subcohort`. An argument that you give
#'   overrides it. Its estimates are taken as true.
#' @inheritParams power_gep
#' @inheritParams simulate_gep
#' @return A [result][results] with a row for each scenario. It adds `mean_events` and
#'   `mean_assays`, and for a measure its `true_value`, `mean_width` and `coverage`.
#'   `plot(x, type = "assays")` shows the power against the number of assays. The `n`
#'   given to `samplesize_marker()` is also in the column `n_cohort`.
#'
#'   `simulate_marker()` returns a data frame with `time`, `event`, `marker` (`NA` if not
#'   assayed) and, where they apply, `death`, `covariate`, `arm` and `subcohort`. To replay
#'   a test of groups on a score, analyse it with `cutoff = qnorm(1 - prevalence)`.
#' @family biomarker validation
#' @examples
#' # A marker that doubles the hazard in 30% of patients, adjusted for clinical risk
#' samplesize_marker(
#'   0.8, recur_rate = 0.2, hr = 2, prevalence = 0.3, horizon = 60, hr_covariate = 1.5,
#'   correlation = 0.3, nsim = 2000, seed = 1
#' )
#'
#' # How many of 1,500 banked samples must be assayed?
#' assays <- samplesize_marker(0.8, 0.06, 2.5, 0.25, 48, n = 1500, nsim = 1000, seed = 1)
#' assays[c("subcohort", "mean_assays")]
#'
#' # Will the interval of the negative predictive value be at most 0.05 wide?
#' power_marker(650, 0.057, 4.14, 0.234, 48, test = "npv", width = 0.05, nsim = 2000, seed = 1)
#' @export
power_marker <- function(n, recur_rate, hr, prevalence, horizon, alpha = 0.05, ..., test = "cox",
                         sides = 2, width = NULL, continuous = FALSE, attr_rate = 0,
                         hr_covariate = NULL, correlation = 0, death_rate = 0, hr_death = 1,
                         hr_treatment = NULL, hr_interaction = 1, ratio = 1, subcohort = 1,
                         scenarios = NULL, nsim = 10000, seed = NULL, pilot = NULL) {
  answer(find_study("marker"), "power", marker_read_pilot(pilot))
}

#' @rdname power_marker
#' @export
samplesize_marker <- function(power = 0.8, recur_rate, hr, prevalence, horizon, alpha = 0.05, ...,
                              n = NULL, test = "cox", sides = 2, width = NULL, continuous = FALSE,
                              attr_rate = 0, hr_covariate = NULL, correlation = 0, death_rate = 0,
                              hr_death = 1, hr_treatment = NULL, hr_interaction = 1, ratio = 1,
                              subcohort = 1, scenarios = NULL, nsim = 10000, seed = NULL,
                              pilot = NULL) {
  if (!is.null(n) || "n" %in% scenario_names(scenarios)) {
    refuse_if_given("subcohort", "With `n`", environment(), samplesize_marker)
  }
  answer(find_study("marker"), "samplesize", marker_read_pilot(pilot))
}

#' @rdname power_marker
#' @export
detectable_marker <- function(n, power = 0.8, recur_rate, prevalence, horizon, alpha = 0.05, ...,
                              test = "cox", sides = 2, hr = 1, continuous = FALSE, attr_rate = 0,
                              hr_covariate = NULL, correlation = 0, death_rate = 0, hr_death = 1,
                              hr_treatment = NULL, hr_interaction = 1, ratio = 1, subcohort = 1,
                              scenarios = NULL, nsim = 10000, seed = NULL, pilot = NULL) {
  tests <- if ("test" %in% scenario_names(scenarios)) scenarios$test else test
  solved <- if (is.atomic(tests)) unique(marker_effect(list(test = tests)))
  if (length(solved) == 1) {
    refuse_if_given(solved, "With this test", environment(), detectable_marker)
  }
  answer(find_study("marker"), "detectable", marker_read_pilot(pilot))
}

#' @rdname power_marker
#' @export
simulate_marker <- function(n, recur_rate, hr, prevalence, horizon, ..., continuous = FALSE,
                            attr_rate = 0, hr_covariate = NULL, correlation = 0, death_rate = 0,
                            hr_death = 1, hr_treatment = NULL, hr_interaction = 1, ratio = 1,
                            subcohort = 1, seed = NULL, replicate = 1) {
  new_study_data("marker", from_rust(rs_marker_draw(single_scenario(find_study("marker")))))
}
