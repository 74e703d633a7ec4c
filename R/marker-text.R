# A marker study, in words.

marker_tests <- c(
  cox = "Wald test of the marker in a cause-specific Cox model",
  lrt = "likelihood ratio test of the marker in a cause-specific Cox model",
  interaction = "Wald test of the marker-by-treatment interaction in a Cox model",
  interaction_lrt = "likelihood ratio test of the marker-by-treatment interaction in a Cox model",
  fine_gray = "Wald test of the marker in a Fine-Gray model of the subdistribution hazard",
  logrank = "unadjusted log-rank test",
  gray = "unadjusted Gray test of the cumulative incidence",
  cif = "unadjusted z test of the Aalen-Johansen risks at the horizon"
)

marker_words <- function() {
  new_words(
    marker_design_text, marker_assumption_text, marker_test_text, marker_hypotheses_text,
    size = marker_size_text,
    effect = function(row) if (is_interaction(row)) "an interaction ratio" else "a hazard ratio",
    cautions = function(result) c(confounding_text(result$rows), coverage_caution(result$rows)),
    notes = function(result) {
      if (any(is_measure(result$rows))) "For a measure, power is the chance of meeting `width`."
    },
    outputs = c(
      mean_events = "recurrences seen", mean_assays = "patients assayed, which is the cost",
      true_value = "the measure in the population", mean_width = "width of its interval",
      coverage = "share of the intervals that hold the true value"
    ),
    tabled = marker_report_columns
  )
}

marker_groups <- function(row) {
  if (is.na(row$hr_treatment)) {
    group_names(row, "marker-low", "marker-high")
  } else {
    c(named(row, "low", "marker-low"), named(row, "high", "marker-high"))
  }
}

high_patients_text <- function(row) {
  if (row$continuous && !compares_groups(row)) {
    return("patients with higher scores")
  }
  paste(marker_groups(row)[2], "patients")
}

marker_size_text <- function(row) {
  if (row$subcohort == 1) {
    return(total_size_text(row))
  }
  paste0(
    "a cohort of ", format_count(row$n, "patient"), " and a random subcohort of ",
    format_number(floor(row$subcohort * row$n + 0.5 + 1e-9)), " (", about(row$mean_assays, "assay"),
    ", all cases included)"
  )
}

marker_design_text <- function(row) {
  kind <- if (row$subcohort < 1) "case-cohort study" else "cohort study"
  paste0(
    "This ", kind, cited(row, if (row$subcohort < 1) "prentice1986"),
    " relates ", if (row$continuous) "a continuous score" else "a binary marker", " to ",
    named(row, "endpoint", "recurrence"), " within ", format_count(row$horizon, "month"),
    if (row$death_rate > 0) ", with death as a competing event",
    if (!is.na(row$hr_treatment)) paste(", in patients randomised", allocation_text(row)), "."
  )
}

marker_hypotheses_text <- function(row) {
  if (is_measure(row)) {
    return(NULL)
  }
  high <- high_patients_text(row)
  if (is_interaction(row)) {
    null <- paste("the effect of", named(row, "treatment"), "does not depend on the marker")
    return(hypotheses_text(row, null, paste(high, "gain more"), "it does"))
  }
  adjusted <- !is.na(row$hr_covariate) && !row$test %in% unadjusted_tests
  null <- paste0(
    "the ", if (row$test %in% incidence_tests) "cumulative incidence" else "hazard",
    " does not depend on the marker", if (adjusted) " once the clinical score is allowed for"
  )
  hypotheses_text(row, null, paste(high, "are at higher risk"), "it does")
}

# A study whose endpoint the user has named counts events.
marker_event_word <- function(row) {
  if (is.null(row[[".endpoint"]])) "recurrence" else "event"
}

marker_assumption_text <- function(row) {
  groups <- marker_groups(row)
  contrast <- paste("for", groups[2], "against", groups[1], "patients")
  per <- if (row$continuous) "per standard deviation" else contrast
  ratio <- function(name) format_number(row[[name]], 4)
  percent <- function(name) format_percent(signif(row[[name]], 4))
  c(
    paste0(
      "constant hazards, with a risk by month ", format_number(row$horizon), " of ",
      percent("recur_rate"), " for ", sub("event", "the event", marker_event_word(row)),
      if (row$death_rate > 0) paste(" and of", percent("death_rate"), "for death without it")
    ),
    if (!row$continuous) {
      paste("a prevalence of", percent("prevalence"), "for", groups[2], "patients")
    } else if (compares_groups(row)) {
      paste("a normally distributed score, whose top", percent("prevalence"), "are", groups[2])
    } else {
      "a normally distributed score"
    },
    if (!is.null(row[["hr"]])) {
      paste(c(
        if (is.na(row$hr_covariate)) "a" else "an adjusted",
        if (row$death_rate > 0) "cause-specific", "hazard ratio of", ratio("hr"), per,
        if (!is.na(row$hr_treatment)) paste("on", named(row, "control"))
      ), collapse = " ")
    },
    if (!is.na(row$hr_covariate)) {
      paste0(
        "a clinical score with a hazard ratio of ", ratio("hr_covariate"), " per standard ",
        "deviation and a correlation of ", ratio("correlation"), " with the marker"
      )
    },
    if (row$death_rate > 0) paste("a hazard ratio for death of", ratio("hr_death"), per),
    if (!is.na(row$hr_treatment)) marker_treatment_text(row),
    attrition_text(row)
  )
}

