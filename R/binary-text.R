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
    binary_design_text, binary_assumption_text, study_noun = trial_noun,
    monitoring = function(result) two_arm_monitoring_text(result, "look_n", "after %s patients"),
    size = two_arm_size_text,
    pilot = pilot_size_text,
    effect = function(row, wording = NULL) paste("a rate on", named(wording, "treatment")),
    cautions = function(result) {
      c(harm_text(result$rows, binary_harms(result$rows)), drift_caution(result))
    },
    calibrated = function(row) {
      threshold <- 1 - row$alpha / row$sides
      if (is_bayes(row)) posterior_threshold_text(threshold) else two_arm_nominal_text(row)
    },
    test = binary_test_text,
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

binary_design_text <- function(row, wording) {
  treatment <- named(wording, "treatment")
  is_higher <- row$better == "higher"
  rate <- rate_name(wording, if (is_higher) "the response rate" else "the event rate")
  c(
    randomisation_sentence(row, wording),
    if (is_bayes(row)) {
      binary_bayes_text(row, wording, rate)
    } else {
      source <- switch(row$method, fisher = "fisher1935", if (row$margin > 0) "farrington1990")
      test <- two_arm_test_clause(binary_test_name(row), row, source)
      paste0(capitalise(rate), " will be compared by the ", test, ".")
    },
    if (row$margin > 0) {
      paste0(
        opening(treatment), " will be declared non-inferior if its rate is shown to ",
        if (is_higher) "fall below" else "exceed", " that on ", named(wording, "control"),
        " by less than the non-inferiority margin of ", binary_margin_text(row), "."
      )
    } else if (!is_higher && !is_bayes(row)) {
      "A lower rate is better."
    }
  )
}

binary_bayes_text <- function(row, wording, rate) {
  prior <- structured_arguments(row$prior_control)
  arms <- c(named(wording, "control"), named(wording, "treatment"))
  c(
    paste0(
      "Superiority will be declared if the posterior probability that ", rate, " is ", row$better,
      " on ", arms[2], " exceeds ", format_percent(1 - row$alpha / row$sides), "."
    ),
    if (prior$patients == 0) {
      paste0("Each rate has ", prior_text(prior), ".")
    } else {
      paste0(
        "The rate on ", arms[2], " has ", prior_text(replace(prior, "patients", 0)), ". That on ",
        arms[1], " has ", prior_text(prior), cited(prior_sources(row$prior_control)), "."
      )
    }
  )
}

binary_margin_text <- function(row) {
  format_count(100 * row$margin, "percentage point")
}

binary_assumption_text <- function(row, wording) {
  we_assume(
    paste0(
      "a rate of ", format_percent(row$p_control), " on ", named(wording, "control"),
      sprintf(" and %s on %s", format_percent(row[["p_treatment"]]), named(wording, "treatment"))
    ),
    if (row$dropout == 0) {
      "that every patient can be evaluated"
    } else {
      paste("that", format_percent(row$dropout), "of patients cannot be evaluated")
    }
  )
}

binary_test_name <- function(row) {
  switch(row$method,
    wald = "Wald test of the difference in rates",
    pooled = "pooled z test of the difference in rates",
    fisher = "Fisher exact test",
    if (row$margin > 0) "Farrington-Manning score test" else "score (chi-squared) test"
  )
}

binary_test_text <- function(row) {
  if (is_bayes(row)) {
    return(paste(
      "posterior probability that treatment is better, which must exceed",
      format_number(1 - row$alpha / row$sides, 10)
    ))
  }
  two_arm_test_text(
    row, binary_test_name(row), paste("a margin of", binary_margin_text(row)), "patients",
    equal_tails = row$method != "fisher"
  )
}

binary_finding_text <- function(result) {
  row <- result$rows
  method <- if (row$method %in% c("score", "wald", "pooled")) {
    paste0(
      if (!claim_faults(result)$power) ", by the normal approximation",
      cited(if (row$method == "score") "fleiss2003")
    )
  }
  c(answer_statement(result, method = method), stable_size_sentence(row, " in that ratio"))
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
