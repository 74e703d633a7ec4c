# Single-arm phase II designs, in words and printed tables.

simon_words <- function() {
  new_words(
    simon_design_text,
    function(row, wording) true_rate_sentence(row[["p1"]] %||% row$p),
    monitoring = simon_monitoring_text, study_noun = trial_noun,
    size = function(row, wording = NULL) {
      paste0("a total of ", if (!is.na(row$n1)) "at most ", format_count(row$n, "patient"))
    },
    cautions = function(result) {
      if (any(result$rows$r == result$rows$r1, na.rm = TRUE)) {
        "In a design whose two stages have the same bound, the second cannot change the decision."
      }
    },
    test = simon_test_text, notes = simon_notes
  )
}

# Each design with the reason to choose it, and its source.
simon_choices <- list(
  optimal = c(
    "Simon's optimal two-stage design, which treats the fewest patients on average at that rate",
    "simon1989"
  ),
  minimax = c("Simon's minimax two-stage design, which has the smallest total size", "simon1989"),
  admissible = c(
    "an admissible two-stage design, which lies between Simon's optimal and minimax designs",
    "jung2004"
  ),
  single_stage = c("a single-stage design", "ahern2001")
)

simon_design_text <- function(row, wording) {
  aim <- single_arm_aim(row, wording, "phase II ")
  if (is.null(row[["p0"]])) {
    stages <- if (is.na(row$n1)) "one stage" else paste0("two stages", cited("simon1989"))
    return(paste0(aim, " in ", stages, "."))
  }
  choice <- simon_choices[[as.character(row$design)]]
  c(
    paste0(aim, ", by ", test_clause("an exact binomial test", row, sides = 1), "."),
    paste0("It will follow ", choice[1], cited(choice[2]), ".")
  )
}

simon_monitoring_text <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  if (is.na(row$n1)) {
    return(paste0(opening(activity_clause(row, result$wording)), "."))
  }
  c(
    paste0(
      "The first stage will treat ", format_count(row$n1, "patient"),
      ", and the trial will stop if ",
      simon_stop_text(row), "."
    ),
    paste0(
      "Otherwise ", format_number(row$n - row$n1), " more will be treated, and ",
      activity_clause(row, result$wording, "of all"), "."
    ),
    early_stop_sentence(row, row[["p0"]] %||% row$p)
  )
}

simon_stop_text <- function(rows) {
  ifelse(rows$r1 == 0, "none responds", paste(rows$r1, "or fewer respond"))
}

simon_test_text <- function(row) {
  if (!is.null(row[["p0"]])) {
    paste("exact binomial test, one-sided at alpha", format_number(row$alpha))
  }
}

# The rule of each row, for a print. It gives the responses needed, as `r` is often misread by one.
simon_rule_text <- function(rows) {
  active <- paste("declare the drug active if", rows$r + 1, "or more")
  ifelse(
    is.na(rows$n1),
    paste0("Treat ", format_count(rows$n, "patient"), ", and ", active, " respond."),
    paste0(
      "Treat ", format_count(rows$n1, "patient"), ", and stop if ", simon_stop_text(rows),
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

# The rate may be one that is not worth pursuing, so this probability is not called a power.
simon_power_text <- function(result) {
  paste0(
    "With ", result$study$words$size(result$rows), ", ",
    named(result$wording, "treatment", "the treatment"),
    " is declared active with a probability of ", format_chance(result$rows$power), "."
  )
}

# The first row is the choice.
simon_size_text <- function(result) {
  answer_statement(with_rows(result, 1))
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
