# The single-arm trial of one response rate, in words and tables.

rate_words <- function() {
  new_words(
    single_arm_text, rate_assumption_text, rate_test_text, rate_hypotheses_text,
    effect = function(row) "a response rate",
    cautions = function(result) borrowing_caution(result$rows),
    outputs = c(
      r = "the drug is active with more responses than this",
      n_stable = "from here, every size keeps the power",
      early_stop = "chance of stopping early, at p0", expected_n = "mean size, at p0",
      lambda = "BOP2's final cutoff", gamma = "and its exponent"
    ),
    tabled = rate_report_columns
  )
}

rate_assumption_text <- function(row) {
  c(
    if (is.null(row[["p1"]])) "independent responses" else
      paste("a true response rate of", format_percent(row$p1)),
    if (!is.na(row$threshold) || !is.na(row$futility)) {
      paste0(prior_structure()$describe(row$prior), cited(row, prior_sources(row$prior)))
    }
  )
}

rate_test_text <- function(row) {
  rule <- if (is_bop2(row)) {
    paste0(
      "posterior probability that the rate is above ", format_percent(row$p0),
      ", with cutoffs tuned to a one-sided alpha of ", format_number(row$alpha)
    )
  } else if (is.na(row$threshold)) {
    paste0(
      "exact binomial test", cited(row, "ahern2001"), ", one-sided at alpha ",
      format_number(row$alpha)
    )
  } else {
    paste0(
      "posterior probability that the rate is above ", format_percent(row$p0),
      ", which must exceed ", format_number(row$threshold, 10)
    )
  }
  if (is.na(row$futility)) {
    return(rule)
  }
  futility <- structured_arguments(row$futility)
  source <- c(predictive = "lee2008", posterior = "thall1994", bop2 = "zhou2017")[[futility$rule]]
  paste0(rule, ", and ", futility_text(futility), cited(row, source))
}

# The rule of one row. It gives the responses needed, since `r` is often misread by one.
rate_rule_text <- function(row) {
  bounds <- look_values(row, "look_r")
  stops <- which(bounds >= 0)
  counts <- ifelse(bounds == 0, "none", paste("at most", bounds))
  c(
    if (length(stops) > 0) {
      looks <- paste(counts, "of the first", look_values(row, "look_n"))[stops]
      paste0("The trial stops for futility if ", format_list(looks, "or"), " patients respond.")
    },
    paste0(
      "The drug is declared active if ", format_number(row$r + 1), " or more of ",
      format_count(row$n, "patient"), " respond."
    )
  )
}

rate_finding_text <- function(result, statement) {
  row <- result$rows
  findings <- statement(result)
  # The opening sentence is the one that gets quoted, so it must carry the price of its answer.
  if (exceeds_alpha(row)) {
    price <- paste0(", at a type I error of ", format_error_rate(row$type1), ".")
    findings <- c(sub("[.]$", price, findings[1]), findings[-1], fair_size_text(row))
  }
  c(
    findings,
    if (is_bop2(row)) {
      paste0(
        "After m of n patients, the posterior probability must exceed ", format_number(row$lambda),
        " (m/n)^", format_number(row$gamma), "."
      )
    },
    rate_rule_text(row),
    if (!is.na(row$futility)) {
      paste0(
        "At a rate of ", format_percent(row$p0), ", the trial stops early with a chance of ",
        format_chance(row$early_stop), ", and treats ", about(row$expected_n, "patient"),
        " on average."
      )
    },
    if (isTRUE(row[["n_stable"]] > row$n)) {
      paste0(
        "Some larger sizes fall short: the power stays at the target from ",
        format_count(row$n_stable, "patient"), "."
      )
    }
  )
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
  vague <- replace(structured_arguments(row$prior), c("responses", "patients"), 0)
  alone <- rate_designs(replace(row, "prior", structured_text(vague)))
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
