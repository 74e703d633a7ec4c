# A marker study, in words.

marker_words <- function() {
  new_words(
    marker_design_text, marker_assumption_text,
    size = marker_size_text,
    expected = function(row, wording) {
      paste0(
        expected_recurrences(row, wording),
        if (row$subcohort < 1) paste(" and", format_count(round(row$mean_assays), "assay"))
      )
    },
    effect = function(row, wording = NULL) {
      if (is_interaction(row)) "an interaction ratio" else "a hazard ratio"
    },
    pilot = function(row, wording) pilot_patients_text(row, wording, event_word(wording)),
    cautions = function(result) c(confounding_text(result$rows), coverage_caution(result$rows)),
    test = marker_test_text,
    notes = function(result) {
      rows <- result$rows
      c(
        if (any(is_measure(rows) & !has_goal(rows))) {
          "For a measure, power is the chance of meeting `width`."
        },
        if (any(has_goal(rows))) {
          "With `goal`, power is the chance that the lower limit is above it."
        },
        if (nrow(rows) <= 3) {
          sprintf("Each criterion's own chance: %s.", stats::na.omit(rows[["chances"]]))
        }
      )
    },
    outputs = c(
      mean_events = "recurrences seen", mean_assays = "patients assayed, which is the cost",
      true_value = "the measure in the population", mean_width = "width of its interval",
      coverage = "share of the intervals that hold the true value",
      limiting = "the criterion that is met least often"
    ),
    tabled = marker_report_columns
  )
}

# In a randomised trial, the arms' names belong to the arms.
marker_groups <- function(row, wording) {
  roles <- c("low", "high", if (is.na(row$hr_treatment)) c("control", "treatment"))
  group_names(wording[intersect(roles, names(wording))], "marker-low", "marker-high")
}

marker_event_name <- function(wording) {
  if (names_survival(wording)) "an event" else named(wording, "endpoint", "recurrence")
}

marker_size_text <- function(row, wording = NULL) {
  if (row$subcohort == 1) {
    return(total_size_text(row))
  }
  paste(
    "a cohort of", format_count(row$n, "patient"), "with a random subcohort of",
    format_number(floor(row$subcohort * row$n + 0.5 + 1e-9))
  )
}

marker_design_text <- function(row, wording) {
  c(
    if (!is.na(row$hr_treatment)) randomisation_sentence(row, wording),
    paste0(
      "This ", if (row$subcohort < 1) "case-cohort ", "study will ", marker_aim_text(row, wording),
      "."
    ),
    if (names_survival(wording)) endpoint_sentence(wording),
    if (row$subcohort < 1) {
      paste0(
        "The marker will be assayed in a random subcohort, and in every other patient with ",
        with_article(event_word(wording)), cited("prentice1986"), "."
      )
    },
    if (row$death_rate > 0) "An earlier death is a competing event.",
    if (has_criteria(row)) {
      criteria_sentences(row)
    } else if (is_measure(row)) {
      measure_sentences(row)
    } else {
      paste0("The analysis will use the ", marker_test_clause(row), ".")
    }
  )
}

marker_aim_text <- function(row, wording) {
  groups <- marker_groups(row, wording)
  risk <- paste(
    "the risk of", marker_event_name(wording), "within", format_count(row$horizon, "month")
  )
  if (!is_test(row)) {
    marker <- if (row$continuous) "a continuous score" else "a binary marker"
    event <- sub("^the risk of ", "", risk)
    if (has_criteria(row)) {
      return(paste("validate", marker, "as a predictor of", event))
    }
    if (test_kind(row$test) %in% risk_measures) marker <- "a risk model"
    subject <- paste("the", measure_name(row$test), "of", marker, "for", event)
    return(if (has_goal(row)) {
      paste("test whether", subject, "is above", format_stated(row$goal))
    } else {
      paste("estimate", subject)
    })
  }
  relations <- if (row$continuous && !compares_groups(row)) {
    c("rises with a continuous score", "depends on a continuous score")
  } else {
    sprintf(
      c("is greater in %s than in %s patients", "differs between %s and %s patients"), groups[2],
      groups[1]
    )
  }
  if (is_interaction(row)) {
    effect <- c("the benefit of", "the effect of")[row$sides]
    risk <- paste(effect, named(wording, "treatment"), "on", risk)
  }
  paste("test whether", risk, relations[row$sides])
}

