# Conditional power in a report.

conditional_report_columns <- function(rows, wording) {
  list(
    `Power over all remaining analyses` = format_chance(rows$power_any_look),
    `Decision at this analysis` = as.character(rows$decision)
  )
}
