# A marker study, in words.

marker_tests <- c(
  cox = "Wald test of the marker in a Cox model",
  lrt = "likelihood ratio test of the marker in a Cox model",
  interaction = "Wald test of the marker-by-treatment interaction in a Cox model",
  interaction_lrt = "likelihood ratio test of the marker-by-treatment interaction in a Cox model",
  fine_gray = "Wald test of the marker in a Fine-Gray model of the subdistribution hazard",
  logrank = "unadjusted log-rank test",
  gray = "unadjusted Gray test of the cumulative incidence",
  cif = "unadjusted z test of the Aalen-Johansen risks at the end of follow-up"
)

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
    if (is_measure(row)) {
      source <- if (row$test == "auc") "kaplan1958" else "aalen1978"
      paste0("The estimate will have a ", marker_interval_text(row), cited(source), ".")
    } else {
      sources <- switch(row$test,
        fine_gray = "fine1999", logrank = "mantel1966", gray = "gray1988", cif = "aalen1978",
        c("cox1972", if (row$subcohort < 1) "lin1993")
      )
      paste0("The analysis will use the ", test_clause(marker_test_name(row), row, sources), ".")
    }
  )
}

marker_aim_text <- function(row, wording) {
  groups <- marker_groups(row, wording)
  risk <- paste(
    "the risk of", marker_event_name(wording), "within", format_count(row$horizon, "month")
  )
  if (is_measure(row)) {
    marker <- if (row$continuous) "a continuous score" else "a binary marker"
    event <- sub("^the risk of ", "", risk)
    return(paste("estimate the", marker_measure_names[[row$test]], "of", marker, "for", event))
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

marker_assumption_text <- function(row, wording) {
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
    if (row$death_rate > 0) {
      is_first <- is.null(row[["hr"]])
      paste(c(
        if (is_first) "The hazard ratio" else "that", "for death is", format_ratio(row$hr_death),
        if (is_first) per
      ), collapse = " ")
    }
  )
  c(
    we_assume(
      paste0(
        "constant hazards with a ", format_stated(row$horizon), "-month risk of ",
        format_percent(row$recur_rate), " for ", marker_event_name(wording),
        if (row$death_rate > 0) paste(" and", format_percent(row$death_rate), "for earlier death")
      ),
      marker_spread_clause(row, groups[2]), dropout_clause(row)
    ),
    if (length(ratios) > 0) paste0(join_clauses(ratios), "."),
    if (!is.na(row$hr_covariate)) {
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
  paste0(
    "that the marker is normally distributed",
    if (compares_groups(row)) paste(" with the top", format_percent(row$prevalence), "as", high)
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

marker_test_name <- function(row) {
  others <- c(
    if (!is.na(row$hr_covariate)) "a clinical score",
    if (!is.na(row$hr_treatment) && !is_interaction(row)) "the arm"
  )
  name <- marker_tests[[row$test]]
  paste0(
    if (row$death_rate > 0) sub("a Cox", "a cause-specific Cox", name) else name,
    if (length(others) > 0 && !row$test %in% unadjusted_tests) {
      paste(" adjusted for", format_list(others))
    }
  )
}

marker_interval_text <- function(row) {
  paste0(
    "two-sided ", format_percent(1 - row$alpha), " confidence interval on the logit scale, ",
    if (row$test == "auc") "with weights for censoring" else "from Aalen-Johansen risks"
  )
}

marker_test_text <- function(row) {
  if (is_measure(row)) {
    return(paste0(marker_measure_names[[row$test]], ", with a ", marker_interval_text(row)))
  }
  by_score <- row$continuous && !compares_groups(row)
  high <- if (by_score) "patients with higher scores" else "marker-high patients"
  side <- if (is_interaction(row)) "gaining more" else "doing worse"
  paste0(marker_test_name(row), ", ", level_text(row, paste(high, side)))
}

marker_finding_text <- function(result) {
  if (is_measure(result$rows)) precision_statement(result) else answer_statement(result)
}

precision_statement <- function(result) {
  row <- result$rows
  c(
    paste0(
      "With ", marker_size_text(row), ", ", expected_aside(result), ", the ",
      format_percent(1 - row$alpha), " confidence interval of the ",
      marker_measure_names[[row$test]], " will be no wider than ", format_stated(row$width),
      " with a probability of ", claimed_power(result), "."
    ),
    if (!is.na(row$coverage)) {
      paste0(
        "The assumptions imply a true value of ", format_figure(row$true_value), ". The interval ",
        "has a mean width of ", format_figure(row$mean_width), ", and covers that value in ",
        format_chance(row$coverage), " of studies",
        if (row$failed > 0) " in which it can be computed", "."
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