marker_treatment_text <- function(row) {
  patients <- paste("in", marker_groups(row), "patients")
  where <- if (row$continuous) c("at the mean score", "per standard deviation") else patients
  paste0(
    "a hazard ratio of ", format_number(row$hr_treatment, 4), " for ", named(row, "treatment"), " ",
    where[1],
    if (!is.null(row[["hr_interaction"]])) {
      paste(
        ", multiplied by an interaction ratio of", format_number(row$hr_interaction, 4), where[2]
      )
    }
  )
}

marker_test_text <- function(row) {
  if (is_measure(row)) {
    return(paste0(
      "two-sided ", format_percent(1 - row$alpha), " interval of the ",
      marker_measure_names[[row$test]], " at the horizon, on the logit scale",
      if (row$test == "auc") ", with weights for censoring" else ", from Aalen-Johansen risks",
      cited(row, if (row$test == "auc") "kaplan1958" else "aalen1978")
    ))
  }
  sources <- switch(row$test,
    fine_gray = "fine1999", logrank = "mantel1966", gray = "gray1988", cif = "aalen1978",
    c("cox1972", if (row$subcohort < 1) "lin1993")
  )
  others <- c(
    if (!is.na(row$hr_covariate)) "the clinical score",
    if (!is.na(row$hr_treatment) && !is_interaction(row)) "the arm"
  )
  side <- if (is_interaction(row)) "gaining more" else "doing worse"
  paste0(
    marker_tests[[row$test]], cited(row, sources),
    if (length(others) > 0 && !row$test %in% unadjusted_tests) {
      paste(", adjusted for", format_list(others))
    },
    ", ", level_text(row, paste(high_patients_text(row), side))
  )
}

marker_finding_text <- function(result, statement) {
  row <- result$rows
  is_sampling <- identical(result$solved, "subcohort")
  c(
    if (is_measure(row)) {
      precision_statement(result)
    } else if (is_sampling) {
      c(statement(result)[1], paste0("This subcohort gives a power of ", reached_text(result), "."))
    } else {
      statement(result)
    },
    if (is_sampling) {
      size_interval_text("subcohort", row$n * c(row$subcohort_low, row$subcohort_high))
    } else if (is_measure(row) && identical(result$solved, "n")) {
      size_interval_text("cohort", c(row$n_low, row$n_high))
    },
    paste0("The study expects ", about(row$mean_events, marker_event_word(row)), ".")
  )
}

size_interval_text <- function(what, ends) {
  if (isTRUE(ends[1] < ends[2])) {
    ends <- paste(format_number(round(ends)), collapse = " to ")
    paste0("The size of the ", what, " has a 95% Monte Carlo interval of ", ends, ".")
  }
}

precision_statement <- function(result) {
  row <- result$rows
  c(
    paste0(
      "With ", marker_size_text(row), ", the ", format_percent(1 - row$alpha), " interval of the ",
      marker_measure_names[[row$test]], " is no wider than ", format_number(row$width),
      " with a chance of ", reached_text(result), "."
    ),
    if (!is.na(row$coverage)) {
      paste0(
        "The true value is ", format_fixed(row$true_value), ". The interval has a mean width of ",
        format_fixed(row$mean_width), ", and covers that value in ", format_chance(row$coverage),
        " of studies", if (row$failed > 0) " in which it can be computed", "."
      )
    }
  )
}

# As for a type I error: the misses are clearly above what alpha tolerates.
coverage_caution <- function(rows) {
  misses <- 1 - (rows[["coverage"]] %||% NA)
  lowest <- wilson_interval(misses, pmax(rows$nsim - rows$failed, 1))$low
  if (any(lowest > level_tolerance * rows$alpha, na.rm = TRUE)) {
    row <- rows[which.max(lowest / rows$alpha), ]
    paste0(
      "The ", format_percent(1 - row$alpha), " interval covers the true value in only ",
      format_chance(row$coverage), " of studies. It needs more patients",
      if (row$subcohort < 1) ", or a larger subcohort", "."
    )
  }
}
