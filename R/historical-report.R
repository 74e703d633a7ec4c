# What a report shows of a trial against a historical control.

historical_report_columns <- function(rows, wording) {
  c(expected_event_column(rows), list(`Analysis (month)` = figure_cells(rows$duration)))
}
