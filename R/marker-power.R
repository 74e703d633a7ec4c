#' Power and sample size for a biomarker stated as a hazard ratio
#'
#' Sizes the validation of a prognostic or predictive marker from a hazard ratio and a
#' prevalence, or from a continuous score. The study may adjust for clinical factors,
#' lose patients to other causes of death, and assay only part of its tissue bank. For a
#' test that is stated by its sensitivity and specificity, see [power_gep()].
#' `vignette("marker")` works through a validation from a pilot's file to its results.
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
#' @section A pilot:
#' `pilot` supplies every assumption that its data allow, except `subcohort` and
#' `assay_failure`. An argument that you give overrides it. Prefer `resample = TRUE`, which draws
#' each study from the pilot's own patients in place of the model. Without it, the result is
#' still checked against them. See [resampling].
#'
#' A pilot's `correlation` is the marker's multiple correlation with all the covariates. A row
#' with no adjusted test or measure gets its correlation with their combined score.
#' `continuous = FALSE` analyses a pilot's score again, as the two groups of its `cutoff`.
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
#' @section Measures:
#' `test` may also be a [measure][marker-measures], such as `"npv"`, `"c_index"`, `"c_gain"`,
#' `"slope"` or `"net_benefit(0.1)"`. With `width`, `power` is the chance that its two-sided
#' 1 - `alpha` interval is no wider than that. With `goal`, it is the chance that the lower limit
#' is above that. [marker_criteria()] asks one study to meet several tests, widths and goals.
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
#' @param test A test, a [measure][marker-measures], or the result of [marker_criteria()].
#' @param sides 1 to test for high patients doing worse, or gaining more from treatment.
#'   2 for any difference.
#' @param width The widest interval of a measure that will do.
#' @param goal The value that a measure's lower confidence limit must exceed, such as 0.95 for
#'   `"npv"`. The limit is one-sided, at the level `alpha / sides`.
#' @param continuous Whether the marker is a normal score.
#' @param hr_covariate The hazard ratio per standard deviation of the clinical score, or
#'   `NULL` for none.
#' @param correlation The correlation of the marker with the clinical score.
#' @param hr_death The marker's hazard ratio for death.
#' @param hr_treatment The treatment's hazard ratio where X is 0, or `NULL` for no arms.
#' @param hr_interaction The factor on `hr_treatment` for each unit of X.
#' @param ratio Patients on treatment for each on control.
#' @param subcohort The share of the cohort that is assayed whatever its outcome.
#' @param assay_failure The chance that a requested assay gives no result. Without a subcohort,
#'   that patient leaves the analysis. With one, the patients who have a result are weighted.
#' @param pilot The result of [analyze_marker()] on an earlier cohort: see "A pilot".
#' @inheritParams power_gep
#' @inheritParams simulate_gep
#' @return A [result][results] with a row for each scenario. It adds `mean_events` and
#'   `mean_assays`, which counts the assays requested. A measure adds its `true_value`,
#'   `mean_width` and `coverage`, and several criteria add `chances` and `limiting`.
#'   `plot(x, type = "assays")` shows the power against the number of assays. The `n`
#'   given to `samplesize_marker()` is also in the column `n_cohort`.
#'
#'   `simulate_marker()` returns a data frame with `time`, `event`, `marker` (`NA` if not
#'   assayed), where they apply `death`, `covariate`, `arm` and `subcohort`, and each patient's
#'   true `risk` by the horizon. To replay a test of groups on a score, analyse it with
#'   `cutoff = qnorm(1 - prevalence)`. A resampled study has the columns of `pilot$data`.
#' @family biomarker validation
#' @examples
#' # A marker that doubles the hazard in 30% of patients, adjusted for clinical risk
#' samplesize_marker(
#'   power = 0.8, recur_rate = 0.2, hr = 2, prevalence = 0.3, horizon = 60, hr_covariate = 1.5,
#'   correlation = 0.3, nsim = 2000, seed = 1
#' )
#'
#' # How many of 1,500 banked samples must be assayed?
#' assays <- samplesize_marker(
#'   power = 0.8, recur_rate = 0.06, hr = 2.5, prevalence = 0.25, horizon = 48, n = 1500,
#'   nsim = 1000, seed = 1
#' )
#' assays[c("subcohort", "mean_assays")]
#'
#' # Will the low group's risk be shown to be below 7%?
#' power_marker(
#'   n = 650, recur_rate = 0.057, hr = 4.14, prevalence = 0.234, horizon = 48, test = "npv",
#'   goal = 0.93, nsim = 2000, seed = 1
#' )
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#'
#' # From a pilot's own patients, with a smaller ratio than the pilot's
#' pilot <- analyze_marker(
#'   survival::gbsg, Surv(rfstime, status) ~ I(pgr < 20) + log(nodes), horizon = 60,
#'   time_unit = "days"
#' )
#' power_marker(n = 300, hr = 1.6, pilot = pilot, resample = TRUE, nsim = 2000, seed = 1)
#' @export
power_marker <- function(n, recur_rate, hr, prevalence, horizon, alpha = 0.05, ..., test = "cox",
                         sides = 2, width = NULL, continuous = FALSE, attr_rate = 0,
                         hr_covariate = NULL, correlation = 0, death_rate = 0, hr_death = 1,
                         hr_treatment = NULL, hr_interaction = 1, ratio = 1, subcohort = 1,
                         assay_failure = 0, goal = NULL, resample = FALSE, scenarios = NULL,
                         nsim = 10000, seed = NULL, pilot = NULL) {
  answer(find_study("marker"), "power", marker_read_pilot(pilot, scenarios))
}

