# The rules between the arguments of a marker study.

complete_marker <- function(rows) {
  rows <- with_pilot_assumptions(rows)
  if (any(is_given(rows, "n_cohort"))) {
    refuse_rows(
      rows, is.na(rows$n_cohort), "`n` is given in some rows but not in others.",
      "With `n` the subcohort is solved for, and without it the size. Ask one at a time.", "n"
    )
    rows$n <- rows$n_cohort
    rows$subcohort <- rows[["subcohort"]] %||% 1
  }
  rows$hr <- rows[["hr"]] %||% 1
  rows$hr_interaction <- rows[["hr_interaction"]] %||% 1
  check_resampling(rows, marker_obstacles)
  refuse_rows(
    rows, rows$recur_rate + rows$death_rate > 1 - 1e-9,
    "`recur_rate` + `death_rate` must be below 1.",
    "Each is the chance of that outcome coming first.", "death_rate"
  )
  check_partners(rows)
  if (any(!rows$continuous & is.na(rows$prevalence))) {
    refuse_absent("prevalence", "the share of the patients who are high")
  }
  refuse_rows(
    rows, rows$subcohort < 1 & rows$subcohort * (rows[["n"]] %||% max_subjects) < 1.5,
    "The subcohort has fewer than two patients.",
    "`subcohort` is a share of `n`, such as 0.2.", "subcohort"
  )
  if (!is.null(rows[["test"]])) {
    check_marker_test(each_criterion(cbind(rows, takes_bounds = "width" %in% names(rows))))
  }
  rows
}

# An option needs its partner in some row. In a grid, the rows without one simply ignore it.
check_partners <- function(rows) {
  needs <- function(name, is_set, has_partner, partner) {
    problem <- paste0(ticked(name), " has no effect without ", partner, ".")
    refuse_rows(rows, is_set & !any(has_partner), problem, "Give both, or neither.", name)
  }
  has_arms <- !is.na(rows$hr_treatment)
  needs("correlation", rows$correlation != 0, !is.na(rows$hr_covariate), "`hr_covariate`")
  needs("hr_death", rows$hr_death != 1, rows$death_rate > 0, "a `death_rate` above 0")
  needs("hr_interaction", rows$hr_interaction != 1, has_arms, "`hr_treatment`")
  needs("ratio", rows$ratio != 1, has_arms, "`hr_treatment`")
  for (name in c("width", "goal")) {
    needs(name, is_given(rows, name), is_measure(rows), "a measure as `test`, such as \"npv\"")
  }
}

# The rules of rows that have one criterion each.
check_marker_test <- function(rows) {
  rule <- function(broken, problem, remedy, argument) {
    text <- function(row) {
      name <- quoted(row$test)
      paste(if (row$among_others) name else ticked(paste("test =", name)), problem)
    }
    refuse_rows(rows, broken, text, remedy, argument)
  }
  # Only `detectable_marker()` has no `width`.
  rule(
    rows$among_others & !rows$takes_bounds, "is one of several criteria, which have no one effect.",
    "Give one test, or size them all with samplesize_marker().", "test"
  )
  rule(
    is_measure(rows) & !rows$takes_bounds, "is a measure, which has no effect to detect.",
    "Size its interval with samplesize_marker().", "test"
  )
  check_marker_measure(rows, rule)
  rule(
    is_interaction(rows) & is.na(rows$hr_treatment), "needs `hr_treatment`.",
    "Give the treatment's hazard ratio in low patients.", "hr_treatment"
  )
  rule(
    compares_groups(rows) & is.na(rows$prevalence),
    "compares groups, so a score needs `prevalence`.",
    "Give the share of the patients who count as high.", "prevalence"
  )
  rule(
    rows$test == "auc" & !rows$continuous, "needs a score.",
    "Use `continuous = TRUE`, or size the sensitivity and the specificity.", "test"
  )
  rule(
    (rows$subcohort < 1 | is_given(rows, "n_cohort")) & !rows$test %in% sampled_tests,
    "needs the marker of the whole cohort.",
    "With a subcohort, use \"cox\", \"interaction\" or \"cif\".", "test"
  )
}

check_marker_measure <- function(rows, rule) {
  bounds <- is_given(rows, "width") + is_given(rows, "goal")
  rule(
    is_measure(rows) & bounds == 0, "needs `width` or `goal`.",
    "Give the width that its interval may not exceed, or a value that its lower limit must exceed.",
    "width"
  )
  rule(
    is_measure(rows) & bounds == 2, "takes `width` or `goal`, but not both.",
    "To ask for both, use marker_criteria().", "goal"
  )
  check_bounds(rows[is_measure(rows), , drop = FALSE])
  rule(
    is_fitted_gain(rows) & is.na(rows$hr_covariate), "needs a clinical score to gain over.",
    "Give `hr_covariate`, or resample a pilot that has covariates or two `risk` columns.", "test"
  )
  rule(
    is_fitted_gain(rows) & has_goal(rows), "takes no `goal` where the study fits its own models.",
    "Test the added value with `test = \"lrt\"`, and give the gain a `width`.", "goal"
  )
  rule(
    rows$test == "uno_c" & rows$death_rate > 0, "does not allow for competing deaths.",
    "Use \"c_index\" or \"auc\".", "test"
  )
}

