# The two-arm trial with a binary endpoint, in words.

binary_method_names <- c(
  score = "normal approximation (score)", wald = "normal approximation (Wald)",
  pooled = "normal approximation (pooled)", exact = "exact power of the score test",
  fisher = "Fisher's exact test", simulation = "simulation", bayes = "Bayesian"
)

binary_methods <- c(
  score = paste(
    "the normal approximation, with the variance restricted to the null hypothesis for the test",
    "and unpooled under the alternative"
  ),
  wald = "the normal approximation, with the unpooled variance under both hypotheses",
  pooled = "the normal approximation, with the variance of the mean rate under both hypotheses",
  exact = "an enumeration of the outcomes of the score test",
  fisher = "an enumeration of the outcomes of Fisher's exact test",
  simulation = "the score test itself, run on simulated trials",
  bayes = "an enumeration of the outcomes of the Bayesian rule"
)

binary_words <- function() {
  new_words(
    binary_design_text, binary_assumption_text, binary_test_text, binary_hypotheses_text,
    size = two_arm_size_text,
    effect = function(row) paste("a rate on", named(row, "treatment")),
    cautions = function(result) {
      c(harm_text(result$rows, binary_harms(result$rows)), drift_caution(result))
    },
    notes = binary_notes,
    tabled = binary_report_columns,
    outputs = c(
      two_arm_outputs,
      n_stable = "from here, arms in the ratio keep the power",
      type1_max = "the highest type I error at any common rate",
      half_width = "of the 95% interval for the difference",
      expected_n = "mean size, allowing for early stops"
    )
  )
}

binary_design_text <- function(row) {
  endpoint <- named(row, "endpoint", "a binary endpoint")
  trial_sentence(row, paste0("the rates of ", endpoint, ", where ", row$better, " is better"))
}

binary_hypotheses_text <- function(row) {
  treatment <- named(row, "treatment")
  if (row$margin == 0) {
    better <- paste("the rate on", treatment, "is", row$better)
    row$sides <- 1 + tests_harm(row)
    return(hypotheses_text(row, "the rates are equal", better))
  }
  paste0(
    "The null hypothesis is that ", treatment, " is worse than ", named(row, "control"),
    " by at least the non-inferiority margin of ", format_number(100 * row$margin),
    " percentage points, and the alternative is that it is not."
  )
}

binary_assumption_text <- function(row) {
  c(
    paste0(
      "a rate of ", format_percent(row$p_control), " on ", named(row, "control"),
      sprintf(" and %s on %s", format_percent(row[["p_treatment"]]), named(row, "treatment"))
    ),
    if (row$dropout == 0) {
      "that every patient can be evaluated"
    } else {
      paste("that", format_percent(row$dropout), "of the patients enrolled cannot be evaluated")
    },
    if (is_bayes(row)) {
      prior <- structured_arguments(row$prior_control)
      sources <- prior_sources(row$prior_control)
      c(
        paste0("for the control rate, ", prior_text(prior), cited(row, sources)),
        paste("for the treatment rate,", prior_text(replace(prior, "patients", 0)))
      )
    }
  )
}

binary_test_text <- function(row) {
  if (is_bayes(row)) {
    return(paste(
      "posterior probability that", named(row, "treatment"), "is better, which must exceed",
      format_number(1 - row$alpha / row$sides, 10)
    ))
  }
  source <- switch(row$method, fisher = "fisher1935", if (row$margin > 0) "farrington1990")
  test <- switch(row$method,
    wald = "Wald test of the difference in rates",
    pooled = "pooled z test of the difference in rates",
    fisher = "Fisher exact test",
    if (row$margin > 0) "Farrington-Manning score test" else "score (chi-squared) test"
  )
  margin <- paste("a margin of", format_number(100 * row$margin), "percentage points")
  test <- paste0(test, cited(row, source))
  two_arm_test_text(row, test, margin, equal_tails = row$method != "fisher")
}

binary_finding_text <- function(result, statement) {
  row <- result$rows
  findings <- statement(result)
  c(
    findings[1],
    method_sentence(row, binary_methods, c(score = "fleiss2003")),
    findings[-1],
    if (isTRUE(row[["n_stable"]] > row$n)) {
      paste0(
        "Some larger sizes fall short. With the arms in that ratio, the power stays at the target ",
        "from ", format_count(row$n_stable, "patient"), "."
      )
    },
    paste0(
      if (is_bayes(row)) "From the trial's own patients, the" else "The",
      " 95% interval for the difference will reach about ",
      format_fixed(100 * row$half_width, 1), " percentage points to each side."
    ),
    look_sentences(
      row, paste("after", format_list(format_number(look_values(row, "look_n"))), "patients")
    )
  )
}

binary_harms <- function(rows) {
  as_higher(rows, rows$p_treatment) < as_higher(rows, rows$p_control)
}

binary_notes <- function(result) {
  rows <- result$rows
  c(
    method_notes(rows, binary_methods),
    if (identical(result$solved, "n")) {
      paste0(
        "Each arm is rounded up",
        if (any(rows$dropout > 0)) ", divided by 1 - dropout and rounded up again" else " once", "."
      )
    },
    design_power_note(rows)
  )
}