#' @rdname power_marker
#' @export
samplesize_marker <- function(power = 0.8, recur_rate, hr, prevalence, horizon, alpha = 0.05, ...,
                              n = NULL, test = "cox", sides = 2, width = NULL, continuous = FALSE,
                              attr_rate = 0, hr_covariate = NULL, correlation = 0, death_rate = 0,
                              hr_death = 1, hr_treatment = NULL, hr_interaction = 1, ratio = 1,
                              subcohort = 1, assay_failure = 0, goal = NULL, resample = FALSE,
                              scenarios = NULL, nsim = 10000, seed = NULL, pilot = NULL) {
  if (!is.null(n) || "n" %in% scenario_names(scenarios)) {
    refuse_if_given("subcohort", "With `n`", environment(), samplesize_marker)
  }
  answer(find_study("marker"), "samplesize", marker_read_pilot(pilot, scenarios))
}

#' @rdname power_marker
#' @export
detectable_marker <- function(n, power = 0.8, recur_rate, prevalence, horizon, alpha = 0.05, ...,
                              test = "cox", sides = 2, hr = 1, continuous = FALSE, attr_rate = 0,
                              hr_covariate = NULL, correlation = 0, death_rate = 0, hr_death = 1,
                              hr_treatment = NULL, hr_interaction = 1, ratio = 1, subcohort = 1,
                              assay_failure = 0, resample = FALSE, scenarios = NULL, nsim = 10000,
                              seed = NULL, pilot = NULL) {
  tests <- if ("test" %in% scenario_names(scenarios)) scenarios$test else test
  solved <- if (is.atomic(tests)) unique(marker_effect(list(test = tests)))
  if (length(solved) == 1) {
    refuse_if_given(solved, "With this test", environment(), detectable_marker)
  }
  pilot <- marker_read_pilot(pilot, scenarios, solves_hr = identical(solved, "hr"))
  answer(find_study("marker"), "detectable", pilot)
}

#' @rdname power_marker
#' @export
simulate_marker <- function(n, recur_rate, hr, prevalence, horizon, ..., continuous = FALSE,
                            attr_rate = 0, hr_covariate = NULL, correlation = 0, death_rate = 0,
                            hr_death = 1, hr_treatment = NULL, hr_interaction = 1, ratio = 1,
                            subcohort = 1, assay_failure = 0, resample = FALSE, seed = NULL,
                            replicate = 1, pilot = NULL) {
  draw_marker_study(single_scenario(find_study("marker"), marker_read_pilot(pilot)))
}

#' The chance of success, allowing for the error of a pilot
#'
#' A power takes the pilot's effect as true. The assurance averages the power over what the
#' pilot leaves unknown. Each replicate multiplies every patient's weight by a standard
#' exponential draw, which is the Bayesian bootstrap (Rubin, 1981), and then
#' [resamples][resampling] the pilot. Only a rejection in the pilot's direction counts.
#'
#' It does not undo the choice of the best among many markers: give a smaller `hr` for that.
#' For a pilot of [analyze_gep()], analyse it with [analyze_marker()], and use `test = "cif"`.
#'
#' @inheritParams power_marker
#' @param pilot The result of [analyze_marker()] on an earlier cohort, with at least 10
#'   recurrences.
#' @param hr The hazard ratio around which the pilot's error lies. `NULL` takes the pilot's own.
#' @return A [result][results] as that of [power_marker()], whose `power` is the assurance.
#' @family biomarker validation
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # A pilot of 130 women, a fifth of the cohort
#' pilot <- analyze_marker(
#'   subset(survival::gbsg, pid %% 5 == 0), Surv(rfstime, status) ~ I(pgr < 20) + log(nodes),
#'   horizon = 60, time_unit = "days"
#' )
#' assurance_marker(n = c(150, 300), pilot = pilot, nsim = 2000, seed = 1)
#' @export
assurance_marker <- function(n, pilot, alpha = 0.05, ..., test = "cox", sides = 2, width = NULL,
                             goal = NULL, hr = NULL, subcohort = 1, assay_failure = 0,
                             scenarios = NULL, nsim = 10000, seed = NULL) {
  has_pilot <- was_given("pilot", environment(), assurance_marker)
  read <- marker_read_pilot(if (has_pilot) pilot, scenarios)
  if (is.null(read)) {
    refuse_lacking_pilot(data.frame(n = 1), TRUE)
  }
  answer(find_study("marker"), "assurance", read)
}
