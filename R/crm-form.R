# The form of this study type on the web page.

crm_form <- function() {
  list(example = crm_example())
}

crm_example <- function() {
  new_example(
    "Single-arm and dose-finding trials", "Find a dose by the CRM",
    "The continual reassessment method, which fits a curve after every cohort.",
    list(
      n = 24, toxicity = c(0.05, 0.12, 0.3, 0.45, 0.6), target = 0.3,
      skeleton = c(0.05, 0.12, 0.25, 0.4, 0.55), cohort = 3, target_accuracy = 0.6
    ),
    verb = "evaluate"
  )
}
