# Two-arm trials in words.

# Equal arms need no counting out.
two_arm_size_text <- function(row, wording = NULL) {
  paste0(total_size_text(row), arm_sizes_text(row, wording))
}

arm_sizes_text <- function(row, wording) {
  if (row$n_control != row$n_treatment) {
    sizes <- format_number(c(row$n_treatment, row$n_control))
    arms <- c(named(wording, "treatment"), named(wording, "control"))
    paste0(" (", format_list(paste(sizes, "on", arms)), ")")
  }
}

# Against a margin, a test has one side whatever `sides` is.
two_arm_test_clause <- function(test, row, sources) {
  if (row$hypothesis == "superiority") {
    test_clause(test, row, sources)
  } else {
    test_clause(test, row, sources, sides = 1, alpha = row$alpha / row$sides)
  }
}

two_arm_nominal_text <- function(row) {
  if (row$hypothesis == "superiority") {
    return(nominal_level_text(row))
  }
  paste("one-sided nominal level of", format_percent(row$alpha / row$sides))
}

# A print's test with its level and its looks. `margin` names the margin of a row that has one, and
# the looks are shares of the `counted`.
two_arm_test_text <- function(row, test, margin, counted, equal_tails = TRUE) {
  level <- if (row$hypothesis == "superiority") {
    paste0(", ", level_text(row, "treatment doing better", equal_tails))
  } else {
    paste0(
      " against ", margin, ", one-sided at alpha ", format_number(row$alpha / row$sides),
      " (the bound of a two-sided ", format_percent(1 - 2 * min(row$alpha / row$sides, 0.5)),
      " interval)"
    )
  }
  looks <- if (!is.na(row$sequential)) {
    paste0(", with ", plan_text(structured_arguments(row$sequential), counted))
  }
  paste0(test, level, looks)
}

# The protocol's sentences on the looks of a row. `place` says when the interim analyses
# take place, with %s for their values in the column `counted`.
two_arm_monitoring_text <- function(result, counted, place) {
  row <- result$rows
  if (is.na(row$sequential)) {
    return(NULL)
  }
  counts <- utils::head(look_values(row, counted), -1)
  looks <- lapply(stats::setNames(nm = c("z", "z_futility", "hr", "hr_futility")), function(name) {
    rep_len(look_values(row, paste0("look_", name)), length(counts) + 1)
  })
  monitoring_sentences(
    structured_arguments(row$sequential), sprintf(place, format_list(format_number(counts))), looks,
    result$wording, sides = 1 + tests_harm(row), claim = row$hypothesis
  )
}

# A two-sided test has power against harm too, which is seldom what a trial is sized for.
harm_text <- function(rows, is_worse) {
  harm_sentence(is_worse & tests_harm(rows))
}

method_notes <- function(rows, methods) {
  used <- unique(rows$method)
  paste0("Method ", quoted(used), " is ", methods[used], ".")
}

design_power_note <- function(rows) {
  planned <- structured_setting(rows$sequential, "power")
  if (any(planned != rows[["target_power"]], na.rm = TRUE)) {
    "The design was planned for another power. Its bounds are kept, and the target is met."
  }
}
