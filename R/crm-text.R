# The continual reassessment method in words, and the findings of its sample size.

crm_model_text <- function(row) {
  curve <- if (row$model == "empiric") {
    "the empiric curve p = skeleton^exp(b)"
  } else {
    sprintf(
      "the logistic curve logit p = a + exp(b) (logit skeleton - a), with a = %s",
      format_number(row$intercept)
    )
  }
  paste0(
    "The model is ", curve, ". The skeleton is ", format_list(format_number(row$skeleton[[1]])),
    ", and b has a normal prior with mean 0 and standard deviation ",
    format_number(row$prior_sd, 4), "."
  )
}

crm_design_text <- function(row) {
  c(
    paste0(
      "The trial seeks the dose with a toxicity of ", format_percent(row$target),
      " by the continual reassessment method (CRM), in cohorts of ", row$cohort, " from dose ",
      row$start_dose, "."
    ),
    crm_model_text(row),
    paste(
      "The model chooses the dose whose toxicity, at the posterior mean of b, is nearest the",
      "target. The trial never skips a dose upward, never escalates after a cohort whose toxicity",
      "rate reached the target, and finally selects the model's choice."
    ),
    if (!is.na(row$stop_toxic)) {
      paste0(
        "It stops, and selects no dose, when the posterior chance that dose 1 exceeds the target ",
        "is above ", format_percent(row$stop_toxic), "."
      )
    }
  )
}

crm_size_needed <- function(result) {
  c("n", "n_low", "n_high", "accuracy", "accuracy_se", "accuracy_low", "accuracy_high")
}

crm_size_columns <- function(result) {
  rows <- result$rows
  list(
    n = paste0(rows$n, " (", rows$n_low, " to ", rows$n_high, ")"),
    accuracy = format_fixed(rows$accuracy)
  )
}

crm_size_lines <- function(result, varying) {
  rows <- result$rows
  if (nrow(rows) > 1) {
    columns <- c(input_columns(result, varying), crm_size_columns(result))
    target <- if (!"target_accuracy" %in% varying) {
      paste(" for an accuracy of", format_number(rows$target_accuracy[1]))
    }
    heading <- paste0("Results", target, " (95% Monte Carlo intervals)")
    return(section(heading, table_lines(columns)))
  }
  section(paste(c("Result", as.character(rows[["label"]])), collapse = ": "), glossary_lines(
    c("n", "accuracy"), c(rows$n, format_fixed(rows$accuracy)),
    c(
      paste("95% Monte Carlo interval", rows$n_low, "to", rows$n_high),
      paste0(
        "chance of selecting ", right_dose_text(rows), "; target ",
        format_number(rows$target_accuracy)
      )
    )
  ))
}

crm_size_text <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  paste0(
    "Selecting the right dose, ", right_dose_text(row), ", with a chance of ",
    format_percent(row$target_accuracy), " requires ", format_count(row$n, "patient"),
    " (95% Monte Carlo interval ", row$n_low, " to ", row$n_high, "). At that size the chance is ",
    format_chance(row$accuracy), error_text(row, "accuracy"), "."
  )
}

# The plot of any sample size, with accuracy in the place of power.
crm_size_plot <- function(result, target) {
  as_power <- function(names) sub("accuracy", "power", names)
  if (nrow(result$rows) > 6) {
    return(default_plot(result, NULL))
  }
  names(result$rows) <- as_power(names(result$rows))
  result$inputs <- as_power(result$inputs)
  default_plot(result, result$rows$target_power) + ggplot2::labs(y = "Accuracy")
}
