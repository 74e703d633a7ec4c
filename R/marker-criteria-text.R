# The tests, measures and criteria of a marker study, in words.

marker_tests <- c(
  cox = "Wald test of the marker in a Cox model",
  lrt = "likelihood ratio test of the marker in a Cox model",
  interaction = "Wald test of the marker-by-treatment interaction in a Cox model",
  interaction_lrt = "likelihood ratio test of the marker-by-treatment interaction in a Cox model",
  fine_gray = "Wald test of the marker in a Fine-Gray model of the subdistribution hazard",
  logrank = "unadjusted log-rank test",
  gray = "unadjusted Gray test of the cumulative incidence",
  cif = "unadjusted z test of the Aalen-Johansen risks at the end of follow-up"
)

measure_sources <- c(
  sensitivity = "aalen1978", specificity = "aalen1978", ppv = "aalen1978", npv = "aalen1978",
  risk_diff = "aalen1978", auc = "kaplan1958", auc_gain = "kaplan1958", c_index = "harrell1982",
  c_gain = "harrell1982", uno_c = "uno2011", slope = "mclernon2023", oe = "mclernon2023",
  net_benefit = "vickers2008", log_hr = "cox1972"
)

marker_test_name <- function(row) {
  others <- c(
    if (!is.na(row$hr_covariate)) {
      if (resamples(row)) "the clinical factors" else "a clinical score"
    },
    if (!is.na(row$hr_treatment) && !is_interaction(row)) "the arm"
  )
  name <- marker_tests[[row$test]]
  paste0(
    if (row$death_rate > 0) sub("a Cox", "a cause-specific Cox", name) else name,
    if (length(others) > 0 && !row$test %in% unadjusted_tests) {
      paste(" adjusted for", format_list(others))
    }
  )
}

marker_test_clause <- function(row) {
  sources <- switch(row$test,
    fine_gray = "fine1999", logrank = "mantel1966", gray = "gray1988", cif = "aalen1978",
    c("cox1972", if (row$subcohort < 1) "lin1993")
  )
  test_clause(marker_test_name(row), row, sources)
}

# The interval of a measure or, with a goal, its lower limit.
limit_name <- function(row) {
  if (has_goal(row)) {
    paste("one-sided", format_percent(1 - row$alpha / row$sides), "lower confidence limit")
  } else {
    paste(format_percent(1 - row$alpha), "confidence interval")
  }
}

marker_interval_text <- function(row) {
  how <- switch(test_kind(row$test),
    auc = " on the logit scale, with weights for censoring",
    c_index = , uno_c = " on the logit scale", oe = " on the log scale",
    slope = paste(" from a", if (row$death_rate > 0) "Fine-Gray" else "Cox", "model"),
    log_hr = " from a Cox model", c_gain = , auc_gain = " from each patient's influence",
    net_benefit = , risk_diff = " from Aalen-Johansen risks",
    " on the logit scale, from Aalen-Johansen risks"
  )
  paste0(if (!has_goal(row)) "two-sided ", limit_name(row), how)
}

measure_sentences <- function(row) {
  source <- cited(measure_sources[[test_kind(row$test)]])
  c(paste0("The estimate will have a ", marker_interval_text(row), source, "."), gain_sentence(row))
}

gain_sentence <- function(row) {
  if (!any_criterion(row, function(own) own$test %in% gain_measures)) {
    NULL
  } else if (has_locked_models(row)) {
    "The gain is that of the locked model over the locked clinical model."
  } else {
    paste(
      "The gain is that of adding the marker to a Cox model of the clinical factors, and its upper",
      "limit is raised to allow for fitting both models."
    )
  }
}

# What a study shows if it meets the width or the goal of one measure.
bound_clause <- function(row, verb = "will be") {
  paste(
    "the", limit_name(row), "of the", measure_name(row$test), verb,
    if (has_goal(row)) "above" else "no wider than",
    format_stated(if (has_goal(row)) row$goal else row$width)
  )
}

criteria_sentences <- function(row) {
  clauses <- unlist(map_rows(each_criterion(row), function(part) {
    if (is_test(part)) {
      paste0("The ", marker_test_clause(part), ", is significant in the assumed direction")
    } else {
      paste0(capitalise(bound_clause(part, "is")), cited(measure_sources[[test_kind(part$test)]]))
    }
  }))
  c(
    "It succeeds if it meets every one of these criteria.",
    paste0("(", seq_along(clauses), ") ", clauses, "."), gain_sentence(row)
  )
}

chances_sentence <- function(row) {
  chances <- as.double(
    sub(".*: ", "", strsplit(as.character(row$chances), "; ", fixed = TRUE)[[1]])
  )
  if (length(chances) > 1) {
    paste0(
      "Taken one at a time, the criteria are met with probabilities of ",
      format_list(format_chance(chances)), ", so criterion ", which.min(chances),
      " is the hardest to meet."
    )
  }
}
