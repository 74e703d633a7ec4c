#' Sizing a study from a pilot's own patients
#'
#' A model squeezes a pilot into a few numbers: a normal score, constant hazards, steady
#' dropout. A skewed marker or a waning effect can then make a size far too small, or far too
#' large. With `resample = TRUE`, [power_marker()], [power_gep()] and their kin draw each study
#' from the pilot's own rows, with replacement, and so assume none of that. A case-cohort pilot's
#' assayed patients are drawn in proportion to their weights. `subcohort` and `assay_failure`
#' are applied afterwards.
#'
#' @section The check of a model:
#' A result that has a `pilot` is [verified][verify_design()] on the pilot's patients, also with
#' `resample = FALSE`. `power_actual` is then the power on those patients. If it falls short, a
#' warning gives the size that resampling finds. If the pilot cannot be resampled, the result is
#' verified by the model, and its print and its text say so. The column `verified_on` is
#' `"pilot"` or `"model"`.
#'
#' @section Other assumptions:
#' `hr`, `hr_interaction`, `recur_rate` and `attr_rate` may differ from the pilot's. Each patient
#' then keeps as much of their own outcome as the new assumption allows. A Cox model of the pilot
#' says how much their hazard changes: recurrences are dropped where it falls, and added where it
#' rises. A new `attr_rate` replaces all of the pilot's dropout. If the log hazard is far from
#' linear in a score, the fitted ratio follows `hr` only part of the way.
#'
#' In [power_gep()], another `sensitivity`, `specificity` or `recur_rate` labels the patients
#' afresh. So does the null hypothesis. In [power_marker()] the null hypothesis draws every
#' outcome afresh, from the Cox model without the marker's effect.
#'
#' Resampling is refused if any other assumption differs from the pilot's, if the pilot has
#' fewer than 10 recurrences, or if it lacks the `risk` or the `cutoff` that a measure needs. A
#' study that draws no patient from a rare category of a covariate counts as failed.
#'
#' @section Small pilots:
#' Resampling takes the pilot as the truth. With 50 recurrences, a study whose true power is 0.8
#' can be stated at anything from 0.15 to 1. Most of that error is in the effect. So there is a
#' warning if the pilot has fewer than 50 recurrences, or if its own effect is assumed for a
#' study larger than itself. Assume a smaller `hr`, or use [assurance_marker()].
#'
#' @section Where the patients are kept:
#' No result, report or link holds a patient's row. A result records `pilot_n`, `pilot_events`,
#' `pilot_hr`, the names of the variables in `pilot_terms`, the number of risk columns in
#' `pilot_risks`, and a hash of the analysed rows in `pilot_id`. An analysis does hold its rows,
#' in `$data`, and a resampled study from [simulate_marker()] or [simulate_gep()] holds copies.
#'
#' The R session keeps the last 50 pilots that it has used, or as many as fit in 200 MB. In a new
#' session a result `x` still prints, plots its own rows and writes its report. To compute it
#' again, give `scenarios = x, pilot = p`. A pilot with another hash is refused.
#'
#' With future workers, the pilot is sent to each worker, which forgets it when its share is
#' done. A scheduler passes it through a file, so use a cluster that may hold these data. On the
#' [web page][run_app()], a pilot belongs to the visitor who uploaded it, and goes when they leave.
#'
#' @family biomarker validation
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # The progesterone receptor level is very skewed.
#' pilot <- analyze_marker(
#'   survival::gbsg, Surv(rfstime, status) ~ pgr, horizon = 60, time_unit = "days"
#' )
#' size <- samplesize_marker(power = 0.8, pilot = pilot, resample = TRUE, nsim = 1000, seed = 1)
#' size$n
#'
#' # A normal score would need a third as many, which the pilot shows to be too few, so this warns.
#' samplesize_marker(power = 0.8, pilot = pilot, nsim = 1000, seed = 1)$n
#' @name resampling
NULL

