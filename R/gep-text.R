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
  km = "kaplan1958", km_loglog = c("kaplan1958", "klein2007"), logrank = "mantel1966",
  cox = "cox1972"
)

# The posterior mean of an accuracy, from Jeffreys' prior.
pilot_mean <- function(right, wrong) {
  (right + 0.5) / (right + wrong + 1)
}

gep_words <- function() {
  new_words(
    gep_design_text, gep_assumption_text,
    expected = expected_recurrences,
    effect = function(row, wording = NULL) "a sensitivity",
    pilot = function(row, wording) pilot_patients_text(row, wording, event_word(wording)),
    test = function(row) {
      test <- sprintf(gep_tests[[row$test]], format_number(row$horizon))
      paste0(test, ", ", level_text(row, "MR-High doing worse"))
    },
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

gep_groups <- function(wording) {
  group_names(wording, "MR-Low", "MR-High")
}

gep_endpoint <- function(wording) {
  named(wording, "endpoint", "recurrence-free survival")
}

gep_recur <- function(wording) {
  if (event_word(wording) == "recurrence") "recur" else "have an event"
}

gep_design_text <- function(row, wording) {
  groups <- gep_groups(wording)
  horizon <- format_count(row$horizon, "month")
  estimates <- paste("Their Kaplan-Meier estimates of", gep_endpoint(wording), "at", horizon)
  curves <- paste("Their", gep_endpoint(wording), "over", horizon)
  comparison <- switch(row$test,
    km = c(estimates, "a z test"), km_loglog = c(estimates, "a z test on the log(-log) scale"),
    logrank = c(curves, "the log-rank test"), cox = c(curves, "the Wald test of a Cox model")
  )
  c(
    paste0(
      "This study will test whether patients whom the gene test classes as high risk (", groups[2],
      ") ", gep_recur(wording), " more ", if (row$sides == 2) "or less ", "often within ", horizon,
      " than those it classes as low risk (", groups[1], ")."
    ),
    paste0(
      comparison[1], " will be compared by ",
      test_clause(comparison[2], row, gep_sources[[row$test]]), "."
    )
  )
}

gep_assumption_text <- function(row, wording) {
  c(
    we_assume(
      paste0(
        "that ", format_percent(row$recur_rate), " of patients ", gep_recur(wording), " within ",
        format_count(row$horizon, "month"),
        if (row$shape != 1) paste0(" (at Weibull times of shape ", format_stated(row$shape), ")")
      ),
      gep_accuracy_clause(row),
      if (row$assay_failure > 0) {
        paste("that", format_percent(row$assay_failure), "of samples give no result")
      },
      cohort_dropout_clause(row)
    ),
    gep_uncertainty_sentence(row, wording),
    if (row$label_by == "latent") {
      paste0("The accuracy refers to all ", event_word(wording), "s, observed or not.")
    },
    gep_survival_sentence(row, wording)
  )
}

gep_accuracy_clause <- function(row) {
  if (is.null(row[["true_pos"]])) {
    paste("that the test has", format_list(c(
      sprintf("a sensitivity of %s", format_percent(row[["sensitivity"]])),
      paste("a specificity of", format_percent(row$specificity))
    )))
  }
}

# An assurance takes the counts of a pilot in place of a sensitivity and a specificity.
gep_uncertainty_sentence <- function(row, wording) {
  if (!is.null(row[["true_pos"]])) {
    totals <- c(row$true_pos + row$false_neg, row$true_neg + row$false_pos)
    right <- paste(format_number(c(row$true_pos, row$true_neg)), "of", format_number(totals))
    paste0(
      "In a pilot of ", format_count(sum(totals), "patient"), ", the test was right for ", right[1],
      " with ", with_article(event_word(wording)), " and for ", right[2],
      " without. The assurance is the power averaged over the uncertainty that this leaves in the ",
      "sensitivity and specificity, from Jeffreys priors."
    )
  }
}

# What the accuracy means for the two groups, which is the effect that a clinician can judge.
gep_survival_sentence <- function(row, wording) {
  survival <- c(row[["mean_surv_high"]], row[["mean_surv_low"]])
  if (!is.null(row[["sensitivity"]]) && length(survival) == 2 && !anyNA(survival)) {
    is_survival <- is.null(wording[["endpoint"]]) || names_survival(wording)
    paste0(
      if (is_survival) opening(gep_endpoint(wording)) else "The share free of the event",
      " is then ", format_list(paste(format_chance(survival), "in", rev(gep_groups(wording)))),
      " patients."
    )
  }
}
