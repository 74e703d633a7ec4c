# Single-arm phase II designs, in words and tables.

simon_words <- function() {
  new_words(
    single_arm_text, simon_assumption_text, simon_test_text,
    hypotheses = function(row) if (!is.null(row[["p0"]])) rate_hypotheses_text(row),
    cautions = function(result) {
      if (any(result$rows$r == result$rows$r1, na.rm = TRUE)) {
        "In a design whose two stages have the same bound, the second cannot change the decision."
      }
    },
    notes = simon_notes
  )
}

simon_assumption_text <- function(row) {
  if (is.null(row[["p0"]])) {
    return(paste("a true response rate of", format_percent(row$p)))
  }
  paste0(
    "that a response rate of ", format_percent(row$p0), " is not worth pursuing, and that one of ",
    format_percent(row$p1), " should be detected with a power of ", format_percent(row$target_power)
  )
}

simon_test_text <- function(row) {
  if (!is.null(row[["p0"]])) {
    paste("exact binomial test, one-sided at alpha", format_number(row$alpha))
  }
}

# The rule of each row. It gives the responses needed, since `r` is often misread by one.
simon_rule_text <- function(rows) {
  active <- paste("declare the drug active if", rows$r + 1, "or more")
  ifelse(
    is.na(rows$n1),
    paste0("Treat ", format_count(rows$n, "patient"), ", and ", active, " respond."),
    paste0(
      "Treat ", format_count(rows$n1, "patient"), ", and stop if ",
      ifelse(rows$r1 == 0, "none responds", paste(rows$r1, "or fewer respond")),
      ". Otherwise treat ", rows$n - rows$n1, " more, and ", active, " of all ", rows$n, " respond."
    )
  )
}

simon_power_columns <- function(result) {
  rows <- result$rows
  list(
    power = format_fixed(rows$power, 4), early_stop = format_fixed(rows$early_stop),
    expected_n = format_fixed(rows$expected_n, 2)
  )
}

simon_size_columns <- function(result) {
  rows <- result$rows
  count <- function(column) ifelse(is.na(column), "-", format_number(column))
  figures <- simon_power_columns(result)
  c(
    list(design = as.character(rows$design)), lapply(rows[c("r1", "n1", "r", "n")], count),
    figures[c("expected_n", "early_stop")], list(type1 = format_fixed(rows$type1, 4)),
    figures["power"]
  )
}

simon_power_lines <- function(result, varying) {
  rules <- unique(simon_rule_text(result$rows))
  c(
    section("Rule", wrap_text(rules[seq_len(if (length(rules) > 4) 0 else length(rules))])),
    section("Results", table_lines(c(input_columns(result, varying), simon_power_columns(result))))
  )
}

simon_size_lines <- function(result, varying) {
  scenario_sections(result, varying, "Designs", function(scenario) {
    rows <- scenario$rows
    c(
      table_lines(simon_size_columns(scenario)), "",
      glossary_lines(as.character(rows$design), list(), simon_rule_text(rows))
    )
  })
}

simon_stopping_text <- function(rows) {
  paste0(
    "the trial stops early with a chance of ", format_chance(rows$early_stop),
    ", and treats ", about(rows$expected_n, "patient"), " on average."
  )
}

simon_power_text <- function(result) {
  row <- result$rows
  c(
    paste0(
      "With ", if (is.na(row$n1)) "one stage" else "two stages", " and ", total_size_text(row),
      ", the drug is declared active with a chance of ", format_chance(row$power), "."
    ),
    paste("The rule is as follows.", simon_rule_text(row)),
    if (!is.na(row$n1)) {
      paste0("At the assumed rate, ", simon_stopping_text(row))
    },
    paste0("These figures are exact", cited(row, "simon1989"), ".")
  )
}

# The first row is the choice, and the others are named as its rivals.
simon_size_text <- function(result) {
  rows <- result$rows[!duplicated(combination(result$rows, c("r1", "n1", "r", "n"))), ]
  row <- rows[1, ]
  design <- as.character(rows$design)
  names <- c(
    optimal = "Simon's optimal two-stage design", admissible = "an admissible two-stage design",
    minimax = "Simon's minimax two-stage design", single_stage = "the single-stage design"
  )
  sources <- c(
    optimal = "simon1989", admissible = "jung2004", minimax = "simon1989",
    single_stage = "ahern2001"
  )
  rivals <- paste0(
    names[design], " (at most ", rows$n, " patients",
    ifelse(is.na(rows$n1), "", paste(", and", round(rows$expected_n), "expected")), ")"
  )[-1]
  c(
    paste0(
      capitalise(names[[design[1]]]), cited(row, sources[[design[1]]]), " requires ",
      total_size_text(row), if (!is.na(row$n1)) paste(",", row$n1, "of them in the first stage"),
      ", for a power of ", format_chance(row$power), "."
    ),
    paste("The rule is as follows.", simon_rule_text(row)),
    if (!is.na(row$n1)) {
      paste0("At a rate of ", format_percent(row$p0), ", ", simon_stopping_text(row))
    },
    if (length(rivals) > 0 && is.null(row[[".tables"]])) {
      paste0("It was chosen over ", format_list(rivals), ".")
    }
  )
}

simon_notes <- function(result) {
  rows <- result$rows
  unstable <- which(rows[["n_stable"]] > rows$n)
  c(
    if (!is.null(rows[["p0"]])) "`expected_n` and `early_stop` are those at `p0`.",
    if (length(unstable) == 1) {
      paste0(
        "A single stage meets the goal with ", rows$n[unstable], " patients, but at every larger ",
        "size only from ", rows$n_stable[unstable], " (`n_stable`)."
      )
    } else if (length(unstable) > 1) {
      "A single stage meets the goal at every larger size only from `n_stable`."
    }
  )
}
