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

formula_sources <- c(
  schoenfeld = "schoenfeld1981", freedman = "freedman1982", lachin_foulkes = "lachin1986"
)

survival_words <- function() {
  new_words(
    survival_design_text, survival_assumption_text, study_noun = trial_noun,
    monitoring = survival_monitoring_text,
    size = survival_size_text, calibrated = two_arm_nominal_text,
    effect = function(row, wording = NULL) "a hazard ratio",
    cautions = function(result) {
      rows <- result$rows
      c(
        harm_text(rows, survival_assumed_side(rows) %in% -1), early_analysis_text(rows),
        late_weight_caution(rows$test), closed_look_text(rows, rows$sequential)
      )
    },
    test = survival_test_text,
    notes = survival_notes,
    outputs = c(
      two_arm_outputs,
      events = "events at the final analysis",
      events_exact = "the events before any rounding",
      duration = "months to the final analysis",
      hr_average = "what the Cox estimate will centre on",
      mean_events = "events in the simulated trials",
      mean_duration = "months that they took",
      expected_n = "mean size, allowing for early stops",
      expected_events = "mean events, allowing for early stops",
      expected_duration = "mean months, allowing for early stops"
    ),
    tabled = survival_report_columns
  )
}

survival_test_text <- function(row) {
  margin <- paste("a hazard ratio margin of", format_stated(null_hr(row)))
  two_arm_test_text(row, survival_test_name(row), margin, "events")
}

survival_design_text <- function(row, wording) {
  source <- switch(parse_survival_test(row$test)$kind,
    fh = "fleming1991", modest = "magirr2019", maxcombo = "lin2020", rmst = "royston2013",
    milestone = "klein2007", c("mantel1966", if (row$margin > 1) "cox1972")
  )
  c(
    randomisation_sentence(row, wording),
    paste0(
      opening(time_endpoint(wording)), " will be compared by the ",
      two_arm_test_clause(survival_test_name(row), row, source), "."
    ),
    if (row$better == "shorter") "A shorter time is better.",
    if (row$margin > 1) {
      paste0(
        opening(named(wording, "treatment")), " will be declared non-inferior if its hazard ratio ",
        "to ", named(wording, "control"), " is shown to be ",
        if (row$better == "longer") "below" else "above", " the non-inferiority margin of ",
        format_ratio(null_hr(row)), "."
      )
    }
  )
}

# Against a margin, the log-rank statistic is the Cox model's score at that hazard ratio. It keeps
# the name by which the user chose it.
survival_test_name <- function(row) {
  test <- parse_survival_test(row$test)
  numbers <- format_number(test$numbers)
  name <- switch(test$kind,
    logrank = paste0("log-rank test", if (row$margin > 1) " for non-inferiority"),
    unstratified = "unstratified log-rank test",
    fh = paste0("Fleming-Harrington (", toString(numbers), ") weighted log-rank test"),
    modest = paste("modestly weighted log-rank test with weights of at most", numbers),
    maxcombo = "MaxCombo test of four Fleming-Harrington weights",
    rmst = paste("test of the difference in restricted mean survival time to month", numbers),
    milestone = paste("test of the difference in Kaplan-Meier survival at month", numbers)
  )
  paste0(if (!is.na(row$strata) && test$kind != "unstratified") "stratified ", name)
}

survival_assumption_text <- function(row, wording) {
  if (is_given(row, "median_control") || is_given(row, "curve_control")) {
    return(model_assumption_text(row, wording))
  }
  hr <- format_ratio(constant_numbers(row[["hr"]]))
  we_assume(paste(c("a constant hazard ratio", hr), collapse = " of "))
}

uses_follow_up <- function(rows) {
  is.na(rows$target_events) | !is.null(rows[["n_exact"]])
}

survival_size_text <- function(row, wording = NULL) {
  if (is.na(row$n)) {
    return(paste("a total of", format_count(row$events, "event")))
  }
  two_arm_size_text(row, wording)
}

# Lakatos's method is for log-rank statistics, not for differences between curves.
survival_method_text <- function(row) {
  if (row$method %in% names(formula_sources)) {
    cited(formula_sources[[row$method]])
  } else if (row$method == "asymptotic") {
    source <- if (!compares_curves(row$test)) "lakatos1988"
    paste0(", by the test's asymptotic distribution", cited(source))
  }
}

# An expected month would mislead where many trials never reach their events.
has_expected_month <- function(row) {
  has_enrolment(row) && !runs_short(row, survival_job())
}

waits_for_events <- function(row) {
  !is.na(row$target_events) || !is.na(row$sequential)
}

survival_finding_text <- function(result) {
  row <- result$rows
  is_by_events <- result$verb$name == "samplesize" && row$method %in% names(formula_sources) &&
    is.na(row$target_events)
  is_sound <- meets_target(result) && !any(unlist(claim_faults(result)))
  sentences <- if (is_by_events && is_sound) {
    required_events_text(result)
  } else if (is.na(row$n)) {
    answer_statement(result, method = survival_method_text(row))
  } else {
    c(
      answer_statement(result, patients_aside(result), method = survival_method_text(row)),
      final_analysis_sentence(row)
    )
  }
  paste(c(sentences, average_hr_sentence(row)), collapse = " ")
}