#' The measures of a marker or a risk model
#'
#' Each measure is a term of [analyze_marker()], and a value of `test` in [power_marker()] and
#' [samplesize_marker()], where it takes a `width` or a `goal`. [marker_criteria()] asks for
#' several at once. Follow-up stops at the horizon, and a patient who died first is a non-case.
#'
#' | `test` | Estimate | Scale of the interval |
#' |---|---|---|
#' | `"sensitivity"`, `"specificity"` | By Bayes' rule, from the risks of the two groups | logit |
#' | `"ppv"`, `"npv"` | The high group's Aalen-Johansen risk, and 1 less the low group's | logit |
#' | `"risk_diff"` | The high group's risk less the low group's | plain |
#' | `"log_hr"` | The marker's coefficient in the Cox model | plain |
#' | `"auc"` | The area under the ROC curve of a score, with weights for censoring | logit |
#' | `"c_index"` | Harrell's C of the marker, as in `concordance(reverse = TRUE)` | logit |
#' | `"uno_c"` | Uno's C, as with `timewt = "n/G2"`. It takes no deaths. | logit |
#' | `"c_gain"`, `"auc_gain"` | That of the full score, less that of the clinical one | plain |
#' | `"slope"` | The Cox coefficient of log(-log(1 - p)), or with deaths Fine and Gray's | plain |
#' | `"oe"` | The observed risk over the mean of p | log |
#' | `"net_benefit(0.1)"` | The net benefit of treating from a risk of 0.1, or any other | plain |
#'
#' Here p is the predicted risk by the horizon. In the model it is each patient's true risk, so
#' calibration is perfect. A [resampled][resampling] study has the pilot's `risk`, and so its
#' real calibration. Only the measures down to `"auc"` take a `subcohort`.
#'
#' @section A width:
#' `power` is the chance that the two-sided 1 - `alpha` interval is no wider than `width`, on the
#' estimate's own scale. An interval that cannot be computed counts as failed, as for a share of 0
#' or 1. `true_value` is the estimate's limit in a large study, to within about 0.002.
#' `mean_width` and `coverage` are those of the intervals that could be computed.
#'
#' @section A goal:
#' `power` is the chance that the lower confidence limit, at the one-sided level `alpha / sides`,
#' is above `goal`. To show that the low group's risk is below 5%, use `test = "npv"` and
#' `goal = 0.95`. If that group has no recurrence, its limit is the exact `(alpha / sides)^(1 / m)`,
#' where m of its patients did not drop out. With a subcohort such a study counts as failed.
#' [verify_design()] gives the type I error when the goal equals the true value.
#'
#' `"slope"` and `"oe"` are best at 1, so they take no goal.
#'
#' @section Gains:
#' With two `risk` columns, the two scores are those locked models. Otherwise they come from the
#' study's own Cox fits, with and without the marker. The plain interval of such a fitted gain
#' covers too seldom, so its upper limit is raised by z^2 SE / (2 max(|z_m|, 1/2)), where z is the
#' normal quantile and z_m the marker's Wald statistic. That rule rests on simulation, so every
#' result reports its `coverage`, and warns where that is too low. It can fall below 0.9 where
#' deaths compete and the clinical factors have no clear effect, and an analysis of such data has a
#' note. A fitted gain takes no goal: `"lrt"` is the test of added value
#' (Vickers et al., 2011).
#'
#' @section Riley's sample sizes:
#' Riley et al. (2022) size a validation for the expected width, which is near `power = 0.5`
#' here. There are two more differences. Their slope uses pseudo-values, and their ratio of
#' observed to expected risk takes the mean of p as fixed. For a normal score with a ratio of 2
#' and a risk of 20%, their slope's interval is about 15% wider, and their ratio needs about 10%
#' more patients.
#'
#' @references
#' McLernon DJ, Giardiello D, Van Calster B, et al. (2023). Annals of Internal Medicine 176,
#' 105-114.
#'
#' Riley RD, Collins GS, Ensor J, et al. (2022). Statistics in Medicine 41, 1280-1295.
#'
#' Uno H, Cai T, Pencina MJ, D'Agostino RB, Wei LJ (2011). Statistics in Medicine 30, 1105-1117.
#'
#' Vickers AJ, Cronin AM, Elkin EB, Gonen M (2008). BMC Medical Informatics and Decision Making
#' 8, 53.
#'
#' Vickers AJ, Cronin AM, Begg CB (2011). BMC Medical Research Methodology 11, 13.
#' @family biomarker validation
#' @examples
#' # Will a score with a C of 0.7 be shown to be above 0.65?
#' power_marker(
#'   n = 1000, recur_rate = 0.2, hr = hr_from_c(c_index = 0.7, recur_rate = 0.2), horizon = 60,
#'   continuous = TRUE, test = "c_index", goal = 0.65, nsim = 1000, seed = 1
#' )
#' @name marker-measures
NULL
