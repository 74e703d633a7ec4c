# The validation of a prognostic test, in words.

gep_tests <- c(
  km = "z test of the Kaplan-Meier difference at %s months",
  km_loglog = "z test of the Kaplan-Meier log(-log) difference at %s months",
  logrank = "log-rank test over %s months",
  cox = "Wald test of a Cox model over %s months"
)

gep_test_names <- c(
  km = "Kaplan-Meier difference", km_loglog = "Kaplan-Meier log(-log) difference",
  logrank = "log-rank", cox = "Cox model"
)

gep_sources <- list(
  km = c("kaplan1958", "greenwood1926"), km_loglog = c("kaplan1958", "klein2007"),
  logrank = "mantel1966", cox = "cox1972"
)

# The posterior mean of an accuracy, from Jeffreys' prior.
pilot_mean <- function(right, wrong) {
  (right + 0.5) / (right + wrong + 1)
}

gep_words <- function() {
  new_words(
    gep_design_text, gep_assumption_text, gep_test_text, gep_hypotheses_text,
    effect = function(row) "a sensitivity",
    tabled = gep_report_columns,
    outputs = c(
      mean_events = "recurrences seen",
      mean_recur_rate = "1 - Kaplan-Meier at the horizon",
      mean_sensitivity = "MR-High among recurrences",
      mean_specificity = "MR-Low among the recurrence-free",
      mean_surv_high = "recurrence-free survival, MR-High",
      mean_surv_low = "recurrence-free survival, MR-Low",
      mean_hr = "hazard ratio, High to Low",
      geomean_hr = "its steadier geometric mean"
    )
  )
}

gep_groups <- function(row) {
  group_names(row, "MR-Low", "MR-High")
}

gep_design_text <- function(row) {
  groups <- gep_groups(row)
  paste0(
    "The study compares ", named(row, "endpoint", "recurrence-free survival"), " to ",
    format_number(row$horizon), " months between patients whom the test calls high risk (",
    groups[2], ") and low risk (", groups[1], ")."
  )
}

gep_hypotheses_text <- function(row) {
  hypotheses_text(row, "the two groups fare alike", paste(gep_groups(row)[2], "patients do worse"))
}

gep_assumption_text <- function(row) {
  times <- if (row$shape == 1) {
    "exponential times"
  } else {
    paste("Weibull times of shape", format_number(row$shape))
  }
  recurrences <- if (row$label_by == "observed") {
    "recurrences observed before dropout"
  } else {
    "all recurrences, observed or not"
  }
  c(
    paste0(
      "a ", format_number(row$horizon), "-month recurrence rate of ",
      format_percent(row$recur_rate), ", with ", times
    ),
    paste0(gep_accuracy_text(row), ", defined on ", recurrences),
    attrition_text(row),
    if (row$assay_failure == 0) {
      "a test result for every patient"
    } else {
      paste("no test result for", format_percent(row$assay_failure), "of the patients enrolled")
    }
  )
}

gep_accuracy_text <- function(row) {
  if (!is.null(row[["true_pos"]])) {
    of <- function(right, wrong) paste(format_number(right), "of", format_number(right + wrong))
    return(paste0(
      "a sensitivity and a specificity as uncertain as a pilot leaves them (",
      of(row$true_pos, row$false_neg), " and ", of(row$true_neg, row$false_pos),
      " correct, with Jeffreys priors)"
    ))
  }
  format_list(c(
    sprintf("a sensitivity of %s", format_percent(row[["sensitivity"]])),
    paste("a specificity of", format_percent(row$specificity))
  ))
}

gep_test_text <- function(row) {
  test <- sprintf(gep_tests[[row$test]], format_number(row$horizon))
  worse <- paste(gep_groups(row)[2], "doing worse")
  paste0(test, cited(row, gep_sources[[row$test]]), ", ", level_text(row, worse))
}