# The answer's aside has the enrolment, and any follow-up that was found.
patients_aside <- function(result) {
  row <- result$rows
  if (!identical(result$solved, "follow_up")) {
    return(enrolment_aside(row))
  }
  further <- format_count(signif(row$follow_up, 3), "further month")
  wait <- if (row$follow_up > 0) paste("followed for", further) else "analysed as enrolment ends"
  paste(enrolment_text(row), "and then", wait, "with", loss_text(row))
}

average_hr_sentence <- function(row) {
  if (is_given(row, "hr_average") && is.na(constant_hr(row))) {
    paste0(
      "As the effect changes over time, the Cox estimate of the hazard ratio is expected to be ",
      "about ", format_fixed(row$hr_average, 2), "."
    )
  }
}

# A formula gives the events, and the patients follow from them.
required_events_text <- function(result) {
  row <- result$rows
  month <- if (has_enrolment(row)) paste("month", format_stated(row$duration))
  c(
    paste0(
      "A power of ", format_percent(row$target_power), " requires ",
      format_count(row$events, "event"), survival_method_text(row), "."
    ),
    if (!is.na(row$n)) {
      paste0(
        "With ", format_count(row$n, "patient"), arm_sizes_text(row, result$wording), " ",
        enrolment_text(row), ", and ", loss_text(row), ", these are expected by ",
        month %||% "the end of follow-up",
        if (!waits_for_events(row)) ", when the analysis will take place", "."
      )
    },
    if (follows_all_to_the_end(row)) {
      "The final analysis will take place at that count, or once follow-up is complete if sooner."
    }
  )
}

final_analysis_sentence <- function(row) {
  if (!waits_for_events(row)) {
    return(dated_analysis_sentence(row, row$events))
  }
  opening <- paste0("The ", if (!is.na(row$sequential)) "final ", "analysis will take place at ")
  if (has_event_rule(row)) {
    return(event_rule_sentences(row, opening))
  }
  paste0(
    opening, format_count(round_up(row$events), "event"),
    if (has_expected_month(row)) paste(", expected by month", format_stated(row$duration)),
    if (follows_all_to_the_end(row)) ", or once follow-up is complete if sooner", "."
  )
}

event_rule_sentences <- function(row, opening) {
  latest <- rule_setting(row, "max_month")
  c(
    paste0(opening, event_rule_structure()$describe(row$target_events), "."),
    if (has_expected_month(row)) {
      paste0(
        "It is expected at month ", format_stated(row$duration), ", with ",
        about(row$events, "event"), "."
      )
    },
    if (!is.na(latest) && is_given(row, "short_of_events")) {
      paste0(
        "The chance of ending at month ", format_stated(latest), " with fewer than ",
        format_count(awaited_events(row), "event"), " is ", format_chance(row$short_of_events), "."
      )
    }
  )
}

survival_monitoring_text <- function(result) {
  sentences <- two_arm_monitoring_text(result, "look_events", "at %s events")
  if (length(sentences) > 1 && !result$rows$test %in% c("logrank", "unstratified")) {
    spending <- paste(
      "Alpha is spent by the share of the events, and the bounds allow for this test's own",
      "correlation between analyses."
    )
    sentences <- append(sentences, spending, after = 1)
  }
  c(sentences, if (length(sentences) > 1 && has_event_rule(result$rows)) {
    paste(
      "The final bound is that for the expected events, and will be recomputed for those reached.",
      "An interim analysis whose count does not come in time will be skipped."
    )
  })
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
  result$rows$hr_average <- replace(
    numeric_column(result$rows, "hr_average"), !is.na(constant_hr(result$rows)), NA
  )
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
    if (any(rows$dropout > 0)) {
      "dropout is the flat share who give no follow-up. They count in n. attr_rate is for the rest."
    },
    if (any(!has_enrolment(rows) & !is.na(rows$n))) {
      "With no accrual or enroll_rate there are no dates: all are taken to enter at once."
    },
    if (any(is.na(rows$n) & !is.na(rows$median_control))) {
      "For the number of patients, give accrual and follow_up, or else max_follow_up."
    },
    if (any(!uses_follow_up(rows) & !is.na(rows$follow_up))) {
      "Where the analysis waits for an event count, follow_up plays no part."
    },
    design_power_note(rows)
  )
}

# Weights that rise with time can reward early harm.
late_weight_caution <- function(tests) {
  parts <- survival_test_columns(tests)
  risky <- unique(tests[parts$test_kind == "maxcombo" | (parts$test_b > 0) %in% TRUE])
  if (length(risky) > 0) {
    names <- sub("^fh(.*),", "Fleming-Harrington \\1, ", sub("maxcombo", "MaxCombo", risky))
    paste0(
      "By discounting early events, the ", format_list(names), " test", if (length(risky) > 1) "s",
      " can favour a treatment on which survival is never better. A significant result must be ",
      "read with the survival curves."
    )
  }
}
