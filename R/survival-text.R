# The two-arm trial with a survival endpoint, in words.

survival_method_names <- c(
  schoenfeld = "Schoenfeld's formula", freedman = "Freedman's formula",
  lachin_foulkes = "Lachin and Foulkes's formula", asymptotic = "asymptotic",
  simulation = "simulation"
)

survival_methods <- c(
  schoenfeld = "Schoenfeld's formula, which uses the log hazard ratio and the number of events",
  freedman = "Freedman's formula, which uses the share of the events in each arm",
  lachin_foulkes = paste(
    "Lachin and Foulkes's formula for the log hazard ratio, which uses the events of each arm",
    "under each hypothesis"
  ),
  asymptotic = "the asymptotic distribution of the test, given the expected numbers at risk",
  simulation = "the test itself, run on simulated trials"
)

# Lakatos's method is for log-rank statistics, not for differences between curves.
method_sources <- function(row) {
  c(
    schoenfeld = "schoenfeld1981", freedman = "freedman1982", lachin_foulkes = "lachin1986",
    asymptotic = if (!compares_curves(row$test)) "lakatos1988"
  )
}

survival_words <- function() {
  new_words(
    function(row) trial_sentence(row, named(row, "endpoint", "the time to an event")),
    survival_assumption_text, survival_test_text, survival_hypotheses_text,
    size = survival_size_text,
    effect = function(row) "a hazard ratio",
    cautions = function(result) {
      rows <- result$rows
      c(
        harm_text(rows, survival_benefit(rows) < 0), crossing_text(rows), early_analysis_text(rows),
        late_weight_caution(rows$test)
      )
    },
    notes = survival_notes,
    outputs = c(
      two_arm_outputs,
      events = "events at the final analysis",
      events_exact = "the events before any rounding",
      duration = "months to the final analysis",
      mean_events = "events in the simulated trials",
      mean_duration = "months that they took",
      expected_n = "mean size, allowing for early stops",
      expected_events = "mean events, allowing for early stops",
      expected_duration = "mean months, allowing for early stops"
    ),
    tabled = survival_report_columns
  )
}

survival_assumption_text <- function(row) {
  if (is_given(row, "accrual")) {
    model_assumption_text(row, has_follow_up = uses_follow_up(row))
  } else {
    hr <- format_number(constant_numbers(row[["hr"]]))
    paste(c("a constant hazard ratio", hr), collapse = " of ")
  }
}

uses_follow_up <- function(rows) {
  is.na(rows$target_events) | !is.null(rows[["n_exact"]])
}

survival_size_text <- function(row) {
  if (is.na(row$n)) format_count(row$events, "event") else two_arm_size_text(row)
}

survival_hypotheses_text <- function(row) {
  treatment <- named(row, "treatment")
  if (row$margin == 1) {
    better <- paste("the time to the event is", row$better, "on", treatment)
    return(hypotheses_text(row, "the two arms have the same survival curve", better))
  }
  sides <- if (row$better == "longer") c("at least", "below") else c("at most", "above")
  paste0(
    "The null hypothesis is that the hazard ratio of ", treatment, " to ", named(row, "control"),
    " is ", sides[1], " the non-inferiority margin of ", format_number(null_hr(row), 4),
    ", and the alternative is that it is ", sides[2], " that margin."
  )
}

survival_test_text <- function(row) {
  margin <- paste("a hazard ratio margin of", format_number(null_hr(row), 4))
  two_arm_test_text(row, survival_test_name(row), margin)
}

survival_finding_text <- function(result, statement) {
  row <- result$rows
  month <- format_number(round(row$duration, 1))
  events <- format_count(round_up(row$events), "event")
  is_sized <- identical(result$solved, "n")
  waits <- !is.na(row$target_events) || !is.na(row$sequential)
  findings <- if (is_sized && !is.na(row$target_events)) {
    paste0(
      "To expect ", events, " in the planned time takes ", two_arm_size_text(row),
      ", and the power is then ", reached_text(result), "."
    )
  } else {
    statement(result)
  }
  calendar <- if (is.na(row$n)) {
    NULL
  } else if (waits) {
    paste0("The final analysis takes place at ", events, ", expected by month ", month, ".")
  } else {
    expected <- if (is_sized) events else format_count(round(row$events), "event")
    paste0("The analysis takes place at month ", month, ", when ", expected, " are expected.")
  }
  c(
    paste(c(findings[1], calendar), collapse = " "),
    method_sentence(row, survival_methods, method_sources(row)), findings[-1],
    look_sentences(row, paste0(
      "at ", format_list(format_number(look_values(row, "look_events"))), " events",
      if (!is.na(row$n)) {
        paste(", expected by months", format_list(format_fixed(look_values(row, "look_time"), 1)))
      }
    ))
  )
}

# Where treatment is ahead at some times and behind at others, a two-sided test may find either.
crossing_text <- function(rows) {
  rows <- rows[is.na(constant_numbers(rows$hr)) & tests_harm(rows), , drop = FALSE]
  rows <- rows[survival_benefit(rows) > 0, , drop = FALSE]
  if (nrow(rows) > 0 && any(vapply(asymptotic_looks(rows, NULL)$harm, sum, 0) > rows$alpha)) {
    paste(
      "The assumed curves cross, and the two-sided power includes results in favour of control.",
      "A one-sided test gives the power to show a benefit."
    )
  }
}

early_analysis_text <- function(rows) {
  if (any(rows$duration < rows$accrual, na.rm = TRUE)) {
    "The events are expected before enrolment ends, so fewer patients than planned would enter."
  }
}

# With interim looks, the simulated means are the expected values, and are shown once. An analysis
# on a fixed date has no mean duration to speak of.
survival_lines <- function(result, varying) {
  result$rows$mean_duration[is.na(result$rows$target_events)] <- NA
  result$rows[!is.na(result$rows$sequential), c("mean_events", "mean_duration")] <- NA
  two_arm_lines(result, varying)
}

survival_notes <- function(result) {
  rows <- result$rows
  c(
    method_notes(rows, survival_methods),
    if (identical(result$solved, "n") && !all(is_simulated(rows))) {
      "Each arm, and the event count, is rounded up once from its unrounded value."
    },
    if (any(is_given(rows, "enroll_rate") & is_given(rows, "n_exact"))) {
      "accrual is the time to enrol n_exact, and duration allows for all n."
    },
    if (any(rows$attr_rate > 0)) {
      "attr_rate is a probability over 12 months, not a hazard. The result allows for it."
    },
    if (any(!uses_follow_up(rows) & !is.na(rows$follow_up))) {
      "Where the analysis waits for an event count, follow_up plays no part."
    },
    design_power_note(rows)
  )
}