is_confounded <- function(rows) {
  rows$test %in% unadjusted_tests & rows$correlation != 0 & (rows$hr_covariate != 1) %in% TRUE
}

confounding_text <- function(rows) {
  if (any(is_confounded(each_criterion(rows)))) {
    paste(
      "An unadjusted test credits the marker with the effect of the correlated clinical score, so",
      "it does not show that the marker adds to that score."
    )
  }
}

warn_of_confounding <- function(rows) {
  for (problem in confounding_text(rows)) {
    caution(problem, "Use `test = \"cox\"` or `\"fine_gray\"`, which adjust for it.")
  }
}

# The log ratios through which the marker moves each row's test, a column for each. A positive one
# moves it towards the side that a one-sided test looks at.
marker_pathways <- function(rows) {
  has_arms <- !is.na(rows$hr_treatment)
  main <- !is_interaction(rows)
  cbind(
    controls = main * log(rows$hr),
    treated = main * has_arms * log(rows$hr * rows$hr_interaction),
    deaths = -(rows$test %in% incidence_tests & rows$death_rate > 0) * log(rows$hr_death),
    covariate = ifelse(is_confounded(rows), rows$correlation * log(rows$hr_covariate), 0),
    interaction = -(!main) * log(rows$hr_interaction)
  )
}

# Where the pathways disagree, only the simulation can tell which prevails.
marker_wrong_way <- function(rows) {
  rows <- each_criterion(rows)
  pathways <- marker_pathways(rows)
  is_wrong <- rows$sides == 1 & is_test(rows) &
    rowSums(pathways < 0) > 0 & rowSums(pathways > 0) == 0
  cause <- ifelse(rows$hr < 1, "`hr` is below 1", "High patients are assumed to recur less often")
  problem <- ifelse(
    is_interaction(rows),
    "`hr_interaction` is above 1, but a one-sided test looks for high patients to gain more.",
    paste0(cause, ", but a one-sided test looks for high patients to do worse.")
  )
  ifelse(is_wrong, problem, NA)
}

# Refuses a call that gives the argument that it solves for, alone or in its `scenarios`.
refuse_if_given <- function(name, problem, frame, fn) {
  if (was_given(name, frame, fn) || name %in% scenario_names(frame$scenarios)) {
    refuse(paste0(problem, ", ", ticked(name), " is what is solved for."), "Leave it out.", name)
  }
}

# A result that serves as `scenarios` has a column for every argument, so it names none.
scenario_names <- function(scenarios) {
  if (is.data.frame(scenarios) && !is_result(scenarios)) names(scenarios)
}

check_marker_effect <- function(rows) {
  refuse_rows(
    rows, length(unique(marker_effect(rows))) > 1,
    "A test of interaction solves for `hr_interaction`, and the others for `hr`.",
    "Ask for them in separate calls.", "test"
  )
  warn_of_confounding(rows)
}

# Advice for a Wald test that often fails.
marker_remedy <- function(row) {
  if (row$test %in% c("cox", "interaction") && row$subcohort == 1) {
    paste0("`test = \"", if (row$test == "cox") "lrt" else "interaction_lrt", "\"` stays defined.")
  }
}

# As for a type I error: the misses are clearly above what alpha tolerates.
coverage_caution <- function(rows) {
  misses <- 1 - (rows[["coverage"]] %||% NA)
  lowest <- wilson_interval(misses, pmax(rows$nsim - rows$failed, 1))$low
  if (any(lowest > level_tolerance * rows$alpha, na.rm = TRUE)) {
    row <- rows[which.max(lowest / rows$alpha), ]
    paste0(
      "The ", format_percent(1 - row$alpha), " interval covers the true value in only ",
      format_chance(row$coverage), " of studies. ",
      if (any_criterion(row, is_fitted_gain)) {
        paste(
          "A fitted gain is unreliable where the clinical factors have no clear effect. The",
          "likelihood ratio test, or two locked models, avoid that"
        )
      } else {
        paste0("It needs more patients", if (row$subcohort < 1) ", or a larger subcohort")
      }, "."
    )
  }
}

# The interval of a fitted gain rests on simulation alone, so its failure is a warning too.
warn_of_gain_coverage <- function(rows) {
  gains <- rows[any_criterion(rows, is_fitted_gain), , drop = FALSE]
  for (problem in if (nrow(gains) > 0) coverage_caution(gains)) caution(problem)
}
