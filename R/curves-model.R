# The curves, effect and enrolment of a trial with a survival endpoint: the parameters and rules
# that two-arm and single-arm trials share.

model_parameters <- function() {
  curve <- function(label, meaning, replaces) {
    structured_parameter(label, meaning, curve_structure(), is_new = TRUE, replaces = replaces)
  }
  list(
    median_control = median_parameter(
      "Median on control", "median months to the event on control", 1e-6, optional = TRUE,
      main = TRUE
    ),
    hr = hazard_ratio_parameter(
      "Hazard ratio", "hazard ratio of treatment to control", optional = TRUE, main = TRUE,
      structure = hr_steps_structure()
    ),
    accrual = months_parameter(
      "Enrolment period", "months over which patients enter", optional = TRUE, main = TRUE
    ),
    follow_up = months_parameter(
      "Follow-up after the last entry", "further months after the last entry", optional = TRUE,
      main = TRUE
    ),
    median_treatment = median_parameter(
      "Median on treatment", "median months to the event on treatment", 1e-6, is_new = TRUE,
      main = TRUE, range = effect_range("median_control", log, exp), replaces = "hr"
    ),
    curve_control = curve("Survival on control", "the curve on control", "median_control"),
    curve_treatment = curve("Survival on treatment", "the curve on treatment", "hr"),
    delay = months_parameter(
      "Delay of the effect", "months before the treatment takes effect", default = 0,
      is_new = TRUE, main = TRUE, applies = function(rows) rows$delay > 0
    ),
    enroll_rate = positive_parameter(
      "Enrolment rate", "patients who enter a month", 1e-6, 1e7, unit = "patients a month",
      structure = enroll_steps_structure(), is_new = TRUE, main = TRUE, replaces = "accrual"
    ),
    ramp_up = months_parameter(
      "Ramp-up of enrolment", "months until enrolment is at its full rate", default = 0,
      is_new = TRUE, applies = function(rows) rows$ramp_up > 0
    )
  )
}

model_implied <- function(rows) {
  list(
    median_control = is_given(rows, "curve_control"),
    hr = is_given(rows, "median_treatment") | is_given(rows, "curve_treatment"),
    accrual = is_given(rows, "enroll_rate")
  )
}

# Checks the rows that `need` a model, and fills in what they imply: an exponential curve's
# median, and the hazard ratio of two such curves, or of a late effect that must reach a point.
complete_model <- function(rows, need = TRUE) {
  has_own_curve <- model_implied(rows)$hr
  require_one_of(rows, c("median_control", "curve_control"), need | has_own_curve)
  if (!is.null(rows[["hr"]])) {
    require_one_of(rows, c("hr", "median_treatment", "curve_treatment"), TRUE)
  }
  require_one_of(rows, c("accrual", "enroll_rate"), need)
  refuse_rows(
    rows, rows$delay > 0 & !has_own_curve & is.na(constant_numbers(rows[["hr"]] %||% 1)),
    "`delay` needs a single `hr`, which applies from then on.",
    "Give `hr` as a number, or describe the whole effect with `hr_steps()`.", "delay"
  )
  medians <- function(texts) {
    unlist(by_text(texts, function(curve) exponential_median(curve_points(curve))))
  }
  curved <- is_given(rows, "curve_control")
  if (any(curved)) {
    rows$median_control[curved] <- medians(rows$curve_control[curved])
  }
  if (any(has_own_curve)) {
    median <- rows$median_treatment
    curved <- is_given(rows, "curve_treatment")
    median[curved] <- medians(rows$curve_treatment[curved])
    implied <- rows$median_control / median
    late <- has_own_curve & rows$delay > 0
    if (any(late)) {
      implied[late] <- late_hazard_ratios(rows[late, , drop = FALSE])
    }
    known <- which(!is.na(implied))
    rows$hr[known] <- if (is.numeric(rows$hr)) implied[known] else spell_values(implied[known])
    refuse_rows(
      rows, implied < 1e-9 | implied > 1e9, "The two curves imply a hazard ratio beyond 1e9 to 1.",
      "Give both in months.", "median_treatment"
    )
  }
  rows
}

# The hazard ratio, from `delay` onwards, that takes treatment through the point stated for it.
late_hazard_ratios <- function(rows) {
  by_median <- is_given(rows, "median_treatment")
  texts <- ifelse(by_median, exponential_text(rows$median_treatment), rows$curve_treatment)
  points <- by_text(texts, curve_points)
  refuse_rows(
    rows, is.na(vapply(points, exponential_median, 0)),
    "With `delay`, `curve_treatment` must be one point, with no `shape` or `cure`.",
    "Treatment follows the control curve until then. For any other curve, leave `delay` out.",
    "delay"
  )
  rows$month <- vapply(points, `[[`, 0, "at")
  rows$survival <- vapply(points, `[[`, 0, "survival")
  control <- with_outputs(rows, list(hr = 1, delay = 0, strata = NA_character_))
  survival <- model_at(control, rbind(rows$delay, rows$month), rs_curves_values)$survival_control
  hazards <- matrix(-log(survival), 2)
  hr <- (-log(rows$survival) - hazards[1, ]) / (hazards[2, ] - hazards[1, ])
  refuse_rows(
    rows, rows$month <= rows$delay | !is.finite(hr) | hr < 1e-9 | hr > 1e9,
    function(row) {
      paste0(
        "The arms are alike until a `delay` of ", format_count(row$delay, "month"), ", so no ",
        "hazard ratio gives treatment a survival of ", format_percent(row$survival), " at month ",
        format_number(row$month), "."
      )
    },
    "Let the effect start earlier, or state the survival on treatment at a later month.", "delay"
  )
  hr
}

require_one_of <- function(rows, names, need) {
  given <- lapply(names, is_given, rows = rows)
  count <- Reduce(`+`, given)
  if (any(need & count == 0)) {
    refuse(
      paste(ticked(names[1]), "is missing, and has no default."),
      paste0("Give it, or ", format_list(ticked(names[-1]), "or"), "."), names[1]
    )
  }
  if (any(count > 1)) {
    both <- names[vapply(given, `[`, NA, which(count > 1)[1])][1:2]
    problem <- paste(format_list(ticked(both)), "are both given, but each replaces the other.")
    refuse(problem, "Give one of them.", both[2])
  }
}