marker_ratio_sentence <- function(row, wording) {
  groups <- marker_groups(row, wording)
  contrast <- paste("for", groups[2], "against", groups[1], "patients")
  per <- if (row$continuous) "per standard deviation of the marker" else contrast
  ratios <- c(
    if (!is.null(row[["hr"]])) {
      paste(c(
        "The", if (!is.na(row$hr_covariate)) "adjusted", if (row$death_rate > 0) "cause-specific",
        "hazard ratio is", format_ratio(row$hr), per,
        if (!is.na(row$hr_treatment)) paste("on", named(wording, "control"))
      ), collapse = " ")
    },
    if (row$death_rate > 0 && !resamples(row)) {
      is_first <- is.null(row[["hr"]])
      paste(c(
        if (is_first) "The hazard ratio" else "that", "for death is", format_ratio(row$hr_death),
        if (is_first) per
      ), collapse = " ")
    }
  )
  if (length(ratios) > 0) paste0(join_clauses(ratios), ".")
}

marker_assumption_text <- function(row, wording) {
  groups <- marker_groups(row, wording)
  c(
    we_assume(
      paste0(
        if (resamples(row)) "patients like the pilot's, with a " else "constant hazards with a ",
        format_stated(row$horizon), "-month risk of ",
        format_percent(row$recur_rate), " for ", marker_event_name(wording),
        if (row$death_rate > 0) paste(" and", format_percent(row$death_rate), "for earlier death")
      ),
      marker_spread_clause(row, groups[2]),
      if (!resamples(row) && any_criterion(row, needs_risks)) {
        "that the predicted risks are the true ones"
      },
      if (row$assay_failure > 0) {
        paste("that", format_percent(row$assay_failure), "of assays give no result")
      },
      cohort_dropout_clause(row)
    ),
    marker_ratio_sentence(row, wording),
    if (!is.na(row$hr_covariate) && !resamples(row)) {
      paste0(
        "The clinical score has a hazard ratio of ", format_ratio(row$hr_covariate),
        " per standard deviation, and a correlation of ", format_stated(row$correlation),
        " with the marker."
      )
    },
    if (!is.na(row$hr_treatment)) marker_treatment_sentence(row, wording)
  )
}

marker_spread_clause <- function(row, high) {
  if (!row$continuous) {
    return(paste("that", format_percent(row$prevalence), "of patients are", high))
  }
  has_groups <- any_criterion(row, compares_groups)
  if (resamples(row)) {
    return(if (has_groups) paste("that", format_percent(row$prevalence), "are", high))
  }
  paste0(
    "that the marker is normally distributed",
    if (has_groups) paste(" with the top", format_percent(row$prevalence), "as", high)
  )
}

marker_treatment_sentence <- function(row, wording) {
  patients <- paste("in", marker_groups(row, wording), "patients")
  where <- if (row$continuous) c("at the mean score", "per standard deviation") else patients
  paste0(
    "The hazard ratio of ", named(wording, "treatment"), " is ", format_ratio(row$hr_treatment),
    " ", where[1],
    if (!is.null(row[["hr_interaction"]])) {
      paste(
        ", and is multiplied by an interaction ratio of", format_ratio(row$hr_interaction), where[2]
      )
    },
    "."
  )
}

marker_test_text <- function(row) {
  if (has_criteria(row)) {
    return(paste0("all of these at alpha ", format_number(row$alpha), ": ", row$test))
  }
  if (is_measure(row)) {
    return(paste0(measure_name(row$test), ", with a ", marker_interval_text(row)))
  }
  by_score <- row$continuous && !compares_groups(row)
  high <- if (by_score) "patients with higher scores" else "marker-high patients"
  side <- if (is_interaction(row)) "gaining more" else "doing worse"
  paste0(marker_test_name(row), ", ", level_text(row, paste(high, side)))
}

marker_finding_text <- function(result) {
  if (is_test(result$rows)) answer_statement(result) else chance_statement(result)
}

chance_statement <- function(result) {
  row <- result$rows
  outcome <- if (has_criteria(row)) "the study will meet all its criteria" else bound_clause(row)
  c(
    paste0(
      "With ", marker_size_text(row), ", ", expected_aside(result), ", ", outcome,
      " with a probability of ", shortfall_text(result, "") %||% claimed_power(result),
      liberal_text(result), "."
    ),
    if (has_criteria(row)) {
      chances_sentence(row)
    } else if (is_given(row, "coverage")) {
      paste0(
        "The assumptions imply a true value of ", format_figure(row$true_value), ". The ",
        if (has_goal(row)) paste("two-sided", format_percent(1 - row$alpha), ""), "interval ",
        "has a mean width of ", format_figure(row$mean_width), ", and covers that value in ",
        format_chance(row$coverage), " of studies",
        if (row$failed > 0 || has_goal(row)) " in which it can be computed", "."
      )
    }
  )
}
