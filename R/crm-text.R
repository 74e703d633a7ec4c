# The continual reassessment method, in words.

crm_words <- function() {
  dose_words(
    function(row, wording) {
      escalation_design_text(row, wording, "the continual reassessment method", "oquigley1990")
    },
    crm_conduct_text
  )
}

crm_model_text <- function(row) {
  curve <- if (row$model == "empiric") {
    "The empiric model raises each to the power exp(b)"
  } else {
    paste(
      "The logistic model has an intercept of", format_stated(row$intercept),
      "and a slope of exp(b)"
    )
  }
  paste0(
    "The prior guesses of the DLT rates (the skeleton) are ",
    format_list(format_percent(row$skeleton[[1]])), ". ", curve,
    ", where b has a normal prior with mean 0 and standard deviation ", format_stated(row$prior_sd),
    "."
  )
}

crm_conduct_text <- function(row, wording) {
  step <- if (row$cohort == 1) "patient" else "cohort"
  c(
    crm_model_text(row),
    paste(
      "Each", step, "receives the dose whose DLT rate, at the posterior mean of b, is nearest the",
      "target. The dose is never raised by more than one level, nor after",
      if (row$cohort == 1) "a DLT." else "a cohort whose DLT rate reached the target."
    ),
    if (!is.na(row$stop_toxic)) {
      paste0(
        "The trial stops without an MTD if the DLT rate of dose 1 is more than ",
        format_percent(row$stop_toxic), " likely to exceed the target."
      )
    },
    "The MTD is the dose that the model chooses after the last patient."
  )
}

crm_size_text <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  paste0(
    true_rates_text(row), ", ", total_size_text(row), " is needed to ", right_choice_text(row),
    " with a probability of ", format_percent(row$target_accuracy), "."
  )
}
