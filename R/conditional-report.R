# Conditional power in a report.

conditional_report_columns <- function(rows, wording) {
  list(
    `Over all remaining analyses` = format_chance(rows$power_any_look),
    `Decision at this analysis` = as.character(rows$decision)
  )
}

conditional_table <- function(result) {
  columns <- default_table(result)
  stats::setNames(columns, replace(names(columns), 1, "Conditional power at the final analysis"))
}

conditional_report <- function() {
  new_report(checklist = c(
    "Data: the interim z comes from the planned test, and a positive z favours treatment.",
    "Information: the analysis took place at the share of the information that the design states.",
    "Effect: the one assumed from here on is plausible, and another was tried.",
    "Confidentiality: only the data monitoring committee sees this report."
  ))
}
