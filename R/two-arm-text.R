# Two-arm trials in words.

trial_sentence <- function(row, endpoint) {
  paste0(
    "This ", row$hypothesis, " trial randomises patients ", allocation_text(row), ", and compares ",
    endpoint, "."
  )
}

two_arm_size_text <- function(row) {
  paste0(
    total_size_text(row), " (", format_number(row$n_control), " on ", named(row, "control"),
    " and ", format_number(row$n_treatment), " on ", named(row, "treatment"), ")"
  )
}

# The test with its level and its looks. `margin` names the margin of a row that has one.
two_arm_test_text <- function(row, test, margin, equal_tails = TRUE) {
  level <- if (row$hypothesis == "superiority") {
    paste0(", ", level_text(row, paste(named(row, "treatment"), "doing better"), equal_tails))
  } else {
    paste0(
      " against ", margin, ", one-sided at alpha ", format_number(row$alpha / row$sides),
      " (the bound of a two-sided ", format_percent(1 - 2 * min(row$alpha / row$sides, 0.5)),
      " interval)"
    )
  }
  looks <- if (!is.na(row$sequential)) {
    paste0(", with ", plan_text(structured_arguments(row$sequential), row))
  }
  paste0(test, level, looks)
}

# A two-sided test has power against harm too, which is seldom what a trial is sized for.
harm_text <- function(rows, is_worse) {
  if (any(is_worse & tests_harm(rows))) {
    where <- if (nrow(rows) > 1) "Where treatment" else "As treatment"
    paste(where, "is assumed to be worse than control, the power is that of showing harm.")
  }
}

# `methods` completes "The power comes from ..." for each method, and `sources` credits some.
method_sentence <- function(row, methods, sources) {
  source <- if (row$method %in% names(sources)) cited(row, sources[[row$method]])
  paste0("The power comes from ", methods[[row$method]], source, ".")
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
