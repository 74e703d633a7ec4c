# The single-arm trial of one response rate, in words and printed tables.

rate_words <- function() {
  new_words(
    rate_design_text, function(row, wording) true_rate_sentence(row[["p1"]]),
    monitoring = rate_monitoring_text, study_noun = trial_noun,
    size = function(row, wording = NULL) {
      paste0("a total of ", if (!is.na(row$futility)) "at most ", format_count(row$n, "patient"))
    },
    effect = function(row, wording = NULL) "a true rate",
    cautions = function(result) borrowing_caution(result$rows),
    calibrated = function(row) {
      if (is.na(row$threshold)) nominal_level_text(row) else posterior_threshold_text(row$threshold)
    },
    test = rate_test_text,
    outputs = c(
      r = "the drug is active with more responses than this",
      n_stable = "from here, every size keeps the power",
      early_stop = "chance of stopping early, at p0", expected_n = "mean size, at p0",
      lambda = "BOP2's final cutoff", gamma = "and its exponent"
    ),
    tabled = rate_report_columns
  )
}

rate_design_text <- function(row, wording) {
  aim <- single_arm_aim(row, wording)
  prior <- paste0(prior_structure()$describe(row$prior), cited(prior_sources(row$prior)))
  if (is_bop2(row)) {
    design <- test_clause("the Bayesian optimal phase II design", row, "zhou2017", sides = 1)
    c(paste0(aim, ", by ", design, "."), paste0("The rate has ", prior, "."))
  } else if (is.na(row$threshold)) {
    test <- test_clause("the exact binomial test", row, "ahern2001", sides = 1)
    c(
      paste0(aim, ", by ", test, "."),
      if (!is.na(row$futility)) paste0("For the futility rule, the rate has ", prior, ".")
    )
  } else {
    paste0(
      aim, ". Success requires a posterior probability above ", format_percent(row$threshold),
      " that it does, under ", prior, "."
    )
  }
}

rate_test_text <- function(row) {
  posterior <- paste("posterior probability that the rate is above", format_percent(row$p0))
  rule <- if (is_bop2(row)) {
    paste0(posterior, ", with cutoffs tuned to a one-sided alpha of ", format_number(row$alpha))
  } else if (is.na(row$threshold)) {
    paste("exact binomial test, one-sided at alpha", format_number(row$alpha))
  } else {
    paste0(posterior, ", which must exceed ", format_number(row$threshold, 10))
  }
  futility <- if (!is.na(row$futility)) futility_structure()$describe(row$futility)
  paste(c(rule, futility), collapse = ", and ")
}

# The rule of one row, in numbers of responses.
rate_rule_text <- function(row, wording = NULL) {
  bounds <- look_values(row, "look_r")
  stops <- which(bounds >= 0)
  counts <- ifelse(bounds == 0, "none", paste("at most", bounds))
  c(
    if (length(stops) > 0) {
      looks <- paste(counts, "of the first", look_values(row, "look_n"))[stops]
      paste0("The trial will stop for futility if ", format_list(looks, "or"), " patients respond.")
    },
    paste0(opening(activity_clause(row, wording)), ".")
  )
}

rate_finding_text <- function(result) {
  row <- result$rows
  # A Bayesian rule states no level, so any excess over `alpha` is the price of its answer.
  c(
    answer_statement(result, is_liberal = exceeds_alpha(row)),
    if (exceeds_alpha(row)) exact_test_size_text(row) else stable_size_sentence(row)
  )
}

rate_monitoring_text <- function(result) {
  row <- result$rows
  rule <- rate_rule_text(row, result$wording)
  if (is.na(row$futility)) {
    return(rule)
  }
  futility <- structured_arguments(row$futility)
  basis <- if (is_bop2(row)) {
    paste0(
      "After m of the n patients, the posterior probability that the rate exceeds ",
      format_percent(row$p0), " must be above ", format_stated(row$lambda), " (m/n)^",
      format_stated(row$gamma), "."
    )
  } else {
    source <- c(predictive = "lee2008", posterior = "thall1994")[[futility$rule]]
    paste0("There will be ", futility_text(futility), cited(source), ".")
  }
  c(basis, rule, early_stop_sentence(row, row$p0))
}

rate_lines <- function(result, varying) {
  rows <- result$rows
  result$rows[is.na(rows$futility), c("early_stop", "expected_n")] <- NA
  columns <- c(default_finding_columns(result), if (nrow(rows) > 3) list(r = format_number(rows$r)))
  rules <- lapply(seq_len(if (nrow(rows) > 3) 0 else nrow(rows)), function(i) {
    row <- rows[i, , drop = FALSE]
    table <- if (!is.na(row$futility)) rate_rule_table(row)
    section(paste0("Rule", if (nrow(rows) > 1) paste(" of row", i)), c(
      wrap_text(paste(rate_rule_text(row), collapse = " ")),
      if (!is.null(table)) {
        names(table) <- c("patients", "fails if responses <=", "chance at p0", "chance at p1")
        c("", table_lines(table))
      }
    ))
  })
  c(default_finding_lines(result, varying, columns), unlist(rules))
}

# What the borrowing of the row with the highest type I error buys, against its own vague prior.
borrowing_caution <- function(rows) {
  rows <- rows[borrows(rows$prior) & !is.na(rows$threshold), , drop = FALSE]
  if (nrow(rows) == 0) {
    return(NULL)
  }
  row <- rows[which.max(rows$type1), , drop = FALSE]
  alone <- without_borrowing(row)
  if (is_given(row, "target_alpha")) {
    return(equal_level_text(row, alone))
  }
  paste0(
    "Borrowing only moves the number of responses needed, so it buys power with type I error",
    if (alone$r != row$r) {
      paste0(
        ". With ", format_count(row$n, "patient"), " it moves that number from ", alone$r + 1,
        " to ", row$r + 1, ", the power from ", format_chance(alone$power), " to ",
        format_chance(row$power), ", and the type I error from ", format_error_rate(alone$type1),
        " to ", format_error_rate(row$type1)
      )
    },
    "."
  )
}

# For a calibrated row, and the design that is calibrated to the same level without borrowing.
equal_level_text <- function(row, alone) {
  rule <- if (is.na(row$futility)) "the exact binomial test" else "a rule that does not borrow"
  held <- paste0("With the type I error held to ", format_percent(row$target_alpha), ", ")
  if (isTRUE(all.equal(c(alone$power, alone$type1), c(row$power, row$type1)))) {
    paste0(held, "borrowing gains nothing: ", rule, " has the same power and type I error.")
  } else {
    paste0(
      held, rule, " has a power of ", format_chance(alone$power), " at a type I error of ",
      format_error_rate(alone$type1), ", against ", format_chance(row$power), " at ",
      format_error_rate(row$type1), " with borrowing."
    )
  }
}
